#pragma once

#include <QDialog>
#include <QTableWidget>

#include "document/document.hpp"
#include "pages/classes/life_cycle_view.hpp"
#include "widgets/basics.hpp"

namespace rookery::ui {

/// Edits the classes and rates of the model in focus, beside the projection matrix that they make.
class MatrixDialog : public QDialog {
 public:
  MatrixDialog(QWidget* parent, Document& document);

 private:
  void refresh();
  void show_rates(const ClassRates& rates);
  void show_matrix(const ClassRates& rates);
  void take(const QTableWidgetItem& item);
  /// Returns false for text that means nothing.
  bool set_rate(Project& project, Rate rate, std::size_t index, const QString& text) const;

  Document& document_;
  QTableWidget* rates_;
  QTableWidget* matrix_;
  LifeCycleView* drawing_;
  Banner* fault_;
};

}  // namespace rookery::ui
