#include "model/abundance/outlook.hpp"

#include <tuple>

#include <boost/math/tools/minima.hpp>

namespace rookery::abundance {
namespace {

/// Zero for a collapse, and short of overflow for an explosion, so that summaries stay numbers.
double viable(double size) { return size > 0 ? std::min(size, 1e150) : 0; }

double with_process_error(const Blueprint& blueprint, const Regime<double>& regime, double expected,
                          Random& random) {
  const ErrorChoice& process = blueprint.structure.process;
  return process && expected > 0 ? viable(process.form->draw(expected, regime.process, random)) : expected;
}

void run_through_data(const Dynamics<double>& dynamics, std::span<double> states, const auto& perturb) {
  for (std::size_t t = 0; t + 1 < states.size(); ++t) {
    const double expected =
        states[t] > 0 ? dynamics.expected_next(t, states[t], logged(states[dynamics.regulating_step(t)])) : 0;
    states[t + 1] = perturb(t, viable(expected));
  }
}

/// The maximum of `f` between 0 and `upper`: a grid finds the right hump, and Brent's method its top.
std::pair<double, double> highest_point(const auto& f, double upper) {
  constexpr int points = 40;
  const auto grid = [&](int i) { return upper * i / points; };
  int best = 1;
  double best_height = f(grid(1));
  for (int i = 2; i < points; ++i) {
    if (const double height = f(grid(i)); height > best_height)
      std::tie(best, best_height) = std::tie(i, height);
  }
  const auto [x, depth] = boost::math::tools::brent_find_minima(
      [&](double at) { return -f(at); }, std::max(grid(best - 1), 1e-9), grid(best + 1), 26);
  return {x, -depth};
}

}  // namespace

void follow_growth_law(const Dynamics<double>& dynamics, Values values, std::span<double> states) {
  states[0] = dynamics.expected_first(values);
  run_through_data(dynamics, states, [](std::size_t /*t*/, double expected) { return expected; });
}

void simulate_history(const Blueprint& blueprint, const Dynamics<double>& dynamics, Values values,
                      Random& random, std::span<double> states) {
  const auto perturb = [&](std::size_t t, double expected) {
    return with_process_error(blueprint, dynamics.regime(t), expected, random);
  };
  states[0] = dynamics.expected_first(values);
  if (blueprint.plan.depletion) states[0] = perturb(0, states[0]);
  run_through_data(dynamics, states, perturb);
}

Production production_of(const Blueprint& blueprint, const Dynamics<double>& dynamics) {
  const Regime<double>& regime = dynamics.last_regime();
  const Matrix& covariates = blueprint.series.covariates;
  std::vector<double> effects(covariates.columns() == 0 ? 1 : covariates.rows() - 1);
  for (std::size_t t = 0; t < effects.size(); ++t) {
    for (std::size_t c = 0; c < covariates.columns(); ++c) effects[t] += regime.betas[c] * covariates(t, c);
  }
  const double environment = exp(mean(effects));
  const double unit = regime.has_capacity ? 1 / regime.inverse_capacity.value : 1;
  const auto per_head = [&](double x) {
    return environment * dynamics.grown(regime, x * unit, logged(x * unit), {}) / (x * unit) - 1;
  };

  Production result;
  // Per head, the Gompertz and decay laws grow without limit as the population vanishes.
  const double when_rare = per_head(1e-150);
  const bool bounded = when_rare - per_head(1e-120) <= 1e-6 * (1 + abs(when_rare));
  if (bounded)
    result.max_growth_rate =
        regime.has_capacity ? std::max(when_rare, highest_point(per_head, 1).second) : when_rare;
  if (!regime.has_capacity) return result;

  // Covariates that are not centred move the equilibrium away from K.
  double equilibrium = 1;
  if (environment != 1) {
    double low = 1;
    while (low > 1e-6 && !(per_head(low) > 0)) low *= 0.9;
    double high = low;
    while (high < 1e6 && per_head(high) > 0) high *= 2;
    if (low <= 1e-6 || high >= 1e6) return result;
    for (int i = 0; i < 40; ++i) (per_head((low + high) / 2) > 0 ? low : high) = (low + high) / 2;
    equilibrium = low;
  }
  result.capacity = equilibrium * unit;
  const auto [x, surplus] = highest_point([&](double at) { return at * per_head(at); }, equilibrium);
  if (surplus > 0 && x < 0.9999 * equilibrium) {
    result.msy = surplus * unit;
    result.size_at_msy = x * unit;
  }
  return result;
}

Values Projector::covariates_for(std::size_t step, Random& random) const {
  const Matrix& covariates = blueprint_.series.covariates;
  if (covariates.columns() == 0) return {};
  const Values last = covariates.row(covariates.rows() - 1);
  const bool last_is_whole = !std::isnan(sum(last));
  if (step == 0 && last_is_whole) return last;
  // The future is unknown, so each step takes the covariates of a recorded time, picked at random.
  return covariates.row(random.index(covariates.rows() - (last_is_whole ? 0 : 1)));
}

void Projector::run(Values history, const Scenario& scenario, Random& random, Future future) const {
  const Regime<double>& regime = dynamics_.last_regime();
  const std::size_t now = history.size() - 1;
  const auto size_at = [&](std::size_t t) { return t <= now ? history[t] : future.sizes[t - now - 1]; };
  const double recorded = blueprint_.series.timeline.harvest.back();
  const ErrorChoice& process = blueprint_.structure.process;
  const bool add_chance = demographic_ && !(process && process.form->support == Support::whole);

  for (std::size_t step = 0; step < future.sizes.size(); ++step) {
    const double size = size_at(now + step);
    future.sizes[step] = future.takes[step] = 0;
    if (size <= 0) continue;
    const double grown = viable(dynamics_.grown(
        regime, size, logged(size_at(dynamics_.regulating_step(now + step))), covariates_for(step, random)));
    const double take = step == 0 && !std::isnan(recorded) ? recorded : planned_take(scenario, step, size);
    future.takes[step] = std::min(take, grown);
    const double next = with_process_error(blueprint_, regime, viable(grown - take), random);
    future.sizes[step] = add_chance ? random.poisson(next) : next;
  }
}

}  // namespace rookery::abundance
