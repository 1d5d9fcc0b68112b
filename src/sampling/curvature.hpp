#pragma once

#include "math/gaussian.hpp"
#include "model/target.hpp"

namespace rookery {

/// Coordinates, in ascending order.
using Block = std::vector<std::size_t>;

/// Laplace's approximation over those coordinates of a mode, with the others held. If they are too many, only
/// its centre is of use.
Gaussian laplace_shape(const Target& target, Values mode, const Block& coordinates);
/// How the centre of that shape moves with each of the `given` coordinates, as a row for each.
Matrix conditional_slopes(const Target& target, Values mode, const Block& coordinates, const Gaussian& shape,
                          const Block& given);

/// The groups of coordinates that are independent of each other, given a few shared parameters: as a rule,
/// those of each population. They are read off the zeros of the Hessian. Empty if there are no such groups.
std::vector<Block> independent_blocks(const Target& target, Values point);

}  // namespace rookery
