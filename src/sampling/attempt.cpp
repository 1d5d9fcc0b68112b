#include "sampling/attempt.hpp"

#include "base/limits.hpp"
#include "base/parallel.hpp"
#include "sampling/importance.hpp"
#include "sampling/nuts_warm_up.hpp"
#include "sampling/ridge.hpp"
#include "sampling/tempered_smc.hpp"

namespace rookery {
namespace {

Matrix draws_in(const Exploration& found) {
  Matrix draws(0, found.particle_sets.front().front().position.size());
  for (const auto& set : found.particle_sets) draws.add_rows(positions_of(set, draws.columns()), set.size());
  return draws;
}

/// The typical squared gradient along the parameters' standard scores: 1 for a normal, and far more where the
/// draws lie along a thin curve.
double stiffness_of(const Target& target, const Matrix& draws) {
  const std::size_t parameters = target.coordinates().parameters;
  const Gaussian shape = Gaussian::fit(draws.thinned(draws.rows(), parameters), parameters);
  const Matrix some = draws.thinned(2 * Lanes::width, draws.columns());
  Matrix gradients = some;
  std::vector<Density> densities(some.rows());
  target.evaluator()->gradients(some, gradients, densities);
  std::vector<double> white(parameters);
  std::vector<double> squares;
  for (std::size_t i = 0; i < some.rows(); ++i) {
    shape.pull_back(gradients.row(i), white);
    squares.push_back(std::fmin(mean(mapped(white, [](double x) { return x * x; })), 1e100));
  }
  return median(squares);
}

}  // namespace

Attempt::Attempt(Situation situation, ModeSearch& search, const Matrix& warm_starts, const Control& control,
                 const Deadline& deadline)
    : target_(situation.target),
      settings_(situation.settings),
      number_(situation.attempt),
      control_(control),
      deadline_(deadline),
      random_(settings_.seed, Stream::learning, most_attempts + number_),
      modes_(search.modes()),
      kernel_{{}, {}, tuning.nuts.delta.at(number_)} {
  report_.chains = static_cast<std::size_t>(settings_.chains);
  if (choose_strategy(situation).pilot == Pilot::importance_sampling) {
    if (std::optional<MarginalExploration> marginal =
            explore_marginal(target_, situation.particles, plan(), deadline)) {
      sampled_ = marginal->target;
      particles_ = marginal->particles;
      start_from(std::move(marginal->found), situation);
      return;
    }
    situation.particles = 0;
  }
  const std::size_t dimension = target_.coordinates().dimension();
  const Matrix earlier = warm_starts.columns() == dimension ? warm_starts : Matrix();
  if (choose_strategy(situation).pilot == Pilot::nuts_warm_up) {
    // One try at a ridge, once NUTS has found the going hard.
    if (number_ != 1 || !follows_ridge(situation, earlier)) start_by_nuts(situation, earlier);
    return;
  }
  Exploration found = widened(explore(target_, plan(), earlier, deadline));
  const Matrix draws = draws_in(found);
  if (found.independence_acceptance <= tuning.policy.good_independence_rate.at(number_) &&
      follows_ridge(situation, draws))
    return;
  situation.found = &found;
  if (choose_strategy(situation).pilot != Pilot::nuts_warm_up) {
    kernel_.jumps = plan().jumps;
    start_from(std::move(found), situation);
    return;
  }
  // NUTS stays in the mode where it starts, so those that exploration reached must be known to the jumps.
  search.ascend_from(draws);
  modes_ = search.modes();
  start_by_nuts(situation, draws);
}

Exploration Attempt::widened(Exploration found) const {
  const Matrix draws = draws_in(found);
  const Coordinates coordinates = target_.coordinates();
  ExplorationPlan brief = plan();
  if (!coordinates.smooth || coordinates.discrete > 0 || coordinates.parameters < 2 ||
      settings_.method != Method::automatic || std::exchange(brief.is_brief, true) ||
      !(stiffness_of(target_, draws) > tuning.policy.curved_stiffness))
    return found;
  const Matrix reached = warm_up_by_nuts(target_, 4, brief, draws, control_, deadline_).draws;
  if (deadline_.passed()) return found;
  // Every second walker is replaced, so each set keeps what it found.
  Matrix mixed = draws;
  for (std::size_t i = 0; i < mixed.rows(); i += 2)
    std::ranges::copy(reached.row(i * reached.rows() / mixed.rows()), mixed.row(i).begin());
  Exploration wider = explore_from(target_, plan(), mixed, deadline_);
  wider.modes = std::move(found.modes);
  return wider;
}

bool Attempt::follows_ridge(const Situation& situation, Matrix draws) {
  constexpr std::size_t most_parameters = 20;
  const Coordinates coordinates = target_.coordinates();
  if (coordinates.latents + coordinates.discrete > 0 || coordinates.parameters < 2 || modes_.count() != 1 ||
      coordinates.parameters > most_parameters || draws.rows() < 10 * coordinates.parameters ||
      settings_.method != Method::automatic || deadline_.passed())
    return false;
  const auto ridge = std::make_shared<RidgeFollower>(target_, draws);
  if (!ridge->is_curved()) return false;
  for (std::size_t i = 0; i < draws.rows(); ++i) ridge->from_inner(draws.row(i));
  Exploration along = explore_from(*ridge, plan(), draws, deadline_);
  if (along.independence_acceptance <= tuning.policy.good_independence_rate.front()) return false;
  sampled_ = ridge;
  Situation on_ridge = situation;
  on_ridge.follows_ridge = true;
  start_from(std::move(along), on_ridge);
  return true;
}

ExplorationPlan Attempt::plan() const {
  return {settings_.seed,
          number_,
          control_.threads,
          &modes_,
          {modes_.jumps(),
           [this](Random& random, std::span<double> point) { return modes_.jump(random, point); }},
          number_ == 0 && !settings_.draws && settings_.target_ess <= tuning.nuts.brief_ess};
}

void Attempt::adopt(const Strategy& strategy) {
  pilot_ = strategy.pilot;
  static_cast<MoveSet&>(kernel_) = strategy.moves;
  report_.proposals = strategy.proposals;
  report_.reason = strategy.reason;
  report_.burn_in = strategy.burn_in;
  report_.thin = strategy.thin;
}

void Attempt::start_from(Exploration exploration, Situation situation) {
  situation.found = &exploration;
  adopt(choose_strategy(situation));
  kernel_.proposal = exploration.proposal(exploration.visited, random_);
  Matrix visited(0, sampled().coordinates().dimension());
  for (const auto& set : exploration.particle_sets)
    visited.add_rows(positions_of(set, visited.columns()), set.size());
  // Each chain starts from another set of particles, so that R-hat compares independent searches.
  for (std::size_t chain = 0; chain < report_.chains; ++chain) {
    const std::vector<Walker>& set = exploration.particle_sets[chain % exploration.particle_sets.size()];
    chains_.emplace_back(sampled(), set[random_.index(set.size())],
                         Random(settings_.seed, Stream::chain, number_ * limits::chains + chain));
  }
  kernel_.mass_matrix = Gaussian::fit(visited, target_.coordinates().parameters);
  warm_up(exploration, std::move(visited));
}

void Attempt::start_by_nuts(const Situation& situation, const Matrix& draws) {
  NutsWarmUp found =
      warm_up_by_nuts(target_, std::max<std::size_t>(4, report_.chains), plan(), draws, control_, deadline_);
  sampled_ = found.target;
  kernel_.jumps = found.target->jumps_from(plan().jumps);
  adopt(choose_strategy(situation));
  kernel_.mass_matrix = std::move(found.mass_matrix);
  for (std::size_t chain = 0; chain < report_.chains; ++chain) {
    chains_.emplace_back(*sampled_, found.walkers[chain],
                         Random(settings_.seed, Stream::chain, number_ * limits::chains + chain),
                         kernel_.hamiltonian ? found.step_sizes[chain] : no_value);
  }
  warm_up_all(chains_, kernel_, report_.burn_in, control_.threads, deadline_);
  if (!settings_.burn_in) report_.burn_in += found.iterations;
}

/// Between windows the kernel is fitted again to all chains together.
void Attempt::warm_up(Exploration& exploration, Matrix visited) {
  const std::size_t parameters = target_.coordinates().parameters;
  const std::size_t total = report_.burn_in;
  const std::array windows{total / 4, total - 2 * (total / 4), total / 4};
  for (std::size_t window = 0; window < windows.size(); ++window) {
    control_.tell({"Warming up", 0, no_value});
    const std::vector<Matrix> latest =
        warm_up_all(chains_, kernel_, windows.at(window), control_.threads, deadline_);
    if (window + 1 == windows.size() || deadline_.passed() || !(kernel_.hamiltonian || kernel_.plain_walk))
      continue;
    for (const Matrix& points : latest) {
      visited.add_rows(points, points.rows());
      exploration.visited.add_rows(points, points.rows());
    }
    kernel_.mass_matrix = Gaussian::fit_as_supported(visited, parameters);
    if (window == 1 && kernel_.independence_steps > 1)
      kernel_.proposal = exploration.proposal(exploration.visited, random_);
  }
}

void Attempt::extend_to(std::size_t draws) {
  constexpr double seconds_between_reports = 0.05;
  constexpr std::size_t draws_reported = 300;
  const double began = deadline_.elapsed();
  const std::size_t from = length();
  parallel_for(chains_.size(), control_.threads, [&](std::size_t i) { chains_[i].reserve(draws); });
  for (std::size_t slice = 16; length() < draws && !deadline_.passed();) {
    const double slice_began = deadline_.elapsed();
    // On one thread the chains take turns, so that none is left without draws when the work is cut short.
    const std::size_t more = control_.on_progress ? slice : (control_.threads == 1 ? draws / 2 + 1 : draws);
    draw_until(chains_, kernel_, std::min(draws, length() + more), report_.thin, control_.threads, deadline_);
    if (deadline_.elapsed() - slice_began < seconds_between_reports) slice *= 3;
    if (!control_.on_progress || length() == from) continue;
    const double pace = (deadline_.elapsed() - began) / static_cast<double>(length() - from);
    Progress progress{number_ == 0 ? "Sampling" : "Sampling with more effort",
                      static_cast<double>(length()) / static_cast<double>(draws),
                      std::min(deadline_.remaining(), pace * static_cast<double>(draws - length()))};
    for (const MarkovChain& chain : chains_)
      progress.traces.push_back(chain.trace().parameters.thinned(draws_reported, target_.parameter_count()));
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
  return mapped(chains_, [](const MarkovChain& chain) { return &chain.trace(); });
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
  Sample sample{Trace(sampled()), report(), sampled_, pilot_};
  const std::size_t kept = length();
  sample.trace.reserve(kept * chains_.size());
  // Each chain's draws are freed as they are copied, since those of a large model fill most of the memory.
  for (; !chains_.empty(); chains_.pop_front()) sample.trace.append(chains_.front().trace(), kept);
  return sample;
}

}  // namespace rookery
