#include "sampling/attempt.hpp"

#include "base/limits.hpp"
#include "base/parallel.hpp"
#include "sampling/tempered_smc.hpp"
#include "sampling/nuts_warm_up.hpp"
#include "sampling/importance.hpp"

namespace rookery {
namespace {

/// Enough tries that most iterations have a success, unless there hardly ever is one.
int tries_for(double rate) { return rate < 0.02 ? 1 : std::min(12, static_cast<int>(std::ceil(2.4 / rate))); }

/// The cheapest moves that exploration showed to work. Later stages ask for more before they do without
/// gradients.
void choose_automatically(Kernel& kernel, Coordinates coordinates, const Exploration& exploration,
                          std::size_t attempt) {
  const auto caution = static_cast<double>(attempt);
  const bool jumps_suffice = exploration.independence_acceptance > 0.25 + 0.1 * caution;
  const bool redraws_suffice = exploration.redraw_acceptance > 0.2 + 0.3 * caution;
  const bool few_parameters = coordinates.parameters - coordinates.discrete <= 8;
  kernel.independence_steps = tries_for(exploration.independence_acceptance);
  kernel.hamiltonian = coordinates.smooth && !(coordinates.latents > 0 ? jumps_suffice && redraws_suffice
                                                                       : jumps_suffice || few_parameters);
  // Funnels among the parameters make trajectories diverge, so they are left to the jumps where those can
  // cope.
  if (jumps_suffice) kernel.held = coordinates.parameters;
  if (kernel.hamiltonian || coordinates.latents == 0) return;
  kernel.redraws = tries_for(exploration.redraw_acceptance);
  kernel.refreshes =
      redraws_suffice ? 2 : static_cast<int>(std::min<std::size_t>(coordinates.latents / 2 + 1, 100));
}

}  // namespace

Attempt::Attempt(const Target& target, const SamplerSettings& settings, std::size_t number, Inheritance earlier,
             const Control& control, const Deadline& deadline)
    : target_(target),
      settings_(settings),
      number_(number),
      control_(control),
      deadline_(deadline),
      random_(settings.seed, Stream::learning, most_attempts + number),
      kernel_(hamiltonian_kernel({}, target.coordinates(), std::array{0.8, 0.9, 0.97, 0.99}.at(number))) {
  report_.chains = static_cast<std::size_t>(settings.chains);
  const ExplorationPlan plan{settings.seed, number, control.threads};
  std::optional<MarginalExploration> marginal;
  if (earlier.marginal_effort > 0)
    marginal = explore_marginal(target, earlier.marginal_effort, plan, deadline);
  if (marginal) {
    sampled_ = marginal->target;
    marginal_effort_ = marginal->effort;
    start_from(std::move(marginal->found));
  } else if (suits_approach(target)) {
    start_by_nuts();
  } else {
    const bool are_whole = earlier.positions.columns() == target.coordinates().dimension();
    start_from(explore(target, plan, are_whole ? earlier.positions : Matrix(), deadline));
  }
}

void Attempt::start_from(Exploration exploration) {
  kernel_.proposal = exploration.proposal(exploration.visited, random_);
  Matrix visited(0, sampled().coordinates().dimension());
  for (const auto& set : exploration.particle_sets)
    visited.add_rows(positions_of(set, visited.columns()), set.size());
  // Each chain starts from another party, so that R-hat compares independent searches.
  for (std::size_t chain = 0; chain < report_.chains; ++chain) {
    const std::vector<Walker>& set = exploration.particle_sets[chain % exploration.particle_sets.size()];
    chains_.emplace_back(sampled(), set[random_.index(set.size())],
                         Random(settings_.seed, Stream::chain, number_ * limits::chains + chain));
  }
  kernel_.mass_matrix = Gaussian::fit(visited, target_.coordinates().parameters);
  choose_moves(exploration);
  warm_up(exploration, std::move(visited));
}

void Attempt::start_by_nuts() {
  NutsWarmUp found = warm_up_by_nuts(target_, std::max<std::size_t>(4, report_.chains),
                            {settings_.seed, number_, control_.threads}, control_, deadline_);
  sampled_ = found.target;
  kernel_.mass_matrix = std::move(found.mass_matrix);
  kernel_.plain_walk = settings_.method == Method::random_walk;
  kernel_.hamiltonian = !kernel_.plain_walk;
  for (std::size_t chain = 0; chain < report_.chains; ++chain) {
    chains_.emplace_back(*sampled_, found.walkers[chain],
                         Random(settings_.seed, Stream::chain, number_ * limits::chains + chain));
  }
  const std::size_t tuning = settings_.burn_in.value_or(kernel_.plain_walk ? 2000 : 50 * (number_ + 1));
  warm_up_all(chains_, kernel_, tuning, control_.threads, deadline_);
  report_.burn_in = settings_.burn_in.value_or(found.iterations + tuning);
  report_.thin = settings_.thin.value_or(kernel_.plain_walk && !settings_.draws ? 500 : 1);
  report_.proposals = kernel_.plain_walk ? "random-walk" : "Hamiltonian (NUTS)";
}

void Attempt::choose_moves(const Exploration& exploration) {
  const Coordinates coordinates = sampled().coordinates();

  kernel_.plain_walk = settings_.method == Method::random_walk;
  kernel_.hamiltonian =
      settings_.method == Method::hamiltonian && coordinates.dimension() > coordinates.discrete;
  kernel_.held = coordinates.discrete;
  if (settings_.method == Method::automatic) choose_automatically(kernel_, coordinates, exploration, number_);
  kernel_.walks_locally = !kernel_.hamiltonian || kernel_.held > coordinates.discrete;

  const std::size_t usual_thin =
      kernel_.plain_walk ? 5 * std::min<std::size_t>(coordinates.dimension(), 100) : 1;
  const std::size_t effort = std::array<std::size_t, most_attempts>{1, 3, 9, 27}.at(number_);
  report_.thin = settings_.draws ? settings_.thin.value_or(1) : settings_.thin.value_or(usual_thin) * effort;
  report_.burn_in = settings_.burn_in.value_or(
      kernel_.plain_walk ? 2000 : (kernel_.hamiltonian ? 200 : 50) * (number_ + 1));
  report_.proposals =
      kernel_.plain_walk ? "random-walk" : (kernel_.hamiltonian ? "Hamiltonian (NUTS)" : "local random-walk");
  if (kernel_.independence_steps > 0) report_.proposals += " and mixture independence";
  if (marginal_effort_ == 0) return;
  // A filter's densities are dear, so fewer are tried for each draw. It is quick only for a full set of
  // lanes, which jumps alone can fill. Its chains start from posterior draws.
  kernel_.walks_locally = false;
  kernel_.independence_steps = std::max(2, (2 * kernel_.independence_steps + 1) / 3);
  if (!settings_.draws) report_.thin = settings_.thin.value_or(1) * (number_ + 1);
  report_.burn_in = settings_.burn_in.value_or(10 * (number_ + 1));
  report_.proposals = "mixture independence, with a particle filter";
}

/// Between windows the kernel is fitted again to all chains together.
void Attempt::warm_up(Exploration& exploration, Matrix visited) {
  const std::size_t parameters = target_.coordinates().parameters;
  const std::size_t total = report_.burn_in;
  const std::array windows{total / 4, total - 2 * (total / 4), total / 4};
  for (std::size_t window = 0; window < windows.size(); ++window) {
    control_.tell({"Warming up", 0, no_value});
    const std::vector<Matrix> visited =
        warm_up_all(chains_, kernel_, windows.at(window), control_.threads, deadline_);
    if (window + 1 == windows.size() || deadline_.passed() || !(kernel_.hamiltonian || kernel_.plain_walk))
      continue;
    for (const Matrix& points : visited) {
      visited.add_rows(points, points.rows());
      exploration.visited.add_rows(points, points.rows());
    }
    kernel_.mass_matrix = Gaussian::fit_as_supported(visited, parameters);
    if (window == 1 && kernel_.independence_steps > 1)
      kernel_.proposal = exploration.proposal(exploration.visited, random_);
  }
}

void Attempt::extend_to(std::size_t draws) {
  const double began = deadline_.elapsed();
  const std::size_t from = length();
  parallel_for(chains_.size(), control_.threads, [&](std::size_t i) { chains_[i].reserve(draws); });
  for (std::size_t slice = 16; length() < draws && !deadline_.passed();) {
    const double slice_began = deadline_.elapsed();
    // On one thread the chains take turns, so that none is left without draws when the work is cut short.
    const std::size_t more = control_.on_progress ? slice : (control_.threads == 1 ? draws / 2 + 1 : draws);
    draw_until(chains_, kernel_, std::min(draws, length() + more), report_.thin, control_.threads, deadline_);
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

void Attempt::halve() {
  for (MarkovChain& chain : chains_) chain.halve_trace();
  report_.thin *= 2;
}

std::size_t Attempt::length() const {
  return (*std::ranges::min_element(chains_, {},
                                    [](const MarkovChain& chain) { return chain.trace().size(); }))
      .trace()
      .size();
}

std::vector<const Trace*> Attempt::traces() const {
  std::vector<const Trace*> all(chains_.size());
  std::ranges::transform(chains_, all.begin(), [](const MarkovChain& chain) { return &chain.trace(); });
  return all;
}

SamplerReport Attempt::report() const {
  SamplerReport report = report_;
  for (const MarkovChain& chain : chains_) {
    report.iterations += chain.iterations();
    report.divergences += chain.divergences();
  }
  return report;
}

Sample Attempt::collect() {
  for (MarkovChain& chain : chains_) {
    if (chain.trace().size() > 0) continue;
    chain.keep_position();
    chain.end_sampling();
  }
  Sample sample{Trace(sampled()), report(), sampled_, warmed_up_by_nuts()};
  const std::size_t kept = length();
  sample.trace.reserve(kept * chains_.size());
  // Each chain's draws are freed as they are copied, since those of a large model fill most of the memory.
  for (; !chains_.empty(); chains_.pop_front()) sample.trace.append(chains_.front().trace(), kept);
  return sample;
}

}  // namespace rookery
