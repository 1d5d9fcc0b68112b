#pragma once

#include "families/recruitment/stock.hpp"

namespace rookery::recruitment {

/// The states are the first stock's sizes at each time, and then what a Gaussian process draws for each
/// stock. Results are for the first stock, and any others inform it.
class CurveModel final : public Model, private Dynamics {
 public:
  CurveModel(const StockRecruitSpec& spec, const CurveForm& form, std::vector<Pairs> stocks,
             ParameterTable table, const Dataset& data);

  [[nodiscard]] const CurveForm& form() const { return form_; }
  [[nodiscard]] const Pairs& pairs() const { return stocks_.front().pairs(); }
  [[nodiscard]] DrawnCurve curve(const Draw& draw) const;
  /// f at each pair that is fitted.
  [[nodiscard]] std::vector<double> fitted(const Draw& draw) const;
  /// For a free process: Pr(f ≤ 0 and f′ > 0) at each x, given the parameters and, if wanted, the data.
  [[nodiscard]] std::vector<double> allee_chances(Values parameters, Values xs, bool given_data = true) const;

  [[nodiscard]] std::unique_ptr<Evaluator> evaluator() const override;
  [[nodiscard]] bool has_latent_states() const override { return !form_.is_parametric(); }
  [[nodiscard]] const Dynamics* dynamics() const override { return pairs().are_counts ? this : nullptr; }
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

  /// A stock's part of the states.
  template <class T>
  [[nodiscard]] std::span<T> drawn_in(std::span<T> states, std::size_t stock) const {
    std::size_t first = pairs().sizes.size();
    for (std::size_t s = 0; s < stock; ++s) first += stocks_[s].drawn_size();
    return states.subspan(first, stocks_[stock].drawn_size());
  }
  /// Calls `visit(stock, pair, the mean of its y given the pairs before, the SD)` for each pair that is
  /// fitted.
  void for_each_pair(const Draw& draw, const auto& visit) const;
  /// The density of a count is that of y, times dy / d count.
  [[nodiscard]] double log_jacobian(const Pair& pair) const {
    return pairs().are_counts ? -log(pair.recorded + pair.harvest) : 0;
  }

  const CurveForm& form_;
  std::vector<Stock> stocks_;
  std::string spawner_column_;
  double log_jacobian_ = 0;
};

}  // namespace rookery::recruitment
