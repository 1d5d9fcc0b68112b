#include "sampling/runner.hpp"

#include "base/limits.hpp"
#include "base/parallel.hpp"
#include "sampling/attempt.hpp"
#include "sampling/reparameterised.hpp"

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
  Runner(const Target& target, const SamplerSettings& settings, const Control& control, Effort effort)
      : target_(target),
        settings_(settings),
        control_(control),
        effort_(effort),
        last_attempt_(effort == Effort::trial ? 1 : most_attempts - 1),
        deadline_(control.stop, settings.time_limit.value_or(settings.draws ? infinity : default_time_limit)),
        search_(target, settings.seed, control.threads, deadline_) {}

  Sample run() {
    Sample best{Trace(target_), {}};
    double best_ess = 0;
    bool best_is_sound = false;
    std::size_t particles = settings_.method == Method::automatic ? tuning.filter.fewest_particles : 0;
    control_.tell({"Searching for modes", 0, no_value});
    search_.search();
    constexpr std::size_t warm_starts = 1000;
    for (std::size_t number = 0;; ++number) {
      control_.tell({number == 0 ? "Exploring" : "Exploring with more effort", 0, no_value});
      Attempt attempt({target_, settings_, number, particles}, search_, best.own_positions(warm_starts),
                      control_, deadline_);
      // A filter has a second try with more particles, and then the states are sampled instead.
      particles = number == 0 ? 2 * attempt.particles() : 0;
      const auto [ending, ess] =
          settings_.draws ? as_asked(attempt, *settings_.draws) : until_converged(attempt, number);
      const bool finished = ending != Ending::effort_limit;
      const bool calm = is_calm(attempt, number);
      const Convergence of_density = log_density_convergence(target_, attempt);
      Sample sample = attempt.collect();
      if (std::isfinite(of_density.rhat)) sample.report.log_density_rhat = of_density.rhat;
      if (std::isfinite(of_density.least_ess())) sample.report.log_density_ess = of_density.least_ess();
      sample.report.ending = ending;
      if (finished && effort_ == Effort::full) confirm(sample);
      // Chains that disagree may have come upon modes that the next attempt should know of.
      if (!finished) search_.ascend_from(sample.own_positions(warm_starts));
      sample.report.modes = std::max<std::size_t>(1, search_.modes().count());
      const bool confirmed = sample.report.ending == ending && !sample.report.missed_share;
      const bool sound = finished && confirmed && sample.report.divergent_share() <= divergence_limit;
      // Draws that once seemed sound are not, if a later search shows that a mode was missed.
      if (number == 0 || sound || sample.report.missed_share ||
          (!best_is_sound && (finished || ess > best_ess))) {
        best_is_sound = sound;
        best = std::move(sample);
        best_ess = ess;
      }
      if (best.report.ending == Ending::as_asked || (finished && confirmed && calm)) return best;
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

  /// By a new search, which the chains have had no help from.
  void confirm(Sample& sample) {
    constexpr std::size_t draws_tried = 400;
    control_.tell({"Searching for modes again", 1, no_value});
    const Matrix draws = sample.own_positions(draws_tried);
    search_.search();
    search_.ascend_from(draws);
    const Target& own = sample.pilot == Pilot::importance_sampling ? *sample.sampled : target_;
    if (const double missed = search_.modes(true).missed_share(own, draws, deadline_); missed > 0)
      sample.report.missed_share = missed;
    if (deadline_.passed()) sample.report.ending = deadline_.stopped() ? Ending::stopped : Ending::time_limit;
  }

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
  Effort effort_;
  std::size_t last_attempt_;
  Deadline deadline_;
  ModeSearch search_;
};

}  // namespace

Matrix Sample::own_positions(std::size_t most) const {
  Matrix positions = trace.positions.thinned(most, trace.positions.columns());
  if (const auto* outer = dynamic_cast<const Reparameterised*>(sampled.get())) {
    for (std::size_t i = 0; i < positions.rows(); ++i) outer->to_inner(positions.row(i));
  }
  return positions;
}

Sample sample_posterior(const Target& target, const SamplerSettings& settings, const Control& control,
                        Effort effort) {
  return Runner(target, settings, control, effort).run();
}

}  // namespace rookery
