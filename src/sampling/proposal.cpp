#include "sampling/proposal.hpp"

#include "sampling/tuning.hpp"

namespace rookery {

Proposal::Proposal(const Gaussian& shape)
    : warps_(shape.dimension()), overall_(shape), mixture_({{1, shape}}) {}

Proposal::Proposal(const Matrix& points, std::size_t most_components, Random& random) : Proposal() {
  constexpr std::array knots{-2.7, -2.1, -1.4, -0.7, 0.0, 0.7, 1.4, 2.1, 2.7};
  for (std::size_t j = 0; j < points.columns(); ++j) warps_.emplace_back(points.column(j), knots);
  Matrix scores = points;
  for (std::size_t i = 0; i < points.rows(); ++i) to_scores(points.row(i), scores.row(i));
  overall_ = Gaussian::fit(scores, dimension());
  mixture_ = Mixture::fit(scores, most_components, random)
                 .with({overall_.scaled(1.1), overall_.scaled(2)}, tuning.exploration.tail_weight);
}

void Proposal::add(const std::vector<Gaussian>& shapes, double weight) {
  std::vector<Gaussian> in_scores;
  for (const Gaussian& shape : shapes) {
    std::vector<double> centre(dimension());
    std::vector<double> factors(dimension());
    for (std::size_t j = 0; j < dimension(); ++j) {
      const Warp::Image image = warps_[j].score_of(shape.centre()[j]);
      centre[j] = image.at;
      factors[j] = 1 / image.slope;
    }
    in_scores.push_back(shape.moved(std::move(centre), factors));
  }
  mixture_ = mixture_.with(in_scores, weight);
}

void Proposal::add_about(const Matrix& centres, double weight) {
  constexpr double narrowing = 0.7;
  std::vector<Gaussian> shapes;
  std::vector<double> centre(dimension());
  for (std::size_t i = 0; i < centres.rows(); ++i) {
    to_scores(centres.row(i), centre);
    shapes.push_back(overall_.moved(centre, std::vector(dimension(), narrowing)));
  }
  mixture_ = mixture_.with(shapes, weight);
}

double Proposal::to_scores(Values point, std::span<double> scores) const {
  LogProduct jacobian;
  for (std::size_t j = 0; j < dimension(); ++j) {
    const Warp::Image image = warps_[j].score_of(point[j]);
    scores[j] = image.at;
    jacobian.multiply(image.slope);
  }
  return jacobian.value();
}

double Proposal::log_density(Values point, std::span<double> work) const {
  const double log_jacobian = to_scores(point, work);
  return mixture_.log_density(work) - log_jacobian;
}

std::vector<double> Proposal::log_densities(const Matrix& points) const {
  Matrix scores(points.rows(), dimension());
  std::vector<double> result(points.rows());
  for (std::size_t i = 0; i < points.rows(); ++i) result[i] = -to_scores(points.row(i), scores.row(i));
  add_scaled(result, 1, mixture_.log_densities(scores));
  return result;
}

void Proposal::draw(Random& random, std::span<double> work, std::span<double> point) const {
  mixture_.draw(random, work, point);
  for (std::size_t j = 0; j < dimension(); ++j) point[j] = warps_[j].value_of(point[j]).at;
}

Matrix Proposal::draws(Random& random, std::size_t count) const {
  Matrix points(count, dimension());
  std::vector<double> work(dimension());
  for (std::size_t i = 0; i < count; ++i) draw(random, work, points.row(i));
  return points;
}

}  // namespace rookery
