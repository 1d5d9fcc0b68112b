#pragma once

#include "sampling/diagnostics.hpp"
#include "sampling/policy.hpp"
#include "sampling/sampler_report.hpp"

namespace rookery {

/// Seconds for one model, unless the project sets a limit or a number of draws.
constexpr double default_time_limit = 300;

struct Sample {
  /// Chains of equal length, one after another.
  Trace trace;
  SamplerReport report;
  /// If it is set, the positions and log densities are this target's, which stands on the one that was given.
  std::shared_ptr<const Target> sampled{};
  Pilot pilot = Pilot::exploration;

  /// In the coordinates of the target that was given, unless its states were integrated out.
  [[nodiscard]] Matrix own_positions() const;
};

/// Runs chains on worker threads until they converge, or exactly as `settings.draws` asks. If they mix badly
/// it starts again with more effort. A run that is stopped or runs out of time returns what it has, and says
/// so.
Sample sample_posterior(const Target& target, const SamplerSettings& settings, const Control& control,
                        std::size_t attempts = most_attempts);

}  // namespace rookery
