#pragma once

#include "inference/summary.hpp"
#include "project/project.hpp"
#include "sampling/sampler_report.hpp"

namespace rookery {

/// Whether the draws can stand for the posterior. It says nothing of whether the model suits the data.
struct Verdict {
  bool trusted = false;
  /// Why, in whole sentences.
  std::string reason;
  /// What to try, if it is not trusted.
  std::string remedy{};
};

/// `monitored` holds that many `parameters`, then what is derived and the last states.
Verdict verdict_on(const std::vector<ParameterSummary>& monitored, const SamplerReport& report,
                   const SamplerSettings& settings, std::size_t parameters);

}  // namespace rookery
