#pragma once

#include <QRegularExpression>
#include <QString>
#include <string>

#include "base/files.hpp"

namespace rookery::ui {

inline QString qt(std::string_view text) {
  return QString::fromUtf8(text.data(), static_cast<qsizetype>(text.size()));
}
inline QString qt_path(const Path& path) { return qt(to_utf8(path)); }
inline Path as_path(const QString& text) { return path_from_utf8(text.toStdString()); }

/// For tool tips, which Qt reads as HTML: users' names stay text, and long lines wrap.
inline QString as_tip(std::string_view text) {
  return text.empty() ? QString() : "<p>" + qt(text).toHtmlEscaped().replace('\n', "<br>") + "</p>";
}

/// An engine's message without the command-line flags that it points to, since the window has fields for
/// those.
inline QString without_flags(std::string_view message) {
  static const QRegularExpression flags(R"( \(--[^)]*\))");
  return qt(message).remove(flags);
}

/// The engine's messages begin in lower case, since a place comes before them.
inline QString as_sentence(std::string_view text) {
  const QString sentence = without_flags(text);
  return sentence.left(1).toUpper() + sentence.mid(1);
}

}  // namespace rookery::ui
