#include "widgets/result_view.hpp"

#include <QAction>
#include <QApplication>
#include <QClipboard>
#include <QHeaderView>
#include <QKeyEvent>

#include "widgets/dialogs.hpp"

namespace rookery::ui {

class ResultView::TableModel : public QAbstractTableModel {
 public:
  using QAbstractTableModel::QAbstractTableModel;

  void reset(ResultTable shown, const Highlighter& highlighter) {
    beginResetModel();
    table = std::move(shown);
    highlights_.clear();
    for (std::size_t cell = 0; highlighter && cell < table.rows.size() * table.columns.size(); ++cell) {
      highlights_.push_back(highlighter(cell / table.columns.size(), cell % table.columns.size()));
    }
    endResetModel();
  }

  [[nodiscard]] int rowCount(const QModelIndex& /*parent*/) const override {
    return static_cast<int>(table.rows.size());
  }
  [[nodiscard]] int columnCount(const QModelIndex& /*parent*/) const override {
    return static_cast<int>(table.columns.size());
  }

  [[nodiscard]] bool holds_text(std::size_t column) const {
    return !table.rows.empty() && std::holds_alternative<std::string>(table.rows.front()[column]);
  }

  [[nodiscard]] QVariant headerData(int section, Qt::Orientation orientation, int role) const override {
    const auto column = static_cast<std::size_t>(section);
    if (orientation != Qt::Horizontal || column >= table.columns.size()) return {};
    if (role == Qt::TextAlignmentRole) return alignment(column);
    return role == Qt::DisplayRole ? set_apart(column, table.columns[column].label) : QVariant();
  }

  [[nodiscard]] QVariant data(const QModelIndex& index, int role) const override {
    const auto row = static_cast<std::size_t>(index.row());
    const auto column = static_cast<std::size_t>(index.column());
    const Highlight highlight =
        highlights_.empty() ? Highlight{} : highlights_[row * table.columns.size() + column];
    if (role == Qt::DisplayRole) return set_apart(column, table.shown(row, column));
    if (role == Qt::TextAlignmentRole) return alignment(column);
    if (role == Qt::BackgroundRole && highlight.strength > 0)
      return colours().tint(colours().of(highlight.tone), 0.5 * highlight.strength);
    if (role != Qt::FontRole || !highlight.bold) return {};
    QFont font;
    font.setWeight(QFont::DemiBold);
    return font;
  }

  ResultTable table;

 private:
  /// Text that follows a number would otherwise touch it, since the one is set left and the other right.
  [[nodiscard]] QString set_apart(std::size_t column, const std::string& text) const {
    const QString gap = column > 0 && holds_text(column) && !holds_text(column - 1) ? "\u2003" : "";
    return gap + qt(text).replace('\n', '\n' + gap);
  }

  [[nodiscard]] QVariant alignment(std::size_t column) const {
    return (Qt::AlignVCenter | (holds_text(column) ? Qt::AlignLeft : Qt::AlignRight)).toInt();
  }

