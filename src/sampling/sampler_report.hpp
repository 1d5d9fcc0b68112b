#pragma once

#include "base/names.hpp"

namespace rookery {

enum class Ending { converged, as_asked, effort_limit, time_limit, stopped };

constexpr auto names_of(Ending /*tag*/) {
  return std::to_array<Named<Ending>>(
      {{Ending::converged, "converged", "It converged"},
       {Ending::as_asked, "as_asked", "It ran the draws that were asked for"},
       {Ending::effort_limit, "effort_limit", "It reached the limit of its effort"},
       {Ending::time_limit, "time_limit", "It reached its time limit"},
       {Ending::stopped, "stopped", "It was stopped"}});
}

/// How a sample was made.
struct SamplerReport {
  std::string proposals;
  Ending ending = Ending::converged;
  std::size_t chains = 1;
  /// For each chain.
  std::size_t burn_in = 0;
  std::size_t thin = 1;
  /// After burn-in, over all chains.
  std::size_t iterations = 0;
  std::size_t divergences = 0;
  /// Why these proposals were chosen.
  std::string reason{};
  /// Of the log density, where it stands for states that are not monitored themselves.
  std::optional<double> log_density_rhat{};
  std::optional<double> log_density_ess{};
  /// How many modes the searches found, of those that are not negligible. Earlier releases made no search.
  std::optional<std::size_t> modes{};
  /// The least share of the posterior that the draws lack, if a second search showed that they lack any.
  std::optional<double> missed_share{};

  [[nodiscard]] double divergent_share() const {
    return iterations == 0 ? 0 : static_cast<double>(divergences) / static_cast<double>(iterations);
  }

  bool operator==(const SamplerReport&) const = default;
};

/// Above this share of divergent iterations a fit is not trusted.
constexpr double divergence_limit = 0.02;

}  // namespace rookery
