#pragma once

#include "model/model.hpp"

namespace rookery {

/// Pr(the statistic is greater in data simulated from the fit than in the real data), with ties halved.
struct PredictiveStatistic {
  std::string name;
  std::string label;
  double p_value = no_value;
};

/// Of one observation, over the posterior.
struct FittedCount {
  double expected = no_value;
  double residual = no_value;
  /// Of a new count.
  Interval predicted;
};

struct PredictiveChecks {
  std::vector<PredictiveStatistic> statistics;
  std::vector<FittedCount> counts;
  /// Of the residuals' posterior means, averaged over replicates; from lag 1.
  std::vector<double> autocorrelations;
  double runs_p_value = no_value;
  /// The same for each population, if there are several; without `counts`.
  std::vector<PredictiveChecks> populations;

  [[nodiscard]] const PredictiveChecks& of(Part part) const { return part ? populations.at(*part) : *this; }
};

PredictiveChecks check_predictions(const Model& model, const Matrix& parameters, const Matrix& states,
                                   std::uint64_t seed);

/// The exact chance of so few runs of one sign, or fewer, if their order were random (Wald and Wolfowitz
/// 1940). Only too few count, since residuals about fitted states alternate by construction.
double runs_test(Values residuals);

}  // namespace rookery
