#include "sampling/curvature.hpp"

#include <Eigen/Cholesky>
#include <numeric>

namespace rookery {
namespace {

/// A row for each of those coordinates: how the gradient falls along it. It is 0 where that cannot be had.
Matrix negative_hessian(const Target& target, Values point, const Block& along) {
  constexpr double step = 1e-6;
  Matrix points(0, point.size());
  for (std::size_t row = 0; row <= along.size(); ++row) points.add_row(point);
  for (std::size_t row = 0; row < along.size(); ++row) {
    // Only a step to another value shows what a discrete parameter is linked to.
    double& x = points(row, along[row]);
    x += along[row] < target.coordinates().discrete ? -std::copysign(std::max(1.0, abs(x)), x) : step;
  }
  Matrix result = points;
  std::vector<Density> densities(points.rows());
  target.evaluator()->gradients(points, result, densities);
  for (std::size_t row = 0; row < along.size(); ++row) {
    for (std::size_t j = 0; j < point.size(); ++j) {
      const double fall = (result(along.size(), j) - result(row, j)) / step;
      result(row, j) = densities[row].total != impossible && std::isfinite(fall) ? fall : 0;
    }
  }
  return result;
}

constexpr std::size_t no_group = SIZE_MAX;

/// Numbers the connected groups among the parameters that are not shared. Returns their sizes.
std::vector<std::size_t> label_groups(const std::vector<Block>& links, const std::vector<bool>& is_shared,
                                      std::vector<std::size_t>& group_of) {
  std::vector<std::size_t> sizes;
  std::ranges::fill(group_of, no_group);
  for (std::size_t first = 0; first < links.size(); ++first) {
    if (is_shared[first] || group_of[first] != no_group) continue;
    Block members{first};
    group_of[first] = sizes.size();
    for (std::size_t done = 0; done < members.size(); ++done) {
      for (const std::size_t other : links[members[done]]) {
        if (is_shared[other] || group_of[other] != no_group) continue;
        group_of[other] = sizes.size();
        members.push_back(other);
      }
    }
    sizes.push_back(members.size());
  }
  return sizes;
}

/// The best connected parameters are taken to be shared, as long as that makes the largest group smaller by
/// more than it takes away.
std::vector<std::size_t> groups_of_parameters(const std::vector<Block>& links) {
  constexpr std::size_t most_shared = 24;
  Block order(links.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater{}, [&](std::size_t i) { return links[i].size(); });
  std::vector<bool> is_shared(links.size());
  std::vector<std::size_t> group_of(links.size());
  std::vector<std::size_t> best;
  std::size_t least_cost = links.size();
  for (std::size_t shared = 0; shared <= most_shared && shared + 1 < links.size();
       is_shared[order[shared++]] = true) {
    const std::vector<std::size_t> sizes = label_groups(links, is_shared, group_of);
    const std::size_t largest = std::ranges::max(sizes);
    // One stray parameter beside a large group is no second population.
    if (shared + largest >= least_cost || 4 * largest > 3 * (links.size() - shared)) continue;
    least_cost = shared + largest;
    best = group_of;
  }
  return best;
}

}  // namespace

Gaussian laplace_shape(const Target& target, Values mode, const Block& coordinates) {
  constexpr double usual_width = 0.3;
  constexpr std::size_t most_coordinates = 400;
  std::vector<double> centre = mapped(coordinates, [&](std::size_t i) { return mode[i]; });
  std::vector<double> widths(centre.size(), usual_width);
  if (centre.size() > most_coordinates) return {std::move(centre), widths};
  const Matrix rows = negative_hessian(target, mode, coordinates);
  const std::size_t discrete = target.coordinates().discrete;
  const auto size = std::ssize(centre);
  Matrix matrix(centre.size(), centre.size());
  for (std::size_t i = 0; i < centre.size(); ++i) {
    for (std::size_t j = 0; j < centre.size(); ++j) {
      const bool is_discrete = std::min(coordinates[i], coordinates[j]) < discrete;
      if (!is_discrete) matrix(i, j) = (rows(i, coordinates[j]) + rows(j, coordinates[i])) / 2;
      if (is_discrete && i == j) matrix(i, j) = 1 / square(usual_width);
    }
  }
  Eigen::Map<Eigen::MatrixXd> precision(matrix.values().data(), size, size);
  const Eigen::MatrixXd identity = Eigen::MatrixXd::Identity(size, size);
  // On a ridge, or short of the top, the density may curve upwards in some direction.
  constexpr double least_precision = 0.05;
  constexpr int most_tries = 12;
  for (int tries = 0; tries < most_tries; ++tries) {
    const double damping = 4 * least_precision * (std::pow(4, tries) - 1) / 3;
    if (Eigen::MatrixXd(precision + damping * identity).llt().info() != Eigen::Success) continue;
    precision =
        Eigen::MatrixXd(precision + (1.5 * damping + least_precision) * identity).llt().solve(identity);
    return {std::move(centre), matrix};
  }
  for (std::size_t i = 0; i < widths.size(); ++i) widths[i] = 1 / sqrt(least_precision + abs(matrix(i, i)));
  return {std::move(centre), widths};
}

Matrix conditional_slopes(const Target& target, Values mode, const Block& coordinates, const Gaussian& shape,
                          const Block& given) {
  Matrix slopes(given.size(), coordinates.size());
  if (given.empty()) return slopes;
  const Matrix rows = negative_hessian(target, mode, given);
  std::vector<double> white(coordinates.size());
  for (std::size_t k = 0; k < given.size(); ++k) {
    if (given[k] < target.coordinates().discrete) continue;
    shape.pull_back(mapped(coordinates, [&](std::size_t j) { return rows(k, j); }), white);
    shape.add_step(white, -1, slopes.row(k));
  }
  return slopes;
}

std::vector<Block> independent_blocks(const Target& target, Values point) {
  constexpr std::size_t most_entries = 4'000'000;
  const Coordinates coordinates = target.coordinates();
  if (coordinates.parameters < 3 || coordinates.parameters * point.size() > most_entries) return {};
  Block parameters(coordinates.parameters);
  std::iota(parameters.begin(), parameters.end(), 0);
  const Matrix hessian = negative_hessian(target, point, parameters);
  const auto is_linked = [&](std::size_t row, std::size_t j) { return abs(hessian(row, j)) > 1e-5; };
  std::vector<Block> links(parameters.size());
  for (std::size_t i = 0; i < links.size(); ++i) {
    for (std::size_t j = 0; j < links.size(); ++j) {
      if (is_linked(i, j) || is_linked(j, i)) links[i].push_back(j);
    }
  }
  const std::vector<std::size_t> group_of = groups_of_parameters(links);
  std::vector<Block> blocks;
  for (std::size_t i = 0; i < group_of.size(); ++i) {
    if (group_of[i] == no_group) continue;
    blocks.resize(std::max(blocks.size(), group_of[i] + 1));
    blocks[group_of[i]].push_back(i);
  }
  for (std::size_t j = coordinates.parameters; j < point.size() && !blocks.empty(); ++j) {
    Block owners;
    for (std::size_t i = 0; i < group_of.size(); ++i) {
      if (group_of[i] != no_group && is_linked(i, j) && !contains(owners, group_of[i]))
        owners.push_back(group_of[i]);
    }
    if (owners.size() == 1) blocks[owners.front()].push_back(j);
  }
  return blocks;
}

}  // namespace rookery
