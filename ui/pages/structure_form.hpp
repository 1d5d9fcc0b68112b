#pragma once

#include "widgets/form.hpp"

namespace rookery::ui {

/// The options of the model in focus: all but its parameters.
class StructureForm : public QWidget {
 public:
  explicit StructureForm(Document& document);

  void refresh();

 private:
  /// The name and family, then a form for each family.
  std::vector<Form*> forms_;
};

}  // namespace rookery::ui
