#pragma once

#include <QDialog>
#include <QTableWidget>

#include "project/model_spec.hpp"

namespace rookery::ui {

/// Who competes with whom, as a grid of ticks for neighbours or of numbers for a matrix.
class CompetitionDialog : public QDialog {
 public:
  enum class Kind { neighbours, matrix };

  /// `weights` has a row and a column for each of `populations`.
  CompetitionDialog(QWidget* parent, Kind kind, std::vector<std::string> populations,
                    std::vector<std::vector<double>> weights,
                    const std::function<void(const Competition&)>& apply);

 private:
  void take(QTableWidgetItem& item);
  void show_cell(std::size_t row, std::size_t column);
  [[nodiscard]] Competition competition() const;

  Kind kind_;
  std::vector<std::string> populations_;
  std::vector<std::vector<double>> weights_;
  QTableWidget* grid_;
};

}  // namespace rookery::ui
