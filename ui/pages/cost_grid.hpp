#pragma once

#include <QTableWidget>

#include "document/document.hpp"

namespace rookery::ui {

/// The decision's states across and its actions down, with names, trend limits and costs all edited in place.
class CostGrid : public QTableWidget {
 public:
  explicit CostGrid(Document& document);

  void refresh();
  void add_state();
  void add_action();
  /// That of the current cell, or else the last.
  void remove_state();
  void remove_action();
  /// Makes the cell that a problem is about the current one.
  void reveal(const Problem& problem);

 private:
  void edit_decision(const QString& description, const std::function<void(DecisionSettings&)>& change);
  void take(const QTableWidgetItem& item);

  Document& document_;
};

}  // namespace rookery::ui
