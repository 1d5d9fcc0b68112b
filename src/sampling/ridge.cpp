#include "sampling/ridge.hpp"

#include <numeric>

namespace rookery {

class RidgeFollower::Workspace final : public Evaluator {
 public:
  /// As distances from the plane.
  struct Crest {
    double centre, width;
    /// The log density at the centre.
    double height;
  };

  explicit Workspace(const RidgeFollower& target)
      : target_(target), inner_(target.inner_.evaluator()), points_(0, target.slopes_.size()) {}

  /// By bisection and a last parabola. Any result leaves the posterior exact, as long as it ignores the
  /// score.
  const std::vector<Crest>& crests_of(const Matrix& points, std::size_t count) {
    crests_.assign(count, {0, target_.usual_width_, impossible});
    points_.make_room(2 * count);
    found_.resize(2 * count);
    for (std::size_t i = 0; i < count; ++i) target_.move_across(points.row(i), 0, points_.row(i));
    inner_->densities(points_, std::span(found_).first(count));
    for (std::size_t i = 0; i < count; ++i) crests_[i].height = found_[i].total;
    const double finest = 2 * target_.usual_width_;
    // A crest that lay out of reach would never be proposed, and the ridge bends far away in its tails.
    double reach = 32 * target_.first_reach_;
    while ((reach /= 2) > finest) {
      for (std::size_t row = 0; row < found_.size(); ++row)
        target_.move_across(points.row(row / 2), crests_[row / 2].centre + (row % 2 == 0 ? -reach : reach),
                            points_.row(row));
      inner_->densities(points_, found_);
      for (std::size_t i = 0; i < count; ++i)
        improve(crests_[i], found_[2 * i].total, found_[2 * i + 1].total, reach, reach / 2 <= finest);
    }
    return crests_;
  }

  [[nodiscard]] bool is_wide() const override { return inner_->is_wide(); }

  void densities(const Matrix& points, std::span<Density> results) override {
    inner_->densities(entered(points, results.size()), results);
    for (std::size_t i = 0; i < results.size(); ++i)
      results[i] = {results[i].base + log(crests_[i].width), results[i].total + log(crests_[i].width)};
  }

  void gradients(const Matrix& /*points*/, Matrix& /*derivatives*/, std::span<Density> /*results*/) override {
    throw std::logic_error("a target that follows a ridge has no gradients");
  }

  void outputs_of_rows(const Matrix& points, std::size_t count, Matrix& parameters, Matrix& states) override {
    inner_->outputs_of_rows(entered(points, count), count, parameters, states);
  }

 private:
  void improve(Crest& crest, double below, double above, double reach, bool is_last) const {
    const double bend = 2 * crest.height - below - above;
    const double best = std::max(below, above);
    if (is_last && bend > 0 && bend < infinity) {
      crest.centre += std::clamp((above - below) / (2 * bend), -1.5, 1.5) * reach;
      crest.width = std::clamp(reach / sqrt(bend), crest.width / 4, crest.width * 4);
    } else if (best >= crest.height) {
      crest.centre += (above == below ? target_.is_safer_beyond_ : above > below) ? reach : -reach;
      crest.height = best;
    }
  }

  const Matrix& entered(const Matrix& points, std::size_t count) {
    crests_of(points, count);
    for (std::size_t i = 0; i < count; ++i)
      target_.move_across(points.row(i), crests_[i].centre + crests_[i].width * points(i, target_.placed_),
                          points_.row(i));
    return points_;
  }

