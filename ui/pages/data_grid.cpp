#include "pages/data_grid.hpp"

#include <QAction>
#include <QApplication>
#include <QClipboard>
#include <QHeaderView>
#include <QInputDialog>
#include <QKeyEvent>

#include "base/text.hpp"
#include "document/edits.hpp"
#include "pages/data_fields.hpp"
#include "table/delimited.hpp"
#include "table/number_format.hpp"
#include "table/numbers.hpp"
#include "widgets/basics.hpp"
#include "widgets/cell_entry.hpp"
#include "widgets/dialogs.hpp"
#include "widgets/fields.hpp"

namespace rookery::ui {
namespace {

CellPosition position_of(const QModelIndex& index) {
  return {static_cast<std::size_t>(std::max(0, index.row())),
          static_cast<std::size_t>(std::max(1, index.column()) - 1)};
}

/// Blank lines keep their place, or the cells below them would land in the wrong rows.
Table pasted_table(const std::string& text) {
  const Grid grid = split_text(text, Separator::tab, "the clipboard");
  std::vector<Cells> columns;
  for (const GridRow& row : grid.rows) {
    columns.resize(std::max(columns.size(), row.cells.size()), Cells(grid.rows.back().line));
    for (std::size_t c = 0; c < row.cells.size(); ++c) columns[c][row.line - 1] = row.cells[c];
  }
  Table table;
  for (Cells& cells : columns) table.columns.push_back({"", std::move(cells)});
  return table;
}

std::optional<Role> role_of_column(const DataSpec& data, std::size_t column) {
  for (const auto& [role, name] : data.columns) {
    if (name == data.table.columns[column].name) return role;
  }
  return std::nullopt;
}

/// Times may be dates or seasons, and a column without a role may hold anything.
bool needs_number(std::optional<Role> role) { return role && *role != Role::time && !holds_labels(*role); }

QString entry_refusal(std::optional<Role> role, const QString& text) {
  const std::string typed = text.toStdString();
  if (typed.empty() || spells_missing(typed) || (role && holds_labels(*role))) return {};
  const bool reads_two_ways =
      plain_number(typed, DecimalMark::point) && plain_number(typed, DecimalMark::comma);
  return needs_number(role) || reads_two_ways ? number_refusal(text) : QString();
}

/// A number is kept as a file's would be: with a point, without grouping, and 12% as 0.12.
std::string entry_as_cell(std::optional<Role> role, const QString& text) {
  std::string typed = text.toStdString();
  const bool may_be_number = needs_number(role) || (text.contains(',') && !(role && holds_labels(*role)));
  if (!may_be_number || !typed_number(text)) return typed;
  return plain_number(typed, DecimalMark::point)
      .value_or(plain_number(typed, DecimalMark::comma).value_or(typed));
}

}  // namespace

/// Shows a copy of the data, so that the view never sees the table change without being told. Below it is a
/// spare row, which joins the table only once it is typed in, so that no empty year trails the counts.
class DataGrid::GridModel : public QAbstractTableModel {
 public:
  GridModel(Document& document, QObject* parent) : QAbstractTableModel(parent), document_(document) {}

  /// Returns whether the columns changed.
  bool refresh() {
    const DataSpec& data = document_.project().data;
    const bool new_columns =
        names_in(data.table.columns) != names_in(data_.table.columns) || data.columns != data_.columns;
    const bool reshaped = new_columns || data.table.rows() < data_.table.rows();
    // Growing keeps the current cell, and whatever is being typed in it.
    const bool grown = !reshaped && data.table.rows() > data_.table.rows();
    if (reshaped) beginResetModel();
    if (grown) beginInsertRows({}, rowCount({}), static_cast<int>(data.table.rows()));
    data_ = data;
    used_.assign(data.table.rows(), false);
    for (const std::size_t row : kept_rows(data)) used_[row] = true;
    faults_ = document_.problems();
    std::erase_if(
        faults_, [](const Problem& problem) { return !problem.cell || problem.severity != Severity::error; });
    if (reshaped) endResetModel();
    if (grown) endInsertRows();
    if (!reshaped && !used_.empty())
      emit dataChanged(index(0, 0), index(rowCount({}) - 1, columnCount({}) - 1));
    return new_columns;
  }

  [[nodiscard]] int table_rows() const { return static_cast<int>(data_.table.rows()); }
  [[nodiscard]] std::optional<Role> role_at(const QModelIndex& index) const {
    return role_of_column(data_, position_of(index).column);
  }

  [[nodiscard]] int rowCount(const QModelIndex& /*parent*/) const override {
    return data_.table.columns.empty() ? 0 : table_rows() + 1;
  }
  [[nodiscard]] int columnCount(const QModelIndex& /*parent*/) const override {
    return static_cast<int>(data_.table.columns.size()) + 1;
  }

