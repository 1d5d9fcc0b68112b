#pragma once

#include "pages/page.hpp"

namespace rookery::ui {

class ProjectPage : public Page {
 public:
  ProjectPage(Document& document, Fitter& fitter);

 protected:
  void refresh() override;

 private:
  [[nodiscard]] const Assessment& assessment() const { return *document().focused_assessment(); }
  [[nodiscard]] const Projection& projection() const {
    return assessment().scenarios[scenario_of(assessment())].projection;
  }
  void add_tabs();
  [[nodiscard]] QWidget* question_box();
  void answer();
  void export_paths();

  Tabs* tabs_;
  Form* form_;
  ChoiceField* comparison_ = nullptr;
  TextField* size_ = nullptr;
  TextField* years_ = nullptr;
  QLabel* answer_ = nullptr;
  bool conditional_ = false;
};

}  // namespace rookery::ui
