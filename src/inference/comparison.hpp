#pragma once

#include "inference/named_fit.hpp"

namespace rookery {

/// One model's standing among those that score the same counts. NaN where it has no such rivals.
struct ModelWeight {
  /// From 1, the largest set of comparable models; 0 if it has no evidence.
  std::size_t group = 0;
  double prior_probability = no_value;
  double probability = no_value;
  double dic_weight = no_value;
  double aicc_weight = no_value;
  double bic_weight = no_value;
  double dic_pv_weight = no_value;
  double forecast_weight = no_value;
  /// The score behind it; NaN if some model has none, so that the evidence stood in for them all.
  double forecast_score = no_value;
  /// Its say in the average: its probability or its forecast weight.
  double advice_weight = no_value;
  /// Why it is not in group 1.
  std::string set_apart;

  /// It has a probability in group 1.
  [[nodiscard]] bool is_ranked() const { return group == 1 && !std::isnan(probability); }
  /// It has next to no say in the average.
  [[nodiscard]] bool is_negligible() const { return is_ranked() && advice_weight < 0.01; }
};

/// No model's forecast weight is less than this share of its prior probability, since the future need not be
/// of the past's kind.
constexpr double forecast_floor = 0.3;
/// Scores count at this rate, since they are of single steps and noisy, and forecasts are of many.
constexpr double forecast_tempering = 0.5;

/// One for each fit, in the same order.
std::vector<ModelWeight> compare(const std::vector<NamedFit>& fits, const AdviceSettings& advice = {});

/// Kass and Raftery's (1995) words for the evidence in a Bayes factor, whichever way it points.
std::string_view evidence_in_words(double log_bayes_factor);

}  // namespace rookery
