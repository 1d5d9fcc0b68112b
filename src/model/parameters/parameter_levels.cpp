#include "model/parameters/parameter_levels.hpp"

#include <algorithm>

#include "base/text.hpp"

namespace rookery {
namespace {

std::string level_name(const std::string& parameter, const std::string& level) {
  return fmt::format("{}[{}]", parameter, level);
}

std::size_t grouping_column(const std::string& by, const Dataset& data) {
  if (const std::optional<std::size_t> column = data.column_for(by)) return *column;
  if (const std::optional<Role> role = from_name<Role>(by); role && holds_labels(*role))
    throw std::domain_error(fmt::format("it goes by {0}, but no column has the role {0}.", by));
  throw std::domain_error(fmt::format("it goes by {}, but the table has no such column.{}", in_quotes(by),
                                      suggestion(by, names_in(data.table().columns))));
}

/// What the parameter that `entry` is tied to goes by, following a chain of ties.
std::string inherited_by(const ParameterEntry& entry, const std::vector<ParameterInfo>& declared,
                         const Entries& entries) {
  ParameterEntry source{entry.rule};
  for (std::size_t hops = 0; hops < declared.size() && source.by.empty(); ++hops) {
    const auto* same = std::get_if<SameAs>(&source.rule);
    const ParameterInfo* next = same == nullptr ? nullptr : find_named(declared, same->name);
    if (next == nullptr) break;
    source = stated_entry(*next, entries);
  }
  return source.by;
}

/// A level that a filter leaves out may keep its entry, but one that the table has nowhere is a mistake.
void check_level_names(const ParameterEntry& entry, const Column& column,
                       const std::vector<ParameterInfo>& levels) {
  for (const auto& [name, own] : *entry.levels) {
    if (!own.by.empty() || !own.levels->empty())
      throw std::domain_error(fmt::format("the level {} cannot have levels of its own.", in_quotes(name)));
    if (contains(*column.cells, name)) continue;
    Cells known = mapped(levels, &ParameterInfo::level);
    throw std::domain_error(fmt::format("no row has {} in {}.{}", in_quotes(name), in_quotes(column.name),
                                        suggestion(name, known)));
  }
}

}  // namespace

std::vector<ParameterInfo> levels_of(const ParameterInfo& info, const std::string& by, const Dataset& data) {
  const std::size_t column = grouping_column(by, data);
  if (info.uses->empty()) throw std::domain_error("it has one value, and cannot have levels.");
  struct Found {
    std::size_t first_row;
    std::string name;
    std::vector<const PriorSpec*> defaults{};
  };
  std::vector<Found> found;
  std::unordered_map<std::string, std::size_t> index;
  for (const Use& use : *info.uses) {
    for (const std::size_t row : use.rows) {
      const std::string& name = data.cell(row, column);
      if (name.empty()) {
        throw std::domain_error(fmt::format("it goes by {}, which is empty in {}.", in_quotes(by),
                                            data.table().row_name(data.table_row(row))));
      }
      if (const std::string& first = data.cell(use.rows.front(), column); !info.by_row && name != first) {
        throw std::domain_error(fmt::format(
            "it cannot go by {}, which has two values for one population: {} and, in {}, {}.", in_quotes(by),
            in_quotes(first), data.table().row_name(data.table_row(row)), in_quotes(name)));
      }
      if (index.emplace(name, found.size()).second) found.push_back({data.table_row(row), name});
      Found& level = found[index.at(name)];
      level.first_row = std::min(level.first_row, data.table_row(row));
      if (level.defaults.empty() || level.defaults.back() != &use.default_prior)
        level.defaults.push_back(&use.default_prior);
    }
  }
  std::ranges::sort(found, {}, &Found::first_row);
  std::vector<ParameterInfo> levels(found.size(), info);
  for (std::size_t i = 0; i < found.size(); ++i) {
    levels[i].name = level_name(info.name, found[i].name);
    levels[i].default_prior = pooled(found[i].defaults);
    levels[i].group = info.name;
    levels[i].level = found[i].name;
  }
  return levels;
}

std::vector<std::string> groupings_for(const ParameterInfo& info, const Dataset& data) {
  constexpr std::size_t most_levels_by_row = 30;
  std::vector<std::string> names;
  for (const Column& column : data.table().columns) {
    const std::optional<Role> role = data.role_of(column.name);
    if (role && !holds_labels(*role)) continue;
    try {
      const std::string by = role ? name_of(*role) : column.name;
      const std::size_t count = levels_of(info, by, data).size();
      if (count > 1 && (role || !info.by_row || count <= most_levels_by_row)) names.push_back(by);
    } catch (const std::domain_error&) {
      continue;
    }
  }
  return names;
}

ParameterLevels::ParameterLevels(const std::vector<ParameterInfo>& declared, const Entries& entries,
                                 const Dataset& data, const std::string& path, Problems& problems) {
  const std::vector<std::string> names = names_in(declared);
  for (const auto& [name, entry] : entries) {
    if (contains(names, name)) continue;
    problems.error(fmt::format("{}.{}", path, name), "this model has no parameter {}.{} It has {}.",
                   in_quotes(name), suggestion(name, names), listed(names, 20));
  }
  for (const ParameterInfo& info : declared) {
    try {
      ParameterEntry entry = stated_entry(info, entries);
      const std::string inherited = inherited_by(entry, declared, entries);
      if (entry.by.empty()) entry.by = inherited;
      if (!inherited.empty() && inherited != entry.by) {
        throw std::domain_error(fmt::format("it goes by {}, but is the same as a parameter that goes by {}.",
                                            in_quotes(entry.by), in_quotes(inherited)));
      }
      if (entry.by.empty() && !entry.levels->empty())
        throw std::domain_error(R"("levels" needs a "by", such as "by": "population".)");
      resolved_.push_back({info.name, entry.by.empty() ? add(info, entry, info.name, info)
                                                       : add_levels(info, entry, !inherited.empty(), data)});
    } catch (const std::domain_error& error) {
      problems.error(path + "." + info.name, error.what());
    }
  }
}

ParameterEntry ParameterLevels::add(const ParameterInfo& value, ParameterEntry entry,
                                    const std::string& place, const ParameterInfo& owner) {
  if (std::holds_alternative<DefaultPrior>(entry.rule)) entry.rule = value.default_prior;
  auto* spec = std::get_if<PriorSpec>(&entry.rule);
  const bool random = spec != nullptr && !spec->hyperparameters->empty();
  if (random) add_hyperparameters(owner, *spec, place);
  index_[value.name] = values_.size();
  values_.push_back({value, entry, place, random ? owner.name : ""});
  return entry;
}

void ParameterLevels::add_hyperparameters(const ParameterInfo& owner, PriorSpec& spec,
                                          const std::string& place) {
  Entries filled = *spec.hyperparameters;
  for (auto& [argument, entry] : filled) {
    const auto* own = std::get_if<PriorSpec>(&entry.rule);
    if (!entry.by.empty() || !entry.levels->empty() || (own != nullptr && !own->hyperparameters->empty())) {
      throw std::domain_error(
          fmt::format("{} is shared by the levels, so it can have no levels or hyperparameters of its own.",
                      in_quotes(argument)));
    }
    if (const std::optional<std::size_t> known = find(owner.name + "." + argument)) {
      entry = values_[*known].entry;
      continue;
    }
    const ParameterInfo info = hyperparameter_info(owner, spec, argument);
    if (std::holds_alternative<DefaultPrior>(entry.rule)) entry.rule = info.default_prior;
    index_[info.name] = values_.size();
    values_.push_back({info, entry, fmt::format("{}.{}", place, argument)});
  }
  spec.hyperparameters = std::move(filled);
}

ParameterEntry ParameterLevels::add_levels(const ParameterInfo& info, const ParameterEntry& entry,
                                           bool follows_levels, const Dataset& data) {
  const std::vector<ParameterInfo> levels = levels_of(info, entry.by, data);
  const std::size_t column = columns_[info.name] = grouping_column(entry.by, data);
  check_level_names(entry, data.table().columns[column], levels);
  const bool by_default = std::holds_alternative<DefaultPrior>(entry.rule);
  ParameterEntry resolved{entry.rule, entry.by};
  if (by_default) resolved.rule = info.default_prior;
  Entries own_entries;
  for (const ParameterInfo& level : levels) {
    if (const NamedEntry* own = find_named(*entry.levels, level.level)) {
      own_entries.push_back(
          {level.level, add(level, own->entry, info.name + ".levels." + level.level, level)});
    } else if (follows_levels) {
      add(level, {SameAs{level_name(std::get<SameAs>(entry.rule).name, level.level)}}, info.name, info);
    } else if (const ParameterEntry added = add(level, {entry.rule}, info.name, info); !by_default) {
      resolved.rule = added.rule;
    } else if (level.default_prior != info.default_prior) {
      own_entries.push_back({level.level, added});
    }
  }
  resolved.levels = std::move(own_entries);
  return resolved;
}

std::optional<std::size_t> ParameterLevels::find(const std::string& name) const {
  const auto found = index_.find(name);
  return found == index_.end() ? std::nullopt : std::optional(found->second);
}

std::optional<std::size_t> ParameterLevels::find(const std::string& name, const Dataset& data,
                                                 std::size_t row) const {
  const auto column = columns_.find(name);
  return find(column == columns_.end() ? name : level_name(name, data.cell(row, column->second)));
}

}  // namespace rookery