  [[nodiscard]] Qt::ItemFlags flags(const QModelIndex& index) const override {
    if (index.column() == 0 && index.row() == table_rows()) return Qt::ItemIsEnabled | Qt::ItemIsSelectable;
    return Qt::ItemIsEnabled | Qt::ItemIsSelectable |
           (index.column() == 0 ? Qt::ItemIsUserCheckable : Qt::ItemIsEditable);
  }

  [[nodiscard]] QVariant headerData(int section, Qt::Orientation orientation, int role) const override {
    if (orientation == Qt::Vertical && role != Qt::DisplayRole) return {};
    if (orientation == Qt::Vertical) return section == table_rows() ? QVariant("+") : QVariant(section + 1);
    if (section == 0) return role == Qt::DisplayRole ? "Use" : QVariant();
    if (role == Qt::TextAlignmentRole) return (Qt::AlignRight | Qt::AlignBottom).toInt();
    const std::string& name = data_.table.columns.at(static_cast<std::size_t>(section) - 1).name;
    return role == Qt::DisplayRole ? qt(heading_of(data_, name)) : QVariant();
  }

  [[nodiscard]] QVariant data(const QModelIndex& index, int role) const override {
    const CellPosition cell = position_of(index);
    if (index.row() == table_rows()) return {};
    if (index.column() == 0)
      return role == Qt::CheckStateRole
                 ? (contains(data_.exclude, cell.row + 1) ? Qt::Unchecked : Qt::Checked)
                 : QVariant();
    const auto fault = std::ranges::find(faults_, cell, &Problem::cell);
    if (role == Qt::DisplayRole || role == Qt::EditRole) return qt(data_.table.cell(cell.row, cell.column));
    if (role == Qt::TextAlignmentRole) return (Qt::AlignRight | Qt::AlignVCenter).toInt();
    if (role == Qt::ForegroundRole && !used_[cell.row]) return colours().tint(colours().muted, 0.6);
    if (role == Qt::BackgroundRole && fault != faults_.end()) return colours().tint(colours().bad, 0.25);
    return role == Qt::ToolTipRole && fault != faults_.end() ? as_tip(fault->message) : QVariant();
  }

  bool setData(const QModelIndex& index, const QVariant& value, int role) override {
    const CellPosition cell = position_of(index);
    if (role == Qt::CheckStateRole) {
      const bool use = value.toInt() == Qt::Checked;
      document_.edit(use ? "Use a row" : "Leave a row out", [&](Project& project) {
        std::erase(project.data.exclude, cell.row + 1);
        if (!use) project.data.exclude.push_back(cell.row + 1);
      });
      return true;
    }
    const QString text = value.toString().trimmed();
    const bool is_spare = index.row() == table_rows();
    if (is_spare && text.isEmpty()) return false;
    document_.edit(is_spare ? "Add a row" : "Change a cell", [&](Project& project) {
      if (is_spare) append_row(project.data);
      write_cells(project.data, cell, {{entry_as_cell(role_at(index), text)}});
    });
    // The next spare row must be there before Enter moves down to it.
    if (is_spare) refresh();
    return true;
  }

