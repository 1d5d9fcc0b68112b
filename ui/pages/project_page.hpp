#pragma once

#include "pages/page.hpp"
#include "widgets/item_list.hpp"

namespace rookery::ui {

class ProjectPage : public Page {
 public:
  ProjectPage(Document& document, Fitter& fitter);

 protected:
  void refresh() override;

 private:
  [[nodiscard]] const SubjectResults& subject() const { return *document().focused_subject(); }
  [[nodiscard]] const Projection& projection() const {
    return subject().scenarios[scenario_of(subject())].projection;
  }
  [[nodiscard]] std::size_t edited_scenario() const;
  void add_tabs();
  void add_settings();
  void add_scenarios();
  [[nodiscard]] ItemList::Actions scenario_actions();
  [[nodiscard]] QWidget* question_box();
  void answer();

  Tabs* tabs_;
  Form* form_;
  ChoiceField* comparison_ = nullptr;
  TextField* size_ = nullptr;
  TextField* years_ = nullptr;
  QLabel* answer_ = nullptr;
  bool conditional_ = false;
};

/// Gives the project the default projection and decision, as far as it lacks them.
void add_default_outlook(Document& document);

}  // namespace rookery::ui
