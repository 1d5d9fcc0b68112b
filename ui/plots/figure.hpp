#pragma once

#include <optional>
#include <string>
#include <vector>

#include "math/interval.hpp"

namespace rookery::ui {

/// A colour by what it is for; the theme says which it is.
enum class Ink {
  series_0,
  series_1,
  series_2,
  series_3,
  series_4,
  series_5,
  series_6,
  data,
  muted,
  good,
  caution,
  bad
};

inline Ink series_ink(std::size_t index) { return static_cast<Ink>(index % 7); }

enum class Mark {
  line,
  dashed_line,
  /// A line of one pixel, which stays quick to draw however jagged it is.
  hairline,
  /// A line through points in their order, whichever way x runs.
  path,
  /// From `low` to `high`.
  ribbon,
  /// With whiskers if `low` and `high` are given.
  points,
  dots,
  bars,
  /// Along x, at the categories that `y` numbers.
  sideways_bars,
  /// The same with whiskers from `low` to `high`.
  sideways_points,
  /// Across the whole plot, at x[0] or y[0].
  rule,
};

struct Layer {
  Mark mark = Mark::line;
  /// For the legend; layers without one stay out of it.
  std::string name{};
  Ink ink = Ink::series_0;
  std::vector<double> x{};
  std::vector<double> y{};
  std::vector<double> low{};
  std::vector<double> high{};
  double opacity = 1;

  bool operator==(const Layer&) const = default;
};

/// One panel of a plot, described without reference to how it is drawn. The window and the report share
/// these.
struct Figure {
  std::string title{};
  std::string x_label{};
  std::string y_label{};
  std::vector<Layer> layers{};
  /// From the layers, if not given.
  std::optional<Interval> x_range{};
  std::optional<Interval> y_range{};
  bool whole_x = false;
  bool log_x = false;
  bool y_from_zero = false;
  /// For a density, whose height means nothing to most readers.
  bool hide_y_ticks = false;
  /// In place of numbers on the y axis, from the top down; layers number them from 0.
  std::vector<std::string> categories{};
  /// Shown instead of the layers.
  std::string message{};
  bool log_y = false;

  bool operator==(const Figure&) const = default;
};

struct Plot {
  std::vector<Figure> panels;
  /// 0 for as many as suit the number of panels.
  std::size_t columns = 0;
  /// Relative heights of the rows, if they differ.
  std::vector<double> heights{};

  [[nodiscard]] std::size_t column_count() const {
    return columns > 0
               ? columns
               : (panels.size() == 4 ? 2
                                     : std::clamp<std::size_t>(panels.size(), 1, panels.size() > 9 ? 4 : 3));
  }

  bool operator==(const Plot&) const = default;
};

}  // namespace rookery::ui
