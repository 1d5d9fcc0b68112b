#pragma once

#include "pages/page.hpp"
#include "plots/plot_view.hpp"
#include "widgets/result_view.hpp"

namespace rookery::ui {

class FitPage : public Page {
 public:
  FitPage(Document& document, Fitter& fitter);

 protected:
  void refresh() override;

 private:
  [[nodiscard]] const ModelState& state() const { return document().models()[document().focus().model]; }
  void add_tabs();
  void add_findings();
  [[nodiscard]] const Assessment* assessment() const { return document().focused_model_results(); }
  void refresh_verdict();
  /// Live traces stand in for the results while a model that has no current fit is being fitted.
  [[nodiscard]] bool shows_live_traces() const;

  Tabs* tabs_;
  PlotView* live_;
  Form* form_;
  QTimer live_timer_;
};

}  // namespace rookery::ui
