#pragma once

#include <optional>
#include <vector>

#include "model/recorded_density.hpp"

namespace rookery {

/// An evaluator made of a family's `Pass`, which goes from a point to its density over either scalar. A pass
/// is built from `Owner`, and has `run(point)`, `total` and `write(parameters, states)`.
template <template <class> class Pass, class Owner>
class PassEvaluator : public Evaluator {
 public:
  /// `recorded` may be null, and must outlive it.
  explicit PassEvaluator(const Owner& owner, const RecordedPass* recorded = nullptr)
      : owner_(owner), plain_(owner) {
    if (recorded != nullptr) replay_.emplace(*recorded);
  }

  Density density(Values point) final { return plain_.run(point); }

  Density gradient(Values point, std::span<double> derivatives) final {
    if (!dual_) dual_.emplace(owner_);
    chain_.begin(point, inputs_);
    const Density result = dual_->run(inputs_);
    if (result.total != impossible) chain_.gradient(dual_->total, derivatives);
    return result;
  }

  [[nodiscard]] bool is_wide() const final { return replay_.has_value(); }

  void densities(const Matrix& points, std::span<Density> results) final {
    replay_ ? replay_->densities(points, results) : Evaluator::densities(points, results);
  }

  void gradients(const Matrix& points, Matrix& derivatives, std::span<Density> results) final {
    replay_ ? replay_->gradients(points, derivatives, results)
            : Evaluator::gradients(points, derivatives, results);
  }

  void outputs_of_rows(const Matrix& points, std::size_t count, Matrix& parameters, Matrix& states) final {
    replay_ ? replay_->outputs(points, count, parameters, states)
            : Evaluator::outputs_of_rows(points, count, parameters, states);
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
  std::optional<PassReplay> replay_;
};

/// The log density of standard normal scores.
template <class T>
double log_density_of_scores(std::span<const T> scores) {
  double total = 0;
  for (const T& z : scores) total -= 0.5 * square(value_of(z)) + log_sqrt_two_pi;
  return total;
}

}  // namespace rookery
