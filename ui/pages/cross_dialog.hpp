#pragma once

#include <QDialog>
#include <QLabel>
#include <QPushButton>
#include <QTreeWidget>

#include "document/fitter.hpp"
#include "document/variants.hpp"

namespace rookery::ui {

/// Builds every combination of the ticked options on the model in focus, and fits them one after another.
class CrossDialog : public QDialog {
 public:
  CrossDialog(QWidget* parent, Document& document, Fitter& fitter);

 private:
  [[nodiscard]] std::vector<Dimension> chosen() const;
  void count_models();

  ModelSpec base_;
  std::vector<Dimension> dimensions_;
  QTreeWidget* tree_;
  QLabel* count_;
  QPushButton* add_;
  QPushButton* add_and_fit_;
};

}  // namespace rookery::ui
