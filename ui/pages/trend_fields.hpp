#pragma once

#include "widgets/form.hpp"

namespace rookery::ui {

/// The two ends of the window that the headline's trend is over.
inline void add_trend_window_fields(Form& form, Document& document) {
  form.add_number(
      {"Trend from", "trends.from", "The start of the headline's trend. It needs no refit.", "The first"},
      bound(
          document, "Change the trend's start", [](auto& project) -> auto& { return project.trends.from; }));
  form.add_number(
      {"Trend to", "trends.to", "The end of the headline's trend. It needs no refit.", "The last"},
      bound(
          document, "Change the trend's end", [](auto& project) -> auto& { return project.trends.to; }));
}

}  // namespace rookery::ui
