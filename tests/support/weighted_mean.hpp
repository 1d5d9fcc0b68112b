#pragma once

#include "math/special.hpp"

namespace rookery::testing {

inline double normal_density(double value, double mean, double sd) {
  return exp(-0.5 * square((value - mean) / sd) - log_sqrt_two_pi) / sd;
}

/// Plain importance sampling from a prior: each draw adds its likelihood and one value.
class WeightedMean {
 public:
  void add(double likelihood, double value) {
    ++draws_;
    weights_ += likelihood;
    values_ += likelihood * value;
    squares_ += likelihood * square(value);
  }

  [[nodiscard]] double log_evidence() const { return log(weights_ / draws_); }
  [[nodiscard]] double mean() const { return values_ / weights_; }
  [[nodiscard]] double sd() const { return sqrt(squares_ / weights_ - square(mean())); }

 private:
  double draws_ = 0, weights_ = 0, values_ = 0, squares_ = 0;
};

}  // namespace rookery::testing
