#include "model/family.hpp"

#include "base/text.hpp"
#include "families/structured/findings.hpp"
#include "families/structured/parameters.hpp"
#include "families/structured/sites_model.hpp"
#include "model/observation/count_traits.hpp"
#include "output/fit_words.hpp"
#include "output/model_words.hpp"
#include "project/data_review.hpp"

namespace rookery::structured {
namespace {

template <class Spec>
void build_either(const Spec& spec, const Entries& entries, const Dataset& data, const std::string& path,
                  BuiltModel& built) {
  Problems& problems = built.problems;
  if (populations_in(data).size() > 1)
    return build_at_sites(spec, classes_of(spec, path), entries, data, path, built);
  Design design = make_design(spec, entries, classes_of(spec, path), data, -infinity, path, problems);
  const ParameterPlan plan = declare_parameters(design, entries, path, problems);
  built.parameters = plan.infos;
  built.changeable = plan.changeable;
  if (has_error(problems)) return;
  ParameterTable table(plan.infos, entries, data, path + ".parameters", problems);
  if (has_error(problems)) return;
  bind_parameters(design, plan, table, data);
  if (spec.constant_recruitment) {
    problems.note(
        path + ".constant_recruitment",
        "recruits keep coming however few adults there are, so the risk of extinction is understated.");
  }
  auto model = std::make_shared<StructuredModel>(spec, std::move(design), std::move(table));
  if (data.has_data() && !model->has_data()) throw InputError(path + ".until", "leaves no data.");
  if (const std::optional<std::size_t> t = model->collapse(); t && model->starting_points().rows() == 0) {
    throw InputError(path + ".parameters",
                     "no population that the priors allow has enough in the right classes for what was "
                     "removed in {}. Check the harvested classes and the units, or widen the priors.",
                     time_text(model->timeline().times[*t]));
  }
  built.model = std::move(model);
}

std::string weight_in_words(double weight) {
  return weight == 1 ? "" : fmt::format(" (at a weight of {})", weight);
}

std::string structure_in_words(const StructuredSpec& spec) {
  std::vector<std::string> parts;
  if (spec.constant_recruitment) parts.emplace_back("constant mean recruitment");
  if (spec.two_sexes) parts.emplace_back("two sexes");
  if (spec.demographic) parts.emplace_back("demographic stochasticity");
  if (spec.immigration) parts.emplace_back("immigration");
  if (spec.immigrants) parts.emplace_back("a steady number of immigrants");
  if (spec.ordered_survival) parts.emplace_back("ordered survivals");
  for (const auto& [rate, schedule] : spec.rates) {
    if (schedule.by == RateLayout::smooth)
      parts.push_back("a smooth schedule of " + ascii_lower(entry_of(rate).label));
  }
  std::ranges::transform(spec.influences, std::back_inserter(parts), influence_in_words);
  if (spec.process) parts.push_back(error_in_words(spec.process->error, spec.process->robust, "process"));
  if (spec.process && spec.process->catastrophes)
    parts.push_back("catastrophes" + (spec.struck.empty() ? "" : " among " + listed(spec.struck)));
  if (spec.lag > 1) parts.push_back(fmt::format("a lag of {}", spec.lag));
  for (const auto& changing : spec.change_points) parts.push_back("a change in " + listed(changing));
  std::vector<std::string> tables;
  if (spec.observation && spec.use_counts)
    tables.push_back(
        fmt::format("counts{} with {}", spec.counted.empty() ? "" : " of " + listed(spec.counted),
                    error_in_words(spec.observation->error, spec.observation->robust, "observation")));
  if (spec.exact_counts) tables.emplace_back("exact counts");
  if (!tables.empty()) tables.back() += weight_in_words(spec.count_weight);
  for (const SourceSpec& source : spec.sources) {
    if (source.use) tables.push_back(in_quotes(source.name) + weight_in_words(source.weight));
  }
  return (parts.empty() ? "" : ", with " + listed(parts, 30)) +
         (tables.empty() ? "" : ", fitted to " + listed(tables, 30));
}

std::string options_in_words(const StageSpec& spec) {
  return fmt::format("{} ({}){}", counted(spec.stages.size(), "stage"), listed(names_in(spec.stages), 5),
                     structure_in_words(spec));
}

std::string options_in_words(const AgeSpec& spec) {
  return fmt::format("Ages 1 to {}{}, adult from {}{}", spec.ages, spec.plus_group ? " and over" : "",
                     spec.maturity, structure_in_words(spec));
}

/// With the error that suits the counts, if there are any.
StructuredSpec counted_structure(const Dataset& data) {
  const bool has_counts =
      any_row(data, [&](std::size_t i) { return !std::isnan(data.number(Role::count, i)); });
  return has_counts ? StructuredSpec{.observation = suitable_observation(data)} : StructuredSpec{};
}

template <class Spec>
class StructuredFamily : public Family {
 public:
  StructuredFamily(std::string_view own_label, std::string_view own_help)
      : Family(Spec::family, own_label, own_help) {}

