#pragma once

#include <functional>
#include <map>

#include "model/model.hpp"
#include "model/process/change_points.hpp"

namespace rookery {

/// The parameters that a model's options and data call for, with their default priors and change points.
struct ParameterPlan {
  std::vector<ParameterInfo> infos;
  /// Those that a change point may list.
  std::vector<std::string> changeable;
  /// For each regime, the names that changed parameters have there.
  std::vector<std::map<std::string, std::string>> renamed{1};

  /// Adds a regime, and for each of `names` a parameter that `name_after` names. `path` is the model's.
  void add_change(const std::vector<std::string>& names,
                  const std::function<std::string(const std::string&)>& name_after, const std::string& path,
                  Problems& problems);
};

/// Finds a plan's parameters among the values of the table that was made of it.
struct SlotFinder {
  const ParameterPlan& plan;
  const ParameterTable& table;
  const Dataset& data;

  /// Those of the value that holds for a row of the data.
  [[nodiscard]] RegimeSlots find(const std::string& name, std::size_t row) const;
  [[nodiscard]] ChangePoints change_points(const Timeline& timeline, std::size_t row) const;
};

}  // namespace rookery
