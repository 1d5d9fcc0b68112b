#pragma once

#include <atomic>
#include <stop_token>

#include "model/target.hpp"

namespace rookery {

/// A target that calls a halt once it has been evaluated so often. On one thread that is a limit like a time
/// limit, but the same on every machine.
class Metered final : public Target {
 public:
  Metered(const Target& inner, double most_evaluations, std::stop_source halt)
      : inner_(inner),
        left_(static_cast<std::int64_t>(std::min(most_evaluations, 1e18))),
        halt_(std::move(halt)) {}

  [[nodiscard]] Coordinates coordinates() const override { return inner_.coordinates(); }
  [[nodiscard]] std::size_t parameter_count() const override { return inner_.parameter_count(); }
  [[nodiscard]] std::size_t state_count() const override { return inner_.state_count(); }
  [[nodiscard]] std::vector<std::size_t> last_states() const override { return inner_.last_states(); }
  [[nodiscard]] std::size_t derived_count() const override { return inner_.derived_count(); }
  [[nodiscard]] std::vector<Hierarchy> hierarchies() const override { return inner_.hierarchies(); }
  [[nodiscard]] const Matrix& starting_points() const override { return inner_.starting_points(); }
  [[nodiscard]] std::unique_ptr<Evaluator> evaluator() const override {
    return std::make_unique<Meter>(*this);
  }
  void derive(const Draw& draw, std::span<double> values) const override { inner_.derive(draw, values); }
  void draw_from_base(Random& random, std::span<double> point) const override {
    inner_.draw_from_base(random, point);
  }

 private:
  class Meter final : public Evaluator {
   public:
    explicit Meter(const Metered& owner) : owner_(owner), inner_(owner.inner_.evaluator()) {}

    Density density(Values point) override {
      owner_.spend(1);
      return inner_->density(point);
    }
    /// It takes about as long as three densities.
    Density gradient(Values point, std::span<double> derivatives) override {
      owner_.spend(3);
      return inner_->gradient(point, derivatives);
    }
    void outputs(Values point, std::span<double> parameters, std::span<double> states) override {
      inner_->outputs(point, parameters, states);
    }
    double propose(Random& random, std::span<double> point) override {
      return inner_->propose(random, point);
    }

   private:
    const Metered& owner_;
    std::unique_ptr<Evaluator> inner_;
  };

  void spend(std::int64_t evaluations) const {
    if (left_.fetch_sub(evaluations, std::memory_order_relaxed) < evaluations) halt_.request_stop();
  }

  const Target& inner_;
  mutable std::atomic<std::int64_t> left_;
  mutable std::stop_source halt_;
};

}  // namespace rookery
