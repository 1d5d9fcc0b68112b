#pragma once

#include <optional>

#include "sampling/nuts.hpp"
#include "sampling/plain_walk.hpp"
#include "sampling/trace.hpp"

namespace rookery {

/// The moves that make one iteration.
struct MoveSet {
  int independence_steps = 0;
  bool steps_discrete = true;
  /// Whole new sets of latent coordinates, and moves of a run of them.
  int redraws = 0;
  int refreshes = 0;
  bool hamiltonian = false;
  /// The leading coordinates that Hamiltonian proposals leave to the other moves.
  std::size_t held = 0;
  bool plain_walk = false;
};

/// The transition kernel, which all chains share. It is fixed once draws are kept.
struct Kernel : MoveSet {
  /// Over all coordinates. Its covariance is the inverse mass matrix, or the shape of a plain random walk's
  /// steps.
  Gaussian mass_matrix{};
  double target_acceptance = tuning.nuts.delta.front();
  std::size_t doublings = most_doublings;
  /// Over the parameters; unused by a plain random walk.
  Proposal proposal{};
  Jumps jumps{};
};

/// One chain's state, and its account of the task in hand: either a warm-up or draws to keep. A ChainBatch
/// moves it.
class MarkovChain {
 public:
  MarkovChain(const Target& target, Walker start, Random random, double step_size = no_value);
  MarkovChain(const MarkovChain&) = delete;
  MarkovChain& operator=(const MarkovChain&) = delete;
  ~MarkovChain() = default;

  /// The step size is tuned while it runs.
  void begin_warm_up(const Kernel& kernel, std::size_t iterations);
  /// Returns a thinned record of where it went.
  Matrix end_warm_up(const Kernel& kernel);
  /// Every `thin`th iteration is kept until the trace has `draws`.
  void begin_sampling(std::size_t draws, std::size_t thin);
  /// Completes the trace.
  void end_sampling();
  /// The iterations that the task in hand still needs.
  [[nodiscard]] std::size_t work_left() const {
    if (warm_up_) return warm_up_->iterations - warm_up_->done;
    return kept_ < draws_ ? (draws_ - kept_) * thin_ - since_kept_ : 0;
  }
  /// Whether the next iteration may change the step size.
  [[nodiscard]] bool is_tuning() const {
    return warm_up_ && warm_up_->done < tuning.metropolis.most_tuning_iterations;
  }
  void end_iteration(const Kernel& kernel, Transition transition);
  /// Keeps where it is, so that even a run that was cut short has draws to show.
  void keep_position();
  void reserve(std::size_t draws) { trace_.reserve(draws); }
  void halve_trace();

  [[nodiscard]] BatchMember as_member() { return {&walker_, &buffer_}; }
  [[nodiscard]] MetropolisMoves& moves() { return moves_; }
  [[nodiscard]] Nuts& nuts() { return nuts_; }
  [[nodiscard]] PlainWalk& plain_walk() { return plain_walk_; }
  [[nodiscard]] const Walker& walker() const { return walker_; }
  [[nodiscard]] double step_size() const { return step_size_; }
  [[nodiscard]] const Trace& trace() const { return trace_; }
  [[nodiscard]] std::size_t iterations() const { return iterations_; }
  [[nodiscard]] std::size_t divergences() const { return divergences_; }

 private:
  struct WarmUp {
    std::size_t iterations;
    StepSizeTuner step;
    ScaleTuner scale;
    Matrix visited;
    std::size_t done = 0;
  };

  MetropolisMoves moves_;
  Walker walker_;
  ProposalBuffer buffer_;
  Nuts nuts_;
  PlainWalk plain_walk_;
  double step_size_;
  std::optional<WarmUp> warm_up_;
  std::size_t draws_ = 0;
  std::size_t thin_ = 1;
  std::size_t since_kept_ = 0;
  std::size_t kept_ = 0;
  std::size_t iterations_ = 0;
  std::size_t divergences_ = 0;
  Trace trace_;
  /// The distinct positions whose outputs the trace still lacks, and how often each was kept.
  Matrix unreported_;
  std::vector<std::size_t> repeats_;
  Matrix parameters_;
  Matrix states_;
};

}  // namespace rookery
