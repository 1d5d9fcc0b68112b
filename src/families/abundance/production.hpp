#pragma once

#include "families/abundance/process.hpp"

namespace rookery::abundance {

/// Of a population on its own, in the last time's regime, averaged over the covariates' recorded values and
/// over catastrophes.
Production production_of(const Dynamics<double>& dynamics);

}  // namespace rookery::abundance
