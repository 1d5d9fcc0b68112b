#pragma once

#include "families/recruitment/drawn_curve.hpp"
#include "families/recruitment/gaussian_process.hpp"

namespace rookery::recruitment {

/// The states are the sizes at each time. A Gaussian process adds one drawn curve, at the pairs and on a
/// grid, and last the draw's chance of an Allee effect.
class CurveModel final : public Model, private Dynamics {
 public:
  CurveModel(const StockRecruitSpec& spec, const CurveForm& form, Pairs pairs, ParameterTable table,
             const Dataset& data);

  [[nodiscard]] const CurveForm& form() const { return form_; }
  [[nodiscard]] const Pairs& pairs() const { return pairs_; }
  [[nodiscard]] DrawnCurve curve(const Draw& draw) const;
  /// f at each pair that is fitted.
  [[nodiscard]] std::vector<double> fitted(const Draw& draw) const;
  /// For a free process: Pr(f ≤ 0 and f′ > 0) at each x, given the parameters and, if wanted, the data.
  [[nodiscard]] std::vector<double> allee_chances(Values parameters, Values xs, bool given_data = true) const;

  [[nodiscard]] std::unique_ptr<Evaluator> evaluator() const override;
  [[nodiscard]] bool has_latent_states() const override { return !form_.is_parametric(); }
  [[nodiscard]] const Dynamics* dynamics() const override { return pairs_.are_counts ? this : nullptr; }
  [[nodiscard]] ModelWords words() const override;
  [[nodiscard]] bool is_recoverable(const std::string& name) const override;
  [[nodiscard]] std::vector<Derived> derived() const override;

  void derive(const Draw& draw, std::span<double> derived) const override;
  void log_likelihoods(const Draw& draw, std::span<double> pointwise) const override;
  void predict(const Draw& draw, Random& random, std::span<Prediction> predictions) const override;
  void simulate_states(Values parameters, Random& random, std::span<double> states) const override;
  void expected_counts(const Draw& draw, std::span<double> counts) const override;
  void simulate_data(Values parameters, std::span<double> states, Random& random,
                     DataSheet& sheet) const override;
  [[nodiscard]] std::vector<Production> productions(const Draw& draw) const override;

 private:
  [[nodiscard]] std::unique_ptr<Simulator> simulator(const Draw& draw,
                                                     const SimulatorOptions& options) const override;
  [[nodiscard]] std::vector<Lever> levers() const override;
  template <class T>
  friend class CurvePass;
  friend class CurveSimulator;

  template <class T>
  [[nodiscard]] CurveValues<T> values_in(std::span<const T> values) const;
  [[nodiscard]] CurveValues<double> values_of(Values parameters) const;
  template <class T>
  [[nodiscard]] T mean_at(const CurveValues<T>& values, const Pair& pair) const {
    return mean_curve(form_, values, pair.x, pair.log_x, pair.log_x + log_largest_);
  }
  [[nodiscard]] GaussianProcess process_at(const CurveValues<double>& values, bool given_data) const;
  void write_states(const CurveValues<double>& values, const GaussianProcess& process, Random& random,
                    std::span<double> states) const;
  /// The density of a count is that of y, times dy / d count.
  [[nodiscard]] double log_jacobian(const Pair& pair) const {
    return pairs_.are_counts ? -log(pair.recorded + pair.harvest) : 0;
  }

  const CurveForm& form_;
  Pairs pairs_;
  CurveValues<Slot> slots_;
  std::string spawner_column_;
  double log_largest_;
  double log_jacobian_ = 0;
  /// Of the pairs, then of the grid.
  std::vector<double> places_;
};

}  // namespace rookery::recruitment
