#include "sampling/runner.hpp"

#include "base/limits.hpp"
#include "base/parallel.hpp"
#include "sampling/attempt.hpp"
#include "sampling/recentring.hpp"

namespace rookery {
namespace {

/// Below this there are no diagnostics.
constexpr std::size_t fewest_draws = 8;

/// The log density stands for all the states before the last. Among thousands of them it is the slowest thing
/// to mix, and says little of any; a filter's is mostly its own noise. There only the chains' agreement on it
/// counts.
Convergence log_density_convergence(const Target& target, const Attempt& attempt) {
  if (target.coordinates().dimension() <= target.parameter_count() || attempt.length() < fewest_draws)
    return {};
  std::vector<double> draws;
  for (const Trace* trace : attempt.traces())
    std::ranges::copy(Values(trace->log_densities).first(attempt.length()), std::back_inserter(draws));
  const Convergence convergence = convergence_of(draws, attempt.traces().size());
  return attempt.pilot() == Pilot::exploration ? convergence : Convergence{convergence.rhat};
}

/// The worst diagnostics over the reported parameters, what is derived from them, the last states and the log
/// density.
Convergence worst_convergence(const Target& target, const Attempt& attempt, unsigned threads) {
  const std::vector<const Trace*> traces = attempt.traces();
  const std::size_t length = attempt.length();
  Matrix derived(traces.size() * length, target.derived_count());
  parallel_for(derived.columns() > 0 ? traces.size() : 0, threads, [&](std::size_t chain) {
    for (std::size_t i = 0; i < length; ++i)
      target.derive({traces[chain]->parameters.row(i), traces[chain]->states.row(i)},
                    derived.row(chain * length + i));
  });
  std::vector<std::function<double(std::size_t chain, std::size_t i)>> monitored;
  for (std::size_t j = 0; j < target.parameter_count(); ++j)
    monitored.emplace_back(
        [&, j](std::size_t chain, std::size_t i) { return traces[chain]->parameters(i, j); });
  for (std::size_t j = 0; j < derived.columns(); ++j)
    monitored.emplace_back(
        [&, j](std::size_t chain, std::size_t i) { return derived(chain * length + i, j); });
  for (const std::size_t j : target.last_states())
    monitored.emplace_back([&, j](std::size_t chain, std::size_t i) { return traces[chain]->states(i, j); });
  std::vector<Convergence> each(monitored.size());
  parallel_for(each.size(), threads, [&](std::size_t j) {
    std::vector<double> draws(derived.rows());
    for (std::size_t row = 0; row < draws.size(); ++row)
      draws[row] = monitored[j](row / length, row % length);
    each[j] = convergence_of(draws, traces.size());
  });
  Convergence worst = log_density_convergence(target, attempt);
  for (const Convergence& one : each) {
    worst = {std::fmax(worst.rhat, one.rhat), std::fmin(worst.ess_bulk, one.ess_bulk),
             std::fmin(worst.ess_tail, one.ess_tail)};
  }
  return worst;
}

class Runner {
 public:
  Runner(const Target& target, const SamplerSettings& settings, const Control& control, std::size_t attempts)
      : target_(target),
        settings_(settings),
        control_(control),
        last_attempt_(attempts - 1),
        deadline_(control.stop,
                  settings.time_limit.value_or(settings.draws ? infinity : default_time_limit)) {}

  Sample run() {
    Sample best{Trace(target_), {}};
    double best_ess = 0;
    bool best_is_sound = false;
    std::size_t particles = settings_.method == Method::automatic ? tuning.filter.fewest_particles : 0;
    for (std::size_t number = 0;; ++number) {
      control_.tell({number == 0 ? "Exploring" : "Exploring with more effort", 0, no_value});
      Attempt attempt({target_, settings_, number, particles}, best.trace.positions, control_, deadline_);
      // A filter has a second try with more particles, and then the states are sampled instead.
      particles = number == 0 ? 2 * attempt.particles() : 0;
      const auto [ending, ess] =
          settings_.draws ? as_asked(attempt, *settings_.draws) : until_converged(attempt, number);
      const bool finished = ending != Ending::effort_limit;
      const bool calm = is_calm(attempt, number);
      const bool sound = finished && attempt.report().divergent_share() <= divergence_limit;
      if (number == 0 || sound || (!best_is_sound && (finished || ess > best_ess))) {
        best_is_sound = sound;
        const Convergence of_density = log_density_convergence(target_, attempt);
        best = attempt.collect();
        if (std::isfinite(of_density.rhat)) best.report.log_density_rhat = of_density.rhat;
        if (std::isfinite(of_density.least_ess())) best.report.log_density_ess = of_density.least_ess();
        best.report.ending = ending;
        best_ess = ess;
      }
      if (best.report.ending == Ending::as_asked || (finished && calm)) return best;
      if (deadline_.passed() && best.report.ending == Ending::effort_limit)
        best.report.ending = deadline_.stopped() ? Ending::stopped : Ending::time_limit;
      if (deadline_.passed() || number == last_attempt_) return best;
    }
  }

