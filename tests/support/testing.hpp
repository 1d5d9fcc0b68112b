#pragma once

#include <fmt/format.h>

#include <catch2/catch.hpp>

#include "base/text.hpp"
#include "support/fixtures.hpp"
#include "support/quadrature.hpp"

namespace rookery::testing {

using Catch::Contains;

/// Within an absolute distance.
inline Approx near(double value, double margin) { return Approx(value).epsilon(0).margin(margin); }
/// Within a share of the value.
inline Approx about(double value, double share) { return Approx(value).epsilon(share); }

}  // namespace rookery::testing
