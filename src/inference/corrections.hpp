#pragma once

#include "inference/fit.hpp"

namespace rookery {

/// The inputs of a saved fit, to be read as the release that made it would where this one refuses them.
FitInputs inputs_as_accepted(FitInputs inputs, std::string_view made_by);

/// For a saved fit whose results have been derived. If another release made it, what the draws alone give is
/// worked out anew; if the draws themselves may be wrong, the fit is marked as superseded and not trusted.
void apply_corrections(Fit& fit);

}  // namespace rookery
