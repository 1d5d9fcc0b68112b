#pragma once

#include "families/abundance/competition.hpp"
#include "model/observation/series.hpp"

namespace rookery::abundance {

/// Where the parameters of one way of counting are found.
struct MethodSlots {
  Slot q, sigma_obs, df_obs, se_scale, sigma_extra, effort_power;

  bool operator==(const MethodSlots&) const = default;
};

/// Where each quantity is found between two change points.
struct RegimeSlots {
  std::vector<Slot> growth;
  Slot capacity;
  std::vector<Slot> betas;
  Slot sigma_proc, df_proc;
  Slot p_cat, loss_cat, sigma_cat;
  /// The first is that of the series' main count.
  std::vector<MethodSlots> methods;
};

/// One population's model and data, as far as that is known before any parameter has a value.
struct PopulationLayout {
  ErrorStructure structure;
  Series series;
  std::vector<RegimeSlots> regimes{};
  std::vector<std::size_t> change_times{};
  Slot first_size{};
  Slot depletion{};
};

/// With competition, every population has the same times.
struct Community {
  std::vector<PopulationLayout> populations;
  CompetitionMatrix competition{};

  /// All but the growth law is the same for every population.
  [[nodiscard]] const ErrorStructure& structure() const { return populations.front().structure; }
};

}  // namespace rookery::abundance
