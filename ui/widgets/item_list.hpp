#pragma once

#include <QListWidget>

#include "widgets/basics.hpp"

namespace rookery::ui {

/// Named things of which one is selected, with buttons to add, duplicate and remove.
class ItemList : public QWidget {
 public:
  struct Actions {
    std::function<void(std::size_t)> select;
    std::function<void()> add;
    std::function<void()> duplicate;
    std::function<void()> remove;
  };

  struct Item {
    std::string name;
    /// Shown after the name.
    std::string status{};
    std::optional<Tone> tone{};
  };

  /// `noun` is what the things are, such as "model"; `key` is the list's in the project.
  ItemList(const QString& noun, const QString& key, const Actions& actions);
  void show_items(const std::vector<Item>& items, std::size_t selected);

 private:
  QListWidget* list_;
  QPushButton* duplicate_;
  QPushButton* remove_;
};

}  // namespace rookery::ui
