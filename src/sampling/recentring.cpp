#include "sampling/recentring.hpp"

#include <algorithm>
#include <numeric>

namespace rookery {
namespace {

struct SourceValue {
  double value;
  /// Along its coordinate.
  double slope;
};

SourceValue value_at(const Hierarchy::Source& source, Values point) {
  SourceValue result{source.fixed, 0};
  if (source.coordinate) {
    const auto [value, log_jacobian] = source.range.constrain(point[*source.coordinate]);
    const bool falls = std::isinf(source.range.lower) && std::isfinite(source.range.upper);
    result = {value, (falls ? -1 : 1) * exp(log_jacobian)};
  }
  if (!source.is_weight) return result;
  const double spread = 1 / sqrt(2 * result.value);
  return {spread, -result.slope * spread / (2 * result.value)};
}

/// A coordinate is left as it is below this.
constexpr double least_skew = 0.3;

/// The log of how much longer the upper tail is than the lower.
double skew_of(Values ascending) {
  const double middle = sorted_quantile(ascending, 0.5);
  return log((sorted_quantile(ascending, 0.975) - middle) / (middle - sorted_quantile(ascending, 0.025)));
}

/// The information under which the draws of one value are likeliest, given their centres and spreads.
LevelInformation likeliest_information(Values scores, Values centres, Values spreads) {
  const double typical_precision = 1 / square(median(spreads));
  LevelInformation best;
  double best_score = impossible;
  std::vector<double> variances(scores.size());
  for (int power = -4; power <= 24; ++power) {
    const double precision = power == -4 ? 0 : typical_precision * std::exp2(power);
    std::ranges::transform(spreads, variances.begin(),
                           [&](double spread) { return 1 / (precision + 1 / square(spread)); });
    // A level's distance from the centre has the mean variance × (information − precision × anchoring ×
    // centre).
    const double total = sum(variances);
    const double mean_centre =
        std::inner_product(variances.begin(), variances.end(), centres.begin(), 0.0) / total;
    double distances = 0;
    double products = 0;
    double squares = 0;
    for (std::size_t i = 0; i < scores.size(); ++i) {
      distances += spreads[i] * scores[i];
      products += spreads[i] * scores[i] * (centres[i] - mean_centre);
      squares += variances[i] * square(centres[i] - mean_centre);
    }
    const double anchoring =
        precision * squares > 1e-12 ? std::clamp(-products / (precision * squares), 0.0, 1.0) : 1;
    const double information = distances / total + precision * anchoring * mean_centre;
    double score = 0;
    for (std::size_t i = 0; i < scores.size(); ++i) {
      const double expected = variances[i] * (information - precision * anchoring * centres[i]);
      score -= log(variances[i]) + square(spreads[i] * scores[i] - expected) / variances[i];
    }
    if (score < best_score - 0.5 * static_cast<double>(scores.size())) break;
    if (score > best_score)
      std::tie(best, best_score) = std::pair(LevelInformation{{precision, information}, anchoring}, score);
  }
  return best;
}

}  // namespace

class Recentred::Workspace final : public Evaluator {
 public:
  explicit Workspace(const Recentred& target)
      : target_(target),
        inner_(target.inner_.evaluator()),
        centred_(0, target.coordinates().dimension()),
        points_(centred_),
        shapes_(0, 2 * target.warped_.size()) {}

  [[nodiscard]] bool is_wide() const override { return inner_->is_wide(); }

  void densities(const Matrix& points, std::span<Density> results) override {
    inner_->densities(entered(points, results.size()), results);
    for (std::size_t i = 0; i < results.size(); ++i) results[i] = shifted(i, results[i]);
  }

  void gradients(const Matrix& points, Matrix& derivatives, std::span<Density> results) override {
    inner_->gradients(entered(points, results.size()), derivatives, results);
    for (std::size_t i = 0; i < results.size(); ++i)
      results[i] = pulled_back(i, results[i], derivatives.row(i));
  }

