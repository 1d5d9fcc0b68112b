#pragma once

#include <string>
#include <unordered_map>
#include <vector>

#include "model/parameters/parameter_info.hpp"
#include "project/dataset.hpp"

namespace rookery {

/// The values that a parameter has under `by`, in the table's order, each with the default that suits its
/// rows. Throws std::domain_error, with words for the user, if the parameter cannot go by that.
std::vector<ParameterInfo> levels_of(const ParameterInfo& info, const std::string& by, const Dataset& data);

/// The roles and columns that would split a parameter into levels.
std::vector<std::string> groupings_for(const ParameterInfo& info, const Dataset& data);

/// A model's parameters with `by`, `levels` and hyperparameters worked out into single values.
class ParameterLevels {
 public:
  struct Value {
    ParameterInfo info;
    /// Without `by` or `levels`, and with its default filled in.
    ParameterEntry entry;
    /// Its path within the project's `parameters`.
    std::string place;
    /// For a random effect, the name that those of its hyperparameters begin with.
    std::string owner{};
  };

  /// Unusable if it adds an error to `problems`. `path` is that of the project's `parameters` object.
  ParameterLevels(const std::vector<ParameterInfo>& declared, const Entries& entries, const Dataset& data,
                  const std::string& path, Problems& problems);

  [[nodiscard]] const std::vector<Value>& values() const { return values_; }
  /// An entry for each declared parameter, with every default filled in and only the levels in use.
  [[nodiscard]] const Entries& resolved() const { return resolved_; }
  [[nodiscard]] std::optional<std::size_t> find(const std::string& name) const;
  /// The value of a declared parameter that holds for a row of `data`, if there is one.
  [[nodiscard]] std::optional<std::size_t> find(const std::string& name, const Dataset& data,
                                                std::size_t row) const;

 private:
  /// Returns the entry with its defaults filled in.
  ParameterEntry add(const ParameterInfo& value, ParameterEntry entry, const std::string& place,
                     const ParameterInfo& owner);
  void add_hyperparameters(const ParameterInfo& owner, PriorSpec& spec, const std::string& place);
  ParameterEntry add_levels(const ParameterInfo& info, const ParameterEntry& entry, bool follows_levels,
                            const Dataset& data);

  std::vector<Value> values_;
  Entries resolved_;
  std::unordered_map<std::string, std::size_t> index_;
  /// For the declared parameters that have levels.
  std::unordered_map<std::string, std::size_t> columns_;
};

}  // namespace rookery
