#pragma once

#include "sampling/control.hpp"
#include "sampling/curvature.hpp"

namespace rookery {

/// The modes that some coordinates have, the weightiest first.
struct ModeSet {
  struct Mode {
    /// Over those coordinates.
    Gaussian shape;
    /// By Laplace's approximation, relative to the first.
    double log_weight = 0;
    /// How its centre moves with each of the given coordinates.
    Matrix slopes{};
  };

  Block coordinates;
  std::vector<Mode> modes;
  /// The shared parameters, and their values where the modes were found.
  Block given{};
  std::vector<double> given_values{};
};

/// What is known of a posterior's modes. A point may lack its latent coordinates, as a particle filter's
/// does.
struct Modes {
  /// Over all the coordinates. It has no modes if none were sought.
  ModeSet whole;
  /// The independent blocks that have several modes of their own.
  std::vector<ModeSet> blocks;

  /// Those of the whole, and each block's further ones.
  [[nodiscard]] std::size_t count() const;
  /// How many jumps an iteration should try.
  [[nodiscard]] int jumps() const;
  /// Carries a point from its mode to the like place in another, as Pompe, Holmes and Łatuszyński (2020) do.
  /// Returns the log Jacobian, or `impossible` if there would be no way back.
  double jump(Random& random, std::span<double> point) const;
  /// Moves each block to one of its modes. Chains so start in all those that may matter, and R-hat shows
  /// whether they mix.
  void scatter_blocks(std::size_t chain, std::span<double> point) const;
  /// The index in `whole` of the mode in which that chain starts.
  [[nodiscard]] std::size_t start_of(std::size_t chain) const;

  /// Jumps would take as many true posterior draws out of a mode as into it. So a net flow into one is a
  /// lower bound on the share that `draws` lack there. Returns the greatest that is beyond chance, or else 0.
  [[nodiscard]] double missed_share(const Target& target, const Matrix& draws,
                                    const Deadline& deadline) const;
};

}  // namespace rookery
