#pragma once

#include "math/gaussian.hpp"
#include "math/random.hpp"

namespace rookery {

/// A mixture of multivariate Student t densities, which follows curved ridges and separate modes.
class Mixture {
 public:
  struct Component {
    double weight;
    Gaussian shape;
  };

  explicit Mixture(std::vector<Component> components);

  /// By expectation-maximisation (Peel and McLachlan 2000) from scattered seeds, with fewer components if the
  /// points are few.
  static Mixture fit(const Matrix& points, std::size_t most_components, Random& random);

  /// With each of `shapes` added at `weight`.
  [[nodiscard]] Mixture with(const std::vector<Gaussian>& shapes, double weight) const;

  [[nodiscard]] std::size_t dimension() const { return components_.front().shape.dimension(); }
  [[nodiscard]] const Gaussian& pick(Random& random) const;
  /// Reads only the first `dimension()` coordinates.
  [[nodiscard]] double log_density(Values point) const;
  /// The same for each row.
  [[nodiscard]] std::vector<double> log_densities(const Matrix& points) const;
  /// Writes only the first `dimension()` coordinates. `noise` is workspace of that length.
  void draw(Random& random, std::span<double> noise, std::span<double> point) const;

 private:
  /// Component k's share of the density relative to exp(log_scale_), where `nearness` is df / (df + the
  /// squared distance).
  template <class T>
  [[nodiscard]] T component_density(std::size_t k, const T& nearness) const;
  [[nodiscard]] Mixture improved(const Matrix& points) const;

  std::vector<Component> components_;
  /// Chosen so that (df + dimension) / 2 is whole, which spares a logarithm for each component.
  double df_;
  std::vector<double> peaks_;
  double log_scale_ = 0;
};

}  // namespace rookery
