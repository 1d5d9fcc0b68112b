#include "widgets/dialogs.hpp"

#include <QFileDialog>
#include <QMessageBox>
#include <QPushButton>

#include "document/qt_text.hpp"

namespace rookery::ui {
namespace {

QFileDialog* file_dialog(QWidget* parent, const QString& title, const QString& failure,
                         const PathAction& action) {
  auto* dialog = new QFileDialog(parent->window(), title);
  dialog->setAttribute(Qt::WA_DeleteOnClose);
  QObject::connect(
      dialog, &QFileDialog::fileSelected, parent,
      [=](const QString& file) { attempt(parent, failure, [&] { action(as_path(file)); }); },
      Qt::QueuedConnection);
  return dialog;
}

QMessageBox* message_box(QWidget* parent, QMessageBox::Icon icon, const QString& text,
                         const QString& detail) {
  // One label, since only the main text can be told to stay plain.
  auto* box = new QMessageBox(icon, "Rookery", {}, QMessageBox::NoButton, parent->window());
  box->setTextFormat(Qt::PlainText);
  box->setText(detail.isEmpty() ? text : text + "\n\n" + detail);
  box->setAttribute(Qt::WA_DeleteOnClose);
  return box;
}

}  // namespace

void ask_to_open(QWidget* parent, const QString& title, const QString& filter, const PathAction& action) {
  QFileDialog* dialog = file_dialog(parent, title, "The file could not be opened.", action);
  dialog->setFileMode(QFileDialog::ExistingFile);
  dialog->setNameFilters({filter, "All files (*)"});
  dialog->open();
}

void ask_to_save(QWidget* parent, const QString& title, const QString& suggestion, const PathAction& action) {
  QFileDialog* dialog = file_dialog(
      parent, title, "The file could not be saved. Any older file of that name is unchanged.", action);
  const QString suffix = QFileInfo(suggestion).suffix();
  dialog->setAcceptMode(QFileDialog::AcceptSave);
  dialog->setDefaultSuffix(suffix);
  dialog->setNameFilter(QString("%1 files (*.%1)").arg(suffix));
  dialog->selectFile(suggestion);
  dialog->open();
}

void ask_for_folder(QWidget* parent, const QString& title, const PathAction& action) {
  QFileDialog* dialog = file_dialog(parent, title, "The results could not be written.", action);
  dialog->setFileMode(QFileDialog::Directory);
  dialog->setOption(QFileDialog::ShowDirsOnly);
  dialog->open();
}

void ask(QWidget* parent, const QString& question, const QString& detail,
         const std::vector<Answer>& answers) {
  QMessageBox* box = message_box(parent, QMessageBox::Question, question, detail);
  for (const Answer& answer : answers) {
    QPushButton* button = box->addButton(answer.label, QMessageBox::AcceptRole);
    if (&answer == &answers.front()) box->setDefaultButton(button);
    QObject::connect(button, &QPushButton::clicked, parent, answer.action, Qt::QueuedConnection);
  }
  box->addButton(QMessageBox::Cancel);
  box->open();
}

void tell(QWidget* parent, const QString& message, const QString& detail) {
  message_box(parent, QMessageBox::Warning, message, detail)->open();
}

bool attempt(QWidget* parent, const QString& failure, const std::function<void()>& action) {
  try {
    action();
    return true;
  } catch (const std::exception& error) {
    tell(parent, failure, qt(error.what()));
    return false;
  }
}

}  // namespace rookery::ui
