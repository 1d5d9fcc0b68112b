#pragma once

#include <fmt/format.h>

#include "base/text.hpp"
#include "support/catch.hpp"
#include "support/evaluators.hpp"
#include "support/fixtures.hpp"
#include "support/quadrature.hpp"

namespace rookery::testing {

/// Within an absolute distance.
inline Approx near(double value, double margin) { return Approx(value).epsilon(0).margin(margin); }
/// Within a share of the value.
inline Approx about(double value, double share) { return Approx(value).epsilon(share); }

}  // namespace rookery::testing
