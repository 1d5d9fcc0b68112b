#pragma once

#include "inference/comparison.hpp"

namespace rookery {

/// The compared models that have some feature, where others lack it.
struct ModelSet {
  /// Such as "density dependence".
  std::string feature;
  /// Among the fits.
  std::vector<std::size_t> members{};
  double prior_probability = 0;
  double probability = 0;
  double forecast_weight = 0;
};

/// Density dependence comes first, if it is one of them.
std::vector<ModelSet> model_sets(const std::vector<NamedFit>& fits,
                                 const std::vector<ModelWeight>& model_weights);

/// A prior weight for each fit that gives the set a prior probability of one half, and keeps the ratios
/// within it and within the rest.
std::vector<double> balanced_weights(const std::vector<NamedFit>& fits, const ModelSet& set);

}  // namespace rookery
