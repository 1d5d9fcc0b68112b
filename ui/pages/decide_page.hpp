#pragma once

#include "pages/cost_grid.hpp"
#include "pages/page.hpp"
#include "widgets/result_view.hpp"

namespace rookery::ui {

class DecidePage : public Page {
 public:
  DecidePage(Document& document, Fitter& fitter);
  void reveal(const Problem& problem) override { costs_->reveal(problem); }

 protected:
  void refresh() override;

 private:
  [[nodiscard]] const Assessment& assessment() const { return *document().focused_assessment(); }
  [[nodiscard]] const DecisionSettings& settings() const { return document().project().decision.value(); }
  void add_tabs();
  void add_settings();

  ResultView* table_;
  Tabs* tabs_;
  CostGrid* costs_;
  Form* form_;
  std::string robustness_;
};

}  // namespace rookery::ui
