#pragma once

#include "analysis/evidence.hpp"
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
  double aicc = no_value;
  double bic = no_value;
  Estimate evidence;
  Estimate gelfand_dey;
};

Criteria criteria_of(const Model& model, const Sample& sample, std::uint64_t seed, const Control& control);

/// Why figures are missing or should be doubted.
struct CriteriaRemarks {
  std::vector<std::string> notes;
  std::vector<std::string> warnings;
};

CriteriaRemarks remarks_on(const Criteria& criteria, const Model& model);

}  // namespace rookery
