#pragma once

#include "model/abundance/series.hpp"

namespace rookery::abundance {

/// An index into the model's parameter values, if the model has that parameter.
using Slot = std::optional<std::size_t>;

/// Where each quantity is found between two change points.
struct RegimeSlots {
  std::vector<Slot> growth;
  Slot capacity;
  std::vector<Slot> betas;
  Slot sigma_proc, df_proc;
  Slot q, sigma_obs, df_obs, se_scale, sigma_extra;
};

/// The parameters that a model's options and data call for, with their default priors.
struct ParameterPlan {
  std::vector<ParameterInfo> infos;
  std::vector<RegimeSlots> regimes;
  std::vector<std::size_t> change_times;
  Slot first_size, depletion;
  /// Those that a change point may list.
  std::vector<std::string> changeable;
};

ParameterPlan plan_parameters(const AbundanceSpec& spec, const Entries& entries, const Structure& structure,
                              const Series& series, const std::string& path, Problems& problems);

}  // namespace rookery::abundance
