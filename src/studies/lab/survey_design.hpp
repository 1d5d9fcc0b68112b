#pragma once

#include "math/random.hpp"
#include "project/dataset.hpp"

/// The tables that a simulation fills in: who is counted when, with what covariates and harvest.
namespace rookery {

/// Of the time steps from the first row to the last or, without times, of the rows.
std::size_t length_of(const Dataset& data);

/// The rows in use, cut or drawn out to `length`. Each new step repeats every population's last survey,
/// with its harvest unless `unharvested`. Throws InputError.
DataSpec design_from(const DataSpec& data, std::optional<std::size_t> length, bool unharvested = false);

/// A count of each population in every year from 1.
DataSpec yearly_design(std::size_t length, std::size_t populations);

/// Spawners spread at random from `least` to 1, and the last at 1, so that x is the spawners themselves.
DataSpec spawner_design(std::size_t length, double least, Random& random);

}  // namespace rookery
