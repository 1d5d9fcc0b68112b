#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "math/matrix.hpp"
#include "math/random.hpp"
#include "math/statistics.hpp"

namespace rookery {

/// One posterior draw as it is reported and saved. Analyses work from these and never from a sampler's
/// coordinates, which a later release is free to change.
struct Draw {
  Values parameters;
  Values states;
};

/// Non-centred coordinates: the standard scores of values about one centre, which a sampler may centre
/// further.
struct Hierarchy {
  /// A coordinate that `range` constrains, or else a fixed value.
  struct Source {
    std::optional<std::size_t> coordinate;
    Interval range;
    double fixed = no_value;
    /// It is the weight w of a penalty w × difference², which makes the spread 1 / √(2 w).
    bool is_weight = false;
  };

  Source centre;
  Source spread;
  std::vector<std::size_t> scores;
};

/// The layout of a point on the unconstrained scale: discrete parameters, continuous parameters, then latent
/// coordinates, which a family makes as nearly standard normal as it can.
struct Coordinates {
  /// The density is flat in steps along these, so gradients leave them alone.
  std::size_t discrete = 0;
  /// The discrete ones included.
  std::size_t parameters = 0;
  std::size_t latents = 0;
  /// False if gradients are no guide at all, as with whole-number states.
  bool smooth = true;
  /// How many of the target's own proposals each iteration should try.
  std::size_t own_moves = 0;
  /// False where the model's form rules out separate modes, so that none are sought.
  bool may_have_modes = true;
  static constexpr std::size_t most_own_moves = 16;

  [[nodiscard]] std::size_t dimension() const { return parameters + latents; }
};

/// Log densities with every constant and Jacobian; `impossible`, never NaN, where there is none.
struct Density {
  /// The parameters' prior, times a standard normal for each latent coordinate.
  double base = impossible;
  /// Prior times likelihood. It integrates to the evidence.
  double total = impossible;
};

/// One thread's workspace for a target. It keeps its working memory from call to call. Points come as the
/// rows of a matrix, so that they can be worked out side by side; a row's numbers never depend on the other
/// rows.
class Evaluator {
 public:
  virtual ~Evaluator() = default;

  /// These two are for as many of the first rows as there are `results`.
  virtual void densities(const Matrix& points, std::span<Density> results) = 0;
  virtual void gradients(const Matrix& points, Matrix& derivatives, std::span<Density> results) = 0;
  /// The reported parameters and the states at each of the first `count` rows, which must be possible.
  virtual void outputs_of_rows(const Matrix& points, std::size_t count, Matrix& parameters,
                               Matrix& states) = 0;
  /// Whether several points cost little more than one.
  [[nodiscard]] virtual bool is_wide() const { return false; }

  /// For a single point. An evaluator may have a quicker way, whose result differs by rounding.
  virtual Density density(Values point) {
    Density result;
    densities(Matrix::of_row(point), {&result, 1});
    return result;
  }
  Density gradient(Values point, std::span<double> derivatives) {
    Density result;
    if (point_.rows() == 0) point_ = gradient_ = Matrix(1, point.size());
    std::ranges::copy(point, point_.values().begin());
    gradients(point_, gradient_, {&result, 1});
    std::ranges::copy(gradient_.values(), derivatives.begin());
    return result;
  }
  /// Moves latent coordinates that are in no hierarchy between modes that only the target knows of. Returns
  /// ln q(back) − ln q(forth).
  virtual double propose(Random& /*random*/, std::span<double> /*point*/) { return impossible; }

 private:
  Matrix point_, gradient_;
};

/// All that samplers know of a model.
class Target {
 public:
  Target() = default;
  Target(const Target&) = delete;
  Target& operator=(const Target&) = delete;
  virtual ~Target() = default;

  [[nodiscard]] virtual Coordinates coordinates() const = 0;
  [[nodiscard]] virtual std::size_t parameter_count() const = 0;
  [[nodiscard]] virtual std::size_t state_count() const = 0;
  /// The states on which projections rest. They must converge as the parameters do, and so must what is
  /// derived.
  [[nodiscard]] virtual std::vector<std::size_t> last_states() const { return {state_count() - 1}; }
  [[nodiscard]] virtual std::size_t derived_count() const { return 0; }
  virtual void derive(const Draw& /*draw*/, std::span<double> /*values*/) const {}
  [[nodiscard]] virtual std::vector<Hierarchy> hierarchies() const { return {}; }
  /// The target must outlive it.
  [[nodiscard]] virtual std::unique_ptr<Evaluator> evaluator() const = 0;
  /// The same posterior over the parameters alone, by a particle filter, or null. Its density is an estimate
  /// without bias, which leaves a chain exact (Andrieu, Doucet and Holenstein 2010), and its outputs have
  /// states that go with that estimate. `particles` is a power of two, from 8 up. The target must outlive it.
  [[nodiscard]] virtual std::shared_ptr<const Target> pseudo_marginal(std::size_t /*particles*/) const {
    return nullptr;
  }
  /// A draw from `Density::base`.
  virtual void draw_from_base(Random& random, std::span<double> point) const = 0;
  /// At least one possible point, near the data where that can be had.
  [[nodiscard]] virtual const Matrix& starting_points() const = 0;
};

}  // namespace rookery
