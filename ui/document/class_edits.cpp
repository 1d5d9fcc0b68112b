#include "document/class_edits.hpp"

#include <fmt/format.h>

#include <utility>

#include "base/text.hpp"
#include "document/edits.hpp"
#include "families/structured/source_table.hpp"

namespace rookery::ui {
namespace {

bool belongs_to_a_source(std::string_view parameter) {
  return contains(std::array<std::string_view, 5>{"q", "sigma_obs", "df_obs", "se_scale", "sigma_extra"},
                  parameter.substr(0, parameter.find('[')));
}

/// Replaces `from` in a parameter's name, wherever it follows one of `openers` and ends a part of the name.
void replace_part(std::string& name, const Cells& openers, const std::string& from, const std::string& to) {
  for (const std::string& opener : openers) {
    for (const char closer : {']', '+', ':'}) {
      const std::size_t at = name.find(fmt::format("{}{}{}", opener, from, closer));
      if (at == std::string::npos) continue;
      name.replace(at + opener.size(), from.size(), to);
      return;
    }
  }
}

void rename_parameters(ModelSpec& model, const std::function<void(std::string&)>& rename) {
  for (auto& changing : options_as<StructuredSpec>(model.options)->change_points)
    std::ranges::for_each(changing, rename);
  for (auto& [name, entry] : model.parameters) {
    rename(name);
    if (auto* same = std::get_if<SameAs>(&entry.rule)) rename(same->name);
  }
}

void for_each_selection(StructuredSpec& spec, const std::function<void(ClassNames&)>& change) {
  for (ClassNames* names : {&spec.counted, &spec.struck, &spec.harvested}) change(*names);
  for (ClassHarvest& harvest : spec.harvests) change(harvest.classes);
  for (Influence& influence : spec.influences) {
    change(influence.classes);
    change(influence.density_of);
  }
  for (SourceSpec& source : spec.sources) {
    change(source.classes);
    for (auto& [label, names] : source.labels) change(names);
  }
}

}  // namespace

void rename_stage(Project& project, std::size_t model, std::size_t stage, const std::string& name) {
  auto& spec = std::get<StageSpec>(project.models[model].options);
  if (name.empty() || find_named(spec.stages, name) != nullptr) return;
  const std::string before = std::exchange(spec.stages[stage].name, name);
  const auto follow = [&](ClassNames& names) { std::ranges::replace(names, before, name); };
  for_each_selection(spec, follow);
  // The tables keep their own words for it.
  for (SourceSpec& source : spec.sources) {
    const FurtherTable* further = find_named(project.data.tables, source.table);
    const auto mentions = [&](const Column& column) {
      return column.name == before || contains(*column.cells, before);
    };
    if (std::ranges::any_of((further == nullptr ? project.data.table : further->table).columns, mentions))
      source.labels.emplace(before, ClassNames{name});
  }
  rename_parameters(project.models[model], [&](std::string& parameter) {
    if (!belongs_to_a_source(parameter)) replace_part(parameter, {"[", "+", " of "}, before, name);
  });
  if (!project.projection || !contains(classes_in_common(project), name)) return;
  for (Scenario& scenario : project.projection->scenarios) follow(scenario.classes);
}

void set_stage_count(StageSpec& spec, std::size_t count) {
  while (spec.stages.size() < count) {
    const std::string name = unused_name(fmt::format("stage {}", spec.stages.size()), names_in(spec.stages));
    spec.stages.insert(spec.stages.end() - (spec.stages.empty() ? 0 : 1), {name});
  }
  while (spec.stages.size() > std::max<std::size_t>(count, 2)) spec.stages.erase(spec.stages.end() - 2);
}

void rename_source(ModelSpec& model, std::size_t source, const std::string& name) {
  std::vector<SourceSpec>& sources = options_as<StructuredSpec>(model.options)->sources;
  if (name.empty() || find_named(sources, name) != nullptr) return;
  const std::string before = std::exchange(sources[source].name, name);
  rename_parameters(model, [&](std::string& parameter) {
    if (belongs_to_a_source(parameter)) replace_part(parameter, {"["}, before, name);
  });
}

void rename_column_in_classes(ModelSpec& model, const std::string& from, const std::string& to) {
  StructuredSpec* spec = options_as<StructuredSpec>(model.options);
  if (spec == nullptr) return;
  for (SourceSpec& source : spec->sources) {
    if (!source.table.empty()) continue;
    for (const structured::Quantity& quantity : structured::quantities_of(source.kind)) {
      if (structured::column_for(quantity, source, {{{from, {}}}}))
        source.columns[std::string(quantity.name)] = to;
    }
    if (source.kind != SourceKind::composition) continue;
    if (structured::classes_in(model.options).value_or(structured::Classes{}).select_known({from}))
      source.labels.emplace(from, ClassNames{from});
    if (auto label = source.labels.extract(from)) source.labels[to] = label.mapped();
  }
  rename_parameters(model, [&](std::string& parameter) { replace_part(parameter, {": "}, from, to); });
}

void add_source(Project& project, std::size_t model, FurtherTable further) {
  std::vector<SourceSpec>& sources = options_as<StructuredSpec>(project.models[model].options)->sources;
  SourceSpec source{unused_name(further.name, names_in(sources)), structured::likely_kind(further.table)};
  const auto same = std::ranges::find(project.data.tables, further.table, &FurtherTable::table);
  if (same != project.data.tables.end()) {
    source.table = same->name;
  } else {
    source.table = further.name = unused_name(further.name, names_in(project.data.tables));
    project.data.tables.push_back(std::move(further));
  }
  sources.push_back(std::move(source));
}

void remove_source(Project& project, std::size_t model, std::size_t source) {
  std::vector<SourceSpec>& sources = options_as<StructuredSpec>(project.models[model].options)->sources;
  const std::string table = sources[source].table;
  sources.erase(sources.begin() + static_cast<std::ptrdiff_t>(source));
  const auto reads_it = [&](const ModelSpec& other) {
    const StructuredSpec* spec = options_as<StructuredSpec>(other.options);
    return spec != nullptr && std::ranges::count(spec->sources, table, &SourceSpec::table) > 0;
  };
  if (std::ranges::none_of(project.models, reads_it))
    std::erase_if(project.data.tables, [&](const FurtherTable& own) { return own.name == table; });
  drop_lost_parameters(project, model);
}

Cells classes_in_common(const Project& project) {
  std::optional<Cells> common;
  for (const ModelSpec& model : project.models) {
    const std::optional<structured::Classes> classes = structured::classes_in(model.options);
    if (!classes) continue;
    Cells own = classes->choices();
    if (common) std::erase_if(own, [&](const std::string& name) { return !contains(*common, name); });
    common = std::move(own);
  }
  return common.value_or(Cells{});
}

}  // namespace rookery::ui
