#pragma once

#include "families/structured/life_table.hpp"
#include "families/structured/likelihood.hpp"

namespace rookery::structured {

/// Fills a draw's states from a history that has been run.
void write_states(const Design& design, History<double>& history, const Likelihood<double>& likelihood,
                  Values hidden, std::span<double> states);

/// A stage or age model. Its states are the totals; `StateLayout` says what a draw holds after them.
class StructuredModel final : public Model, private Dynamics {
 public:
  StructuredModel(FamilySpec options, Design design, ParameterTable table);

  [[nodiscard]] const Design& design() const { return design_; }
  /// The latest step at which an attempted start had more removed than there were.
  [[nodiscard]] std::optional<std::size_t> collapse() const { return collapse_; }
  [[nodiscard]] LifeTable life_table(const Draw& draw) const;
  /// A row for each time, and a column for each class.
  [[nodiscard]] Matrix numbers(const Draw& draw) const;
  /// For each time: the rate that an influence acts on, in the first of its classes.
  [[nodiscard]] std::vector<double> influenced_rates(const Draw& draw, std::size_t influence) const;

  [[nodiscard]] std::unique_ptr<Evaluator> evaluator() const override;
  [[nodiscard]] std::vector<Hierarchy> hierarchies() const override;
  [[nodiscard]] const Dynamics* dynamics() const override { return this; }
  [[nodiscard]] ModelWords words() const override;
  [[nodiscard]] std::vector<Derived> derived() const override;

  void derive(const Draw& draw, std::span<double> derived) const override;
  void log_likelihoods(const Draw& draw, std::span<double> pointwise) const override;
  void predict(const Draw& draw, Random& random, std::span<Prediction> predictions) const override;
  void simulate_states(Values parameters, Random& random, std::span<double> states) const override;
  void expected_counts(const Draw& draw, std::span<double> counts) const override;
  /// Releases, sample sizes, broods and efforts are the design, and stay as they are.
  void simulate_data(Values parameters, std::span<double> states, Random& random,
                     DataSheet& sheet) const override;
  void class_history(const Draw& draw, ClassGroup group, Part part, std::span<double> sizes) const override;
  [[nodiscard]] std::vector<Production> productions(const Draw& draw) const override;
  [[nodiscard]] std::vector<Catastrophe> catastrophes(const Draw& draw) const override;

 private:
  [[nodiscard]] std::unique_ptr<Simulator> simulator(const Draw& draw,
                                                     const SimulatorOptions& options) const override;
  [[nodiscard]] std::vector<Lever> levers() const override;
  [[nodiscard]] std::vector<RecordedCovariate> covariates() const override;
  [[nodiscard]] bool has_trending_rates() const override;
  [[nodiscard]] ClassSet classes_named(const ClassNames& names, const std::string& place) const override {
    return design_.classes.select(names, place);
  }
  [[nodiscard]] std::span<const ClassHarvestRecord> class_harvests() const override {
    return design_.harvests;
  }
  /// Sets the coordinates and the starts.
  void set_up_density();
  [[nodiscard]] Values further_states(const Draw& draw) const { return draw.states.subspan(design_.steps()); }
  [[nodiscard]] Process<double> process_at(const Draw& draw) const;
  [[nodiscard]] Values last_numbers(const Draw& draw) const {
    return further_states(draw).subspan(design_.layout.last_numbers, design_.classes.size());
  }

  Design design_;
  std::optional<std::size_t> collapse_;
};

}  // namespace rookery::structured
