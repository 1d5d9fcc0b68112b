#pragma once

#include "project/project.hpp"
#include "sampling/control.hpp"
#include "sampling/diagnostics.hpp"
#include "sampling/sampler_report.hpp"
#include "sampling/trace.hpp"

namespace rookery {

/// Seconds for one model, unless the project sets a limit or a number of draws.
constexpr double default_time_limit = 300;

/// How an attempt first learns about the posterior.
enum class Pilot { importance_sampling, nuts_warm_up, exploration };

/// A trial gives up sooner on a hard posterior, and is not confirmed by a second search.
enum class Effort { full, trial };

struct Sample {
  /// Chains of equal length, one after another.
  Trace trace;
  SamplerReport report;
  /// If it is set, the positions and log densities are this target's, which stands on the one that was given.
  std::shared_ptr<const Target> sampled{};
  Pilot pilot = Pilot::exploration;

  /// In the coordinates of the target that was given, unless its states were integrated out.
  [[nodiscard]] Matrix own_positions(std::size_t most = SIZE_MAX) const;
};

/// Runs chains on worker threads until they converge, or exactly as `settings.draws` asks. If they mix badly
/// or miss a mode, it starts again with more effort. A run that is stopped or runs out of time returns what
/// it has, and says so.
Sample sample_posterior(const Target& target, const SamplerSettings& settings, const Control& control,
                        Effort effort = Effort::full);

}  // namespace rookery
