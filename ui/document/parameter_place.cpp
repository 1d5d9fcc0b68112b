#include "document/parameter_place.hpp"

#include <stdexcept>
#include <utility>

namespace rookery::ui {
namespace {

const NamedEntry* hyperparameter_in(const ParameterEntry& entry, const std::string& argument) {
  const auto* spec = std::get_if<PriorSpec>(&entry.rule);
  return spec == nullptr ? nullptr : find_named(*spec->hyperparameters, argument);
}

void set_rule_in(ParameterEntry& entry, const ParameterPlace& place, const Rule& rule) {
  auto* spec = std::get_if<PriorSpec>(&entry.rule);
  if (place.argument.empty() && place.level.empty()) {
    entry.rule = rule;
  } else if (place.argument.empty() || spec != nullptr) {
    Shared<Entries>& shared = place.argument.empty() ? entry.levels : spec->hyperparameters;
    Entries changed = *shared;
    set_entry(changed, place.argument.empty() ? place.level : place.argument, {rule});
    shared = std::move(changed);
  }
}

}  // namespace

bool is_random_effect(const ParameterEntry& entry) {
  const auto* spec = std::get_if<PriorSpec>(&entry.rule);
  return spec != nullptr && !spec->hyperparameters->empty();
}

std::vector<ParameterPlace> listed_places(const std::vector<ParameterInfo>& declared,
                                          const Entries& entries) {
  std::vector<ParameterPlace> places;
  for (const ParameterInfo& info : declared) {
    places.push_back({info.name});
    const ParameterEntry entry = stated_entry(info, entries);
    if (!is_random_effect(entry)) continue;
    for (const NamedEntry& own : *std::get<PriorSpec>(entry.rule).hyperparameters)
      places.push_back({info.name, "", own.name});
  }
  for (const NamedEntry& entry : entries) {
    if (find_named(declared, entry.name) == nullptr) places.push_back({entry.name});
  }
  return places;
}

std::optional<ParameterInfo> info_at(const ParameterPlace& place, const std::vector<ParameterInfo>& declared,
                                     const Entries& entries, const Dataset& data) {
  const ParameterInfo* info = find_named(declared, place.name);
  if (info == nullptr) return std::nullopt;
  const ParameterEntry entry = stated_entry(*info, entries);
  if (!place.argument.empty()) {
    if (hyperparameter_in(entry, place.argument) == nullptr) return std::nullopt;
    return hyperparameter_info(*info, std::get<PriorSpec>(entry.rule), place.argument);
  }
  if (place.level.empty()) return *info;
  try {
    const std::vector<ParameterInfo> levels = levels_of(*info, entry.by, data);
    const auto found = std::ranges::find(levels, place.level, &ParameterInfo::level);
    return found == levels.end() ? std::nullopt : std::optional(*found);
  } catch (const std::domain_error&) {
    return std::nullopt;
  }
}

ParameterEntry entry_at(const ParameterPlace& place, const ParameterInfo& declared, const Entries& entries) {
  ParameterEntry entry = stated_entry(declared, entries);
  if (const NamedEntry* own = hyperparameter_in(entry, place.argument)) return own->entry;
  if (place.level.empty()) return entry;
  const NamedEntry* own = find_named(*entry.levels, place.level);
  return own != nullptr ? own->entry : ParameterEntry{entry.rule};
}

void set_rule(Entries& entries, const ParameterInfo& declared, const ParameterPlace& place,
              const Rule& rule) {
  ParameterEntry entry = stated_entry(declared, entries);
  // What is tied to another parameter goes by whatever that does.
  if (std::holds_alternative<SameAs>(rule) && place == ParameterPlace{place.name}) entry = {};
  set_rule_in(entry, place, rule);
  set_entry(entries, place.name, std::move(entry));
}

void reset_rule(Entries& entries, const ParameterPlace& place) {
  NamedEntry* own = find_named(entries, place.name);
  if (own == nullptr) return;
  if (!place.argument.empty()) {
    set_rule_in(own->entry, place, DefaultPrior{});
  } else if (place.level.empty()) {
    entries.erase(entries.begin() + (own - entries.data()));
  } else {
    Entries levels = *own->entry.levels;
    std::erase_if(levels, [&](const NamedEntry& level) { return level.name == place.level; });
    own->entry.levels = std::move(levels);
  }
}

void set_grouping(Entries& entries, const ParameterInfo& declared, const std::string& by, bool random) {
  ParameterEntry entry = stated_entry(declared, entries);
  if (std::exchange(entry.by, by) != by) entry.levels = {};
  if (const bool wanted = random && !by.empty(); wanted != is_random_effect(entry))
    entry.rule = wanted ? Rule(default_random_effect(declared)) : DefaultPrior{};
  set_entry(entries, declared.name, std::move(entry));
}

}  // namespace rookery::ui
