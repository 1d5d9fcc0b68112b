#include "widgets/item_list.hpp"

#include "widgets/fields.hpp"

namespace rookery::ui {

ItemList::ItemList(const QString& noun, const QString& key, const Actions& actions)
    : list_(new QListWidget),
      duplicate_(make_button("Duplicate", "Make a copy of the selected " + noun.toStdString() + " to vary.",
                             actions.duplicate)),
      remove_(make_button("Remove", "Remove the selected " + noun.toStdString() + ". Undo brings it back.",
                          actions.remove)) {
  list_->setObjectName(key);
  list_->setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
  describe(list_, noun + "s", "Select one to see and change it.");
  connect(list_, &QListWidget::currentRowChanged, this, [this, select = actions.select](int row) {
    drop_refused_entries(*this);
    if (row >= 0) select(static_cast<std::size_t>(row));
  });
  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins({});
  layout->setSpacing(5);
  layout->addWidget(list_);
  layout->addLayout(row_of(
      {make_button("Add", "Add a new " + noun.toStdString() + ".", actions.add), duplicate_, remove_}));
}

void ItemList::show_items(const std::vector<Item>& items, std::size_t selected) {
  const QSignalBlocker quiet(list_);
  const int count = static_cast<int>(items.size());
  while (list_->count() > count) delete list_->takeItem(count);
  while (list_->count() < count) list_->addItem("");
  for (int row = 0; row < count; ++row) {
    const auto& [name, status, tone] = items[static_cast<std::size_t>(row)];
    list_->item(row)->setText(status.empty() ? qt(name) : qt(name) + "  ·  " + qt(status));
    list_->item(row)->setForeground(tone ? colours().of(*tone) : colours().text);
  }
  list_->setCurrentRow(static_cast<int>(selected));
  list_->setFixedHeight(std::clamp(count, 2, 5) * std::max(21, list_->sizeHintForRow(0)) + 4);
  duplicate_->setEnabled(count > 0);
  remove_->setEnabled(count > 0);
}

}  // namespace rookery::ui