 private:
  Document& document_;
  DataSpec data_;
  std::vector<bool> used_;
  Problems faults_;
};

DataGrid::DataGrid(Document& document) : document_(document), model_(new GridModel(document, this)) {
  setObjectName("data");
  describe(this, "Data table",
           "Type to change a cell, or in the last row to add one; or paste from a spreadsheet. Untick a row "
           "to leave it out. Double-click a "
           "heading to rename its column.");
  setToolTip({});
  setModel(model_);
  setTabKeyNavigation(false);
  new CellEntry(*this, [this](const QModelIndex& cell, const QString& text) {
    return entry_refusal(model_->role_at(cell), text);
  });
  verticalHeader()->setDefaultSectionSize(23);
  horizontalHeader()->setResizeContentsPrecision(50);
  horizontalHeader()->setHighlightSections(false);
  horizontalHeader()->setTextElideMode(Qt::ElideRight);
  connect(horizontalHeader(), &QHeaderView::sectionDoubleClicked, this, &DataGrid::rename);
  setContextMenuPolicy(Qt::ActionsContextMenu);
  addAction("Copy", this, [this] { copy(); });
  addAction("Paste", this, [this] { paste(std::nullopt); });
  addAction("Empty the cells", this, [this] { clear_selected(); });
  addAction("Remove the rows", this, [this] { remove_selected_rows(); });
  addAction("Rename the column…", this, [this] { rename(currentIndex().column()); });
}

void DataGrid::refresh() {
  if (!model_->refresh()) return;
  ensurePolished();
  for (int column = 0; column < std::min(60, model_->columnCount({})); ++column) {
    resizeColumnToContents(column);
    setColumnWidth(
        column, column == 0 ? columnWidth(column)
                            : std::clamp(columnWidth(column) + 10, model_->table_rows() == 0 ? 100 : 0, 190));
  }
}

void DataGrid::go_to(CellPosition cell) {
  setCurrentIndex(model_->index(static_cast<int>(cell.row), static_cast<int>(cell.column) + 1));
  setFocus();
}

void DataGrid::add_row() {
  document_.edit("Add a row", [](Project& project) { append_row(project.data); });
  refresh();
  go_to({document_.project().data.table.rows() - 1, 0});
}

void DataGrid::add_column() {
  document_.edit("Add a column", [](Project& project) {
    write_cells(project.data, {0, project.data.table.columns.size()}, {{""}});
  });
}

void DataGrid::remove_selected_rows() {
  std::vector<std::size_t> rows;
  for (const QItemSelectionRange& range : selectionModel()->selection()) {
    for (int row = range.top(); row <= range.bottom(); ++row) rows.push_back(static_cast<std::size_t>(row));
  }
  document_.edit("Remove rows", [&](Project& project) { remove_rows(project.data, rows); });
}

void DataGrid::keyPressEvent(QKeyEvent* event) {
  if (event->matches(QKeySequence::Copy)) {
    copy();
  } else if (event->matches(QKeySequence::Paste)) {
    paste(std::nullopt);
  } else if (event->matches(QKeySequence::Delete)) {
    clear_selected();
  } else {
    QTableView::keyPressEvent(event);
  }
}

void DataGrid::copy() const {
  if (!selectionModel()->hasSelection()) return;
  const QItemSelectionRange range = selectionModel()->selection().constFirst();
  std::string text;
  for (int row = range.top(); row <= std::min(range.bottom(), model_->table_rows() - 1); ++row) {
    for (int column = std::max(1, range.left()); column <= range.right(); ++column) {
      append_csv_text(text, model_->index(row, column).data().toString().toStdString(), '\t');
      text += column == range.right() ? '\n' : '\t';
    }
  }
  QApplication::clipboard()->setText(qt(text));
}

void DataGrid::paste(std::optional<DecimalMark> mark) {
  attempt(this, "The clipboard could not be pasted.", [&] {
    Table table = pasted_table(QApplication::clipboard()->text().toStdString());
    Problems notes;
    settle_numbers(table, {.decimal = mark}, Separator::tab, notes);
    const auto doubted =
        std::ranges::find_if(table.columns, [](const Column& column) { return !column.doubt.empty(); });
    if (doubted != table.columns.end() && !mark) {
      ask(this, "Which decimal mark do these numbers use?", without_flags(doubted->doubt),
          {{"Point (1,234.5)", [this] { paste(DecimalMark::point); }},
           {"Comma (1.234,5)", [this] { paste(DecimalMark::comma); }}});
      return;
    }
    if (doubted != table.columns.end()) throw InputError("", doubted->doubt);
    std::vector<Cells> block(table.rows());
    for (std::size_t row = 0; row < block.size(); ++row) {
      for (std::size_t column = 0; column < table.columns.size(); ++column)
        block[row].push_back(table.cell(row, column));
    }
    // After a drag the current cell is where it ended.
    CellPosition corner = position_of(currentIndex());
    for (const QItemSelectionRange& range : selectionModel()->selection()) {
      if (range.contains(currentIndex())) corner = position_of(range.topLeft());
    }
    if (!block.empty())
      document_.edit("Paste", [&](Project& project) { write_cells(project.data, corner, block); });
  });
}

void DataGrid::clear_selected() {
  document_.edit("Empty cells", [&](Project& project) {
    for (const QItemSelectionRange& range : selectionModel()->selection()) {
      const auto width = static_cast<std::size_t>(range.right() - std::max(1, range.left()) + 1);
      const int height = std::min(range.height(), model_->table_rows() - range.top());
      write_cells(project.data, position_of(range.topLeft()),
                  std::vector(static_cast<std::size_t>(height), Cells(width)));
    }
  });
}

void DataGrid::rename(int section) {
  if (section < 1) return;
  const auto column = static_cast<std::size_t>(section) - 1;
  auto* dialog = new QInputDialog(this);
  dialog->setAttribute(Qt::WA_DeleteOnClose);
  dialog->setLabelText("Name of the column");
  dialog->setTextValue(qt(document_.project().data.table.columns[column].name));
  connect(dialog, &QInputDialog::textValueSelected, this, [this, column](const QString& name) {
    document_.edit("Rename a column",
                   [&](Project& project) { rename_column(project, column, name.trimmed().toStdString()); });
  });
  dialog->open();
}

}  // namespace rookery::ui
