#include "sampling/importance.hpp"

#include "base/parallel.hpp"
#include "sampling/tempered_smc.hpp"

namespace rookery {
namespace {

double tolerable_variance(std::size_t particles) {
  const double dearness =
      static_cast<double>(particles) / static_cast<double>(tuning.filter.fewest_particles);
  return std::min(tuning.filter.most_tolerated_variance,
                  tuning.filter.least_tolerated_variance * std::pow(dearness, 0.75));
}

/// Every possible point drawn so far, weighed as if all had come from the sum of the proposals.
class Pool {
 public:
  Pool(const Target& target, const ExplorationPlan& plan)
      : threads_(plan.threads), points_(0, target.coordinates().parameters) {
    for (std::size_t i = 0; i < (plan.threads == 1 ? 1 : 4); ++i) evaluators_.push_back(target.evaluator());
  }

  void add_round(Proposal proposal, std::size_t count, Random& random, const Deadline& deadline) {
    std::ranges::transform(log_reach_, proposal.log_densities(points_), log_reach_.begin(),
                           [](double a, double b) { return log_add(a, b); });
    const Matrix drawn = proposal.draws(random, count);
    const std::vector<Density> densities = densities_at(drawn, deadline);
    proposals_.push_back(std::move(proposal));
    Matrix log_densities(0, count);
    for (const Proposal& one : proposals_) log_densities.add_row(one.log_densities(drawn));
    last_weights_.clear();
    for (std::size_t i = 0; i < count; ++i) {
      last_weights_.push_back(densities[i].total - log_densities(log_densities.rows() - 1, i));
      if (densities[i].total == impossible) continue;
      log_reach_.push_back(log_sum_exp(log_densities.column(i)));
      points_.add_row(drawn.row(i));
      walkers_.push_back({{drawn.row(i).begin(), drawn.row(i).end()}, densities[i]});
    }
  }

  [[nodiscard]] bool empty() const { return walkers_.empty(); }

  /// Under base × (total / base)^inverse_temperature.
  [[nodiscard]] std::vector<double> weights(double inverse_temperature) const {
    std::vector<double> logs(walkers_.size());
    for (std::size_t i = 0; i < logs.size(); ++i)
      logs[i] =
          std::lerp(walkers_[i].density.base, walkers_[i].density.total, inverse_temperature) - log_reach_[i];
    return softmax(logs);
  }

  /// The greatest inverse temperature, from `least` up, at which that many points are effective.
  [[nodiscard]] double greatest_inverse_temperature(double least, double effective) const {
    if (effective_count(weights(1)) >= effective) return 1;
    double low = log(least);
    double high = 0;
    while (high - low > 0.1)
      (effective_count(weights(exp((low + high) / 2))) >= effective ? low : high) = (low + high) / 2;
    return exp(low);
  }

  [[nodiscard]] std::vector<Walker> draws(double inverse_temperature, std::size_t count,
                                          Random& random) const {
    return resampled(walkers_, weights(inverse_temperature), count, random);
  }

  /// The points at which a chain would stick longest under that proposal.
  [[nodiscard]] Matrix undersampled_by(const Proposal& proposal, std::size_t count) const {
    std::vector<std::pair<double, std::size_t>> order;
    order.reserve(walkers_.size());
    const std::vector<double> log_densities = proposal.log_densities(points_);
    for (std::size_t i = 0; i < walkers_.size(); ++i)
      order.emplace_back(log_densities[i] - walkers_[i].density.total, i);
    const std::size_t kept = std::min(count, order.size());
    std::ranges::partial_sort(order, order.begin() + static_cast<std::ptrdiff_t>(kept));
    Matrix points(0, points_.columns());
    for (std::size_t k = 0; k < kept; ++k) points.add_row(points_.row(order[k].second));
    return points;
  }

  /// The share of the last round's proposals that a chain would accept.
  [[nodiscard]] double independence_acceptance() const {
    const std::vector<double> ascending = sorted(softmax(last_weights_));
    double lesser_of_pairs = 0;
    for (std::size_t i = 0; i < ascending.size(); ++i)
      lesser_of_pairs += 2 * ascending[i] * static_cast<double>(ascending.size() - 1 - i);
    return std::fmax(0, lesser_of_pairs / static_cast<double>(ascending.size()));
  }

  /// The variance of the log density at posterior points, from neighbours too near to differ otherwise.
  double noise(double inverse_temperature, Random& random, const Deadline& deadline) {
    constexpr double worst_gap = 5;
    constexpr std::size_t points_compared = 64;
    Matrix pairs(0, points_.columns());
    for (Walker& walker : draws(inverse_temperature, points_compared, random)) {
      for (int twin = 0; twin < 2; ++twin) {
        walker.position.back() += 1e-9 * random.normal() * (1 + abs(walker.position.back()));
        pairs.add_row(walker.position);
      }
    }
    const std::vector<Density> densities = densities_at(pairs, deadline);
    std::vector<double> gaps;
    for (std::size_t i = 0; i < densities.size(); i += 2)
      gaps.push_back(square(std::fmin(abs(densities[i].total - densities[i + 1].total), worst_gap)) / 2);
    return mean(gaps);
  }

