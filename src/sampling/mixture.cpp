#include "sampling/mixture.hpp"

#include <tuple>

namespace rookery {
namespace {

/// The points nearest each of `count` seeds, which are spread out as in k-means++.
std::vector<std::size_t> seed_clusters(const Matrix& points, std::size_t count, Random& random) {
  const Ellipsoid overall = Ellipsoid::fit(points, points.columns());
  Matrix white(points.rows(), points.columns());
  for (std::size_t i = 0; i < points.rows(); ++i) overall.whiten(points.row(i), white.row(i));
  std::vector<std::size_t> cluster(points.rows());
  std::vector<double> nearest(points.rows(), infinity);
  std::size_t seed = random.index(points.rows());
  for (std::size_t k = 0; k < count; ++k) {
    for (std::size_t i = 0; i < points.rows(); ++i) {
      double distance = 0;
      for (std::size_t j = 0; j < points.columns(); ++j) distance += square(white(i, j) - white(seed, j));
      if (distance < nearest[i]) std::tie(nearest[i], cluster[i]) = std::tie(distance, k);
    }
    double remaining = random.uniform() * sum(nearest);
    for (seed = 0; seed + 1 < points.rows() && remaining > nearest[seed]; ++seed) remaining -= nearest[seed];
  }
  return cluster;
}

double least_members(std::size_t dimension) { return 3 * static_cast<double>(dimension) + 6; }

}  // namespace

Mixture::Mixture(std::vector<Component> components)
    : components_(std::move(components)), df_(dimension() % 2 == 0 ? 8 : 7) {
  double total = 0;
  for (const Component& component : components_) total += component.weight;
  for (Component& component : components_) {
    component.weight /= total;
    peaks_.push_back(log(component.weight) - component.shape.log_volume());
  }
  const auto size = static_cast<double>(dimension());
  log_scale_ =
      log_sum_exp(peaks_) + log_gamma((df_ + size) / 2) - log_gamma(df_ / 2) - size / 2 * log(df_ * pi);
  peaks_ = softmax(peaks_);
}

Mixture Mixture::fit(const Matrix& points, std::size_t most_components, Random& random) {
  const std::size_t size = points.columns();
  const Ellipsoid overall = Ellipsoid::fit(points, size);
  const std::size_t count =
      size == 0 ? 1 : std::min(most_components, points.rows() / (4 * size * (size + 3) + 40));
  if (count <= 1) return Mixture({{1, overall}});

  const std::vector<std::size_t> cluster = seed_clusters(points, count, random);
  std::vector<Component> components;
  for (std::size_t k = 0; k < count; ++k) {
    std::vector<double> member(points.rows());
    for (std::size_t i = 0; i < points.rows(); ++i) member[i] = cluster[i] == k ? 1 : 0;
    if (sum(member) >= least_members(size))
      components.push_back({sum(member), Ellipsoid::fit(points, size, member)});
  }
  Mixture mixture(components.empty() ? std::vector<Component>{{1, overall}} : components);
  for (int iteration = 0; iteration < 8; ++iteration) mixture = mixture.improved(points);
  return mixture;
}

Mixture Mixture::improved(const Matrix& points) const {
  const std::size_t size = dimension();
  const std::size_t count = components_.size();
  Matrix weights(count, points.rows());
  std::vector<double> members(count);
  std::vector<double> heights(count);
  for (std::size_t i = 0; i < points.rows(); ++i) {
    for (std::size_t k = 0; k < count; ++k) {
      const double distance = components_[k].shape.squared_distance(points.row(i));
      heights[k] = height(k, distance);
      weights(k, i) = (df_ + static_cast<double>(size)) / (df_ + distance);
    }
    const double inverse_total = 1 / (sum(heights) + 1e-300);
    for (std::size_t k = 0; k < count; ++k) {
      members[k] += heights[k] * inverse_total;
      weights(k, i) *= heights[k] * inverse_total;
    }
  }
  // A component that closes in on one repeated point would otherwise shrink to nothing.
  std::vector<double> least_variances(size);
  for (std::size_t j = 0; j < size; ++j) {
    for (const Component& component : components_)
      least_variances[j] += 1e-7 * component.weight * component.shape.variance(j);
  }
  std::vector<Component> components;
  for (std::size_t k = 0; k < count; ++k) {
    if (members[k] >= least_members(size))
      components.push_back({members[k], Ellipsoid::fit(points, size, weights.row(k), least_variances)});
  }
  return components.empty() ? *this : Mixture(std::move(components));
}

Mixture Mixture::with(const std::vector<Ellipsoid>& shapes, double weight) const {
  std::vector<Component> components = components_;
  for (const Ellipsoid& shape : shapes) components.push_back({weight, shape});
  return Mixture(std::move(components));
}

Mixture Mixture::defended(const Matrix& points) const {
  const Ellipsoid overall = Ellipsoid::fit(points, dimension());
  return with({overall.scaled(1.1), overall.scaled(2)}, 0.04);
}

const Ellipsoid& Mixture::pick(Random& random) const {
  double remaining = random.uniform();
  for (const Component& component : components_) {
    remaining -= component.weight;
    if (remaining <= 0) return component.shape;
  }
  return components_.back().shape;
}

double Mixture::height(std::size_t k, double squared_distance) const {
  double result = peaks_[k];
  double factor = df_ / (df_ + squared_distance);
  for (auto power = (static_cast<std::size_t>(df_) + dimension()) / 2; power > 0;
       power /= 2, factor *= factor) {
    if (power % 2 == 1) result *= factor;
  }
  return result;
}

double Mixture::log_density(Values point) const {
  double total = 1e-300;
  for (std::size_t k = 0; k < components_.size(); ++k)
    total += height(k, components_[k].shape.squared_distance(point));
  return log_scale_ + log(total);
}

void Mixture::draw(Random& random, std::span<double> noise, std::span<double> point) const {
  // A chi-squared variate with whole degrees of freedom, from one logarithm.
  double product = 1;
  for (int i = 0; i < static_cast<int>(df_) / 2; ++i) product *= random.uniform();
  const double chi_squared =
      -2 * log(product) + (static_cast<int>(df_) % 2 == 1 ? square(random.normal()) : 0);
  const double stretch = sqrt(df_ / chi_squared);
  for (double& value : noise) value = stretch * random.normal();
  pick(random).colour(noise, point);
}

}  // namespace rookery
