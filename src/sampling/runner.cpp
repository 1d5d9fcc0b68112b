#include "sampling/runner.hpp"

#include <deque>

#include "base/limits.hpp"
#include "base/parallel.hpp"
#include "sampling/annealing.hpp"
#include "sampling/exploration.hpp"

namespace rookery {
namespace {

constexpr std::size_t fewest_draws = 8;

/// Enough tries that most iterations have a success, unless there hardly ever is one.
int tries_for(double rate) { return rate < 0.02 ? 1 : std::min(12, static_cast<int>(std::ceil(2.4 / rate))); }

/// The cheapest moves that exploration showed to work. Later stages ask for more before they do without
/// gradients.
void choose_automatically(Kernel& kernel, Coordinates coordinates, const Exploration& exploration,
                          std::size_t stage) {
  const auto caution = static_cast<double>(stage);
  const bool jumps_suffice = exploration.jump_rate > 0.25 + 0.1 * caution;
  const bool redraws_suffice = exploration.redraw_rate > 0.2 + 0.3 * caution;
  const bool few_parameters = coordinates.parameters - coordinates.discrete <= 8;
  kernel.jumps = tries_for(exploration.jump_rate);
  kernel.hamiltonian = coordinates.smooth && !(coordinates.latents > 0 ? jumps_suffice && redraws_suffice
                                                                       : jumps_suffice || few_parameters);
  // Funnels among the parameters make trajectories diverge, so they are left to the jumps where those can
  // cope.
  if (jumps_suffice) kernel.held = coordinates.parameters;
  if (kernel.hamiltonian || coordinates.latents == 0) return;
  kernel.redraws = tries_for(exploration.redraw_rate);
  kernel.refreshes =
      redraws_suffice ? 2 : static_cast<int>(std::min<std::size_t>(coordinates.latents / 2 + 1, 100));
}

/// The worst diagnostics over the reported parameters and the last state, on which projections rest.
Convergence worst_convergence(const Sample& sample, unsigned threads) {
  const Trace& trace = sample.trace;
  std::vector<std::vector<double>> monitored{trace.states.column(trace.states.columns() - 1)};
  for (std::size_t j = 0; j < trace.parameters.columns(); ++j)
    monitored.push_back(trace.parameters.column(j));
  // The log density stands for all the other states.
  if (trace.positions.columns() > trace.parameters.columns()) monitored.push_back(trace.log_densities);
  std::vector<Convergence> each(monitored.size());
  parallel_for(each.size(), threads,
               [&](std::size_t i) { each[i] = convergence_of(monitored[i], sample.report.chains); });
  Convergence worst;
  for (const Convergence& one : each) {
    worst = {std::fmax(worst.rhat, one.rhat), std::fmin(worst.ess_bulk, one.ess_bulk),
             std::fmin(worst.ess_tail, one.ess_tail)};
  }
  return worst;
}

/// One attempt: exploration, warm-up, and draws from a kernel that no longer changes.
class Stage {
 public:
  Stage(const Target& target, const SamplerSettings& settings, std::size_t number, const Matrix& earlier,
        const Control& control, const Deadline& deadline)
      : target_(target),
        settings_(settings),
        number_(number),
        control_(control),
        deadline_(deadline),
        exploration_(explore(target, {settings.seed, number, control.threads}, earlier, deadline)),
        random_(settings.seed, Stream::learning, most_stages + number),
        kernel_{exploration_.proposal(exploration_.visited, random_), {}},
        scouted_(0, target.coordinates().dimension()) {
    for (const auto& party : exploration_.parties)
      scouted_.add_rows(positions_of(party, scouted_.columns()), party.size());
    // Each chain starts from another party, so that R-hat compares independent searches.
    for (std::size_t chain = 0; chain < static_cast<std::size_t>(settings.chains); ++chain) {
      const std::vector<Walker>& party = exploration_.parties[chain % exploration_.parties.size()];
      chains_.emplace_back(target, party[random_.index(party.size())],
                           Random(settings.seed, Stream::chain, number * limits::chains + chain));
    }
    choose_moves();
    warm_up();
  }