 private:
  std::vector<Density> densities_at(const Matrix& points, const Deadline& deadline) {
    std::vector<Density> densities(points.rows());
    parallel_for(evaluators_.size(), threads_, [&](std::size_t batch) {
      for (std::size_t first = batch * Lanes::width; first < points.rows() && !deadline.passed();
           first += evaluators_.size() * Lanes::width) {
        const Matrix some = points.some_rows(first, Lanes::width);
        evaluators_[batch]->densities(some, std::span(densities).subspan(first, some.rows()));
      }
    });
    return densities;
  }

  unsigned threads_;
  std::vector<std::unique_ptr<Evaluator>> evaluators_;
  Matrix points_;
  std::vector<Proposal> proposals_;
  std::vector<Walker> walkers_;
  std::vector<double> log_reach_;
  std::vector<double> last_weights_;
};

/// Around the prior, and around the starts in case little of the prior is possible.
Proposal first_proposal(const Target& target, Random& random) {
  const std::size_t size = target.coordinates().parameters;
  Matrix points(40 + 4 * size, size);
  for (std::size_t i = 0; i < points.rows(); ++i) target.draw_from_base(random, points.row(i));
  std::vector<Gaussian> at_starts;
  for (std::size_t i = 0; i < std::min<std::size_t>(2, target.starting_points().rows()); ++i) {
    const Values start = target.starting_points().row(i);
    at_starts.emplace_back(std::vector(start.begin(), start.end()), std::vector(size, 0.5));
  }
  Proposal proposal(Gaussian::fit(points, 0));
  constexpr double weight_of_a_start = 0.15;
  proposal.add(at_starts, weight_of_a_start);
  return proposal;
}

}  // namespace

std::optional<MarginalExploration> explore_marginal(const Target& target, std::size_t fewest_particles,
                                                    const ExplorationPlan& plan, const Deadline& deadline) {
  constexpr std::size_t rounds_between_noise_checks = 10;
  constexpr std::size_t undersampled_points = 5;
  constexpr double least_inverse_temperature = 1e-30;
  const std::size_t size = target.coordinates().parameters;
  MarginalExploration result{target.pseudo_marginal(fewest_particles),
                             fewest_particles,
                             {.components = tuning.filter.components.at(plan.attempt)}};
  if (!result.target) return std::nullopt;
  const std::size_t round_size = (1 + 2 * plan.attempt) * Lanes::width * (5 + size * size / 4);
  const double enough = static_cast<double>(round_size) / 6;
  Random random(plan.seed, Stream::importance, 1'000'000 + plan.attempt);
  Proposal proposal = first_proposal(*result.target, random);
  const std::vector<Gaussian> modes = parameter_shapes(*plan.modes, size);
  proposal.add(modes, tuning.exploration.mode_weight);
  if (modes.size() > 1) result.found.modes = modes;
  std::optional<Pool> pool(std::in_place, *result.target, plan);
  double inverse_temperature = least_inverse_temperature;
  int untempered_rounds = 0;
  for (std::size_t round = 1; round <= tuning.filter.most_rounds; ++round) {
    pool->add_round(proposal, round_size, random, deadline);
    if (pool->empty() || deadline.passed()) return std::nullopt;
    inverse_temperature = pool->greatest_inverse_temperature(
        std::max(least_inverse_temperature, inverse_temperature / 2), enough);
    const double effective = effective_count(pool->weights(inverse_temperature));
    std::vector<Walker> draws =
        pool->draws(inverse_temperature, static_cast<std::size_t>(3 * effective) + size, random);
    result.found.visited = positions_of(draws, size);
    untempered_rounds += inverse_temperature == 1 ? 1 : 0;
    const bool is_done = untempered_rounds >= 3 && (effective >= 6 * enough || untempered_rounds >= 8);
    const bool checks_noise = is_done || (inverse_temperature == 1 && untempered_rounds == 1) ||
                              round % rounds_between_noise_checks == 0;
    const double excess = checks_noise ? pool->noise(inverse_temperature, random, deadline) /
                                             tolerable_variance(result.particles)
                                       : 0;
    proposal = Proposal(result.found.visited, result.found.components, random);
    proposal.add(result.found.modes, tuning.exploration.mode_weight);
    // A funnel or a flat tail holds too few points to earn a component, and yet is where chains stick.
    result.found.undersampled =
        pool->undersampled_by(proposal, inverse_temperature == 1 ? undersampled_points : 0);
    proposal.add_about(result.found.undersampled, tuning.exploration.mode_weight);
    if (is_done && excess <= 1) {
      result.found.particle_sets = {std::move(draws)};
      result.found.independence_acceptance = pool->independence_acceptance();
      return result;
    }
    if (excess <= 1) continue;
    result.particles *= excess > 4 ? 4 : 2;
    pool.reset();
    result.target = target.pseudo_marginal(result.particles);
    if (!result.target) return std::nullopt;
    pool.emplace(*result.target, plan);
    untempered_rounds = 0;
  }
  return std::nullopt;
}

}  // namespace rookery
