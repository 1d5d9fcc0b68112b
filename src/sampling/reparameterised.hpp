#pragma once

#include "sampling/moves.hpp"

namespace rookery {

/// Another target's posterior, in coordinates that are easier to sample.
class Reparameterised : public Target {
 public:
  /// Between this target's coordinates and the inner one's. The first returns the log Jacobian.
  virtual double to_inner(std::span<double> point) const = 0;
  virtual void from_inner(std::span<double> point) const = 0;

  /// The inner target's jumps, in these coordinates. It must outlive them.
  [[nodiscard]] Jumps jumps_from(const Jumps& inner) const {
    return {inner.tries, [this, propose = inner.propose](Random& random, std::span<double> point) {
              const double before = to_inner(point);
              const double log_correction = propose(random, point);
              if (log_correction == impossible) return impossible;
              from_inner(point);
              std::vector<double> again(point.begin(), point.end());
              const double result = log_correction + before - to_inner(again);
              return std::isfinite(result) ? result : impossible;
            }};
  }

  [[nodiscard]] Coordinates coordinates() const override { return inner_.coordinates(); }
  [[nodiscard]] std::size_t parameter_count() const final { return inner_.parameter_count(); }
  [[nodiscard]] std::size_t state_count() const final { return inner_.state_count(); }
  [[nodiscard]] const Matrix& starting_points() const final { return starts_; }
  void draw_from_base(Random& random, std::span<double> point) const final {
    inner_.draw_from_base(random, point);
    from_inner(point);
  }

 protected:
  /// `inner` must outlive it.
  explicit Reparameterised(const Target& inner) : inner_(inner), starts_(inner.starting_points()) {}

  /// For when the coordinates have been settled.
  void convert_starts() {
    for (std::size_t i = 0; i < starts_.rows(); ++i) from_inner(starts_.row(i));
  }

  const Target& inner_;

 private:
  Matrix starts_;
};

}  // namespace rookery
