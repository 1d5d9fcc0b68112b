#include "sampling/recentring.hpp"

#include <algorithm>
#include <numeric>
#include <tuple>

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

/// The belief under which the draws of one value are likeliest, given their centres and spreads.
LevelBelief likeliest_belief(Values scores, Values centres, Values spreads) {
  const double typical_precision = 1 / square(median(spreads));
  LevelBelief best;
  double best_height = impossible;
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
    double height = 0;
    for (std::size_t i = 0; i < scores.size(); ++i) {
      const double expected = variances[i] * (information - precision * anchoring * centres[i]);
      height -= log(variances[i]) + square(spreads[i] * scores[i] - expected) / variances[i];
    }
    if (height < best_height - 0.5 * static_cast<double>(scores.size())) break;
    if (height > best_height)
      std::tie(best, best_height) = std::pair(LevelBelief{{precision, information}, anchoring}, height);
  }
  return best;
}

}  // namespace

class Recentred::Workspace final : public Evaluator {
 public:
  explicit Workspace(const Recentred& target) : target_(target), inner_(target.inner_.evaluator()) {}

  Density density(Values point) override {
    const double log_jacobian = enter(point);
    return shifted(inner_->density(point_), log_jacobian);
  }

  Density gradient(Values point, std::span<double> derivatives) override {
    const double log_jacobian = enter(point);
    const Density result = shifted(inner_->gradient(point_, derivatives), log_jacobian);
    if (result.total != impossible) target_.pull_back(point, point_, derivatives);
    return result;
  }

  void outputs(Values point, std::span<double> parameters, std::span<double> states) override {
    enter(point);
    inner_->outputs(point_, parameters, states);
  }

  double propose(Random& random, std::span<double> point) override {
    enter(point);
    before_ = point_;
    const double log_correction = inner_->propose(random, point_);
    for (std::size_t i = 0; i < point.size(); ++i) point[i] += point_[i] - before_[i];
    return log_correction;
  }

 private:
  double enter(Values point) {
    point_.assign(point.begin(), point.end());
    return target_.to_inner(point_);
  }

  static Density shifted(Density density, double log_jacobian) {
    const Density result{density.base + log_jacobian, density.total + log_jacobian};
    return std::isfinite(result.total) ? result : Density{};
  }

  const Recentred& target_;
  std::unique_ptr<Evaluator> inner_;
  std::vector<double> point_;
  std::vector<double> before_;
};

Recentred::Recentred(const Target& inner, const Matrix& points)
    : inner_(inner), starts_(inner.starting_points()) {
  if (points.rows() == 0) return;
  std::vector<double> centres(points.rows());
  std::vector<double> spreads(points.rows());
  for (Hierarchy& hierarchy : inner.hierarchies()) {
    for (std::size_t i = 0; i < points.rows(); ++i) {
      centres[i] = value_at(hierarchy.centre, points.row(i)).value;
      spreads[i] = value_at(hierarchy.spread, points.row(i)).value;
    }
    const std::optional<std::size_t> spread = hierarchy.spread.coordinate;
    if (spread && hierarchy.spread.range == positive && !hierarchy.spread.is_weight &&
        std::ranges::count(softened_, *spread, &Softened::coordinate) == 0)
      softened_.push_back({*spread, log(median(spreads) / 2)});
    Group& group = groups_.emplace_back(Group{std::move(hierarchy), {}});
    for (const std::size_t score : group.hierarchy.scores)
      group.beliefs.push_back(likeliest_belief(points.column(score), centres, spreads));
  }
  for (std::size_t i = 0; i < starts_.rows(); ++i) from_inner(starts_.row(i));
}

double Recentred::to_inner(std::span<double> point) const {
  double log_jacobian = 0;
  for (const auto& [coordinate, log_unit] : softened_) {
    const double log_soft = log(softplus(point[coordinate]));
    log_jacobian -= softplus(-point[coordinate]) + log_soft;
    point[coordinate] = log_unit + log_soft;
  }
  for (const auto& [hierarchy, beliefs] : groups_) {
    const double centre = value_at(hierarchy.centre, point).value;
    const double spread = value_at(hierarchy.spread, point).value;
    for (std::size_t i = 0; i < beliefs.size(); ++i) {
      double& z = point[hierarchy.scores[i]];
      const GuidedScore guided = beliefs[i].guide(z, centre, spread);
      z = guided.score;
      log_jacobian += log(guided.by_z);
    }
  }
  return log_jacobian;
}

void Recentred::from_inner(std::span<double> point) const {
  for (const auto& [hierarchy, beliefs] : groups_) {
    const double centre = value_at(hierarchy.centre, point).value;
    const double spread = value_at(hierarchy.spread, point).value;
    for (std::size_t i = 0; i < beliefs.size(); ++i) {
      double& score = point[hierarchy.scores[i]];
      const GuidedScore at_zero = beliefs[i].guide(0, centre, spread);
      score = (score - at_zero.score) / at_zero.by_z;
    }
  }
  for (const auto& [coordinate, log_unit] : softened_) {
    const double soft = exp(point[coordinate] - log_unit);
    point[coordinate] = soft + log(-expm1(-soft));
  }
}

void Recentred::pull_back(Values point, Values inner_point, std::span<double> gradient) const {
  for (const auto& [hierarchy, beliefs] : groups_) {
    const SourceValue centre = value_at(hierarchy.centre, inner_point);
    const SourceValue spread = value_at(hierarchy.spread, inner_point);
    double by_centre = 0;
    double by_spread = 0;
    for (std::size_t i = 0; i < beliefs.size(); ++i) {
      double& by_score = gradient[hierarchy.scores[i]];
      const GuidedScore guided = beliefs[i].guide(point[hierarchy.scores[i]], centre.value, spread.value);
      by_centre += by_score * guided.by_centre * beliefs[i].anchoring;
      by_spread += by_score * guided.by_spread + guided.log_jacobian_by_spread;
      by_score *= guided.by_z;
    }
    if (hierarchy.centre.coordinate) gradient[*hierarchy.centre.coordinate] += by_centre * centre.slope;
    if (hierarchy.spread.coordinate) gradient[*hierarchy.spread.coordinate] += by_spread * spread.slope;
  }
  for (const auto& [coordinate, log_unit] : softened_) {
    const double slope = logistic(point[coordinate]) / softplus(point[coordinate]);
    gradient[coordinate] = (gradient[coordinate] - 1) * slope + logistic(-point[coordinate]);
  }
}

std::unique_ptr<Evaluator> Recentred::evaluator() const {
  return groups_.empty() ? inner_.evaluator() : std::make_unique<Workspace>(*this);
}

void Recentred::draw_from_base(Random& random, std::span<double> point) const {
  inner_.draw_from_base(random, point);
  from_inner(point);
}

}  // namespace rookery
