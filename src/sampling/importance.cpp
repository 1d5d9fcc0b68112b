#include "sampling/importance.hpp"

#include "base/parallel.hpp"
#include "sampling/annealing.hpp"

namespace rookery {
namespace {

/// More would be too many for a mixture to follow.
constexpr std::size_t most_marginal_parameters = 12;
/// Of the log density. A chain is most efficient near 1 (Doucet, Pitt, Deligiannidis and Kohn 2015), but the
/// noise is worst in the tails, which must mix too; so more is borne only where less would be dear.
double tolerable_variance(std::size_t effort) { return effort < 4 ? 0.6 : 1.5; }

double effective_count(Values weights) {
  double squares = 0;
  for (const double weight : weights) squares += square(weight);
  return squares > 0 ? 1 / squares : 0;
}

/// Every possible point drawn so far, weighed as if all had come from the sum of the proposals.
class Pool {
 public:
  Pool(const Target& target, const ExplorationPlan& plan, std::size_t attempt) : plan_(plan) {
    for (std::size_t i = 0; i < teams; ++i)
      movers_.emplace_back(target,
                           Random(plan.seed, Stream::importance, (plan.stage * 100 + attempt) * teams + i));
  }

  void add_round(Mixture proposal, std::size_t count, const Deadline& deadline) {
    for (std::size_t i = 0; i < walkers_.size(); ++i)
      log_reach_[i] = log_add(log_reach_[i], proposal.log_density(walkers_[i].position));
    proposals_.push_back(std::move(proposal));
    std::vector<Walker> drawn(count);
    parallel_for(teams, plan_.threads, [&](std::size_t team) {
      std::vector<double> point(proposals_.back().dimension());
      std::vector<double> noise(point.size());
      for (std::size_t i = team; i < count && !deadline.passed(); i += teams) {
        proposals_.back().draw(movers_[team].random(), noise, point);
        drawn[i] = movers_[team].walker_at(point);
      }
    });
    last_weights_.clear();
    std::vector<double> heights(proposals_.size());
    for (Walker& walker : drawn) {
      last_weights_.push_back(impossible);
      if (walker.density.total == impossible) continue;
      std::ranges::transform(proposals_, heights.begin(),
                             [&](const Mixture& one) { return one.log_density(walker.position); });
      last_weights_.back() = walker.density.total - heights.back();
      log_reach_.push_back(log_sum_exp(heights));
      walkers_.push_back(std::move(walker));
    }
  }

  [[nodiscard]] bool empty() const { return walkers_.empty(); }

  /// Under base × (total / base)^heat.
  [[nodiscard]] std::vector<double> weights(double heat) const {
    std::vector<double> logs(walkers_.size());
    for (std::size_t i = 0; i < logs.size(); ++i)
      logs[i] = std::lerp(walkers_[i].density.base, walkers_[i].density.total, heat) - log_reach_[i];
    return softmax(logs);
  }

  /// The greatest heat, from `least` up, at which that many points are effective.
  [[nodiscard]] double hottest(double least, double effective) const {
    if (effective_count(weights(1)) >= effective) return 1;
    double low = log(least);
    double high = 0;
    while (high - low > 0.1)
      (effective_count(weights(exp((low + high) / 2))) >= effective ? low : high) = (low + high) / 2;
    return exp(low);
  }

  [[nodiscard]] std::vector<Walker> draws(double heat, std::size_t count, Random& random) const {
    return resampled(walkers_, weights(heat), count, random);
  }

  /// The points at which a chain would stick longest under that proposal.
  [[nodiscard]] std::vector<Values> starved_by(const Mixture& proposal, std::size_t count) const {
    std::vector<std::pair<double, std::size_t>> order;
    order.reserve(walkers_.size());
    for (std::size_t i = 0; i < walkers_.size(); ++i)
      order.emplace_back(proposal.log_density(walkers_[i].position) - walkers_[i].density.total, i);
    std::ranges::sort(order);
    std::vector<Values> points(std::min(count, order.size()));
    for (std::size_t k = 0; k < points.size(); ++k) points[k] = walkers_[order[k].second].position;
    return points;
  }

  /// The share of the last round's proposals that a chain would accept.
  [[nodiscard]] double jump_rate() const {
    const std::vector<double> ascending = sorted(softmax(last_weights_));
    double lesser_of_pairs = 0;
    for (std::size_t i = 0; i < ascending.size(); ++i)
      lesser_of_pairs += 2 * ascending[i] * static_cast<double>(ascending.size() - 1 - i);
    return std::fmax(0, lesser_of_pairs / static_cast<double>(ascending.size()));
  }

