#pragma once

#include "widgets/theme.hpp"

namespace rookery::ui {

/// Whether Qt has somewhere to show a window; without one it would abort.
bool has_display();

/// Names, style, font, icon and the user's theme. Call it once a QApplication exists.
void set_up_application();

/// Applies it, and keeps it for the next time.
void choose_theme(Theme theme);

}  // namespace rookery::ui
