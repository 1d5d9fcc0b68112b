#pragma once

#include <map>
#include <memory>
#include <string>

#include "math/constants.hpp"

namespace rookery {

/// The base of the results that only one family has, with the parts of them that generic output shows.
struct FamilyResults {
  virtual ~FamilyResults() = default;

  /// Sentences for the headline: one for a model without sizes to report, and one that follows the sizes.
  std::string in_place_of_sizes;
  std::string beside_sizes;
  /// It stands in for the headline's sentences on the change between two times.
  std::string in_place_of_trends;
  /// Gelfand and Ghosh's (1998): squared errors plus predictive variances.
  double predictive_loss = no_value;
  /// By their headings, for the overview of a batch.
  std::map<std::string, double> key_figures;
};

}  // namespace rookery
