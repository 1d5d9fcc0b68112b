#pragma once

#include <QDialog>

#include "widgets/form.hpp"

namespace rookery::ui {

/// Makes an integrated model from a template, and shows which class each table speaks of before it is added.
class TemplateDialog : public QDialog {
 public:
  TemplateDialog(QWidget* parent, Document& document);

 private:
  /// The project with the dialog's tables and its model, which the advice then uses.
  [[nodiscard]] Project with_model() const;
  void add_table(const Path& path);
  void refresh();

  Document& document_;
  Form* form_;
  std::string chosen_;
  std::vector<FurtherTable> tables_;
  std::string reading_;
};

}  // namespace rookery::ui
