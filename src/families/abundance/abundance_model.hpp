#pragma once

#include "families/abundance/simulator.hpp"
#include "families/abundance/joint_density.hpp"

namespace rookery::abundance {

class AbundanceModel final : public Model {
 public:
  AbundanceModel(AbundanceSpec spec, Community community, ParameterTable table);

  [[nodiscard]] const Community& community() const { return joint_.community(); }
  /// The marginal, whether or not it is the quicker way.
  [[nodiscard]] std::shared_ptr<const Target> filtered(std::size_t effort) const;
  [[nodiscard]] std::optional<JointDensity::Collapse> collapse() const { return starts_.collapse; }

  [[nodiscard]] Coordinates coordinates() const override { return joint_.coordinates(); }
  [[nodiscard]] std::unique_ptr<Evaluator> evaluator() const override {
    return joint_.evaluator(starting_points().row(0));
  }
  [[nodiscard]] std::shared_ptr<const Target> marginal(std::size_t effort) const override;
  [[nodiscard]] const Matrix& starting_points() const override { return starts_.points; }
  [[nodiscard]] const ParameterTable& parameters() const override { return joint_.table(); }
  [[nodiscard]] const FamilySpec& options() const override { return options_; }

  void log_likelihoods(const Draw& draw, std::span<double> pointwise) const override;
  void predict(const Draw& draw, Random& random, std::span<Prediction> predictions) const override;
  void simulate_states(Values parameters, Random& random, std::span<double> states) const override;
  void expected_counts(const Draw& draw, std::span<double> counts) const override;
  void project(const Draw& draw, const Scenario& scenario, bool demographic, Random& random,
               ProjectedPath projected) const override;
  [[nodiscard]] std::vector<Production> productions(const Draw& draw) const override;
  [[nodiscard]] std::vector<Catastrophe> catastrophes(const Draw& draw) const override;

 private:
  [[nodiscard]] Outlook outlook_at(Values reported, Part only = {}) const {
    return {community(), populations(), parameters().expanded(reported), only};
  }
  /// Calls `visit(index, dynamics, count, location)` for each scored count.
  void for_each_count(const Outlook& outlook, const Draw& draw, const auto& visit) const;

  FamilySpec options_;
  JointDensity joint_;
  JointDensity::Starts starts_;
};

}  // namespace rookery::abundance
