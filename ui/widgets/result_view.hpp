#pragma once

#include <QTableView>

#include "table/result_table.hpp"
#include "widgets/basics.hpp"

namespace rookery::ui {

struct Highlight {
  Tone tone = Tone::plain;
  /// From 0, for none, to 1.
  double strength = 0;
  bool bold = false;
};

using Highlighter = std::function<Highlight(std::size_t row, std::size_t column)>;

/// A result table that copies, and exports as CSV.
class ResultView : public QWidget {
 public:
  ResultView(const QString& name, std::string_view help);

  /// The last column takes the spare width and wraps if it holds text.
  void show_table(ResultTable table, const Highlighter& highlighter = {});
  [[nodiscard]] const ResultTable& table() const;
  /// Makes it as tall as its rows, up to that many.
  void fit_height(int most_rows) { most_rows_ = most_rows; }
  void set_row_height(int pixels);

 protected:
  void resizeEvent(QResizeEvent* event) override;
  bool eventFilter(QObject* watched, QEvent* event) override;

 private:
  class TableModel;

  void lay_out();
  /// The selected rows or, with none selected, all; with every digit, for a spreadsheet.
  void copy() const;
  void export_csv();

  TableModel* model_;
  QTableView* view_;
  int most_rows_ = 0;
};

}  // namespace rookery::ui
