#pragma once

#include <deque>
#include <optional>

#include "sampling/exploration.hpp"
#include "sampling/runner.hpp"

namespace rookery {

/// One attempt: exploration or an approach, warm-up, and draws from a kernel that no longer changes.
class Stage {
 public:
  /// `earlier` holds the positions of a former stage. The references must outlive it.
  Stage(const Target& target, const SamplerSettings& settings, std::size_t number, const Matrix& earlier,
        const Control& control, const Deadline& deadline);

  /// Draws until each chain has `draws`, reporting progress between slices of work.
  void extend_to(std::size_t draws);
  /// Drops every second draw and thins twice as much from now on, so that a long run needs no more memory.
  void halve();

  /// Whether it warmed up along gradients, which a later stage can do no better by starting again.
  [[nodiscard]] bool approached() const { return recentred_ != nullptr; }
  [[nodiscard]] std::size_t length() const;
  [[nodiscard]] std::vector<const Trace*> traces() const;
  [[nodiscard]] SamplerReport report() const;
  Sample collect();

 private:
  void start_by_exploring(const Matrix& earlier);
  void start_by_approach();
  void choose_moves(const Exploration& exploration);
  void warm_up(Exploration& exploration, Matrix scouted);

  const Target& target_;
  const SamplerSettings& settings_;
  std::size_t number_;
  const Control& control_;
  const Deadline& deadline_;
  Random random_;
  Kernel kernel_;
  std::shared_ptr<const Target> recentred_;
  std::deque<MarkovChain> chains_;
  SamplerReport report_;
};

}  // namespace rookery
