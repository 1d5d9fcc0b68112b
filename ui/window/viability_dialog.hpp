#pragma once

#include <QDialog>

#include "document/viability.hpp"
#include "widgets/form.hpp"

namespace rookery::ui {

/// Asks for a life cycle, its rates and today's numbers, and makes a project without data of them.
class ViabilityDialog : public QDialog {
 public:
  ViabilityDialog(QWidget* parent, const std::function<void(Project)>& open);

 private:
  void add_stage_row(QGridLayout& grid, std::size_t index);
  void add_settings();
  void set_stage_count(std::size_t count);
  void refresh();

  StatedLifeCycle stated_;
  Form* form_;
  Banner* fault_;
  QPushButton* create_ = nullptr;
  std::vector<std::function<void()>> refreshes_;
};

}  // namespace rookery::ui
