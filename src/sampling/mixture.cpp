#include "sampling/mixture.hpp"

namespace rookery {
namespace {

/// The points nearest each of `count` seeds, which are spread out as in k-means++.
std::vector<std::size_t> seed_clusters(const Matrix& points, std::size_t count, Random& random) {
  const Gaussian overall = Gaussian::fit(points, points.columns());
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

/// Weighted sums of points' offsets from a centre, and of their products, with each lane summed apart.
class Moments {
 public:
  explicit Moments(std::size_t size) : firsts_(size, 0.0), seconds_(size * (size + 1) / 2, 0.0) {}

  void add(const Lanes& weight, std::span<const Lanes> offsets) {
    weight_ += weight;
    auto second = seconds_.begin();
    for (std::size_t i = 0; i < offsets.size(); ++i) {
      const Lanes weighted = weight * offsets[i];
      firsts_[i] += weighted;
      for (std::size_t j = 0; j <= i; ++j) add_product(*second++, weighted, offsets[j]);
    }
  }

  [[nodiscard]] Gaussian shape(Values centre, Values least_variances) const {
    const double total = sum(weight_);
    std::vector<double> shift(firsts_.size());
    Matrix covariance(shift.size(), shift.size());
    auto second = seconds_.begin();
    for (std::size_t i = 0; i < shift.size(); ++i) {
      shift[i] = sum(firsts_[i]) / total;
      for (std::size_t j = 0; j <= i; ++j) covariance(i, j) = sum(*second++) / total - shift[i] * shift[j];
      covariance(i, i) = std::max(0.0, covariance(i, i)) + least_variances[i];
    }
    add_scaled(shift, 1, centre);
    return {std::move(shift), covariance};
  }

 private:
  Lanes weight_ = 0.0;
  std::vector<Lanes> firsts_;
  std::vector<Lanes> seconds_;
};

}  // namespace

template <class T>
T Mixture::component_density(std::size_t k, const T& nearness) const {
  T result = peaks_[k];
  T factor = nearness;
  for (auto power = (static_cast<std::size_t>(df_) + dimension()) / 2; power > 0; power /= 2) {
    if (power % 2 == 1) result = result * factor;
    if (power > 1) factor = factor * factor;
  }
  return result;
}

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
  const Gaussian overall = Gaussian::fit(points, size);
  const std::size_t count =
      size == 0 ? 1 : std::min(most_components, points.rows() / (4 * size * (size + 3) + 40));
  if (count <= 1) return Mixture({{1, overall}});

  const std::vector<std::size_t> cluster = seed_clusters(points, count, random);
  std::vector<Component> components;
  for (std::size_t k = 0; k < count; ++k) {
    Matrix members(0, size);
    for (std::size_t i = 0; i < points.rows(); ++i) {
      if (cluster[i] == k) members.add_row(points.row(i));
    }
    if (const auto weight = static_cast<double>(members.rows()); weight >= least_members(size))
      components.push_back({weight, Gaussian::fit(members, size)});
  }
  Mixture mixture(components.empty() ? std::vector<Component>{{1, overall}} : components);
  constexpr int em_iterations = 8;
  for (int iteration = 0; iteration < em_iterations; ++iteration) mixture = mixture.improved(points);
  return mixture;
}

Mixture Mixture::improved(const Matrix& points) const {
  const std::size_t size = dimension();
  const std::size_t count = components_.size();
  std::vector<Moments> moments(count, Moments(size));
  std::vector<Lanes> members(count, 0.0);
  std::vector<Lanes> x(size);
  std::vector<Lanes> offsets(count * size);
  std::vector<Lanes> nearness(count);
  std::vector<Lanes> densities(count);
  for (std::size_t first = 0; first < points.rows(); first += Lanes::width) {
    transpose_rows(points, first, x);
    Lanes total = 1e-300;
    for (std::size_t k = 0; k < count; ++k) {
      const Lanes distance =
          components_[k].shape.squared_distance(x, std::span(offsets).subspan(k * size, size));
      nearness[k] = Lanes(df_) / linear(distance, 1, df_);
      total += densities[k] = component_density(k, nearness[k]);
    }
    Lanes inverse_total = Lanes(1.0) / total;
    for (std::size_t lane = points.rows() - first; lane < Lanes::width; ++lane) inverse_total[lane] = 0;
    for (std::size_t k = 0; k < count; ++k) {
      const Lanes share = densities[k] * inverse_total;
      members[k] += share;
      moments[k].add(share * nearness[k], std::span(offsets).subspan(k * size, size));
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
    if (const double weight = sum(members[k]); weight >= least_members(size))
      components.push_back({weight, moments[k].shape(components_[k].shape.centre(), least_variances)});
  }
  return components.empty() ? *this : Mixture(std::move(components));
}

Mixture Mixture::with(const std::vector<Gaussian>& shapes, double weight) const {
  std::vector<Component> components = components_;
  for (const Gaussian& shape : shapes) components.push_back({weight, shape});
  return Mixture(std::move(components));
}

const Gaussian& Mixture::pick(Random& random) const {
  double remaining = random.uniform();
  for (const Component& component : components_) {
    remaining -= component.weight;
    if (remaining <= 0) return component.shape;
  }
  return components_.back().shape;
}

double Mixture::log_density(Values point) const {
  double total = 1e-300;
  for (std::size_t k = 0; k < components_.size(); ++k)
    total += component_density(k, df_ / (df_ + components_[k].shape.squared_distance(point)));
  return log_scale_ + log(total);
}

std::vector<double> Mixture::log_densities(const Matrix& points) const {
  std::vector<double> result;
  result.reserve(points.rows() + Lanes::width);
  std::vector<Lanes> x(dimension());
  std::vector<Lanes> offsets(dimension());
  for (std::size_t first = 0; first < points.rows(); first += Lanes::width) {
    transpose_rows(points, first, x);
    Lanes total = 1e-300;
    for (std::size_t k = 0; k < components_.size(); ++k)
      total += component_density(
          k, Lanes(df_) / linear(components_[k].shape.squared_distance(x, offsets), 1, df_));
    const Lanes logs = linear(log(total), 1, log_scale_);
    result.insert(result.end(), logs.values.begin(), logs.values.end());
  }
  result.resize(points.rows());
  return result;
}

void Mixture::draw(Random& random, std::span<double> noise, std::span<double> point) const {
  // A chi-squared variate with whole degrees of freedom, from one logarithm.
  double product = 1;
  for (int i = 0; i < static_cast<int>(df_) / 2; ++i) product *= random.uniform();
  const double chi_squared =
      -2 * log(product) + (static_cast<int>(df_) % 2 == 1 ? square(random.normal()) : 0);
  const double stretch = sqrt(df_ / chi_squared);
  random.fill_normal(noise);
  for (double& value : noise) value *= stretch;
  pick(random).colour(noise, point);
}

}  // namespace rookery
