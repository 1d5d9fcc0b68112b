#pragma once

#include "families/structured/design.hpp"
#include "families/structured/life_table.hpp"

namespace rookery::structured {

/// A stage or age model. Its states are the totals; `StateLayout` says what a draw holds after them.
class StructuredModel final : public Model {
 public:
  /// A count that sees some of the classes that process error strikes.
  struct InformativeCount {
    std::size_t source;
    const abundance::Count* count;
    Selection struck;
  };

  StructuredModel(FamilySpec options, Design design, ParameterTable table);

  [[nodiscard]] const Design& design() const { return design_; }
  [[nodiscard]] const std::vector<InformativeCount>& informative_counts(std::size_t step) const { return informative_counts_[step]; }
  /// The latest step at which an attempted start had more removed than there were.
  [[nodiscard]] std::optional<std::size_t> collapse() const { return collapse_; }
  [[nodiscard]] LifeTable life_table(const Draw& draw) const;
  /// A row for each time, and a column for each class.
  [[nodiscard]] Matrix numbers(const Draw& draw) const;
  /// For each time: the rate that an influence acts on, in the first of its classes.
  [[nodiscard]] std::vector<double> influenced_rates(const Draw& draw, std::size_t influence) const;

  [[nodiscard]] Coordinates coordinates() const override { return coordinates_; }
  [[nodiscard]] std::unique_ptr<Evaluator> evaluator() const override;
  [[nodiscard]] const Matrix& starting_points() const override { return starts_; }
  [[nodiscard]] std::vector<Hierarchy> hierarchies() const override;
  [[nodiscard]] const ParameterTable& parameters() const override { return table_; }
  [[nodiscard]] const FamilySpec& options() const override { return options_; }
  [[nodiscard]] bool has_classes() const override { return true; }
  [[nodiscard]] bool has_uncounted_classes() const override {
    return design_.main_counts() != nullptr && design_.main_counts()->classes.size() < design_.classes.size();
  }
  [[nodiscard]] std::vector<Derived> derived() const override;

  void derive(const Draw& draw, std::span<double> derived) const override;
  void log_likelihoods(const Draw& draw, std::span<double> pointwise) const override;
  void predict(const Draw& draw, Random& random, std::span<Prediction> predictions) const override;
  void simulate_states(Values parameters, Random& random, std::span<double> states) const override;
  void expected_counts(const Draw& draw, std::span<double> counts) const override;
  void project(const Draw& draw, const Scenario& scenario, bool demographic, Random& random,
               ProjectedPath projected) const override;
  [[nodiscard]] std::vector<Production> productions(const Draw& draw) const override;
  [[nodiscard]] std::vector<Catastrophe> catastrophes(const Draw& draw) const override;

 private:
  struct Replay;

  void find_informative_counts();
  [[nodiscard]] Values further_states(const Draw& draw) const { return draw.states.subspan(design_.steps()); }
  [[nodiscard]] Regimes<double> regimes_at(const Draw& draw) const;
  [[nodiscard]] Values last_numbers(const Draw& draw) const {
    return further_states(draw).subspan(design_.layout.last_numbers, design_.classes.size());
  }

  FamilySpec options_;
  Design design_;
  ParameterTable table_;
  Coordinates coordinates_;
  std::vector<std::vector<InformativeCount>> informative_counts_;
  Matrix starts_;
  std::optional<std::size_t> collapse_;
};

}  // namespace rookery::structured
