#include "widgets/cell_entry.hpp"

#include <QHeaderView>
#include <QKeyEvent>

namespace rookery::ui {

CellEntry::CellEntry(QTableView& grid, Check check)
    : QStyledItemDelegate(&grid), grid_(grid), check_(std::move(check)), reason_(new Banner("refusal")) {
  reason_->setParent(grid.viewport());
  reason_->hide();
  grid.setItemDelegate(this);
  for (QWidget* part : std::initializer_list<QWidget*>{
           &grid, grid.viewport(), grid.horizontalHeader()->viewport(), grid.verticalHeader()->viewport()})
    part->installEventFilter(this);
}

QWidget* CellEntry::createEditor(QWidget* parent, const QStyleOptionViewItem& /*option*/,
                                 const QModelIndex& index) const {
  auto* editor = new QLineEdit(parent);
  editor->setAccessibleName("Cell");
  connect(editor, &QLineEdit::textEdited, reason_, [editor, reason = reason_] {
    reason->hide();
    restyle(editor, "faulty", false);
  });
  edited_ = index;
  return editor_ = editor;
}

void CellEntry::destroyEditor(QWidget* editor, const QModelIndex& index) const {
  reason_->hide();
  QStyledItemDelegate::destroyEditor(editor, index);
}

void CellEntry::setEditorData(QWidget* editor, const QModelIndex& index) const {
  // A page may be refreshed at any moment, which must undo neither the typing nor the selection.
  const QString held = index.data(Qt::EditRole).toString();
  if (editor == editor_ && !editor_->isModified() && editor_->text() != held) editor_->setText(held);
}

void CellEntry::setModelData(QWidget* editor, QAbstractItemModel* model, const QModelIndex& index) const {
  if (editor == editor_ && editor_->text() != index.data(Qt::EditRole).toString() && refusal().isEmpty())
    model->setData(index, editor_->text());
}

QString CellEntry::refusal() const {
  // What the cell held already can always be left as it is.
  if (!is_editing() || !edited_.isValid() || editor_->text() == edited_.data(Qt::EditRole).toString())
    return {};
  return check_(edited_, editor_->text().trimmed());
}

bool CellEntry::refuses() {
  const QString reason = refusal();
  if (reason.isEmpty()) return false;
  restyle(editor_, "faulty", true);
  editor_->setAccessibleDescription(reason);
  reason_->say(reason.toStdString() + " Esc drops the entry.", Tone::bad);
  place_reason();
  return true;
}

void CellEntry::place_reason() {
  const QRect room = grid_.viewport()->rect();
  const QRect cell = editor_->geometry();
  const int width = std::min(320, room.width());
  const int height = reason_->heightForWidth(width);
  const bool goes_above =
      cell.bottom() + height > room.bottom() && cell.top() > room.bottom() - cell.bottom();
  reason_->setGeometry(std::clamp(cell.left(), 0, room.width() - width),
                       goes_above ? cell.top() - height : cell.bottom() + 1, width, height);
  reason_->raise();
}

bool CellEntry::eventFilter(QObject* watched, QEvent* event) {
  const QEvent::Type type = event->type();
  const auto* key = type == QEvent::KeyPress ? dynamic_cast<QKeyEvent*>(event) : nullptr;
  if (watched == editor_) {
    if (type == QEvent::Move && reason_->isVisible()) place_reason();
    if (type == QEvent::FocusOut && refuses()) return false;
    return (key != nullptr && leave_by(*key)) || QStyledItemDelegate::eventFilter(watched, event);
  }
  // Going to another cell would close the editor. Keys that it has no use for, such as Down, arrive here too.
  const bool may_leave = type == QEvent::MouseButtonPress || type == QEvent::MouseButtonDblClick ||
                         type == QEvent::MouseButtonRelease ||
                         (key != nullptr && key->key() >= Qt::Key_Left && key->key() <= Qt::Key_PageDown);
  if (may_leave && refuses()) {
    editor_->setFocus();
    return true;
  }
  return key != nullptr && (key->key() == Qt::Key_Return || key->key() == Qt::Key_Enter) && leave_by(*key);
}

bool CellEntry::leave_by(const QKeyEvent& key) {
  const bool goes_down = key.key() == Qt::Key_Return || key.key() == Qt::Key_Enter;
  if (!goes_down && key.key() != Qt::Key_Tab && key.key() != Qt::Key_Backtab) return false;
  if (refuses()) return true;
  // At once, where Qt would wait, so that the next key of a quick typist goes to the next cell.
  if (is_editing()) emit commitData(editor_);
  if (is_editing()) emit closeEditor(editor_);
  const int direction = key.key() == Qt::Key_Backtab || key.modifiers().testFlag(Qt::ShiftModifier) ? -1 : 1;
  if (goes_down) {
    move_down(direction);
  } else {
    move_across(direction);
  }
  return true;
}

void CellEntry::move_across(int direction) {
  const QAbstractItemModel& model = *grid_.model();
  const QModelIndex from = grid_.currentIndex();
  const int columns = model.columnCount();
  for (int place = from.row() * columns + from.column() + direction;
       place >= 0 && place < model.rowCount() * columns; place += direction) {
    const QModelIndex cell = model.index(place / columns, place % columns);
    if (!cell.flags().testFlag(Qt::ItemIsEditable)) continue;
    if (tabbed_to_ != from) tabbed_from_ = from.column();
    if (cell.row() != from.row()) tabbed_from_ = cell.column();
    tabbed_to_ = cell;
    grid_.setCurrentIndex(cell);
    if (!is_editing()) grid_.edit(cell);
    return;
  }
}

void CellEntry::move_down(int rows) {
  const QModelIndex from = grid_.currentIndex();
  const QModelIndex cell = from.sibling(from.row() + rows, tabbed_to_ == from ? tabbed_from_ : from.column());
  tabbed_to_ = QPersistentModelIndex();
  if (cell.flags().testFlag(Qt::ItemIsEnabled)) grid_.setCurrentIndex(cell);
}

}  // namespace rookery::ui
