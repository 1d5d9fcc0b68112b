#pragma once

#include <cstdint>

#include "sampling/control.hpp"
#include "sampling/modes.hpp"
#include "sampling/moves.hpp"

namespace rookery {

/// What is learnt about a posterior before the chains start.
struct Exploration {
  /// Rough posterior draws, in sets that set out independently.
  std::vector<std::vector<Walker>> particle_sets{};
  /// Their parameters over the last round.
  Matrix visited{};
  /// Around modes that an optimiser found and tempering did not.
  std::vector<Gaussian> modes{};
  /// Where a chain would otherwise stick longest.
  Matrix undersampled{};
  std::size_t components = 1;
  /// The shares of independence steps, and of whole new sets of latent coordinates, accepted in the last
  /// round.
  double independence_acceptance = 0;
  double redraw_acceptance = 0;

  /// A proposal shaped to `points`, which can still reach every mode.
  [[nodiscard]] Proposal proposal(const Matrix& points, Random& random) const;
};

struct ExplorationPlan {
  std::uint64_t seed = 1;
  /// From 0; each later attempt works harder.
  std::size_t attempt = 0;
  unsigned threads = 0;
  /// Never null in a run.
  const Modes* modes = nullptr;
  /// Between those modes, in the coordinates of the target in hand.
  Jumps jumps{};
  /// The run to follow is short, and would not repay a long warm-up.
  bool is_brief = false;
};

/// Tempered SMC, a search for missed modes, and then rounds that fit a proposal and measure it. `earlier`
/// holds points of a former attempt, which join in so that nothing once found is forgotten.
Exploration explore(const Target& target, const ExplorationPlan& plan, const Matrix& earlier,
                    const Deadline& deadline);

/// Only those rounds, from points that are already rough posterior draws.
Exploration explore_from(const Target& target, const ExplorationPlan& plan, const Matrix& draws,
                         const Deadline& deadline);

/// Each mode's shape over the first coordinates alone.
std::vector<Gaussian> parameter_shapes(const Modes& modes, std::size_t parameters);

}  // namespace rookery
