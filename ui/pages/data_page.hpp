#pragma once

#include "pages/data_grid.hpp"
#include "pages/page.hpp"
#include "plots/plot_view.hpp"

namespace rookery::ui {

class DataPage : public Page {
 public:
  /// `decide` fits everything and turns to the decision.
  DataPage(Document& document, Fitter& fitter, const std::function<void()>& decide);
  void reveal(const Problem& problem) override;

 protected:
  void refresh() override;

 private:
  void add_doubt_fields();
  void add_filter_fields();
  [[nodiscard]] std::string filter_column() const;
  void export_table();

  DataGrid* grid_;
  PlotView* plot_;
  Form* form_;
  QPushButton* decide_;
  std::string chosen_filter_;
};

}  // namespace rookery::ui
