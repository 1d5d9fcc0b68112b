#pragma once

#include "pages/lab/study_panel.hpp"
#include "pages/page.hpp"

namespace rookery::ui {

/// Makes data whose truth is known, reveals that truth over a fit, and runs studies of many such data sets.
class LabPage : public Page {
 public:
  LabPage(Document& document, Fitter& fitter, std::function<void(Project)> open_exercise);

 protected:
  void refresh() override;

 private:
  void add_making_tab();
  void add_revealing_tab();
  /// Null unless it is that of the open project's counts.
  [[nodiscard]] const Truth* truth() const;

  std::function<void(Project)> open_exercise_;
  std::optional<Simulation> made_;
  /// The project that `made_` came from.
  Project source_;
  std::optional<Truth> truth_;
  Tabs* tabs_;
  RecipeForm* recipe_;
  StudyPanel* study_;
  QWidget* side_;
};

}  // namespace rookery::ui
