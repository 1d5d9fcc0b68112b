#pragma once

#include "model/family.hpp"

namespace rookery::ui {

/// What an edit to a parameter applies to: the parameter, one of its levels, or one of its hyperparameters.
struct ParameterPlace {
  std::string name;
  std::string level{};
  std::string argument{};

  /// As the list of parameters has it, such as "r" or "r.meanlog".
  [[nodiscard]] std::string listed_name() const { return argument.empty() ? name : name + "." + argument; }
  bool operator==(const ParameterPlace&) const = default;
};

/// A model's parameters, each followed by its hyperparameters; then any entries that the model does not have.
std::vector<ParameterPlace> listed_places(const std::vector<ParameterInfo>& declared, const Entries& entries);

/// Nothing if the model has no such place.
std::optional<ParameterInfo> info_at(const ParameterPlace& place, const std::vector<ParameterInfo>& declared,
                                     const Entries& entries, const Dataset& data);

/// Without its default filled in. A level that has no entry of its own has its parameter's rule.
ParameterEntry entry_at(const ParameterPlace& place, const ParameterInfo& declared, const Entries& entries);

using Rule = decltype(ParameterEntry::rule);
void set_rule(Entries& entries, const ParameterInfo& declared, const ParameterPlace& place, const Rule& rule);
/// Back to the default or, for a level, to what the other levels have.
void reset_rule(Entries& entries, const ParameterPlace& place);
/// An empty `by` shares one value.
void set_grouping(Entries& entries, const ParameterInfo& declared, const std::string& by, bool random);

bool is_random_effect(const ParameterEntry& entry);

}  // namespace rookery::ui
