#pragma once

#include <QTabWidget>
#include <functional>

namespace rookery::ui {

/// Tabs of which only the one in front is kept up to date.
class Tabs : public QTabWidget {
 public:
  /// `on_switch` should lead to a `refresh`.
  Tabs(const QString& name, const std::function<void()>& on_switch);
  /// The tab is offered only while `condition`, if there is one, holds.
  void add(const QString& title, QWidget* content, std::function<void()> refresh,
           std::function<bool()> condition = {});
  void refresh();

 private:
  std::vector<std::function<void()>> refreshes_;
  std::vector<std::function<bool()>> conditions_;
};

}  // namespace rookery::ui