  const RidgeFollower& target_;
  std::unique_ptr<Evaluator> inner_;
  Matrix points_;
  std::vector<Density> found_;
  std::vector<Crest> crests_;
};

RidgeFollower::RidgeFollower(const Target& inner, const Matrix& draws)
    : Reparameterised(inner), slopes_(draws.columns()) {
  const std::size_t size = draws.columns();
  const Gaussian shape = Gaussian::fit(draws, size);
  const Matrix some = draws.thinned(4 * Lanes::width, size);
  Matrix gradients = some;
  std::vector<Density> densities(some.rows());
  inner.evaluator()->gradients(some, gradients, densities);
  // Medians, since a few gradients are huge.
  const auto typical = [](Values slopes) {
    constexpr double normal_quartile = 0.674;
    return median(mapped(slopes, [](double x) { return std::fmin(abs(x), 1e100); })) / normal_quartile;
  };
  const auto steepness = [&](std::size_t j) {
    return typical(gradients.column(j)) * sqrt(shape.variance(j));
  };
  for (std::size_t j = 1; j < size; ++j) placed_ = steepness(j) > steepness(placed_) ? j : placed_;
  // The regression is a row of the precision matrix, which is (L⁻¹)ᵀ L⁻¹.
  Matrix white(size, size);
  for (std::size_t j = 0; j < size; ++j) {
    std::vector<double> point(shape.centre().begin(), shape.centre().end());
    point[j] += 1;
    shape.whiten(point, white.row(j));
  }
  const auto precision = [&, own = white.row(placed_)](std::size_t j) {
    return std::inner_product(own.begin(), own.end(), white.row(j).begin(), 0.0);
  };
  intercept_ = shape.centre()[placed_];
  for (std::size_t j = 0; j < size; ++j) {
    if (j != placed_) slopes_[j] = -precision(j) / precision(placed_);
    intercept_ -= slopes_[j] * shape.centre()[j];
  }
  first_reach_ = 1 / sqrt(precision(placed_));
  // All the parameters move, each in proportion to its variance, since one alone would soon meet its limits.
  for (std::size_t j = 0; j < size; ++j)
    across_.push_back((j == placed_ ? 1 : -slopes_[j]) * shape.variance(j));
  const double gain = across_[placed_] - (on_plane(across_) - intercept_);
  for (double& part : across_) part /= gain;
  std::vector<double> slopes_across(some.rows());
  for (std::size_t j = 0; j < size; ++j) add_scaled(slopes_across, across_[j], gradients.column(j));
  usual_width_ = 1 / typical(slopes_across);
  std::array<std::ptrdiff_t, 2> collapses{};
  for (std::size_t side = 0; side < 2; ++side) {
    Matrix moved = some;
    for (std::size_t i = 0; i < moved.rows(); ++i)
      add_scaled(moved.row(i), side == 0 ? -first_reach_ : first_reach_, across_);
    inner.evaluator()->densities(moved, densities);
    collapses.at(side) = std::ranges::count(densities, impossible, &Density::total);
  }
  is_safer_beyond_ = collapses[1] <= collapses[0];
  convert_starts();
}

double RidgeFollower::on_plane(Values point) const {
  return std::inner_product(point.begin(), point.end(), slopes_.begin(), intercept_);
}

void RidgeFollower::move_across(Values point, double distance, std::span<double> result) const {
  const double own = on_plane(point);
  for (std::size_t j = 0; j < point.size(); ++j)
    result[j] = (j == placed_ ? own : point[j]) + distance * across_[j];
}

double RidgeFollower::to_inner(std::span<double> point) const {
  const Workspace::Crest crest = Workspace(*this).crests_of(Matrix::of_row(point), 1).front();
  move_across(point, crest.centre + crest.width * point[placed_], point);
  return log(crest.width);
}

void RidgeFollower::from_inner(std::span<double> point) const {
  const double distance = point[placed_] - on_plane(point);
  add_scaled(point, -distance, across_);
  const Workspace::Crest crest = Workspace(*this).crests_of(Matrix::of_row(point), 1).front();
  point[placed_] = (distance - crest.centre) / crest.width;
}

Coordinates RidgeFollower::coordinates() const {
  Coordinates own = inner_.coordinates();
  own.smooth = false;
  return own;
}

std::unique_ptr<Evaluator> RidgeFollower::evaluator() const { return std::make_unique<Workspace>(*this); }

}  // namespace rookery
