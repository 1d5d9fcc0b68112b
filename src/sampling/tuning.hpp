#pragma once

#include <array>
#include <cstddef>

namespace rookery {

/// The attempts that a fit makes, each with about three times the work of the last.
constexpr std::size_t most_attempts = 4;

template <class T>
using ByAttempt = std::array<T, most_attempts>;

/// The settings that trade the samplers' speed against their robustness. None changes the posterior.
struct SamplerTuning {
  struct Policy {
    /// Beyond these, tempered SMC gives way to NUTS. It weighs a discrete parameter's values far better than
    /// a chain can.
    std::size_t most_explored_parameters = 10;
    std::size_t most_explored_with_discrete = 30;
    /// More would be too many for a mixture to follow.
    std::size_t most_filtered_parameters = 12;
    std::size_t most_parameters_without_gradients = 8;
    /// Above these acceptance rates, gradients are not needed. Later attempts ask for more.
    ByAttempt<double> good_independence_rate{0.25, 0.35, 0.45, 0.55};
    ByAttempt<double> good_redraw_rate{0.2, 0.5, 0.8, 1.1};
    /// A posterior whose squared gradients are so many times those of a normal is taken to be a curved ridge.
    double curved_stiffness = 2;
    /// A move is tried often enough for so many successes in an iteration, unless it is hardly ever accepted.
    double successes_wanted = 2.4;
    double hopeless_rate = 0.02;
    int most_tries = 12;
    std::size_t most_refreshes = 100;
    ByAttempt<std::size_t> thinning{1, 3, 9, 27};
    /// A random walk's thinning for each coordinate, and the most in all.
    std::size_t walk_thinning = 5;
    std::size_t most_walk_thinning = 500;
    /// The iterations of burn-in. All but a random walk's are multiplied by the number of the attempt.
    std::size_t walk_burn_in = 2000;
    std::size_t nuts_burn_in = 200;
    std::size_t short_burn_in = 50;
    std::size_t filter_burn_in = 10;
  } policy;

  struct Length {
    /// A chain's first run has this many draws for its share of each effective one that is wanted.
    double draws_per_effective = 2;
    double draws_per_effective_by_nuts = 1.5;
    double fewest_draws = 250;
    /// These are multiples of the first run. A longer one is thinned, since draws cost more to keep than to
    /// make.
    double most_kept = 3;
    double longest = 8;
    double longest_by_nuts = 20;
    double longest_filtered = 20;
    /// A run is lengthened by at least the first of these, or by the second while the chains disagree.
    double least_growth = 1.1;
    double growth_for_rhat = 1.5;
    double ess_margin = 1.15;
    /// An attempt is given up once it would need so many times its longest run.
    double hopeless = 1.5;
    /// Where the worst ESS of a short run is far too gloomy, a run grows by steps and is given up later.
    double stepwise_growth = 1.6;
    double stepwise_hopeless = 3.5;
  } length;

  /// Hoffman and Gelman's (2014) names, for NUTS and its dual averaging.
  struct Nuts {
    ByAttempt<double> delta{0.87, 0.93, 0.97, 0.99};
    /// Rougher steps serve while the scales are still being found.
    double warm_up_delta = 0.8;
    /// A step that changes the energy by more is taken again in twice as many parts, up to the most.
    double tolerated_energy_error = 1.2;
    std::size_t most_parts = 64;
    double delta_max = 1000;
    double gamma = 0.1;
    double t0 = 10;
    double kappa = 0.75;
    double first_step_size = 0.1;
    /// A first attempt at no more effective draws than these leaves out the last window of the warm-up.
    double brief_ess = 400;
    /// Beyond this many coordinates the mass matrix is sparse.
    std::size_t most_dense = 130;
  } nuts;

  struct Metropolis {
    double walk_acceptance = 0.3;
    /// A random walk's scale is tuned for no more iterations than these.
    std::size_t most_tuning_iterations = 10'000;
  } metropolis;

  struct Exploration {
    std::size_t particle_sets = 4;
    /// It doubles with each attempt.
    std::size_t particles_in_a_set = 128;
    ByAttempt<std::size_t> components{6, 14, 22, 30};
    std::size_t most_temperatures = 200;
    std::size_t most_rounds = 12;
    /// Rounds go on while the mean log density rises by more.
    double least_gain = 0.3;
    /// An optimum is a new mode if its log importance weight is so far above the usual one.
    double new_mode_margin = 2;
    /// The weights of a proposal's components about such places, and of those that cover its tails.
    double mode_weight = 0.05;
    double tail_weight = 0.04;
  } exploration;

  struct Filter {
    std::size_t fewest_particles = 8;
    ByAttempt<std::size_t> components{6, 10, 14, 18};
    std::size_t most_rounds = 30;
    /// Of the log density. A chain is most efficient near 1 (Doucet, Pitt, Deligiannidis and Kohn 2015), but
    /// the noise is worst in the tails, which must mix too. So it rises to the second only as particles
    /// become dear.
    double least_tolerated_variance = 0.15;
    double most_tolerated_variance = 1.5;
  } filter;
};

constexpr SamplerTuning tuning{};

}  // namespace rookery
