#pragma once

#include <map>

#include "inference/evidence.hpp"
#include "model/model.hpp"

namespace rookery {

/// What a model is compared by. NaN where a figure does not apply or was not worked out.
struct Criteria {
  double mean_deviance = no_value;
  double p_d = no_value;
  double p_v = no_value;
  double dic = no_value;
  /// The greatest within the priors' bounds.
  double max_log_likelihood = no_value;
  /// The likelihood still rises at a bound, so AICc and BIC depend on where the prior put it.
  bool maximum_on_bound = false;
  /// The parameters' values there.
  std::map<std::string, double> maximum{};
  double aicc = no_value;
  double bic = no_value;
  Estimate evidence;
  Estimate gelfand_dey;

  [[nodiscard]] double aic(std::size_t parameters) const {
    return 2 * (static_cast<double>(parameters) - max_log_likelihood);
  }
  /// With half the deviance's variance for the number of parameters (Gelman and others 2004), which cannot be
  /// negative.
  [[nodiscard]] double dic_pv() const { return mean_deviance + p_v; }
};

/// Sets the mean deviance, pD, pV and DIC, which need only the draws. Returns each draw's deviance.
std::vector<double> set_deviance(Criteria& criteria, const Model& model, const Matrix& parameters,
                                 const Matrix& states, unsigned threads);

Criteria criteria_of(const Model& model, const Sample& sample, std::uint64_t seed, const Control& control);

/// Why figures are missing or should be doubted.
struct CriteriaRemarks {
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
};

CriteriaRemarks remarks_on(const Criteria& criteria, const Model& model);

}  // namespace rookery