  /// Draws until each chain has `draws`, reporting progress between slices of work.
  void extend_to(std::size_t draws) {
    const double began = deadline_.elapsed();
    const std::size_t from = length();
    for (std::size_t slice = 16; length() < draws && !deadline_.passed();) {
      const double slice_began = deadline_.elapsed();
      const std::size_t goal = control_.on_progress ? std::min(draws, length() + slice) : draws;
      parallel_for(chains_.size(), control_.threads,
                   [&](std::size_t i) { chains_[i].sample(kernel_, goal, report_.thin, deadline_); });
      if (deadline_.elapsed() - slice_began < 0.05) slice *= 3;
      if (!control_.on_progress || length() == from) continue;
      const double pace = (deadline_.elapsed() - began) / static_cast<double>(length() - from);
      Progress progress{number_ == 0 ? "Sampling" : "Sampling with more effort",
                        static_cast<double>(length()) / static_cast<double>(draws),
                        std::min(deadline_.remaining(), pace * static_cast<double>(draws - length()))};
      for (const MarkovChain& chain : chains_)
        progress.traces.push_back(chain.trace().parameters.thinned(300, target_.parameter_count()));
      control_.tell(progress);
    }
  }

  [[nodiscard]] std::size_t length() const {
    return std::ranges::min_element(chains_, {},
                                    [](const MarkovChain& chain) { return chain.trace().size(); })
        ->trace()
        .size();
  }

  Sample collect() {
    Sample sample{Trace(target_), report_};
    for (MarkovChain& chain : chains_) {
      if (chain.trace().size() == 0) chain.keep_position();
    }
    const std::size_t kept = length();
    for (const MarkovChain& chain : chains_) {
      sample.trace.append(chain.trace(), kept);
      sample.report.iterations += chain.iterations();
      sample.report.divergences += chain.divergences();
    }
    return sample;
  }

 private:
  void choose_moves() {
    const Coordinates coordinates = target_.coordinates();

    kernel_.plain_walk = settings_.method == Method::random_walk;
    kernel_.hamiltonian =
        settings_.method == Method::hamiltonian && coordinates.dimension() > coordinates.discrete;
    kernel_.held = coordinates.discrete;
    kernel_.target_acceptance = std::array{0.8, 0.9, 0.97, 0.99}.at(number_);
    kernel_.metric = Ellipsoid::fit(scouted_, coordinates.parameters);
    if (settings_.method == Method::automatic)
      choose_automatically(kernel_, coordinates, exploration_, number_);

    report_.chains = chains_.size();
    const std::size_t usual_thin =
        kernel_.plain_walk ? 5 * std::min<std::size_t>(coordinates.dimension(), 100) : 1;
    const std::size_t effort = std::array<std::size_t, most_stages>{1, 3, 9, 27}.at(number_);
    report_.thin =
        settings_.draws ? settings_.thin.value_or(1) : settings_.thin.value_or(usual_thin) * effort;
    report_.burn_in = settings_.burn_in.value_or(
        kernel_.plain_walk ? 2000 : (kernel_.hamiltonian ? 200 : 50) * (number_ + 1));
    report_.proposals = kernel_.plain_walk
                            ? "random-walk"
                            : (kernel_.hamiltonian ? "Hamiltonian (NUTS)" : "local random-walk");
    if (kernel_.jumps > 0) report_.proposals += " and mixture independence";
  }

  /// Between windows the kernel is fitted again to all chains together.
  void warm_up() {
    const std::size_t parameters = target_.coordinates().parameters;
    const std::size_t total = report_.burn_in;
    const std::array windows{total / 4, total - 2 * (total / 4), total / 4};
    for (std::size_t window = 0; window < windows.size(); ++window) {
      control_.tell({"Warming up", 0, no_value});
      std::vector<Matrix> visited(chains_.size());
      parallel_for(chains_.size(), control_.threads, [&](std::size_t i) {
        visited[i] = chains_[i].warm_up(kernel_, windows.at(window), deadline_);
      });
      if (window + 1 == windows.size() || deadline_.passed() || !(kernel_.hamiltonian || kernel_.plain_walk))
        continue;
      for (const Matrix& points : visited) {
        scouted_.add_rows(points, points.rows());
        exploration_.visited.add_rows(points, points.rows());
      }
      kernel_.metric = Ellipsoid::fit_as_supported(scouted_, parameters);
      if (window == 1 && kernel_.jumps > 1)
        kernel_.proposal = exploration_.proposal(exploration_.visited, random_);
    }
  }