  void build(const ModelSpec& spec, const Dataset& data, const std::string& path,
             BuiltModel& built) const final {
    build_either(std::get<Spec>(spec.options), spec.parameters, data, path, built);
  }
  [[nodiscard]] std::string in_words(const FamilySpec& options) const final {
    return options_in_words(std::get<Spec>(options));
  }

  [[nodiscard]] References references(FamilySpec& options) const final {
    auto& spec = std::get<Spec>(options);
    References found{.reads_any_column = std::ranges::count(spec.sources, "", &SourceSpec::table) > 0,
                     .has_data_switched_off =
                         !spec.use_counts || std::ranges::count(spec.sources, false, &SourceSpec::use) > 0};
    for (Influence& influence : spec.influences) found.columns.push_back(&influence.column);
    for (ClassHarvest& harvest : spec.harvests) found.columns.push_back(&harvest.column);
    for (const SourceSpec& source : spec.sources) found.tables.push_back(source.table);
    return found;
  }

  /// A model that lacks a scenario's classes would take the harvest from others.
  void check_classes(const ProjectionSettings& projection, const ModelSpec& model,
                     Problems& problems) const final {
    const Classes classes = classes_of(std::get<Spec>(model.options), "");
    for (std::size_t s = 0; s < projection.scenarios.size(); ++s) {
      const ClassNames& names = projection.scenarios[s].classes;
      if (names.empty() || classes.select_known(names)) continue;
      problems.error(fmt::format("projection.scenarios[{}].classes", s),
                     "the model {} has only the classes {}.", in_quotes(model.name),
                     listed(classes.choices()));
    }
  }

  [[nodiscard]] bool works_without_data() const final { return true; }

  HoldOut hold_out(FamilySpec& options, double last_time) const final {
    std::optional<double>& until = std::get<Spec>(options).until;
    until = std::min(last_time, until.value_or(infinity));
    return HoldOut::by_options;
  }

  void complete_fit(Fit& fit) const final {
    if (!fit.model->has_several_populations())
      fit.family_results = std::make_shared<ClassFindings>(find_class_results(fit));
    if (fit.model->has_data()) fit.sources = source_fits(*fit.model, fit.draws, fit.inputs.sampler.seed);
  }
  [[nodiscard]] std::vector<ResultTable> tables(const Results& results) const final {
    return {life_table_table(results), class_trajectory_table(results), source_table(results)};
  }
  [[nodiscard]] Cells sentences(const Assessment& assessment, const AdviceSettings& /*advice*/) const final {
    return {life_cycle_in_words(assessment.posterior.only_fit()),
            unidentified_in_words(assessment.posterior.only_fit())};
  }
};

class StageFamily final : public StructuredFamily<StageSpec> {
 public:
  StageFamily()
      : StructuredFamily(
            "Stages",
            "A life cycle of stages, fitted to counts and to any marks, broods or samples that you have.") {}

  [[nodiscard]] std::vector<ModelSpec> candidates(const Dataset& data) const override {
    return {{"stages", StageSpec{counted_structure(data), {{"juvenile"}, {"subadult"}, {"adult", true}}}}};
  }

  /// Survival and recapture, for a file that has capture histories and no counts.
  [[nodiscard]] std::vector<ModelSpec> defaults_for(const Dataset& data) const override {
    if (!has_only_histories(data)) return {};
    StageSpec spec{{}, {{"juvenile"}, {"adult", true}}};
    spec.sources = {
        {.name = "marks", .kind = SourceKind::histories, .table = data.further_tables().front().name}};
    spec.rates[Rate::survival] = {RateLayout::shared};
    return {{"recaptures", spec}};
  }
};

class AgeFamily final : public StructuredFamily<AgeSpec> {
 public:
  AgeFamily()
      : StructuredFamily("Ages", "A class for each age, from a few rates or from a schedule of them.") {}

  [[nodiscard]] std::vector<ModelSpec> candidates(const Dataset& data) const override {
    return {{"ages", AgeSpec{counted_structure(data)}}};
  }
};

}  // namespace
}  // namespace rookery::structured

const rookery::Family& rookery::StageSpec::implementation() {
  return only_instance<structured::StageFamily>();
}
const rookery::Family& rookery::AgeSpec::implementation() { return only_instance<structured::AgeFamily>(); }
