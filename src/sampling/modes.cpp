#include "sampling/modes.hpp"

namespace rookery {
namespace {

/// A point's coordinates in one set, as each of its modes sees them.
class Located {
 public:
  Located(const ModeSet& set, Values point) : set_(set) {
    for (const std::size_t i : set.coordinates) {
      if (i < point.size()) own_.push_back(point[i]);
    }
    for (std::size_t k = 0; k < set.given.size(); ++k)
      offsets_.push_back(point[set.given[k]] - set.given_values[k]);
    mode_ = nearest();
    white_ = whitened(mode_);
  }

  [[nodiscard]] std::size_t mode() const { return mode_; }

  /// Returns the log Jacobian, or `impossible` if the new point does not belong to that mode.
  double carry_to(std::size_t mode, std::span<double> point) {
    set_.modes[mode].shape.colour(white_, own_);
    shift(mode, 1, own_);
    for (std::size_t k = 0; k < own_.size(); ++k) point[set_.coordinates[k]] = own_[k];
    return nearest() == mode ? log_volume(mode) - log_volume(mode_) : impossible;
  }

 private:
  [[nodiscard]] double log_volume(std::size_t mode) const {
    const Gaussian& shape = set_.modes[mode].shape;
    return shape.log_volume() - shape.log_volume(own_.size());
  }

  void shift(std::size_t mode, double sign, std::span<double> values) const {
    for (std::size_t k = 0; k < offsets_.size(); ++k)
      add_scaled(values, sign * offsets_[k], set_.modes[mode].slopes.row(k));
  }

  [[nodiscard]] std::vector<double> whitened(std::size_t mode) const {
    std::vector<double> values = own_;
    std::vector<double> white(values.size());
    shift(mode, -1, values);
    set_.modes[mode].shape.whiten(values, white);
    return white;
  }

  [[nodiscard]] std::size_t nearest() const {
    std::vector<double> log_densities;
    for (std::size_t k = 0; k < set_.modes.size(); ++k) {
      log_densities.push_back(-log_volume(k));
      for (const double y : whitened(k)) log_densities.back() -= square(y) / 2;
    }
    return static_cast<std::size_t>(std::ranges::max_element(log_densities) - log_densities.begin());
  }

  const ModeSet& set_;
  std::vector<double> own_, offsets_, white_;
  std::size_t mode_ = 0;
};

/// The chains take turns among the modes that may hold a hundredth of the posterior or more.
std::size_t starting_mode(const ModeSet& set, std::size_t chain) {
  const auto notable =
      std::ranges::count_if(set.modes, [](const ModeSet::Mode& mode) { return mode.log_weight > log(0.01); });
  return chain % static_cast<std::size_t>(std::max<std::ptrdiff_t>(1, notable));
}

double greatest_inflow(const ModeSet& set, Evaluator& evaluator, const Matrix& draws,
                       const std::vector<Density>& at_draws, const Deadline& deadline) {
  const std::size_t count = set.modes.size();
  Matrix flows(draws.rows(), count);
  Matrix moved(count, draws.columns());
  std::vector<Density> densities(count);
  std::vector<double> log_jacobians(count);
  for (std::size_t i = 0; i < draws.rows(); ++i) {
    if (deadline.passed()) return 0;
    Located here(set, draws.row(i));
    for (std::size_t to = 0; to < count; ++to) {
      std::ranges::copy(draws.row(i), moved.row(to).begin());
      log_jacobians[to] = to == here.mode() ? impossible : here.carry_to(to, moved.row(to));
    }
    evaluator.densities(moved, densities);
    for (std::size_t to = 0; to < count; ++to) {
      const double accepted = exp(std::min(densities[to].total - at_draws[i].total + log_jacobians[to], 0.0));
      flows(i, to) += accepted;
      flows(i, here.mode()) -= accepted;
    }
  }
  constexpr double negligible_share = 0.01;
  constexpr double standard_errors = 4;
  double greatest = 0;
  for (std::size_t to = 0; to < count; ++to) {
    const std::vector<double> own = flows.column(to);
    const double flow = mean(own);
    if (flow > negligible_share + standard_errors * sqrt(variance(own) / static_cast<double>(own.size())))
      greatest = std::max(greatest, flow / (1 + flow));
  }
  return greatest;
}

}  // namespace

std::size_t Modes::count() const {
  std::size_t total = whole.modes.size();
  for (const ModeSet& block : blocks) total += block.modes.size() - 1;
  return total;
}

int Modes::jumps() const {
  constexpr std::size_t most = 40;
  return static_cast<int>(std::min(most, 2 * (blocks.size() + (whole.modes.size() > 1 ? 1 : 0))));
}

double Modes::jump(Random& random, std::span<double> point) const {
  const std::size_t which = random.index(blocks.size() + (whole.modes.size() > 1 ? 1 : 0));
  const ModeSet& set = which < blocks.size() ? blocks[which] : whole;
  Located here(set, point);
  // Were every jump accepted, an even number between two modes would always lead back. So some stay put.
  const std::size_t to = random.index(set.modes.size());
  return to == here.mode() ? impossible : here.carry_to(to, point);
}

std::size_t Modes::start_of(std::size_t chain) const { return starting_mode(whole, chain); }

void Modes::scatter_blocks(std::size_t chain, std::span<double> point) const {
  for (const ModeSet& block : blocks) Located(block, point).carry_to(starting_mode(block, chain), point);
}

double Modes::missed_share(const Target& target, const Matrix& draws, const Deadline& deadline) const {
  if (count() < 2 || draws.rows() < 2) return 0;
  const std::unique_ptr<Evaluator> evaluator = target.evaluator();
  std::vector<Density> densities(draws.rows());
  evaluator->densities(draws, densities);
  double greatest =
      whole.modes.size() > 1 ? greatest_inflow(whole, *evaluator, draws, densities, deadline) : 0;
  for (const ModeSet& block : blocks)
    greatest = std::max(greatest, greatest_inflow(block, *evaluator, draws, densities, deadline));
  return greatest;
}

}  // namespace rookery
