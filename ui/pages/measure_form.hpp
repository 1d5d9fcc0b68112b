#pragma once

#include "widgets/form.hpp"

namespace rookery::ui {

/// The measures of the scenario in focus, and the search that tunes one of its numbers. The project must have
/// a scenario while it is shown.
class MeasureForm : public Form {
 public:
  explicit MeasureForm(Document& document);

 private:
  [[nodiscard]] std::size_t scenario_index() const;
  [[nodiscard]] const Scenario& scenario() const {
    return document_.project().projection.value().scenarios[scenario_index()];
  }
  [[nodiscard]] std::size_t shown() const {
    return std::min(document_.focus().measure, scenario().measures.size() - 1);
  }
  /// Null unless the measure that is shown is of that kind.
  template <class Kind>
  [[nodiscard]] const Kind* shown_as() const {
    return scenario().measures.empty() ? nullptr : std::get_if<Kind>(&scenario().measures[shown()].what);
  }
  /// The rows added from now on are for that kind, and then only while `condition` holds.
  template <class Kind>
  void only_for(const std::function<bool(const Kind&)>& condition = {});
  template <class Kind, class Value>
  auto field(Value Kind::*member);
  template <class Kind>
  void edit_as(const std::function<void(Kind&)>& change);
  void edit(const QString& description, const std::function<void(Scenario&)>& change,
            const QString& merge_key = {});

  /// What all the project's models have.
  [[nodiscard]] Cells changeable() const;
  [[nodiscard]] Cells covariates() const;
  [[nodiscard]] Cells populations() const;
  /// The kinds that can apply to them, each as it is when it is added.
  [[nodiscard]] std::vector<std::pair<Option, Measure>> new_measures() const;

  void add_list();
  void add_movements();
  void add_change();
  void add_covariate();
  void add_rule();
  void add_rule_shares();
  void add_scope();
  void add_tuning();

  Document& document_;
};

}  // namespace rookery::ui
