#include "base/text.hpp"
#include "families/structured/parameters.hpp"
#include "families/structured/sites_model.hpp"

namespace rookery::structured {
namespace {

std::optional<std::size_t> site_column(const Table& table, const Dataset& data) {
  for (std::size_t c = 0; c < table.columns.size(); ++c) {
    if (contains(Cells{ascii_lower(data.column_name(Role::population)), "population", "site"},
                 ascii_lower(table.columns[c].name)))
      return c;
  }
  return std::nullopt;
}

/// The main table's rows of one population, with their times as they were understood.
DataSpec main_table_of(const PopulationRows& population, const Dataset& data, DataSheet::RowsByTable& rows) {
  rows[""] = mapped(population.rows, [&](std::size_t i) { return data.table_row(i); });
  DataSpec spec{.table = data.table().with_rows(rows[""]), .time = {data.time_step()}};
  for (const auto& role : names_of(Role{})) {
    if (data.has(role.value) && role.value != Role::population && role.value != Role::weight)
      spec.columns[role.value] = data.column_name(role.value);
  }
  if (data.has(Role::effort)) spec.reference_effort = data.reference_effort();
  find_named(spec.table.columns, data.column_name(Role::time))->cells =
      mapped(population.rows, [&](std::size_t i) { return exact_text(data.number(Role::time, i)); });
  return spec;
}

/// A further table with no column of sites must count only once, and goes with the first.
Site site_of(const PopulationRows& population, bool is_first, const Dataset& data) {
  DataSheet::RowsByTable rows;
  DataSpec spec = main_table_of(population, data, rows);
  for (FurtherTable further : data.further_tables()) {
    if (const std::optional<std::size_t> column = site_column(further.table, data)) {
      for (std::size_t row = 0; row < further.table.rows(); ++row) {
        if (further.table.cell(row, *column) == population.label) rows[further.name].push_back(row);
      }
      further.table = further.table.with_rows(rows[further.name]);
      // A blank name hides the column from the sources, and keeps the others in their places.
      further.table.columns[*column].name.clear();
    } else if (!is_first) {
      continue;
    }
    if (further.table.rows() > 0) spec.tables.push_back(std::move(further));
  }
  Problems faults;
  Site site{population.label, population.weight, std::optional(Dataset(spec, faults)), std::move(rows)};
  throw_on_error(faults);
  return site;
}

void check_site_tables(const StructuredSpec& spec, const Dataset& data, const std::string& first_site,
                       const std::string& path, Problems& problems) {
  for (std::size_t s = 0; s < spec.sources.size(); ++s) {
    const std::string place = fmt::format("{}.sources[{}].table", path, s);
    if (spec.sources[s].table.empty()) continue;
    const FurtherTable* further = find_named(data.further_tables(), spec.sources[s].table);
    if (further == nullptr)
      throw InputError(place, "the project has no table {}.", in_quotes(spec.sources[s].table));
    const std::optional<std::size_t> column = site_column(further->table, data);
    if (!column) {
      problems.warn(place,
                    "has no column {}, so it is taken to be from {}. It speaks for the others through the "
                    "rates that they share.",
                    in_quotes(data.column_name(Role::population)), in_quotes(first_site));
      continue;
    }
    for (const std::string& name : distinct(*further->table.columns[*column].cells))
      check_population_name(data, name, place);
  }
}

/// What the entries say of the population that has that row, as far as a site's default priors need to know.
Entries entries_at(const Entries& entries, const Dataset& data, std::size_t row) {
  Entries own;
  for (const NamedEntry& named : entries) {
    const std::optional<std::size_t> column = data.column_for(named.entry.by);
    const NamedEntry* level = column ? find_named(*named.entry.levels, data.cell(row, *column)) : nullptr;
    const ParameterEntry entry{(level != nullptr ? level->entry : named.entry).rule};
    const auto* prior = std::get_if<PriorSpec>(&entry.rule);
    own.push_back(
        {named.name, prior != nullptr && !prior->hyperparameters->empty() ? ParameterEntry{} : entry});
  }
  return own;
}

class SitesBuilder {
 public:
  SitesBuilder(const FamilySpec& options, const Classes& classes, const Entries& entries, const Dataset& data,
               std::string path)
      : options_(options),
        classes_(classes),
        entries_(entries),
        data_(data),
        path_(std::move(path)),
        populations_(populations_in(data)) {}

