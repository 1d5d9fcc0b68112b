#pragma once

#include "families/site_trend/damping.hpp"
#include "families/site_trend/site_parameters.hpp"
#include "families/site_trend/year_effects.hpp"

namespace rookery::site_trend {

/// Ver Hoef and Frost's (2003) trends from counts at many sites. A state is exp(level): the count expected
/// with every covariate at its centre. After the states, a draw holds what projections start from, if
/// there are year effects or damping, and last each site's chi-squared discrepancy.
class SiteModel final : public Model, private Dynamics {
 public:
  SiteModel(SiteTrendSpec spec, Visits visits, ParameterTable table, const Dataset& data);

  [[nodiscard]] const Visits& visits() const { return visits_; }
  [[nodiscard]] const std::vector<SiteSlots>& slots() const { return slots_; }
  [[nodiscard]] const SiteTrendSpec& spec() const { return std::get<SiteTrendSpec>(options()); }
  [[nodiscard]] const YearEffects& years() const { return years_; }
  [[nodiscard]] bool has_year_effects() const { return years_.size() > 0; }
  template <class T>
  [[nodiscard]] YearSpreads<T> year_spreads(std::span<const T> values) const {
    return {SiteSlots::at(values, sigma_passing_), SiteSlots::at(values, sigma_lasting_)};
  }
  /// Each site's `SiteProcess::overall_slope`.
  [[nodiscard]] std::vector<double> site_slopes(Values values) const;

  void write_projection_start(Values values, Values amplitudes, std::span<double> states) const;
  /// These two read it back. The second needs damping.
  [[nodiscard]] YearsSoFar years_so_far(const Draw& draw) const;
  [[nodiscard]] GroupTrend trend_of_group(const Draw& draw, std::size_t group) const;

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
  [[nodiscard]] std::size_t projection_start_size() const;
  /// Sets the coordinates and the starts.
  void set_up_density();
  /// Calls `visit(index, mean of ln λ, sigma_count)` for each count.
  void for_each_count(const Draw& draw, const auto& visit) const;

  Visits visits_;
  std::vector<SiteSlots> slots_;
  YearEffects years_;
  Slot sigma_passing_, sigma_lasting_;
};

}  // namespace rookery::site_trend
