#pragma once

#include "document/document.hpp"
#include "widgets/form.hpp"
#include "widgets/item_list.hpp"

namespace rookery::ui {

/// How far to project, and under which scenarios.
class ProjectionForm : public Form {
 public:
  explicit ProjectionForm(Document& document);

 private:
  [[nodiscard]] Document& document() const { return document_; }
  [[nodiscard]] std::size_t edited_scenario() const;
  [[nodiscard]] const Scenario& edited() const {
    return document_.project().projection.value().scenarios[edited_scenario()];
  }
  [[nodiscard]] bool has_scenario() const;
  /// Some model has a recent take.
  [[nodiscard]] bool is_harvested() const;
  void add_scenario(Scenario scenario);
  void add_usual_options();
  void add_settings();
  void add_scenarios();
  [[nodiscard]] ItemList::Actions scenario_actions();

  Document& document_;
};

}  // namespace rookery::ui
