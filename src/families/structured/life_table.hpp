#pragma once

#include "families/structured/process.hpp"

namespace rookery::structured {

/// What the projection matrix implies, for a usual year of the last time's regime.
struct LifeTable {
  /// NaN, like the next, if recruitment is constant.
  double lambda = no_value;
  /// The mean age of the parents of the recruits, in the stable distribution (Bienvenu and Legendre 2015).
  double generation_time = no_value;
  /// Sums to 1.
  std::vector<double> stable;
  /// For each class, and last for the young.
  ByRate<std::vector<double>> rates{};
  /// The proportional change in lambda for one in survival, advance or fecundity.
  ByRate<std::vector<double>> elasticities{};
};

/// At the densities that `numbers` make.
LifeTable life_table_of(const Design& design, const Process<double>& process, Values numbers);

/// At equilibrium, under a steady share taken from the harvested classes. `numbers` gives the search its
/// scale.
Production production_of(const Design& design, const Process<double>& process, Values numbers);

}  // namespace rookery::structured
