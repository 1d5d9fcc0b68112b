#pragma once

#include "sampling/control.hpp"
#include "sampling/moves.hpp"

namespace rookery {

/// Carries draws from the priors to the posterior by tempered sequential Monte Carlo (Del Moral, Doucet and
/// Jasra 2006), so that modes anywhere under the priors can be found. The result is rough; it only starts the
/// chains and shapes their proposals.
std::vector<Walker> tempered_smc(const Target& target, MetropolisMoves& moves, ProposalBuffer& buffer,
                                 std::size_t count, const Deadline& deadline);

/// Systematic resampling, for weights that sum to 1.
std::vector<Walker> resampled(const std::vector<Walker>& walkers, Values weights, std::size_t count,
                              Random& random);

/// The first `width` coordinates of each walker.
Matrix positions_of(const std::vector<Walker>& walkers, std::size_t width);

}  // namespace rookery
