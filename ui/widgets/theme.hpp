#pragma once

#include <QColor>
#include <array>

namespace rookery::ui {

enum class Theme { light, dark };

/// What a message or a mark means.
enum class Tone { plain, good, caution, bad };

struct Colours {
  QColor window, surface, sidebar, text, muted, border, grid, accent, on_accent;
  QColor good, caution, bad;
  /// After Okabe and Ito (2008), which colour-blind readers can tell apart.
  std::array<QColor, 7> series;

  [[nodiscard]] QColor of(Tone tone) const;
  /// `colour`, thinned towards the surface.
  [[nodiscard]] QColor tint(const QColor& colour, double strength) const;
};

const Colours& colours_of(Theme theme);
Theme current_theme();
inline const Colours& colours() { return colours_of(current_theme()); }

void apply_theme(Theme theme);

}  // namespace rookery::ui
