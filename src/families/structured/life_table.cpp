#include "families/structured/life_table.hpp"

#include <boost/math/tools/minima.hpp>
#include <boost/math/tools/toms748_solve.hpp>
#include <numeric>

#include "math/boost_policy.hpp"

namespace rookery::structured {
namespace {

/// Between two points at which a falling function has opposite signs.
double root_of(const auto& f, double low, double high) {
  std::uintmax_t steps = 40;
  const auto [below, above] = boost::math::tools::toms748_solve(
      f, low, high, boost::math::tools::eps_tolerance<double>(30), steps, QuietPolicy{});
  return (below + above) / 2;
}

/// The steady state of a given total.
class Equilibrium {
 public:
  Equilibrium(const Design& design, const Process<double>& process, Values numbers)
      : design_(design),
        process_(process),
        rates_(design),
        shape_(numbers.begin(), numbers.end()),
        lasting_(shape_.size(), 1) {
    for (double& number : shape_) number += 1e-9;
    for (const std::size_t i : design.errors.catastrophes ? design.struck : Selection{})
      lasting_[i] = process.noise(design.steps() - 1).catastrophe.mean_spared();
    rounds_ = design.has_partial_density() ? 6 : 1;
  }

  /// Above 0 if that total would grow without a harvest.
  double excess_at(double total) {
    double excess = 0;
    for (int round = 0; round < rounds_; ++round) {
      settle_rates(total);
      excess = excess_under(0);
    }
    return excess;
  }

  /// The harvest that holds it there.
  double yield_at(double total) {
    double share = 0;
    for (int round = 0; round < rounds_; ++round) {
      settle_rates(total);
      constexpr double nearly_all = 1 - 1e-9;
      if (!(excess_under(0) > 0)) return 0;
      share = excess_under(nearly_all) >= 0
                  ? nearly_all
                  : root_of([&](double own) { return excess_under(own); }, 0, nearly_all);
      excess_under(share);
    }
    scale_to(total, shape_);
    double yield = 0;
    for (const std::size_t i : design_.harvested) yield += shape_[i] / lasting_[i] * share / (1 - share);
    return yield;
  }

  /// In the steady state that `yield_at` found last.
  [[nodiscard]] double harvestable() const { return sum_over<double>(design_.harvested, shape_); }

  double growth_when_rare() {
    settle_rates(0);
    thin(0);
    return dominant_eigenvalue(thinned_) - 1;
  }

 private:
  void settle_rates(double total) {
    numbers_ = shape_;
    scale_to(total, numbers_);
    process_.usual_rates(design_.steps() - 1, numbers_, rates_);
    rates_.write(cycle_);
  }

  /// The harvest and the catastrophes act on what arrives in a class.
  void thin(double share) {
    thinned_ = cycle_;
    kept_ = lasting_;
    for (const std::size_t i : design_.harvested) kept_[i] *= 1 - share;
    for (std::size_t i = 0; i < kept_.size(); ++i) {
      thinned_.recruits[i] *= kept_[0];
      thinned_.stay[i] = std::min(thinned_.stay[i] * kept_[i], 1 - 1e-12);
      if (i > 0) thinned_.move[i - 1] *= kept_[i];
    }
  }

  double excess_under(double share) {
    thin(share);
    return thinned_.shape_at(1, shape_);
  }

  const Design& design_;
  const Process<double>& process_;
  VitalRates<double> rates_;
  std::vector<double> shape_;
  /// The share of each class that catastrophes leave, on average.
  std::vector<double> lasting_;
  int rounds_ = 1;
  std::vector<double> numbers_;
  std::vector<double> kept_;
  LifeCycle<double> cycle_;
  LifeCycle<double> thinned_;
};

}  // namespace

LifeTable life_table_of(const Design& design, const Process<double>& process, Values numbers) {
  VitalRates<double> rates(design);
  process.usual_rates(design.steps() - 1, numbers, rates);
  LifeCycle<double> cycle;
  rates.write(cycle);
  LifeTable table;
  for (const auto& rate : names_of(Rate{})) table.rates[rate.value] = rates[rate.value];
  const double lambda = design.spec.constant_recruitment ? 1 : dominant_eigenvalue(cycle);
  cycle.shape_at(lambda, table.stable);
  scale_to(1.0, table.stable);
  if (design.spec.constant_recruitment) return table;

  // Each entry's elasticity is entry × v × w / (lambda v·w).
  const std::size_t size = design.classes.size();
  const std::vector<double> worth = reproductive_values(cycle, lambda);
  const double norm =
      lambda * std::inner_product(table.stable.begin(), table.stable.end(), worth.begin(), 0.0);
  for (const Rate rate : {Rate::survival, Rate::advance, Rate::fecundity})
    table.elasticities[rate].resize(size + 1);
  double of_recruits = 0;
  for (std::size_t i = 0; i < size; ++i) {
    const double weight = table.stable[i] / norm;
    const double of_births = design.classes.adult[i] && !design.classes.is_male(i)
                                 ? weight * (cycle.recruits[i] - rates.immigration())
                                 : 0;
    table.elasticities[Rate::survival][i] =
        weight * (cycle.stay[i] * worth[i] + cycle.move[i] * worth[i + 1]);
    // Between classes of equal worth, all that is left of the difference is rounding.
    const double gain = worth[i + 1] - worth[i];
    table.elasticities[Rate::advance][i] = abs(gain) < 1e-9 * worth[i] ? 0 : weight * cycle.move[i] * gain;
    table.elasticities[Rate::fecundity][i] = of_births;
    table.elasticities[Rate::survival][size] += of_births;
    of_recruits += weight * cycle.recruits[i];
  }
  table.lambda = lambda;
  table.generation_time = 1 / std::max(of_recruits, 1e-9);
  return table;
}

Production production_of(const Design& design, const Process<double>& process, Values numbers) {
  Production result;
  if (!design.has_density() || design.spec.constant_recruitment || design.spec.immigrants) return result;
  Equilibrium equilibrium(design, process, numbers);
  result.max_growth_rate = equilibrium.growth_when_rare();
  double low = std::max(sum(numbers), 1e-9);
  double high = low;
  for (int i = 0; i < 20 && !(equilibrium.excess_at(low) > 0); ++i) low /= 2;
  for (int i = 0; i < 20 && equilibrium.excess_at(high) > 0; ++i) high *= 2;
  if (!(equilibrium.excess_at(low) > 0 && equilibrium.excess_at(high) < 0)) return result;
  result.capacity = root_of([&](double total) { return equilibrium.excess_at(total); }, low, high);
  // A steady state that ignores the want of mates would let every male be taken.
  if (design.spec.two_sexes) return result;
  const auto [share, depth] = boost::math::tools::brent_find_minima(
      [&](double own) { return -equilibrium.yield_at(own * result.capacity); }, 1e-6, 1.0, 14);
  if (depth < 0) {
    result.size_at_msy = share * result.capacity;
    result.msy = equilibrium.yield_at(result.size_at_msy);
    result.harvestable_at_msy = equilibrium.harvestable();
  }
  return result;
}

}  // namespace rookery::structured
