#pragma once

#include "pages/cost_matrix_view.hpp"
#include "pages/page.hpp"

namespace rookery::ui {

/// Compares the options: the status first, then their consequences, and the one that best meets the
/// objectives.
class DecidePage : public Page {
 public:
  DecidePage(Document& document, Fitter& fitter);
  void reveal(const Problem& problem) override;

 protected:
  void refresh() override;

 private:
  [[nodiscard]] const Assessment& assessment() const { return *document().focused_assessment(); }
  [[nodiscard]] const Assessment& whole() const { return *document().focused_whole(); }
  [[nodiscard]] const Results& results() const { return document().results(); }
  void add_options_tab();
  void add_detail_tabs();
  /// A tab with one table. `refresh` says its sentence and returns the table.
  void add_table_tab(const QString& title, std::string_view help, const std::function<ResultTable()>& refresh,
                     std::function<bool()> condition = {});

  Tabs* tabs_;
  Form* objectives_;
  CostMatrixView* cost_matrix_;
};

}  // namespace rookery::ui
