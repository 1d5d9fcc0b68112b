#pragma once

#include "families/site_trend/site_parameters.hpp"

namespace rookery::site_trend {

/// Ver Hoef and Frost's (2003) trends from counts at many sites. A state is exp(level): the count expected
/// with every covariate at its centre. After the states, a draw holds each site's chi-squared discrepancy.
class SiteModel final : public Model, private Dynamics {
 public:
  SiteModel(SiteTrendSpec spec, Visits visits, ParameterTable table, const Dataset& data);

  [[nodiscard]] const Visits& visits() const { return visits_; }
  [[nodiscard]] const std::vector<SiteSlots>& slots() const { return slots_; }
  /// Each site's mean of (count − λ)² / λ.
  [[nodiscard]] Values discrepancies(const Draw& draw) const { return draw.states.last(slots_.size()); }
  /// On the log count, of a covariate at that value in its own units, at the reference time.
  [[nodiscard]] double effect(Values values, std::size_t site, std::size_t covariate, double value) const;

  [[nodiscard]] std::unique_ptr<Evaluator> evaluator() const override;
  [[nodiscard]] const Dynamics* dynamics() const override { return this; }
  [[nodiscard]] std::vector<Derived> derived() const override;

  void derive(const Draw& draw, std::span<double> derived) const override;
  /// With each count's own overdispersion integrated out, so that no count is the only evidence of a state.
  void log_likelihoods(const Draw& draw, std::span<double> pointwise) const override;
  void predict(const Draw& draw, Random& random, std::span<Prediction> predictions) const override;
  void simulate_states(Values parameters, Random& random, std::span<double> states) const override;
  void expected_counts(const Draw& draw, std::span<double> counts) const override;
  void simulate_data(Values parameters, std::span<double> states, Random& random,
                     DataSheet& sheet) const override;

 private:
  [[nodiscard]] std::unique_ptr<Simulator> simulator(const Draw& draw,
                                                     const SimulatorOptions& options) const override;
  [[nodiscard]] std::vector<Lever> levers() const override;
  /// Sets the coordinates and the starts.
  void set_up_density();
  /// Calls `visit(index, mean of ln λ, sigma_count)` for each count.
  void for_each_count(const Draw& draw, const auto& visit) const;

  Visits visits_;
  std::vector<SiteSlots> slots_;
};

}  // namespace rookery::site_trend
