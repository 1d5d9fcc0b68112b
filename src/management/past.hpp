#pragma once

#include "management/projection_paths.hpp"
#include "model/populations.hpp"

namespace rookery {

/// TRIM's classes (Pannekoek and van Strien 2005).
enum class TrendClass {
  strong_increase,
  moderate_increase,
  stable,
  uncertain,
  moderate_decline,
  strong_decline
};

constexpr auto names_of(TrendClass /*tag*/) {
  return std::to_array<Named<TrendClass>>(
      {{TrendClass::strong_increase, "strong increase", "a strong increase"},
       {TrendClass::moderate_increase, "moderate increase", "a moderate increase"},
       {TrendClass::stable, "stable", "stable"},
       {TrendClass::uncertain, "uncertain", "uncertain"},
       {TrendClass::moderate_decline, "moderate decline", "a moderate decline"},
       {TrendClass::strong_decline, "strong decline", "a strong decline"}});
}

/// From the 95% interval of the yearly multiplier.
TrendClass class_of_trend(Interval multiplier);

/// The change in the true size between two times.
struct Trend {
  Interval window;
  /// −0.3 is a fall of 30%.
  Band change;
  /// In a year.
  Band multiplier;
  double p_decline = no_value;

  [[nodiscard]] TrendClass verbal_class() const {
    return class_of_trend({multiplier.q2_5, multiplier.q97_5});
  }
};

/// From draws of the size at the window's end over that at its start.
Trend trend_of_ratios(Values ratios, Interval window);

/// The first and last step of the window that the settings choose, with the ends of `whole` for those that
/// they leave open. Nothing if they choose none, or one that the timeline does not have.
std::optional<std::pair<std::size_t, std::size_t>> chosen_steps(const TrendSettings& settings,
                                                                const Timeline& timeline,
                                                                std::pair<std::size_t, std::size_t> whole);

/// What has happened to one population, or to the total.
struct Past {
  /// Over the whole series and then, if it is longer, over the last ten years and the last three generations.
  std::vector<Trend> trends;
  /// How far back the Red List's window begins: its own length, or that of the longest series.
  std::size_t steps_back = 0;
  /// On each examined path: the mature individuals then and today.
  std::vector<double> mature_then;
  std::vector<double> mature_now;
  /// The populations whose sizes are cast back to before their first counts.
  std::vector<std::string> cast_back;
  /// Over the project's own window, if it has one that lies within the series.
  std::optional<Trend> chosen{};
};

/// One for each of the posterior's parts.
std::vector<Past> pasts_of(const ProjectionPaths& paths);

/// `to` over `from`; 1 where there was nothing to change.
inline double ratio_of(double to, double from) { return from > 0 ? viable(to / from) : 1; }

}  // namespace rookery
