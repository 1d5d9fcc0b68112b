#pragma once

#include <QLineEdit>
#include <QPointer>
#include <QStyledItemDelegate>
#include <QTableView>

#include "widgets/basics.hpp"

namespace rookery::ui {

/// Types into a grid as into a spreadsheet. Tab moves on, and Enter moves down to the column where the
/// tabbing began. An entry that is refused stays in its cell, with the reason beside it, until it is mended
/// or Esc drops it.
class CellEntry : public QStyledItemDelegate {
 public:
  /// Why that text cannot go in that cell; empty if it can.
  using Check = std::function<QString(const QModelIndex& cell, const QString& text)>;

  /// Becomes the grid's delegate, and is owned by it.
  CellEntry(QTableView& grid, Check check);

  QWidget* createEditor(QWidget* parent, const QStyleOptionViewItem& option,
                        const QModelIndex& index) const override;
  void destroyEditor(QWidget* editor, const QModelIndex& index) const override;
  void setEditorData(QWidget* editor, const QModelIndex& index) const override;
  void setModelData(QWidget* editor, QAbstractItemModel* model, const QModelIndex& index) const override;

 protected:
  bool eventFilter(QObject* watched, QEvent* event) override;

 private:
  [[nodiscard]] bool is_editing() const { return editor_ != nullptr && !editor_->isHidden(); }
  [[nodiscard]] QString refusal() const;
  /// Shows the reason if the open entry is refused.
  bool refuses();
  void place_reason();
  /// Returns whether the key was one that leaves a cell.
  bool leave_by(const QKeyEvent& key);
  void move_across(int direction);
  void move_down(int rows);

  QTableView& grid_;
  Check check_;
  Banner* reason_;
  // Qt asks for an editor through a const function.
  mutable QPointer<QLineEdit> editor_;
  mutable QPersistentModelIndex edited_;
  /// Where Tab last led, and the column in which that run of tabs began.
  QPersistentModelIndex tabbed_to_;
  int tabbed_from_ = 0;
};

}  // namespace rookery::ui
