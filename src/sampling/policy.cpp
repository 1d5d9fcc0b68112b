#include "sampling/policy.hpp"

#include <fmt/format.h>

namespace rookery {
namespace {

constexpr const SamplerTuning::Policy& policy = tuning.policy;

int tries_for(double acceptance) {
  return acceptance < policy.hopeless_rate
             ? 1
             : std::min(policy.most_tries, static_cast<int>(std::ceil(policy.successes_wanted / acceptance)));
}

Strategy choose_pilot(const Situation& situation) {
  const Target& target = situation.target;
  const Coordinates coordinates = target.coordinates();
  if (situation.follows_ridge)
    return {Pilot::exploration,
            "The posterior is a thin, curved ridge, so each proposal is placed on its crest."};
  if (situation.particles > 0 && coordinates.parameters <= policy.most_filtered_parameters &&
      target.pseudo_marginal(situation.particles))
    return {
        Pilot::importance_sampling,
        "Its errors or catastrophes are far from lognormal, so a particle filter integrates the states out."};
  if (coordinates.smooth && coordinates.dimension() > coordinates.discrete) {
    if (coordinates.parameters >
        (coordinates.discrete > 0 ? policy.most_explored_with_discrete : policy.most_explored_parameters))
      return {Pilot::nuts_warm_up, fmt::format("Its {} parameters are too many to explore without gradients.",
                                               coordinates.parameters)};
    if (coordinates.discrete == 0 && !target.hierarchies().empty())
      return {Pilot::nuts_warm_up, "It has random effects, which a warm-up along gradients can centre."};
  }
  return {Pilot::exploration, "Tempered sequential Monte Carlo explored the posterior from the priors."};
}

/// The cheapest moves that exploration showed to work.
void choose_moves(const Situation& situation, Strategy& strategy) {
  const Coordinates coordinates = situation.target.coordinates();
  const Exploration& found = *situation.found;
  MoveSet& moves = strategy.moves;
  const bool parameters_mix =
      found.independence_acceptance > policy.good_independence_rate.at(situation.attempt);
  const bool states_mix = found.redraw_acceptance > policy.good_redraw_rate.at(situation.attempt);
  const bool are_few =
      coordinates.parameters - coordinates.discrete <= policy.most_parameters_without_gradients;
  moves.independence_steps = tries_for(found.independence_acceptance);
  moves.hamiltonian = coordinates.smooth && !situation.follows_ridge &&
                      !(coordinates.latents > 0 ? parameters_mix && states_mix : parameters_mix || are_few);
  // Funnels among the parameters make trajectories diverge, so independence steps move those where they can.
  if (parameters_mix) moves.held = coordinates.parameters;
  strategy.reason += fmt::format(
      " It accepted {:.0f}% of new sets of parameters{}, so {}.", 100 * found.independence_acceptance,
      coordinates.latents > 0
          ? fmt::format(" and {:.0f}% of new sets of states", 100 * found.redraw_acceptance)
          : "",
      moves.hamiltonian ? "gradients are used too" : "no gradients are used");
  if (moves.hamiltonian || coordinates.latents == 0) return;
  moves.redraws = tries_for(found.redraw_acceptance);
  moves.refreshes =
      states_mix ? 2 : static_cast<int>(std::min(coordinates.latents / 2 + 1, policy.most_refreshes));
}

}  // namespace

Strategy choose_strategy(const Situation& situation) {
  const SamplerSettings& settings = situation.settings;
  const Coordinates coordinates = situation.target.coordinates();
  const std::size_t number = situation.attempt + 1;
  Strategy strategy = choose_pilot(situation);
  if (strategy.pilot != Pilot::nuts_warm_up && situation.found == nullptr) return strategy;
  MoveSet& moves =
      strategy.moves = {.held = coordinates.discrete, .plain_walk = settings.method == Method::random_walk};
  std::size_t burn_in = policy.short_burn_in * number;
  std::size_t thin = 1;
  std::size_t more_thinning = 1;
  if (strategy.pilot == Pilot::importance_sampling) {
    // A filter's densities are dear, so two thirds as many are tried. It is quick only for a full set of
    // lanes, which independence steps alone can fill. Its chains start from posterior draws.
    moves.independence_steps = std::max(2, (2 * tries_for(situation.found->independence_acceptance) + 1) / 3);
    moves.steps_discrete = false;
    burn_in = policy.filter_burn_in * number;
    more_thinning = number;
  } else if (strategy.pilot == Pilot::nuts_warm_up) {
    moves.hamiltonian = !moves.plain_walk;
    if (moves.plain_walk) thin = policy.most_walk_thinning;
  } else {
    moves.hamiltonian =
        settings.method == Method::hamiltonian && coordinates.dimension() > coordinates.discrete;
    if (!moves.hamiltonian && !moves.plain_walk) choose_moves(situation, strategy);
    // A warm-up of its own fits the coordinates to the posterior, which shortens the trajectories.
    if (moves.hamiltonian && coordinates.discrete == 0 && settings.method == Method::automatic) {
      strategy.pilot = Pilot::nuts_warm_up;
      moves = {.hamiltonian = true};
    } else if (moves.hamiltonian)
      burn_in = policy.nuts_burn_in * number;
    if (moves.plain_walk)
      thin = std::min(policy.walk_thinning * coordinates.dimension(), policy.most_walk_thinning);
    if (strategy.pilot == Pilot::exploration) more_thinning = policy.thinning.at(situation.attempt);
  }
  strategy.proposals = moves.plain_walk ? "random-walk" : (moves.hamiltonian ? "Hamiltonian (NUTS)" : "");
  if (moves.independence_steps > 0)
    strategy.proposals += moves.hamiltonian ? " and mixture independence" : "mixture independence";
  if (strategy.pilot == Pilot::importance_sampling) strategy.proposals += ", with a particle filter";
  if (settings.method != Method::automatic) strategy.reason += " The project chose the proposals.";
  if (number > 1)
    strategy.reason += fmt::format(" This is attempt {}, since those before it mixed badly.", number);
  strategy.burn_in = settings.burn_in.value_or(moves.plain_walk ? policy.walk_burn_in : burn_in);
  strategy.thin = settings.draws ? settings.thin.value_or(1) : settings.thin.value_or(thin) * more_thinning;
  return strategy;
}

}  // namespace rookery
