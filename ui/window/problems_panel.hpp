#pragma once

#include <QListWidget>
#include <QPushButton>

#include "document/document.hpp"

namespace rookery::ui {

/// The validator's findings. It opens by itself when an error or a warning appears, and closes again when the
/// last is mended.
class ProblemsPanel : public QListWidget {
 public:
  ProblemsPanel(Document& document, const std::function<void(const Problem&)>& jump);

  /// For the status bar: counts the problems, and opens or closes the panel.
  [[nodiscard]] QPushButton* button() const { return button_; }
  void toggle() { setVisible(isHidden()); }

 private:
  void refresh();
  [[nodiscard]] QString place_in_words(const Problem& problem) const;

  Document& document_;
  QPushButton* button_;
  Problems problems_;
  bool was_serious_ = false;
};

/// The number in a place such as "models[2].lag", if it starts with `list`.
std::optional<std::size_t> index_in(const std::string& place, const QString& list);

}  // namespace rookery::ui
