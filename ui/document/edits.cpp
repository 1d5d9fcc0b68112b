#include "document/edits.hpp"

#include <fmt/format.h>

#include <set>

#include "base/text.hpp"
#include "document/class_edits.hpp"
#include "model/family.hpp"
#include "model/starter.hpp"
#include "table/number_format.hpp"

namespace rookery::ui {
namespace {

Dataset dataset_of(const Project& project) {
  Problems ignored;
  return {data_or_stand_in(project), ignored};
}

void rename_in_model(ModelSpec& model, const std::string& from, const std::string& to) {
  const auto rename_column = [&](std::string& column) { column = column == from ? to : column; };
  const auto rename = [&](std::string& name) {
    for (const std::string_view kind : {"beta", "curve", "drift"}) {
      const std::string effect = fmt::format("{}[{}]", kind, from);
      if (name.starts_with(effect)) name.replace(0, effect.size(), fmt::format("{}[{}]", kind, to));
    }
  };
  const References references = family_of(model.options).references(model.options);
  for (std::string* column : references.columns) rename_column(*column);
  for (std::string* parameter : references.parameters) rename(*parameter);
  if (auto* spec = options_as<AbundanceSpec>(model.options);
      spec != nullptr && spec->centres.contains(from)) {
    auto centre = spec->centres.extract(from);
    centre.key() = to;
    spec->centres.insert(std::move(centre));
  }
  rename_column_in_classes(model, from, to);
  for (auto& [name, entry] : model.parameters) {
    rename(name);
    if (!from_name<Role>(entry.by)) rename_column(entry.by);
    if (auto* same = std::get_if<SameAs>(&entry.rule)) rename(same->name);
  }
}

void resize_rows(Table& table, std::size_t rows) {
  for (Column& column : table.columns) {
    if (column.cells->size() == rows) continue;
    Cells cells = *column.cells;
    cells.resize(rows);
    column.cells = std::move(cells);
  }
}

}  // namespace

std::string unused_name(const std::string& wanted, const std::vector<std::string>& taken) {
  std::string name = wanted;
  for (int number = 2; contains(taken, name); ++number) name = fmt::format("{} {}", wanted, number);
  return name;
}

void add_usual_candidates(Project& project) {
  for (ModelSpec& candidate : usual_candidates(dataset_of(project))) {
    if (std::ranges::count(project.models, candidate.options, &ModelSpec::options) > 0) continue;
    candidate.name = unused_name(candidate.name, names_in(project.models));
    project.models.push_back(std::move(candidate));
  }
}

void add_model(Project& project) {
  ModelSpec model = usual_candidates(dataset_of(project)).front();
  model.name = unused_name("new model", names_in(project.models));
  project.models.push_back(std::move(model));
}

void drop_lost_parameters(Project& project, std::size_t model) {
  ModelSpec& edited = project.models[model];
  const Dataset data = dataset_of(project);
  const BuiltModel first_try = build_model(edited, data);
  if (first_try.parameters.empty()) return;
  std::visit(
      [&](auto& spec) {
        if constexpr (requires { spec.change_points; }) {
          for (Cells& changing : spec.change_points)
            std::erase_if(changing,
                          [&](const std::string& name) { return !contains(first_try.changeable, name); });
        }
      },
      edited.options);
  const std::vector<std::string> names = names_in(build_model(edited, data).parameters);
  const auto is_or_belongs_to_one = [&](const std::string& other) {
    return std::ranges::any_of(names, [&](const std::string& name) {
      return other == name || other.starts_with(name + "[") || other.starts_with(name + ".");
    });
  };
  std::erase_if(edited.parameters, [&](const NamedEntry& named) {
    const auto* same = std::get_if<SameAs>(&named.entry.rule);
    return !contains(names, named.name) || (same != nullptr && !is_or_belongs_to_one(same->name));
  });
}

GrowthByPopulation laws_by_population(const AbundanceSpec& spec, const Cells& populations) {
  const auto* one = std::get_if<std::string>(&spec.growth);
  GrowthByPopulation laws = one == nullptr ? std::get<GrowthByPopulation>(spec.growth) : GrowthByPopulation{};
  for (const std::string& population : populations)
    laws.emplace(population, one == nullptr ? "exponential" : *one);
  return laws;
}

Cells population_groupings(const Dataset& data) {
  std::map<std::string, Use> populations;
  for (std::size_t i = 0; i < data.size() && data.has(Role::population); ++i)
    populations[data.label(Role::population, i)].rows.push_back(i);
  std::vector<Use> uses;
  uses.reserve(populations.size());
  for (auto& [name, use] : populations) uses.push_back(std::move(use));
  ParameterInfo probe;
  probe.uses = std::move(uses);
  Cells columns = groupings_for(probe, data);
  std::erase(columns, name_of(Role::population));
  return columns;
}

Project blank_sheet() {
  Project project;
  project.data.table.columns = {{"year", Cells{}}, {"count", Cells{}}};
  project.data.columns = {{Role::time, "year"}, {Role::count, "count"}};
  return project;
}

bool is_blank_sheet(const Project& project) {
  return project.models.empty() && !project.data.table.columns.empty() && project.data.table.rows() == 0;
}

void write_cells(DataSpec& data, CellPosition first, const std::vector<Cells>& block) {
  Table& table = data.table;
  const std::size_t rows = std::max(table.rows(), first.row + block.size());
  std::size_t width = 0;
  for (const Cells& row : block) width = std::max(width, row.size());
  while (table.columns.size() < first.column + width)
    table.columns.push_back({unused_name("new column", names_in(table.columns)), {}});
  resize_rows(table, rows);
  for (std::size_t c = 0; c < width; ++c) {
    Cells cells = *table.columns[first.column + c].cells;
    for (std::size_t r = 0; r < block.size(); ++r)
      cells[first.row + r] = c < block[r].size() ? block[r][c] : "";
    table.columns[first.column + c].cells = std::move(cells);
  }
  // Once edited it is no longer the file, so messages name rows instead of the file's lines.
  table.source.clear();
  table.lines = {};
  settle_doubts(table, std::nullopt);
}

void append_row(DataSpec& data) {
  const std::size_t rows = data.table.rows();
  Cells row(data.table.columns.size());
  for (const auto& [role, name] : data.columns) {
    const std::optional<std::size_t> column = data.table.index_of(name);
    if (!column || rows == 0) continue;
    const std::string& last = data.table.cell(rows - 1, *column);
    if (holds_labels(role)) row[*column] = last;
    if (const auto time = parse_number(last); time && role == Role::time)
      row[*column] = exact_text(*time + data.time.step.value_or(1));
  }
  write_cells(data, {rows, 0}, {row});
}

void remove_rows(DataSpec& data, const std::vector<std::size_t>& rows) {
  const std::set<std::size_t> removed(rows.begin(), rows.end());
  const std::set<std::size_t> left_out(data.exclude.begin(), data.exclude.end());
  std::vector<std::size_t> kept;
  data.exclude.clear();
  for (std::size_t row = 0; row < data.table.rows(); ++row) {
    if (removed.contains(row)) continue;
    kept.push_back(row);
    if (left_out.contains(row + 1)) data.exclude.push_back(kept.size());
  }
  data.table = data.table.with_rows(kept);
}

void rename_column(Project& project, std::size_t column, const std::string& name) {
  DataSpec& data = project.data;
  const std::string before = data.table.columns[column].name;
  if (name.empty() || name == before) return;
  const std::string after = data.table.columns[column].name = unused_name(name, names_in(data.table.columns));
  for (auto& [role, holder] : data.columns) holder = holder == before ? after : holder;
  if (auto filter = data.where.extract(before)) data.where[after] = filter.mapped();
  if (auto filter = data.where_not.extract(before)) data.where_not[after] = filter.mapped();
  std::ranges::replace(data.covariates, before, after);
  if (auto condition = project.conditions.extract(before)) project.conditions[after] = condition.mapped();
  for (ModelSpec& model : project.models) rename_in_model(model, before, after);
}

void assign_role(Roles& roles, Role role, const std::string& column) {
  std::erase_if(roles, [&](const auto& entry) { return entry.first == role || entry.second == column; });
  if (!column.empty()) roles[role] = column;
}

void settle_doubts(Table& table, std::optional<DecimalMark> mark) {
  for (Column& column : table.columns) {
    if (column.doubt.empty()) continue;
    Table alone{{{column.name, column.cells}}, table.source, table.lines};
    Problems notes;
    settle_numbers(alone, {.decimal = mark}, Separator::tab, notes);
    column = alone.columns.front();
  }
}

double mean_of_column(const Dataset& data, const std::string& column) {
  const std::optional<std::size_t> index = data.table().index_of(column);
  Problems ignored;
  std::vector<double> values = index ? data.numbers_in(*index, ignored) : std::vector<double>{};
  std::erase_if(values, [](double value) { return std::isnan(value); });
  return values.empty() ? 0 : rounded(mean(values), 4);
}

void add_default_projection(Project& project) {
  if (!project.projection) project.projection = starter_projection(dataset_of(project));
  if (!project.decision) project.decision = starter_decision();
}

}  // namespace rookery::ui
