#pragma once

#include <optional>

#include "sampling/exploration.hpp"
#include "sampling/runner.hpp"
#include "sampling/chain_batch.hpp"

namespace rookery {

/// One attempt: exploration or an approach, warm-up, and draws from a kernel that no longer changes.
class Attempt {
 public:
  /// What a stage takes over from those before it.
  struct Inheritance {
    const Matrix& positions;
    /// The least with which to integrate the states out; 0 to sample them.
    std::size_t marginal_effort;
  };

  /// The references must outlive it.
  Attempt(const Target& target, const SamplerSettings& settings, std::size_t number, Inheritance earlier,
        const Control& control, const Deadline& deadline);

  /// Draws until each chain has `draws`, reporting progress between slices of work.
  void extend_to(std::size_t draws);
  /// Drops every second draw and thins twice as much from now on, so that a long run needs no more memory.
  void halve();

  /// Whether it warmed up along gradients, which a later stage can do no better by starting again.
  [[nodiscard]] bool warmed_up_by_nuts() const { return sampled_ && marginal_effort_ == 0; }
  /// 0 unless the states are integrated out.
  [[nodiscard]] std::size_t marginal_effort() const { return marginal_effort_; }
  [[nodiscard]] std::size_t length() const;
  [[nodiscard]] std::vector<const Trace*> traces() const;
  [[nodiscard]] SamplerReport report() const;
  Sample collect();

 private:
  [[nodiscard]] const Target& sampled() const { return sampled_ ? *sampled_ : target_; }
  void start_from(Exploration exploration);
  void start_by_nuts();
  void choose_moves(const Exploration& exploration);
  void warm_up(Exploration& exploration, Matrix visited);

  const Target& target_;
  const SamplerSettings& settings_;
  std::size_t number_;
  const Control& control_;
  const Deadline& deadline_;
  Random random_;
  Kernel kernel_;
  /// A recentred or marginal target, if the chains move on one.
  std::shared_ptr<const Target> sampled_;
  std::size_t marginal_effort_ = 0;
  Chains chains_;
  SamplerReport report_;
};

}  // namespace rookery
