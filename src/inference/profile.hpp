#pragma once

#include "inference/fit.hpp"

namespace rookery {

/// The greatest likelihood at each value of one parameter, with the others free within their priors' bounds.
struct Profile {
  std::string parameter;
  std::string title;
  std::vector<double> values{};
  /// Less the greatest of all.
  std::vector<double> log_likelihoods{};
};

/// A value whose profile lies this far below the greatest is at the edge of a 95% interval.
constexpr double profile_drop = 1.9207;

/// Empty if it has them.
std::string why_no_profiles(const Fit& fit);

/// Over a little more than the posterior's range. None if it has none, or is stopped.
std::vector<Profile> profiles_of(const Fit& fit, const Control& control);

}  // namespace rookery
