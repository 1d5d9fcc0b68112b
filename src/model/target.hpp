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

/// Coordinates that are the standard scores of values about one centre, which a sampler may centre further.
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

  [[nodiscard]] std::size_t dimension() const { return parameters + latents; }
};

/// Log densities with every constant and Jacobian; `impossible`, never NaN, where there is none.
struct Density {
  /// The parameters' prior, times a standard normal for each latent coordinate.
  double base = impossible;
  /// Prior times likelihood. It integrates to the evidence.
  double total = impossible;
};

/// One thread's workspace for a target. It keeps its working memory from call to call.
class Evaluator {
 public:
  Evaluator() = default;
  Evaluator(const Evaluator&) = delete;
  Evaluator& operator=(const Evaluator&) = delete;
  virtual ~Evaluator() = default;

  virtual Density density(Values point) = 0;
  virtual Density gradient(Values point, std::span<double> derivatives) = 0;
  /// Whether several points cost little more than one.
  [[nodiscard]] virtual bool is_wide() const { return false; }
  /// These two are for as many of the first rows as there are `results`. A row's numbers may differ from
  /// those above by rounding, but never depend on the other rows.
  virtual void densities(const Matrix& points, std::span<Density> results) {
    for (std::size_t i = 0; i < results.size(); ++i) results[i] = density(points.row(i));
  }
  virtual void gradients(const Matrix& points, Matrix& derivatives, std::span<Density> results) {
    for (std::size_t i = 0; i < results.size(); ++i) results[i] = gradient(points.row(i), derivatives.row(i));
  }
  /// The reported parameters and the states at a possible point.
  virtual void outputs(Values point, std::span<double> parameters, std::span<double> states) = 0;
  /// The same for each of the first `count` rows.
  virtual void outputs_of_rows(const Matrix& points, std::size_t count, Matrix& parameters, Matrix& states) {
    for (std::size_t i = 0; i < count; ++i) outputs(points.row(i), parameters.row(i), states.row(i));
  }
  /// Moves latent coordinates that are in no hierarchy between modes that only the target knows of. Returns
  /// ln q(back) − ln q(forth).
  virtual double propose(Random& /*random*/, std::span<double> /*point*/) { return impossible; }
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
  /// The same posterior over the parameters alone, or null. Its density is an estimate without bias, which
  /// leaves a chain exact (Andrieu, Doucet and Holenstein 2010), and its outputs have states that go with
  /// that estimate. `effort` is a power of two, and buys less noise. The target must outlive it.
  [[nodiscard]] virtual std::shared_ptr<const Target> marginal(std::size_t /*effort*/) const {
    return nullptr;
  }
  /// A draw from `Density::base`.
  virtual void draw_from_base(Random& random, std::span<double> point) const = 0;
  /// At least one possible point, near the data where that can be had.
  [[nodiscard]] virtual const Matrix& starting_points() const = 0;
};

}  // namespace rookery