  const Target& target_;
  const SamplerSettings& settings_;
  std::size_t number_;
  const Control& control_;
  const Deadline& deadline_;
  Exploration exploration_;
  Random random_;
  Kernel kernel_;
  Matrix scouted_;
  std::deque<MarkovChain> chains_;
  SamplerReport report_;
};

class Runner {
 public:
  Runner(const Target& target, const SamplerSettings& settings, const Control& control, std::size_t stages)
      : target_(target),
        settings_(settings),
        control_(control),
        last_stage_(stages - 1),
        deadline_(control.stop,
                  settings.time_limit.value_or(settings.draws ? infinity : default_time_limit)) {}

  Sample run() {
    Sample best{Trace(target_), {}};
    for (std::size_t number = 0;; ++number) {
      control_.tell({number == 0 ? "Exploring" : "Exploring with more effort", 0, no_value});
      Stage stage(target_, settings_, number, best.trace.positions, control_, deadline_);
      Sample sample = settings_.draws ? as_asked(stage, *settings_.draws) : until_converged(stage, number);
      const bool finished = sample.report.ending != Ending::effort_limit;
      const bool calm =
          sample.report.divergent_share() <= (number == 0 ? divergence_limit / 2 : divergence_limit);
      if (number == 0 || finished || least_ess(sample) > least_ess(best)) best = std::move(sample);
      if (best.report.ending == Ending::as_asked || (finished && calm)) return best;
      if (deadline_.passed() && best.report.ending == Ending::effort_limit)
        best.report.ending = deadline_.stopped() ? Ending::stopped : Ending::time_limit;
      if (deadline_.passed() || number == last_stage_) return best;
    }
  }

 private:
  [[nodiscard]] double least_ess(const Sample& sample) const {
    if (sample.trace.size() < fewest_draws * sample.report.chains) return 0;
    return std::fmax(0, worst_convergence(sample, control_.threads).least_ess());
  }

  static Sample as_asked(Stage& stage, std::size_t draws) {
    stage.extend_to(draws);
    Sample sample = stage.collect();
    sample.report.ending = stage.length() == draws ? Ending::as_asked : Ending::effort_limit;
    return sample;
  }

  Sample until_converged(Stage& stage, std::size_t number) const {
    const auto chains = static_cast<double>(settings_.chains);
    const std::size_t width =
        target_.coordinates().dimension() + target_.parameter_count() + target_.state_count();
    const double affordable =
        static_cast<double>(limits::stored_values) / (chains * static_cast<double>(width));
    const double first = std::max(250.0, 2 * settings_.target_ess / chains);
    const double most = std::min(8 * first, affordable);
    for (double goal = std::min(first, most);;) {
      stage.extend_to(static_cast<std::size_t>(std::ceil(goal)));
      Sample sample = stage.collect();
      const Convergence worst = worst_convergence(sample, control_.threads);
      // Diagnostics are all undefined only if the one parameter is discrete and certain.
      const bool certain =
          std::isnan(worst.ess_bulk) && target_.coordinates().dimension() == target_.coordinates().discrete;
      const bool converged =
          certain || (worst.rhat <= rhat_limit && worst.least_ess() >= settings_.target_ess);
      const bool complete = static_cast<double>(stage.length()) >= goal;
      sample.report.ending = converged && complete ? Ending::converged : Ending::effort_limit;
      const double needed = goal * std::fmax(worst.rhat > rhat_limit ? 1.5 : 1.1,
                                             1.15 * settings_.target_ess / worst.least_ess());
      if (converged || !complete || goal >= most || (needed > 1.5 * most && number < last_stage_))
        return sample;
      goal = std::min(needed, most);
    }
  }

  const Target& target_;
  const SamplerSettings& settings_;
  const Control& control_;
  std::size_t last_stage_;
  Deadline deadline_;
};

}  // namespace

Sample sample_posterior(const Target& target, const SamplerSettings& settings, const Control& control,
                        std::size_t stages) {
  return Runner(target, settings, control, stages).run();
}

}  // namespace rookery
