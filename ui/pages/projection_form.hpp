#pragma once

#include "document/document.hpp"
#include "widgets/form.hpp"
#include "widgets/item_list.hpp"

namespace rookery::ui {

/// How far to project, and under which harvest scenarios.
class ProjectionForm : public Form {
 public:
  explicit ProjectionForm(Document& document);

 private:
  [[nodiscard]] Document& document() const { return document_; }
  [[nodiscard]] std::size_t edited_scenario() const;
  void add_settings();
  void add_scenarios();
  [[nodiscard]] ItemList::Actions scenario_actions();

  Document& document_;
};

}  // namespace rookery::ui
