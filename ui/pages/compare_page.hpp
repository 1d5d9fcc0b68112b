#pragma once

#include "pages/page.hpp"
#include "plots/plot_view.hpp"

namespace rookery::ui {

class ComparePage : public Page {
 public:
  ComparePage(Document& document, Fitter& fitter);
  void reveal(const Problem& problem) override;

 protected:
  void refresh() override;

 private:
  void add_tables();
  void add_advice_weights();
  void add_balance();
  /// A field for each model; more are added when the project has more models than ever before.
  void add_weight_field(std::size_t model);

  PlotView* plot_;
  Tabs* tabs_;
  Form* weights_;
  Form* notes_;
  std::vector<TextField*> weight_fields_;
};

}  // namespace rookery::ui
