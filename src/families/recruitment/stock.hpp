#pragma once

#include "families/recruitment/drawn_curve.hpp"
#include "families/recruitment/gaussian_process.hpp"

namespace rookery::recruitment {

std::string covariate_parameter(const std::string& column);

/// One stock's pairs, and how they follow from the values of a model's parameters.
class Stock {
 public:
  Stock(const StockRecruitSpec& spec, const CurveForm& form, Pairs pairs, const ParameterTable& table,
        const Dataset& data);

  [[nodiscard]] const Pairs& pairs() const { return pairs_; }
  [[nodiscard]] const CurveValues<Slot>& curve_slots() const { return slots_; }
  /// In the Gaussian process: those of the pairs, then of the grid.
  [[nodiscard]] Values places() const { return places_; }
  /// A Gaussian process keeps one drawn curve at the places, and last the chance of an Allee effect.
  [[nodiscard]] std::size_t drawn_size() const { return form_.is_parametric() ? 0 : places_.size() + 1; }

  template <class T>
  [[nodiscard]] CurveValues<T> curve_in(std::span<const T> values) const {
    const auto at = [&](Slot slot, double absent) { return slot ? values[*slot] : T(absent); };
    return {at(slots_.ln_alpha, 0), at(slots_.beta, 0), at(slots_.gamma, 1), at(slots_.sigma, 1),
            at(slots_.phi, 1),      at(slots_.tau2, 0), at(slots_.theta, 1), at(slots_.rho, 0)};
  }

  /// y less the mean curve and the covariates' effects, for each pair that is fitted.
  template <class T>
  void write_residuals(std::span<const T> values, std::span<T> residuals) const {
    const CurveValues<T> curve = curve_in(values);
    for (std::size_t i = 0; i < residuals.size(); ++i) {
      const Pair& pair = pairs_.all[i];
      residuals[i] = pair.y - mean_curve(form_, curve, pair.x, pair.log_x, pair.log_x + log_largest_);
      for (std::size_t c = 0; c < effects_.size(); ++c)
        residuals[i] += -pair.covariates[c] * values[effects_[c]];
    }
  }

  /// Between the errors of that pair and the one before.
  template <class T>
  [[nodiscard]] static T correlation_at(const Pair& pair, const T& rho) {
    T correlation = pair.gap > 0 ? rho : T(0);
    for (std::size_t step = 1; step < pair.gap; ++step) correlation = correlation * rho;
    return correlation;
  }

  /// What the residuals leave when a drawn process is taken off too.
  [[nodiscard]] std::vector<double> errors(Values values, Values drawn) const;
  [[nodiscard]] GaussianProcess process_at(Values values, bool given_data) const;
  /// Pr(f ≤ 0 and f′ > 0) at x.
  [[nodiscard]] double allee_chance(Values values, const GaussianProcess& process, double x) const;
  void write_drawn(Values values, const GaussianProcess& process, Random& random,
                   std::span<double> drawn) const;

 private:
  const CurveForm& form_;
  Pairs pairs_;
  CurveValues<Slot> slots_;
  std::vector<std::size_t> effects_;
  double log_largest_;
  std::vector<double> places_;
};

}  // namespace rookery::recruitment
