#pragma once

#include <deque>

#include "sampling/chain.hpp"

namespace rookery {

using Chains = std::deque<MarkovChain>;

// Chains are shared among the threads in batches, whose densities are worked out side by side. A chain's
// draws do not depend on its batch.

/// Returns a thinned record of where each chain went.
std::vector<Matrix> warm_up_all(Chains& chains, const Kernel& kernel, std::size_t iterations,
                                unsigned threads, const Deadline& deadline);

/// Keeps every `thin`th iteration until each trace has `draws`, or the deadline passes.
void draw_until(Chains& chains, const Kernel& kernel, std::size_t draws, std::size_t thin, unsigned threads,
                const Deadline& deadline);

}  // namespace rookery
