#pragma once

#include "sampling/chain_batch.hpp"
#include "sampling/mode_search.hpp"
#include "sampling/policy.hpp"
#include "sampling/runner.hpp"

namespace rookery {

/// One attempt: a pilot run, warm-up, and draws from a kernel that no longer changes.
class Attempt {
 public:
  /// `warm_starts` are the positions of an earlier attempt. The references must outlive it.
  Attempt(Situation situation, ModeSearch& search, const Matrix& warm_starts, const Control& control,
          const Deadline& deadline);

  /// Draws until each chain has `draws`, reporting progress between slices of work.
  void extend_to(std::size_t draws);
  /// Drops every second draw and thins twice as much from now on, so that a long run needs no more memory.
  void halve();

  [[nodiscard]] Pilot pilot() const { return pilot_; }
  /// Of its particle filter; 0 if it has none.
  [[nodiscard]] std::size_t particles() const { return particles_; }
  [[nodiscard]] std::size_t length() const;
  [[nodiscard]] std::vector<const Trace*> traces() const;
  [[nodiscard]] SamplerReport report() const;
  Sample collect();

 private:
  [[nodiscard]] const Target& sampled() const { return sampled_ ? *sampled_ : target_; }
  void adopt(const Strategy& strategy);
  void start_from(Exploration exploration, Situation situation);
  /// Independence steps never find the far end of a curved ridge that exploration has lost, and look
  /// converged without it. So where there is such a ridge, a short run along gradients adds to what they are
  /// fitted to.
  [[nodiscard]] Exploration widened(Exploration found) const;
  /// Starts the chains along a ridge, if those rough draws show one and independence steps do well there.
  bool follows_ridge(const Situation& situation, Matrix draws);
  /// `draws` may be empty.
  void start_by_nuts(const Situation& situation, const Matrix& draws);
  [[nodiscard]] ExplorationPlan plan() const;
  void warm_up(Exploration& exploration, Matrix visited);

  const Target& target_;
  const SamplerSettings& settings_;
  std::size_t number_;
  const Control& control_;
  const Deadline& deadline_;
  Random random_;
  Modes modes_;
  Kernel kernel_;
  /// A recentred or pseudo-marginal target, if the chains move on one.
  std::shared_ptr<const Target> sampled_;
  Pilot pilot_ = Pilot::exploration;
  std::size_t particles_ = 0;
  Chains chains_;
  SamplerReport report_;
};

}  // namespace rookery
