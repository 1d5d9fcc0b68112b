#pragma once

#include <atomic>
#include <stop_token>

#include "model/target.hpp"
#include "sampling/tuning.hpp"

namespace rookery {

/// A target that calls a halt once it has been evaluated so often. On one thread that is a limit like a time
/// limit, but the same on every machine.
class BudgetedTarget final : public Target {
 public:
  BudgetedTarget(const Target& inner, double most_evaluations, std::stop_source halt)
      : inner_(inner),
        left_(std::make_shared<std::atomic<std::int64_t>>(
            static_cast<std::int64_t>(std::min(most_evaluations, 1e18)))),
        halt_(std::move(halt)) {}
  /// It draws on the budget of `whole`, and each of its evaluations counts as `price`.
  BudgetedTarget(const BudgetedTarget& whole, std::shared_ptr<const Target> pseudo_marginal,
                 std::size_t price)
      : marginal_(std::move(pseudo_marginal)),
        inner_(*marginal_),
        price_(static_cast<std::int64_t>(price)),
        left_(whole.left_),
        halt_(whole.halt_) {}

  [[nodiscard]] Coordinates coordinates() const override { return inner_.coordinates(); }
  [[nodiscard]] std::size_t parameter_count() const override { return inner_.parameter_count(); }
  [[nodiscard]] std::size_t state_count() const override { return inner_.state_count(); }
  [[nodiscard]] std::vector<std::size_t> last_states() const override { return inner_.last_states(); }
  [[nodiscard]] std::size_t derived_count() const override { return inner_.derived_count(); }
  [[nodiscard]] std::vector<Hierarchy> hierarchies() const override { return inner_.hierarchies(); }
  [[nodiscard]] const Matrix& starting_points() const override { return inner_.starting_points(); }
  [[nodiscard]] std::unique_ptr<Evaluator> evaluator() const override {
    return std::make_unique<CountingEvaluator>(*this);
  }
  [[nodiscard]] std::shared_ptr<const Target> pseudo_marginal(std::size_t particles) const override {
    // A filter with the fewest particles takes about as long as two densities.
    std::shared_ptr<const Target> own = inner_.pseudo_marginal(particles);
    return own ? std::make_shared<BudgetedTarget>(*this, std::move(own),
                                                  1 + particles / tuning.filter.fewest_particles)
               : nullptr;
  }
  void derive(const Draw& draw, std::span<double> values) const override { inner_.derive(draw, values); }
  void draw_from_base(Random& random, std::span<double> point) const override {
    inner_.draw_from_base(random, point);
  }

 private:
  class CountingEvaluator final : public Evaluator {
   public:
    explicit CountingEvaluator(const BudgetedTarget& owner)
        : owner_(owner), inner_(owner.inner_.evaluator()) {}

    Density density(Values point) override {
      owner_.spend(1);
      return inner_->density(point);
    }
    [[nodiscard]] bool is_wide() const override { return inner_->is_wide(); }
    void densities(const Matrix& points, std::span<Density> results) override {
      owner_.spend(std::ssize(results));
      inner_->densities(points, results);
    }
    /// A gradient takes about as long as three densities.
    void gradients(const Matrix& points, Matrix& derivatives, std::span<Density> results) override {
      owner_.spend(3 * std::ssize(results));
      inner_->gradients(points, derivatives, results);
    }
    void outputs_of_rows(const Matrix& points, std::size_t count, Matrix& parameters,
                         Matrix& states) override {
      inner_->outputs_of_rows(points, count, parameters, states);
    }
    double propose(Random& random, std::span<double> point) override {
      return inner_->propose(random, point);
    }

   private:
    const BudgetedTarget& owner_;
    std::unique_ptr<Evaluator> inner_;
  };

  void spend(std::int64_t evaluations) const {
    const std::int64_t cost = price_ * evaluations;
    if (left_->fetch_sub(cost, std::memory_order_relaxed) < cost) halt_.request_stop();
  }

  std::shared_ptr<const Target> marginal_;
  const Target& inner_;
  std::int64_t price_ = 1;
  std::shared_ptr<std::atomic<std::int64_t>> left_;
  mutable std::stop_source halt_;
};

}  // namespace rookery
