#pragma once

#include <QWidget>
#include <functional>

#include "base/files.hpp"

/// Dialogs that return at once and answer by callback, so that a running fit goes on being shown behind them.
namespace rookery::ui {

constexpr const char* table_patterns = "*.csv *.tsv *.txt *.dat *.xlsx *.xls *.ods *.inp";

using PathAction = std::function<void(const Path&)>;

/// An InputError from `action` is shown as a message.
void ask_to_open(QWidget* parent, const QString& title, const QString& filter, const PathAction& action);
/// The suffix of `suggestion` is added to a name that has none.
void ask_to_save(QWidget* parent, const QString& title, const QString& suggestion, const PathAction& action);
void ask_for_folder(QWidget* parent, const QString& title, const PathAction& action);

struct Answer {
  QString label;
  std::function<void()> action;
};

/// The first answer is the default; Cancel is added.
void ask(QWidget* parent, const QString& question, const QString& detail, const std::vector<Answer>& answers);
void tell(QWidget* parent, const QString& message, const QString& detail);

/// Runs `action`, and if it throws says that `failure` happened and why. Returns whether it went well.
bool attempt(QWidget* parent, const QString& failure, const std::function<void()>& action);

}  // namespace rookery::ui
