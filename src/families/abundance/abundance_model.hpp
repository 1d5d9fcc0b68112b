#pragma once

#include "families/abundance/layout.hpp"
#include "model/latent/filter_program.hpp"

namespace rookery::abundance {

/// The step that a population could not get past, and then that population.
using Collapse = std::optional<std::pair<std::size_t, std::size_t>>;

class AbundanceModel final : public Model, private Dynamics {
 public:
  AbundanceModel(AbundanceSpec spec, Layout layout, ParameterTable table);

  [[nodiscard]] const Layout& layout() const { return layout_; }
  /// The latest among the starts that were tried.
  [[nodiscard]] Collapse collapse() const { return collapse_; }
  /// The pseudo-marginal target, whether or not it is the quicker way.
  [[nodiscard]] std::shared_ptr<const Target> filtered(std::size_t particles) const;
  /// At the last time. They follow the sizes among the states, if the model has any.
  [[nodiscard]] Anomalies<double> anomalies_of(Values states, std::size_t population) const;
  void set_anomalies(std::span<double> states, std::size_t population,
                     const Anomalies<double>& anomalies) const;

  [[nodiscard]] bool has_latent_states() const override {
    return layout_.kalman || Model::has_latent_states();
  }
  [[nodiscard]] std::vector<Derived> derived() const override;
  void derive(const Draw& draw, std::span<double> values) const override;
  [[nodiscard]] bool is_recoverable(const std::string& name) const override;
  [[nodiscard]] std::unique_ptr<Evaluator> evaluator() const override;
  [[nodiscard]] std::shared_ptr<const Target> pseudo_marginal(std::size_t particles) const override;
  [[nodiscard]] const Dynamics* dynamics() const override { return this; }
  [[nodiscard]] ModelWords words() const override;
  void log_likelihoods(const Draw& draw, std::span<double> pointwise) const override;
  void predict(const Draw& draw, Random& random, std::span<Prediction> predictions) const override;
  void simulate_states(Values parameters, Random& random, std::span<double> states) const override;
  void simulate_data(Values parameters, std::span<double> states, Random& random,
                     DataSheet& sheet) const override;
  void expected_counts(const Draw& draw, std::span<double> counts) const override;
  [[nodiscard]] std::vector<Production> productions(const Draw& draw) const override;
  [[nodiscard]] std::vector<Catastrophe> catastrophes(const Draw& draw) const override;

 private:
  [[nodiscard]] std::unique_ptr<Simulator> simulator(const Draw& draw,
                                                     const SimulatorOptions& options) const override;
  [[nodiscard]] std::vector<Lever> levers() const override;
  [[nodiscard]] std::vector<RecordedCovariate> covariates() const override;
  /// Sets the coordinates and the starts.
  void set_up_density();
  void set_up_kalman_filter();
  [[nodiscard]] std::unique_ptr<Evaluator> kalman_evaluator() const;
  /// Goes through the times of the data from the first states, and returns each state's expected value.
  /// `state_at(index among the states, expected value, its noise or null)` says what that state is.
  std::vector<double> follow(Process<double>& process, const auto& state_at) const;
  /// Calls `visit(index, count, location, its spread, the process noise if that scores it)` for each scored
  /// count.
  void for_each_count(const Draw& draw, const auto& visit) const;

  /// How many SDs each belief about the depletion lies above the draw.
  [[nodiscard]] std::vector<double> depletion_scores(const Draw& draw) const;

  Layout layout_;
  Collapse collapse_;
  /// Among the states; nothing if the model has none.
  std::optional<std::size_t> first_anomaly_;
  /// One for each population, recorded at their first use.
  mutable std::vector<FilterProgram> filter_programs_;
  mutable std::once_flag has_filter_programs_;
};

}  // namespace rookery::abundance
