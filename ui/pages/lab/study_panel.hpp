#pragma once

#include <QProgressBar>

#include "pages/lab/recipe_form.hpp"
#include "plots/plot_view.hpp"
#include "studies/lab/study_run.hpp"
#include "widgets/result_view.hpp"

namespace rookery::ui {

/// Chooses a study, runs it on every core, and shows its tables.
class StudyPanel : public QWidget {
 public:
  /// `on_change` should lead to a `refresh`.
  StudyPanel(Document& document, const RecipeForm& recipe, std::function<void()> on_change);

  [[nodiscard]] bool uses_recipe() const { return kind_ == own_kind; }
  void refresh();

 private:
  static constexpr std::string_view own_kind = "own";
  static constexpr std::string_view years_kind = "years";
  static constexpr std::string_view file_kind = "file";

  void add_fields();
  /// Throws InputError.
  [[nodiscard]] Study chosen_study() const;
  void start(const std::shared_ptr<StudyPlan>& plan, const Path& folder);
  void show_summary();

  Document& document_;
  const RecipeForm& recipe_;
  std::function<void()> on_change_;
  /// One of the above, or the name of an example.
  std::string kind_{years_kind};
  std::optional<Study> opened_;
  std::optional<std::uint64_t> replicates_;
  std::shared_ptr<const StudySummary> summary_;
  std::string shown_table_;
  std::string state_;
  Tone tone_ = Tone::plain;

  Form* form_;
  Banner* sentence_;
  QProgressBar* progress_;
  PlotView* plot_;
  ResultView* table_;
  Background worker_;
};

}  // namespace rookery::ui
