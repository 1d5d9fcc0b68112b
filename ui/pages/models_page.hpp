#pragma once

#include <QTableWidget>

#include "pages/page.hpp"
#include "pages/parameter_editor.hpp"
#include "pages/structure_form.hpp"
#include "plots/plot_view.hpp"
#include "widgets/item_list.hpp"

namespace rookery::ui {

class ModelsPage : public Page {
 public:
  ModelsPage(Document& document, Fitter& fitter);
  void reveal(const Problem& problem) override;

 protected:
  void refresh() override;

 private:
  [[nodiscard]] ItemList::Actions list_actions();
  void select_model(std::size_t model);
  void refresh_list();
  void refresh_parameters();
  void refresh_plots();

  ItemList* list_;
  StructureForm* structure_;
  QTableWidget* parameters_;
  ParameterEditor* editor_;
  PlotView* density_;
  PlotView* trajectories_;
  std::vector<ParameterPlace> places_;
  ParameterPlace place_;
};

}  // namespace rookery::ui
