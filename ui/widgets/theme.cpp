#include "widgets/theme.hpp"

#include <QApplication>
#include <QFile>
#include <QPalette>
#include <QToolTip>
#include <cmath>

namespace rookery::ui {
namespace {

constexpr const char* theme_property = "rookery_theme";

QPalette palette_of(const Colours& c) {
  QPalette palette(c.surface, c.window);
  for (const auto role :
       {QPalette::WindowText, QPalette::Text, QPalette::ButtonText, QPalette::ToolTipText}) {
    palette.setColor(role, c.text);
    palette.setColor(QPalette::Disabled, role, c.tint(c.muted, 0.65));
  }
  palette.setColor(QPalette::Base, c.surface);
  palette.setColor(QPalette::AlternateBase, c.tint(c.text, 0.025));
  palette.setColor(QPalette::ToolTipBase, c.surface);
  palette.setColor(QPalette::PlaceholderText, c.muted);
  palette.setColor(QPalette::Highlight, c.accent);
  palette.setColor(QPalette::HighlightedText, c.on_accent);
  palette.setColor(QPalette::Link, c.accent);
  return palette;
}

QString style_sheet_of(Theme theme) {
  const Colours& c = colours_of(theme);
  QFile file(":/style.qss");
  QString sheet = file.open(QFile::ReadOnly) ? QString::fromUtf8(file.readAll()) : QString();
  const std::initializer_list<std::pair<const char*, QColor>> names{
      {"@accent_tint", c.tint(c.accent, 0.13)},
      {"@good_tint", c.tint(c.good, 0.13)},
      {"@caution_tint", c.tint(c.caution, 0.15)},
      {"@bad_tint", c.tint(c.bad, 0.13)},
      {"@window", c.window},
      {"@surface", c.surface},
      {"@sidebar", c.sidebar},
      {"@text", c.text},
      {"@muted", c.muted},
      {"@border", c.border},
      {"@grid", c.grid},
      {"@accent", c.accent},
      {"@on_accent", c.on_accent},
      {"@good", c.good},
      {"@caution", c.caution},
      {"@bad", c.bad}};
  for (const auto& [name, colour] : names) sheet.replace(name, colour.name());
  return sheet;
}

}  // namespace

QColor Colours::of(Tone tone) const {
  return std::array{accent, good, caution, bad}.at(static_cast<std::size_t>(tone));
}

QColor Colours::tint(const QColor& colour, double strength) const {
  const auto mix = [&](int from, int to) {
    return static_cast<int>(std::lround(std::lerp(from, to, strength)));
  };
  return {mix(surface.red(), colour.red()), mix(surface.green(), colour.green()),
          mix(surface.blue(), colour.blue())};
}

const Colours& colours_of(Theme theme) {
  static const Colours light{0xF4F6F8,
                             0xFFFFFF,
                             0x1D2B38,
                             0x1B2530,
                             0x5C6875,
                             0xCFD6DD,
                             0xEBEEF1,
                             0x0B6BA8,
                             0xFFFFFF,
                             0x0B7A57,
                             0xA86400,
                             0xBE3A1D,
                             {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x7A7A7A}};
  static const Colours dark{0x191E24,
                            0x222931,
                            0x11161B,
                            0xE4E9EE,
                            0x9AA6B2,
                            0x414C58,
                            0x2E3741,
                            0x5AB2EC,
                            0x0C1720,
                            0x4CC79E,
                            0xEBB04B,
                            0xF58668,
                            {0x56B4E9, 0xF08A4B, 0x35C79E, 0xDD92BB, 0xF0D442, 0x8F9BFF, 0xB0B0B0}};
  return theme == Theme::dark ? dark : light;
}

Theme current_theme() { return static_cast<Theme>(qApp->property(theme_property).toInt()); }

void apply_theme(Theme theme) {
  qApp->setProperty(theme_property, static_cast<int>(theme));
  QApplication::setPalette(palette_of(colours_of(theme)));
  QToolTip::setPalette(QApplication::palette());
  qApp->setStyleSheet(style_sheet_of(theme));
}

}  // namespace rookery::ui
