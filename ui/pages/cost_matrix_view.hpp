#pragma once

#include "pages/cost_grid.hpp"
#include "plots/plot_view.hpp"
#include "widgets/form.hpp"
#include "widgets/result_view.hpp"

namespace rookery::ui {

/// Ward's (2006) decision about a trend, from a matrix of what each mistake would cost.
class CostMatrixView : public QWidget {
 public:
  /// `refresh_page` should lead to a `refresh`.
  CostMatrixView(Document& document, const std::function<void()>& refresh_page);

  /// The costs, for the side of the page.
  [[nodiscard]] Form* form() const { return form_; }
  /// Returns what to say of the decision under that scenario. `assessment` must have been projected.
  std::string refresh(const Assessment& assessment, std::size_t scenario);
  void reveal(const Problem& problem) { costs_->reveal(problem); }

 private:
  [[nodiscard]] const DecisionSettings& settings() const { return document_.project().decision.value(); }
  void add_settings();

  Document& document_;
  ResultView* table_;
  ChoiceField* detail_;
  PlotView* plot_;
  ResultView* details_;
  CostGrid* costs_;
  Form* form_;
  std::string shown_ = "chances";
  std::string robustness_;
};

}  // namespace rookery::ui
