#pragma once

#include <optional>
#include <vector>

#include "math/dual.hpp"
#include "model/target.hpp"

namespace rookery {

/// An evaluator made of a family's `Pass`, which goes from a point to its density over either scalar. A pass
/// is built from `Owner`, and has `run(point)`, `total` and `write(parameters, states)`.
template <template <class> class Pass, class Owner>
class PassEvaluator : public Evaluator {
 public:
  explicit PassEvaluator(const Owner& owner) : owner_(owner), plain_(owner) {}

  Density density(Values point) final { return plain_.run(point); }

  Density gradient(Values point, std::span<double> derivatives) final {
    if (!dual_) dual_.emplace(owner_);
    chain_.begin(point, inputs_);
    const Density result = dual_->run(inputs_);
    if (result.total != impossible) chain_.gradient(dual_->total, derivatives);
    return result;
  }

  void outputs(Values point, std::span<double> parameters, std::span<double> states) final {
    plain_.run(point);
    plain_.write(parameters, states);
  }

 protected:
  [[nodiscard]] Pass<double>& plain() { return plain_; }

 private:
  const Owner& owner_;
  Pass<double> plain_;
  std::optional<Pass<Dual>> dual_;
  Chain chain_;
  std::vector<Dual> inputs_;
};

/// The log density of standard normal scores.
template <class T>
double log_density_of_scores(std::span<const T> scores) {
  double total = 0;
  for (const T& z : scores) total -= 0.5 * square(value_of(z)) + log_sqrt_two_pi;
  return total;
}

}  // namespace rookery