 private:
  struct Outcome {
    Ending ending;
    double least_ess;
  };

  static bool is_calm(const Attempt& attempt, std::size_t number) {
    return attempt.report().divergent_share() <= (number == 0 ? divergence_limit / 2 : divergence_limit);
  }

  static Outcome as_asked(Attempt& attempt, std::size_t draws) {
    attempt.extend_to(draws);
    return {attempt.length() == draws ? Ending::as_asked : Ending::effort_limit, 0};
  }

  Outcome until_converged(Attempt& attempt, std::size_t number) const {
    const auto chains = static_cast<double>(settings_.chains);
    const auto width = static_cast<double>(target_.coordinates().dimension() + target_.parameter_count() +
                                           target_.state_count());
    const double affordable = static_cast<double>(limits::stored_values) / (chains * width);
    constexpr const SamplerTuning::Length& length = tuning.length;
    const bool by_nuts = attempt.pilot() == Pilot::nuts_warm_up;
    const double first = std::max(
        length.fewest_draws, (by_nuts ? length.draws_per_effective_by_nuts : length.draws_per_effective) *
                                 settings_.target_ess / chains);
    const double most =
        std::min((attempt.particles() > 0 ? length.longest_filtered : length.longest) * first, affordable);
    const double most_kept = std::min(length.most_kept * first, most);
    const double longest =
        by_nuts ? length.longest_by_nuts * first * std::exp2(static_cast<double>(number)) : most;
    double stride = 1;
    for (double goal = std::min(first, most);;) {
      if (goal > most_kept * stride) {
        attempt.halve();
        stride *= 2;
        continue;
      }
      const auto draws = static_cast<std::size_t>(std::ceil(goal / stride));
      attempt.extend_to(draws);
      if (attempt.length() < fewest_draws) return {Ending::effort_limit, 0};
      const Convergence worst = worst_convergence(target_, attempt, control_.threads);
      // Diagnostics are all undefined only if the one parameter is discrete and certain.
      const bool certain =
          std::isnan(worst.ess_bulk) && target_.coordinates().dimension() == target_.coordinates().discrete;
      const bool converged =
          certain || (!std::isnan(worst.ess_bulk) && shortfall(worst, settings_.target_ess) <= 1);
      const bool complete = attempt.length() >= draws;
      const double needed =
          goal * std::fmax(worst.rhat > rhat_limit ? length.growth_for_rhat : length.least_growth,
                           length.ess_margin * settings_.target_ess / worst.least_ess());
      // The worst of hundreds of ESSs from a short run is far too gloomy, and so is a filter's after one long
      // stay in a tail.
      const bool by_steps = attempt.pilot() != Pilot::exploration;
      const bool hopeless = by_steps
                                ? needed > length.stepwise_hopeless * longest || !is_calm(attempt, number)
                                : needed > length.hopeless * most;
      if (converged || !complete || goal >= longest || (hopeless && number < last_attempt_))
        return {converged && complete ? Ending::converged : Ending::effort_limit,
                std::fmax(0, worst.least_ess())};
      goal = std::min({needed, longest, by_steps ? length.stepwise_growth * goal : needed});
    }
  }

  const Target& target_;
  const SamplerSettings& settings_;
  const Control& control_;
  std::size_t last_attempt_;
  Deadline deadline_;
};

}  // namespace

Matrix Sample::own_positions() const {
  Matrix positions = trace.positions;
  if (const auto* recentred = dynamic_cast<const Recentred*>(sampled.get())) {
    for (std::size_t i = 0; i < positions.rows(); ++i) recentred->to_inner(positions.row(i));
  }
  return positions;
}

Sample sample_posterior(const Target& target, const SamplerSettings& settings, const Control& control,
                        std::size_t attempts) {
  return Runner(target, settings, control, attempts).run();
}

}  // namespace rookery
