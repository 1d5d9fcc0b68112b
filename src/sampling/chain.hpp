#pragma once

#include "sampling/control.hpp"
#include "sampling/nuts.hpp"

namespace rookery {

/// The moves that make one iteration. All chains share it, and it is fixed once draws are kept.
struct Kernel {
  /// Over the parameters; unused by a plain random walk.
  Mixture proposal;
  /// Over all coordinates: the Hamiltonian metric, or the plain random walk's shape.
  Ellipsoid metric;
  int jumps = 0;
  /// Whole new sets of latent coordinates, and moves of a run of them.
  int redraws = 0;
  int refreshes = 0;
  bool hamiltonian = false;
  /// The leading coordinates that Hamiltonian proposals leave to the other moves.
  std::size_t held = 0;
  bool plain_walk = false;
  double target_acceptance = 0.8;
  std::size_t doublings = most_doublings;
};

/// Hamiltonian proposals for all but the discrete coordinates, and no jumps.
Kernel hamiltonian_kernel(Ellipsoid metric, Coordinates coordinates, double target_acceptance,
                          std::size_t doublings = most_doublings);

/// A chain's kept draws, or those of all chains one after another.
struct Trace {
  Matrix positions;
  Matrix parameters;
  Matrix states;
  std::vector<double> log_densities;

  explicit Trace(const Target& target);
  [[nodiscard]] std::size_t size() const { return log_densities.size(); }
  void append(const Trace& other, std::size_t count);
  void reserve(std::size_t draws);
  /// Drops every second draw.
  void halve();
};

class MarkovChain {
 public:
  MarkovChain(const Target& target, Walker start, Random random, double step_size = no_value);

  /// Tunes the step size while it runs, and returns a thinned record of where it went.
  Matrix warm_up(const Kernel& kernel, std::size_t iterations, const Deadline& deadline);
  /// Keeps every `thin`th iteration until the trace has `draws`, or the deadline passes.
  void sample(const Kernel& kernel, std::size_t draws, std::size_t thin, const Deadline& deadline);
  /// Keeps where it is, so that even a run that was cut short has draws to show.
  void keep_position();

  void halve_trace() { trace_.halve(); }

  [[nodiscard]] const Walker& walker() const { return walker_; }
  [[nodiscard]] double step_size() const { return step_size_; }
  [[nodiscard]] const Trace& trace() const { return trace_; }
  [[nodiscard]] std::size_t iterations() const { return iterations_; }
  [[nodiscard]] std::size_t divergences() const { return divergences_; }

 private:
  /// Returns the acceptance that the step size is tuned on.
  double iterate(const Kernel& kernel, double step_size);

  Mover mover_;
  Nuts nuts_;
  Walker walker_;
  double step_size_;
  Trace trace_;
  std::size_t iterations_ = 0;
  std::size_t divergences_ = 0;
  std::vector<double> parameters_;
  std::vector<double> states_;
};

}  // namespace rookery
