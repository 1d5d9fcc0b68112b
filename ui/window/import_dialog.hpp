#pragma once

#include <QDialog>

#include "plots/plot_view.hpp"
#include "table/import.hpp"
#include "widgets/form.hpp"
#include "widgets/result_view.hpp"

namespace rookery::ui {

/// Shows what was understood of a table, and lets each guess be changed.
class ImportDialog : public QDialog {
 public:
  using Reader = std::function<Import(const ReadOptions&, const Roles&)>;
  using Receiver = std::function<void(DataSpec data, Problems notes)>;

  /// `file` is the name to record in the project; empty for the clipboard.
  ImportDialog(QWidget* parent, std::string file, Reader reader, Receiver receiver);

 private:
  void add_reading_fields();
  template <class Value>
  Binding<std::optional<Value>> option(std::optional<Value> ReadOptions::*member);
  void add_population_field();
  void read_again();
  void refresh();

  std::string file_;
  Reader reader_;
  ReadOptions options_;
  Roles chosen_;
  Import import_;
  DataSpec data_;
  std::string failure_;

  Form* form_;
  Banner* verdict_;
  ResultView* preview_;
  PlotView* plot_;
  QListWidget* notes_;
  QPushButton* accept_;
};

}  // namespace rookery::ui
