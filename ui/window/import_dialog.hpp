#pragma once

#include <QDialog>

#include "pages/data_fields.hpp"
#include "table/import.hpp"
#include "window/series_preview.hpp"

namespace rookery::ui {

/// Shows what was understood of a table, asks what the file leaves open, and lets each guess be changed.
class ImportDialog : public QDialog {
 public:
  using Reader = std::function<Import(const TableChoices&)>;
  using Receiver = std::function<void(DataSpec data, Problems notes)>;

  /// `file` is the name to record in the project; empty for the clipboard. A batch is offered only if there
  /// is a `batch_receiver`.
  ImportDialog(QWidget* parent, std::string file, Reader reader, Receiver receiver,
               Receiver batch_receiver = {});

 private:
  void add_count_step(const DataAccess& access);
  void add_series_step(const DataAccess& access);
  void add_reading_step(const DataAccess& access);
  /// Changing one that `reshapes` the table forgets the roles that were chosen, since its columns may now be
  /// others.
  template <class Value>
  Binding<std::optional<Value>> option(std::optional<Value> ReadOptions::*member, bool reshapes);
  void edit_data(const std::function<void(DataSpec&)>& change);
  void choose_species(const std::string& name);
  void start_batch(const Receiver& receiver);
  void read_again();
  void refresh();
  void show_verdict(const Dataset& dataset, const Problems& problems);
  void show_answers();

  std::string file_;
  Reader reader_;
  TableChoices choices_;
  std::optional<CountKind> count_kind_;
  Import import_;
  DataSpec data_;
  std::string failure_;
  /// It is remembered while the user has all the species in one model, and no column has the role.
  std::string species_column_;
  bool has_repeats_ = false;

  Form* form_;
  Banner* verdict_;
  QWidget* answers_;
  SeriesPreview* preview_;
  QListWidget* notes_;
  QPushButton* batch_ = nullptr;
  QPushButton* accept_;
};

}  // namespace rookery::ui