  void build(BuiltModel& built) {
    const StructuredSpec& spec = *options_as<StructuredSpec>(options_);
    if (data_.levels(Role::survey).size() > 1 || spec.ordered_survival || !spec.harvests.empty() ||
        (spec.process && spec.process->catastrophes))
      throw InputError(path_,
                       "at several sites, a stage or age model cannot have several surveys, ordered "
                       "survivals, further harvests or "
                       "catastrophes. Leave those out, or keep one site with a filter (--where).");
    check_site_tables(spec, data_, populations_.front().label, path_, built.problems);
    double last_time = data_.number(Role::time, data_.size() - 1);
    for (std::size_t p = 0; p < populations_.size(); ++p) {
      sites_.push_back(site_of(populations_[p], p == 0, data_));
      Problems ignored;
      last_time = std::max(last_time, design_of(p, last_time, ignored).timeline.times.back());
    }
    for (std::size_t p = 0; p < sites_.size(); ++p) build_site(p, last_time, built);
    if (has_error(built.problems)) return;
    for (ParameterInfo& info : built.parameters) set_uses(info, uses_.at(info.name));
    ParameterTable table(built.parameters, entries_, data_, path_ + ".parameters", built.problems);
    if (has_error(built.problems)) return;
    for (std::size_t p = 0; p < sites_.size(); ++p) {
      for (const ParameterInfo& info : sites_[p].model->parameters().infos())
        sites_[p].value_indices.push_back(table.slot(info.name, data_, populations_[p].rows.front()).value());
    }
    built.model = std::make_shared<SitesModel>(options_, std::move(sites_), std::move(table));
  }

 private:
  /// A site's table is not the window's, so its cells cannot be pointed at.
  [[nodiscard]] Problem of_site(std::size_t p, const Problem& problem) const {
    return {problem.severity, problem.cell ? path_ : problem.place,
            fmt::format("for {}, {}", in_quotes(sites_[p].name),
                        problem.cell ? problem.text() : problem.message)};
  }

  Design design_of(std::size_t p, double last_time, Problems& remarks) const {
    StructuredSpec spec = *options_as<StructuredSpec>(options_);
    const Dataset& own = sites_[p].data->value();
    std::erase_if(spec.sources, [&](const SourceSpec& source) {
      return !source.table.empty() && find_named(own.further_tables(), source.table) == nullptr;
    });
    try {
      return make_design(spec, entries_, classes_, own, last_time, path_, remarks);
    } catch (const InputError& error) {
      throw InputError({of_site(p, error.problems().front())});
    }
  }

  void build_site(std::size_t p, double last_time, BuiltModel& built) {
    Problems remarks;
    const Dataset& own = sites_[p].data->value();
    Design design = design_of(p, last_time, remarks);
    const ParameterPlan plan =
        declare_parameters(design, entries_at(entries_, data_, populations_[p].rows.front()), path_, remarks);
    ParameterTable table(plan.infos,
                         mapped(plan.infos,
                                [](const ParameterInfo& info) {
                                  return NamedEntry{info.name, {}};
                                }),
                         own, path_ + ".parameters", remarks);
    for (const Problem& problem : remarks) built.problems.push_back(of_site(p, problem));
    for (ParameterInfo info : plan.infos) {
      uses_[info.name].push_back({populations_[p].rows, info.default_prior});
      if (find_named(built.parameters, info.name) != nullptr) continue;
      const bool is_a_size =
          contains(Cells{"N0", "K", "recruits", "immigrants"}, info.name.substr(0, info.name.find('[')));
      info.by_row = false;
      built.parameters.push_back(is_a_size ? for_each_population(std::move(info)) : std::move(info));
    }
    if (p == 0) built.changeable = plan.changeable;
    if (has_error(remarks)) return;
    bind_parameters(design, plan, table, own);
    sites_[p].model = std::make_shared<StructuredModel>(options_, std::move(design), std::move(table));
  }

  const FamilySpec& options_;
  const Classes& classes_;
  const Entries& entries_;
  const Dataset& data_;
  std::string path_;
  std::vector<PopulationRows> populations_;
  std::vector<Site> sites_;
  std::map<std::string, std::vector<Use>> uses_;
};

}  // namespace

void build_at_sites(const FamilySpec& options, const Classes& classes, const Entries& entries,
                    const Dataset& data, const std::string& path, BuiltModel& built) {
  SitesBuilder(options, classes, entries, data, path).build(built);
}

}  // namespace rookery::structured
