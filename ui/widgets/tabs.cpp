#include "widgets/tabs.hpp"

#include <QTabBar>

#include "widgets/basics.hpp"

namespace rookery::ui {

Tabs::Tabs(const QString& name, const std::function<void()>& on_switch) {
  setObjectName(name);
  describe(tabBar(), name, "Other views of the same results.");
  connect(this, &QTabWidget::currentChanged, this, on_switch);
}

void Tabs::add(const QString& title, QWidget* content, std::function<void()> refresh,
               std::function<bool()> condition) {
  refreshes_.push_back(std::move(refresh));
  conditions_.push_back(std::move(condition));
  addTab(content, title);
}

void Tabs::refresh() {
  std::vector<bool> offered;
  for (const std::function<bool()>& condition : conditions_) offered.push_back(!condition || condition());
  for (int tab = 0; tab < count(); ++tab) {
    if (offered[static_cast<std::size_t>(tab)] && !isTabVisible(tab)) setTabVisible(tab, true);
  }
  if (!offered[static_cast<std::size_t>(currentIndex())])
    setCurrentIndex(static_cast<int>(std::find(offered.begin(), offered.end(), true) - offered.begin()));
  for (int tab = 0; tab < count(); ++tab) {
    if (!offered[static_cast<std::size_t>(tab)] && isTabVisible(tab)) setTabVisible(tab, false);
  }
  refreshes_.at(static_cast<std::size_t>(currentIndex()))();
}

}  // namespace rookery::ui
