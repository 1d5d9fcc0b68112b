#pragma once

#include <QDialog>
#include <QPushButton>
#include <QTextBrowser>

namespace rookery::ui {

/// The pages of docs/, which are built into the program.
class Manual : public QDialog {
 public:
  /// `open_example` is given the name of a project under examples/, without its ending, when its link is
  /// clicked.
  Manual(QWidget* parent, std::function<void(const QString&)> open_example);

  /// A link as the pages write it, such as "fitting.md#comparing-models". False if it leads nowhere.
  bool go_to(const QString& link);

 private:
  void follow(const QUrl& link);
  void go_back();
  void find_next(const QString& words);

  std::function<void(const QString&)> open_example_;
  QTextBrowser* page_;
  QPushButton* back_;
  /// The last is in view.
  QStringList visited_;
};

}  // namespace rookery::ui
