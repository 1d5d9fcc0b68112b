#pragma once

#include <functional>
#include <map>

#include "families/abundance/layout.hpp"

namespace rookery::abundance {

/// The parameters that a model's options and data call for, with their default priors.
struct ParameterPlan {
  std::vector<ParameterInfo> infos;
  /// Those that a change point may list.
  std::vector<std::string> changeable;
  /// For each regime, the names that changed parameters have there.
  std::vector<std::map<std::string, std::string>> renamed;

  /// Adds a regime, and for each of `names` a parameter that `name_after` names. Faults go to `problems`, at
  /// `place`.
  void add_change(const std::vector<std::string>& names,
                  const std::function<std::string(const std::string&)>& name_after, const std::string& place,
                  Problems& problems);
};

ParameterPlan plan_parameters(const AbundanceSpec& spec, const Entries& entries, const Community& community,
                              const Dataset& data, const std::string& path, Problems& problems);

/// Whether that population's first state is given as a fraction of its capacity.
bool starts_from_depletion(const PopulationLayout& population, const Entries& entries);

inline std::string effect_name(const std::string& covariate) { return "beta[" + covariate + "]"; }

}  // namespace rookery::abundance