  std::vector<Highlight> highlights_;
};

ResultView::ResultView(const QString& name, std::string_view help)
    : model_(new TableModel(this)), view_(new QTableView) {
  setObjectName(name);
  describe(view_, name, help);
  view_->setToolTip({});
  view_->setModel(model_);
  view_->setShowGrid(false);
  view_->setAlternatingRowColors(true);
  view_->setTabKeyNavigation(false);
  view_->setSelectionBehavior(QAbstractItemView::SelectRows);
  view_->setHorizontalScrollMode(QAbstractItemView::ScrollPerPixel);
  view_->setVerticalScrollMode(QAbstractItemView::ScrollPerPixel);
  view_->verticalHeader()->hide();
  view_->verticalHeader()->setDefaultSectionSize(25);
  view_->horizontalHeader()->setResizeContentsPrecision(60);
  view_->horizontalHeader()->setHighlightSections(false);
  view_->setContextMenuPolicy(Qt::ActionsContextMenu);
  view_->addAction("Copy", QKeySequence::Copy, this, [this] { copy(); })
      ->setShortcutContext(Qt::WidgetShortcut);
  view_->addAction("Export as CSV…", this, [this] { export_csv(); });
  view_->installEventFilter(this);

  QLabel* caption = make_label(qt(help), Look::hint);
  QHBoxLayout* footer =
      row_of({caption,
              make_button(
                  "Copy", "Copy the table, to paste into a spreadsheet.", [this] { copy(); }, Look::quiet),
              make_button(
                  "Export CSV…", "Save the table as a CSV file.", [this] { export_csv(); }, Look::quiet)});
  footer->setStretch(0, 1);
  footer->setContentsMargins(6, 0, 2, 2);
  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins({});
  layout->setSpacing(2);
  layout->addWidget(view_, 1);
  layout->addLayout(footer);
}

const ResultTable& ResultView::table() const { return model_->table; }

void ResultView::show_table(ResultTable table, const Highlighter& highlighter) {
  model_->reset(std::move(table), highlighter);
  lay_out();
}

void ResultView::set_row_height(int pixels) { view_->verticalHeader()->setDefaultSectionSize(pixels); }

void ResultView::resizeEvent(QResizeEvent* /*event*/) { lay_out(); }

bool ResultView::eventFilter(QObject* /*watched*/, QEvent* event) {
  // The view would otherwise take Ctrl+C for its current cell alone.
  const auto* key = dynamic_cast<QKeyEvent*>(event);
  if (key == nullptr || event->type() != QEvent::KeyPress || !key->matches(QKeySequence::Copy)) return false;
  copy();
  return true;
}

void ResultView::lay_out() {
  const int columns = static_cast<int>(table().columns.size());
  const int rows = static_cast<int>(table().rows.size());
  if (columns == 0) return;
  view_->ensurePolished();
  view_->horizontalHeader()->setStretchLastSection(false);
  view_->resizeColumnsToContents();
  const int room = width() - 14;
  const bool wraps = model_->holds_text(table().columns.size() - 1) &&
                     view_->horizontalHeader()->length() > room && view_->columnWidth(columns - 1) > 220;
  const int spare = wraps ? 6 : std::clamp((room - view_->horizontalHeader()->length()) / columns, 0, 60);
  for (int column = 0; column < columns; ++column)
    view_->setColumnWidth(column, view_->columnWidth(column) + spare);
  if (wraps)
    view_->setColumnWidth(columns - 1, std::max(220, room - view_->horizontalHeader()->length() +
                                                         view_->columnWidth(columns - 1)));
  if (wraps && rows <= 100) {
    view_->resizeRowsToContents();
    for (int row = 0; row < rows; ++row) view_->setRowHeight(row, view_->rowHeight(row) + 8);
  }
  if (most_rows_ == 0) return;
  int height =
      view_->horizontalHeader()->sizeHint().height() + (view_->horizontalHeader()->length() > room ? 14 : 4);
  for (int row = 0; row < std::min(rows, most_rows_); ++row) height += view_->rowHeight(row);
  view_->setFixedHeight(height);
}

void ResultView::copy() const {
  ResultTable chosen{table().name, table().columns};
  for (ResultColumn& column : chosen.columns) column.name = column.label;
  for (const QModelIndex& index : view_->selectionModel()->selectedRows())
    chosen.rows.push_back(table().rows[static_cast<std::size_t>(index.row())]);
  if (chosen.rows.empty()) chosen.rows = table().rows;
  QApplication::clipboard()->setText(qt(to_csv(chosen, '\t')));
}

void ResultView::export_csv() {
  ask_to_save(this, "Export the table", qt(table().name + ".csv"),
              [csv = to_csv(table())](const Path& path) { write_file_atomically(path, csv); });
}

}  // namespace rookery::ui
