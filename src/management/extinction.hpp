#pragma once

#include "inference/posterior.hpp"
#include "management/settings.hpp"

namespace rookery {

/// What counts as losing a population. Sizes on a continuous scale never reach 0, so a threshold is needed.
struct Extinction {
  enum class Kind {
    /// At or below the project's threshold.
    threshold,
    /// Sizes are numbers of animals, and fewer than one is left.
    last_animal,
    /// Sizes are on the scale of an index, and the project sets no threshold. No risk is then given.
    undefined
  };

  Kind kind = Kind::undefined;
  /// For the last kind it is 0, which only a harvest that takes everything can reach.
  double level = 0;
  bool of_adults = false;

  [[nodiscard]] bool is_defined() const { return kind != Kind::undefined; }
  [[nodiscard]] bool is_reached_by(double size) const {
    return kind == Kind::last_animal ? size < level : size <= level;
  }
  [[nodiscard]] double if_defined(double value) const { return is_defined() ? value : no_value; }
};

/// Whether a fit's sizes are numbers of animals, as far as its counts and the project tell.
bool sizes_are_animals(const Fit& fit, const ManagementSettings& settings);

Extinction extinction_for(const Posterior& posterior, const ManagementSettings& settings);

}  // namespace rookery