  /// The variance of the log density at posterior points, from neighbours too near to differ otherwise.
  double noise(double heat, Random& random) {
    constexpr double worst_gap = 5;
    std::vector<double> gaps;
    for (Walker& walker : draws(heat, 48, random)) {
      const auto again = [&] {
        walker.position.back() += 1e-9 * random.normal() * (1 + abs(walker.position.back()));
        return movers_.front().evaluator().density(walker.position).total;
      };
      const double first = again();
      gaps.push_back(square(std::fmin(abs(again() - first), worst_gap)) / 2);
    }
    return mean(gaps);
  }

 private:
  static constexpr std::size_t teams = 4;

  ExplorationPlan plan_;
  std::vector<Mover> movers_;
  std::vector<Mixture> proposals_;
  std::vector<Walker> walkers_;
  std::vector<double> log_reach_;
  std::vector<double> last_weights_;
};

/// Shaped like all the points, at each of the places that a mixture fitted to them neglects most. A funnel or
/// a flat tail holds too few points to earn a component, and yet is where chains stick.
std::vector<Ellipsoid> tail_beacons(const Pool& pool, const Mixture& mixture, Matrix points) {
  constexpr std::size_t count = 5;
  std::vector<Ellipsoid> beacons;
  Ellipsoid shape = Ellipsoid::fit(points, points.columns());
  for (const Values centre : pool.starved_by(mixture, count)) {
    for (std::size_t i = 0; i < points.rows(); ++i) {
      for (std::size_t j = 0; j < points.columns(); ++j) points(i, j) += centre[j] - shape.centre()[j];
    }
    shape = Ellipsoid::fit(points, points.columns());
    beacons.push_back(shape.scaled(0.8));
  }
  return beacons;
}

/// Around the prior, and around the starts in case little of the prior is possible.
Mixture first_proposal(const Target& target, Random& random) {
  const std::size_t size = target.coordinates().parameters;
  Matrix points(40 + 4 * size, size);
  for (std::size_t i = 0; i < points.rows(); ++i) target.draw_from_base(random, points.row(i));
  std::vector<Ellipsoid> at_starts;
  for (std::size_t i = 0; i < std::min<std::size_t>(2, target.starting_points().rows()); ++i) {
    const Values start = target.starting_points().row(i);
    at_starts.emplace_back(std::vector(start.begin(), start.end()), std::vector(size, 0.5));
  }
  return Mixture({{1, Ellipsoid::fit(points, 0)}}).with(at_starts, 0.15);
}

}  // namespace

std::optional<MarginalExploration> explore_marginal(const Target& target, std::size_t least_effort,
                                                    const ExplorationPlan& plan, const Deadline& deadline) {
  constexpr std::size_t most_rounds = 30;
  constexpr double coldest = 1e-30;
  const std::size_t size = target.coordinates().parameters;
  MarginalExploration result{size <= most_marginal_parameters ? target.marginal(least_effort) : nullptr,
                             least_effort,
                             {.components = 6 + 4 * plan.stage}};
  if (!result.target) return std::nullopt;
  const std::size_t round_size = (1 + 2 * plan.stage) * (160 + 8 * size * size);
  const double enough = static_cast<double>(round_size) / 6;
  Random random(plan.seed, Stream::importance, 1'000'000 + plan.stage);
  Mixture proposal = first_proposal(*result.target, random);
  std::optional<Pool> pool(std::in_place, *result.target, plan, 0);
  double heat = coldest;
  int warm_rounds = 0;
  for (std::size_t round = 1; round <= most_rounds; ++round) {
    pool->add_round(proposal, round_size, deadline);
    if (pool->empty() || deadline.passed()) return std::nullopt;
    heat = pool->hottest(std::max(coldest, heat / 2), enough);
    const double effective = effective_count(pool->weights(heat));
    std::vector<Walker> draws = pool->draws(heat, static_cast<std::size_t>(3 * effective) + size, random);
    result.found.visited = positions_of(draws, size);
    warm_rounds += heat == 1 ? 1 : 0;
    const bool is_done = warm_rounds >= 3 && (effective >= 6 * enough || warm_rounds >= 8);
    const bool checks_noise = is_done || (heat == 1 && warm_rounds == 1) || round % 10 == 0;
    const double excess = checks_noise ? pool->noise(heat, random) / tolerable_variance(result.effort) : 0;
    result.found.beacons.clear();
    proposal = result.found.proposal(result.found.visited, random);
    if (heat == 1) result.found.beacons = tail_beacons(*pool, proposal, result.found.visited);
    proposal = proposal.with(result.found.beacons, 0.06);
    if (is_done && excess <= 1) {
      result.found.parties = {std::move(draws)};
      result.found.jump_rate = pool->jump_rate();
      return result;
    }
    if (excess <= 1) continue;
    result.effort *= excess > 4 ? 4 : 2;
    pool.reset();
    result.target = target.marginal(result.effort);
    if (!result.target) return std::nullopt;
    pool.emplace(*result.target, plan, round);
    warm_rounds = 0;
  }
  return std::nullopt;
}

}  // namespace rookery
