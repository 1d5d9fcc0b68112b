#pragma once

#include <QTableView>

#include "document/document.hpp"

namespace rookery::ui {

/// The project's table as a spreadsheet. The first column ticks the rows that are used.
class DataGrid : public QTableView {
 public:
  explicit DataGrid(Document& document);

  void refresh();
  void go_to(CellPosition cell);
  void add_row();
  void add_column();
  void remove_selected_rows();

 protected:
  void keyPressEvent(QKeyEvent* event) override;

 private:
  class GridModel;

  void copy() const;
  void paste(std::optional<DecimalMark> mark);
  void clear_selected();
  void rename(int section);

  Document& document_;
  GridModel* model_;
};

}  // namespace rookery::ui