  void outputs_of_rows(const Matrix& points, std::size_t count, Matrix& parameters, Matrix& states) override {
    inner_->outputs_of_rows(entered(points, count), count, parameters, states);
  }

  double propose(Random& random, std::span<double> point) override {
    enter(0, point);
    enter(1, point);
    const double log_correction = inner_->propose(random, points_.row(1));
    for (std::size_t i = 0; i < point.size(); ++i) point[i] += points_(1, i) - points_(0, i);
    return log_correction;
  }

 private:
  void enter(std::size_t row, Values point) {
    if (row >= log_jacobians_.size()) {
      log_jacobians_.resize(row + 1);
      for (Matrix* matrix : {&centred_, &points_, &shapes_}) matrix->make_room(row + 1);
    }
    std::ranges::copy(point, centred_.row(row).begin());
    log_jacobians_[row] = target_.unwarp(centred_.row(row), shapes_.row(row));
    std::ranges::copy(centred_.row(row), points_.row(row).begin());
    log_jacobians_[row] += target_.uncentre(points_.row(row));
  }

  const Matrix& entered(const Matrix& points, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i) enter(i, points.row(i));
    return points_;
  }

  [[nodiscard]] Density shifted(std::size_t row, Density density) const {
    const Density result{density.base + log_jacobians_[row], density.total + log_jacobians_[row]};
    return std::isfinite(result.total) ? result : Density{};
  }

  Density pulled_back(std::size_t row, Density density, std::span<double> derivatives) const {
    const Density result = shifted(row, density);
    if (result.total != impossible)
      target_.pull_back(centred_.row(row), points_.row(row), shapes_.row(row), derivatives);
    return result;
  }

  const Recentred& target_;
  std::unique_ptr<Evaluator> inner_;
  /// A row for each point in hand.
  Matrix centred_;
  Matrix points_;
  Matrix shapes_;
  std::vector<double> log_jacobians_;
};

Recentred::Recentred(const Target& inner, const Matrix& points) : Reparameterised(inner) {
  if (points.rows() == 0) return;
  std::vector<double> centres(points.rows());
  std::vector<double> spreads(points.rows());
  for (Hierarchy& hierarchy : inner.hierarchies()) {
    for (std::size_t i = 0; i < points.rows(); ++i) {
      centres[i] = value_at(hierarchy.centre, points.row(i)).value;
      spreads[i] = value_at(hierarchy.spread, points.row(i)).value;
    }
    const std::optional<std::size_t> spread = hierarchy.spread.coordinate;
    if (spread && skew_of(sorted(points.column(*spread))) < -least_skew &&
        hierarchy.spread.range == positive && !hierarchy.spread.is_weight &&
        std::ranges::count(softened_, *spread, &Softened::coordinate) == 0)
      softened_.push_back({*spread, log(median(spreads) / 2)});
    Group& group = groups_.emplace_back(Group{std::move(hierarchy), {}});
    for (const std::size_t score : group.hierarchy.scores)
      group.levels.push_back(likeliest_information(points.column(score), centres, spreads));
  }
  Matrix centred = points;
  for (std::size_t i = 0; i < centred.rows(); ++i) from_inner(centred.row(i));
  warp_skewed(centred);
  convert_starts();
}

void Recentred::warp_skewed(const Matrix& points) {
  constexpr std::array knots{-2.0, -1.0, 0.0, 1.0, 2.0};
  constexpr std::size_t fewest_points = 250;
  if (points.rows() < fewest_points) return;
  for (std::size_t j = coordinates().discrete; j < coordinates().parameters; ++j) {
    const std::vector<double> ascending = sorted(points.column(j));
    if (abs(skew_of(ascending)) > least_skew) warped_.push_back({j, Warp(ascending, knots)});
  }
}

double Recentred::to_inner(std::span<double> point) const {
  std::vector<double> shapes(2 * warped_.size());
  const double of_warps = unwarp(point, shapes);
  return of_warps + uncentre(point);
}

