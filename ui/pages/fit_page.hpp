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
  void add_condition_fields();
  void add_allee_costs();
  /// What follows from the model or average in focus; null until it has been worked out.
  [[nodiscard]] const SubjectResults* subject() const;
  void add_buttons();
  void add_sampler_fields();
  void refresh_verdict();
  /// Live traces stand in for the results while a model that has no current fit is being fitted.
  [[nodiscard]] bool shows_live_traces() const;
  void export_draws(bool as_coda);

  Tabs* tabs_;
  PlotView* live_;
  Form* form_;
  QTimer live_timer_;
  std::vector<TextField*> condition_fields_;
};

}  // namespace rookery::ui
