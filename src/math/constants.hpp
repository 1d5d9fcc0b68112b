#pragma once

#include <limits>
#include <numbers>

namespace rookery {

constexpr double infinity = std::numeric_limits<double>::infinity();
/// A value that is absent or does not apply.
constexpr double no_value = std::numeric_limits<double>::quiet_NaN();
/// The log of a density of zero.
constexpr double impossible = -infinity;
constexpr double pi = std::numbers::pi;
constexpr double log_sqrt_two_pi = 0.91893853320467274178;

}  // namespace rookery