double Recentred::unwarp(std::span<double> point, std::span<double> shapes) const {
  LogProduct jacobian;
  for (std::size_t k = 0; k < warped_.size(); ++k) {
    double& x = point[warped_[k].coordinate];
    const Warp::Image image = warped_[k].warp.rounded_value_of(x, shapes[2 * k + 1]);
    x = image.at;
    jacobian.multiply(shapes[2 * k] = image.slope);
  }
  return jacobian.value();
}

double Recentred::uncentre(std::span<double> point) const {
  LogProduct jacobian;
  double log_jacobian = 0;
  for (const auto& [coordinate, log_unit] : softened_) {
    const double log_soft = log(softplus(point[coordinate]));
    log_jacobian -= softplus(-point[coordinate]) + log_soft;
    point[coordinate] = log_unit + log_soft;
  }
  for (const auto& [hierarchy, levels] : groups_) {
    const double centre = value_at(hierarchy.centre, point).value;
    const double spread = value_at(hierarchy.spread, point).value;
    for (std::size_t i = 0; i < levels.size(); ++i) {
      double& z = point[hierarchy.scores[i]];
      const PartlyCentredScore centred_score = levels[i].score_at(z, centre, spread);
      z = centred_score.score;
      jacobian.multiply(centred_score.by_z);
    }
  }
  return log_jacobian + jacobian.value();
}

void Recentred::from_inner(std::span<double> point) const {
  for (const auto& [hierarchy, levels] : groups_) {
    const double centre = value_at(hierarchy.centre, point).value;
    const double spread = value_at(hierarchy.spread, point).value;
    for (std::size_t i = 0; i < levels.size(); ++i) {
      double& score = point[hierarchy.scores[i]];
      const PartlyCentredScore at_zero = levels[i].score_at(0, centre, spread);
      score = (score - at_zero.score) / at_zero.by_z;
    }
  }
  for (const auto& [coordinate, log_unit] : softened_) {
    const double soft = exp(point[coordinate] - log_unit);
    point[coordinate] = soft + log(-expm1(-soft));
  }
  for (const auto& [coordinate, warp] : warped_) point[coordinate] = warp.rounded_score_of(point[coordinate]);
}

void Recentred::pull_back(Values centred, Values inner_point, Values shapes,
                          std::span<double> gradient) const {
  for (const auto& [hierarchy, levels] : groups_) {
    const SourceValue centre = value_at(hierarchy.centre, inner_point);
    const SourceValue spread = value_at(hierarchy.spread, inner_point);
    double by_centre = 0;
    double by_spread = 0;
    for (std::size_t i = 0; i < levels.size(); ++i) {
      double& by_score = gradient[hierarchy.scores[i]];
      const PartlyCentredScore centred_score =
          levels[i].score_at(centred[hierarchy.scores[i]], centre.value, spread.value);
      by_centre += by_score * centred_score.by_centre * levels[i].anchoring;
      by_spread += by_score * centred_score.by_spread + centred_score.log_jacobian_by_spread;
      by_score *= centred_score.by_z;
    }
    if (hierarchy.centre.coordinate) gradient[*hierarchy.centre.coordinate] += by_centre * centre.slope;
    if (hierarchy.spread.coordinate) gradient[*hierarchy.spread.coordinate] += by_spread * spread.slope;
  }
  for (const auto& [coordinate, log_unit] : softened_) {
    const double rise = logistic(centred[coordinate]);
    gradient[coordinate] = (gradient[coordinate] - 1) * rise / softplus(centred[coordinate]) + (1 - rise);
  }
  for (std::size_t k = 0; k < warped_.size(); ++k) {
    double& derivative = gradient[warped_[k].coordinate];
    derivative = derivative * shapes[2 * k] + shapes[2 * k + 1] / shapes[2 * k];
  }
}

std::unique_ptr<Evaluator> Recentred::evaluator() const {
  return groups_.empty() && warped_.empty() ? inner_.evaluator() : std::make_unique<Workspace>(*this);
}

}  // namespace rookery
