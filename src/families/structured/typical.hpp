#pragma once

#include "families/structured/design.hpp"
#include "model/parameters/default_priors.hpp"

namespace rookery::structured {

/// What the default priors of a stage or age model are scaled to.
struct Typical {
  /// Each class's share, under the typical rates.
  std::vector<double> shares;
  /// That holds the population steady under the typical survivals, or as the broods show it.
  double fecundity = 1;
  /// Totals. Without any data on numbers they are 100, so that sizes are percentages of the first.
  DataScale sizes;
  bool sizes_are_known = false;
  double catchability = 1;
};

/// The middle of what `entries` say of a parameter, as far as that is usable.
double typical_value(const ParameterInfo& info, const Entries& entries);

/// `survival` and `advance` hold a typical value for each class, and the first also for the young.
Typical typical_of(const Design& design, const Entries& entries, Values survival, Values advance,
                   double female_share);

}  // namespace rookery::structured
