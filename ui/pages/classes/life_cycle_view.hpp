#pragma once

#include <QWidget>

#include "pages/classes/class_rates.hpp"

namespace rookery::ui {

/// The classes as circles, with arrows for moving on, staying and breeding.
class LifeCycleView : public QWidget {
 public:
  LifeCycleView();
  /// The model must have sound classes.
  void show_model(const ModelSpec& model);

 protected:
  void paintEvent(QPaintEvent* event) override;

 private:
  std::optional<ClassRates> rates_;
};

}  // namespace rookery::ui
