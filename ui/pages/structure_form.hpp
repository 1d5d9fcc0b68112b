#pragma once

#include <QTabBar>

#include "widgets/form.hpp"

namespace rookery::ui {

/// The options of the model in focus: all but its parameters.
class StructureForm : public QWidget {
 public:
  explicit StructureForm(Document& document);

  void refresh();
  /// Brings to the front the fields of that place in the project.
  void turn_to(const std::string& place);

 private:
  /// The name and family, then a form for each family.
  std::vector<Form*> forms_;
  QTabBar* class_tabs_;
  std::vector<Form*> class_forms_;
};

}  // namespace rookery::ui
