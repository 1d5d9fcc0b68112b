#include "management/past.hpp"

#include "base/text.hpp"

namespace rookery {
namespace {

/// The steps from its first count or harvest to the last time.
std::size_t informed_steps(const Population& population) {
  return population.timeline.times.size() - 1 - population.first_informed;
}

/// One population's sizes in one draw. Before its first count they are cast back along a random walk, whose
/// drift and spread are those of the draw's own steps, with the drift as uncertain as so few steps leave it.
/// A growth law cannot do this, since density dependence run backwards explodes.
class History {
 public:
  History(const Population& population, Values states, bool casts_back, Random& random)
      : sizes_(population.among(states).subspan(population.first_informed)) {
    if (!casts_back) return;
    constexpr double least_size = 1e-9;
    std::vector<double> changes(sizes_.size() - 1);
    for (std::size_t t = 0; t < changes.size(); ++t)
      changes[t] = log(std::max(sizes_[t + 1], least_size) / std::max(sizes_[t], least_size));
    const double spread = changes.size() > 1 ? standard_deviation(changes) : abs(mean(changes));
    drift_ = mean(changes) + spread / sqrt(static_cast<double>(changes.size())) * random.normal();
    noise_ = spread * random.normal();
  }

  [[nodiscard]] double size(std::size_t steps_back) const {
    if (steps_back < sizes_.size()) return sizes_[sizes_.size() - 1 - steps_back];
    const auto before = static_cast<double>(steps_back + 1 - sizes_.size());
    return viable(sizes_.front() * exp(sqrt(before) * noise_ - before * drift_));
  }

 private:
  Values sizes_;
  double drift_ = 0;
  double noise_ = 0;
};

/// In steps back from today.
std::vector<std::size_t> windows_within(std::size_t whole, const ProjectionPaths& paths) {
  std::vector<std::size_t> windows;
  for (const std::size_t steps : {whole, paths.steps_in(10), paths.red_list_steps()}) {
    if (steps > 0 && steps <= whole && !contains(windows, steps)) windows.push_back(steps);
  }
  return windows;
}

/// The trend over the project's own window. It is left out for a population that was first counted later.
std::optional<Trend> chosen_trend(const ProjectionPaths& paths, Part part) {
  const Model& leading = paths.whole().leading_model();
  const Timeline& timeline = leading.timeline(part);
  const std::size_t last = timeline.times.size() - 1;
  const std::size_t informed = part ? informed_steps(leading.populations()[*part])
                                    : std::ranges::min(mapped(leading.populations(), informed_steps));
  const auto steps = chosen_steps(paths.settings().trends, timeline, {last - informed, last});
  if (!steps || steps->first < last - informed) return std::nullopt;
  std::vector<double> ratios(paths.examined());
  for (std::size_t k = 0; k < ratios.size(); ++k) {
    const Posterior::Pick start = paths.start(k * paths.stride());
    ratios[k] = ratio_of(start.model.size_of(start.draw.states, part, last - steps->second),
                         start.model.size_of(start.draw.states, part, last - steps->first));
  }
  return trend_of_ratios(ratios, {timeline.times[steps->first], timeline.times[steps->second]});
}

}  // namespace

Trend trend_of_ratios(Values ratios, Interval window) {
  const double years = window.upper - window.lower;
  return {window, band_of(mapped(ratios, [](double ratio) { return ratio - 1; })),
          band_of(mapped(ratios, [&](double ratio) { return std::pow(ratio, 1 / years); })),
          share(ratios, [](double ratio) { return ratio < 1; })};
}

std::optional<std::pair<std::size_t, std::size_t>> chosen_steps(const TrendSettings& settings,
                                                                const Timeline& timeline,
                                                                std::pair<std::size_t, std::size_t> whole) {
  if (!settings.from && !settings.to) return std::nullopt;
  const std::optional<std::size_t> first = settings.from ? step_at(timeline, *settings.from) : whole.first;
  const std::optional<std::size_t> last = settings.to ? step_at(timeline, *settings.to) : whole.second;
  return first && last && *first < *last ? std::optional(std::pair(*first, *last)) : std::nullopt;
}

TrendClass class_of_trend(Interval multiplier) {
  const auto [lower, upper] = multiplier;
  if (lower > 1) return lower > 1.05 ? TrendClass::strong_increase : TrendClass::moderate_increase;
  if (upper < 1) return upper < 0.95 ? TrendClass::strong_decline : TrendClass::moderate_decline;
  return lower >= 0.95 && upper <= 1.05 ? TrendClass::stable : TrendClass::uncertain;
}

std::vector<Past> pasts_of(const ProjectionPaths& paths) {
  const Model& leading = paths.whole().leading_model();
  const std::vector<Part> parts = leading.parts();
  const std::size_t longest = std::ranges::max(mapped(leading.populations(), informed_steps));
  const std::size_t steps_back = std::min(longest, paths.red_list_steps());
  std::vector<Past> pasts(parts.size(), {{}, steps_back, {}, {}, {}});
  const auto windows = mapped(parts, [&](Part part) {
    return windows_within(part ? informed_steps(leading.populations()[*part]) : longest, paths);
  });
  auto ratios = mapped(windows, [&](const auto& own) { return Matrix(paths.examined(), own.size()); });
  for (std::size_t k = 0; k < paths.examined(); ++k) {
    const Posterior::Pick start = paths.start(k * paths.stride());
    const std::vector<Population>& populations = start.model.populations();
    PathRandom random = paths.random(k * paths.stride());
    std::vector<History> histories;
    histories.reserve(populations.size());
    for (const Population& own : populations)
      histories.emplace_back(own, start.draw.states, informed_steps(own) < longest,
                             random.lasting(Purpose::past, histories.size()));
    for (std::size_t j = 0; j < parts.size(); ++j) {
      const auto size = [&](std::size_t back) {
        if (parts[j]) return histories[j].size(back);
        double total = 0;
        for (std::size_t p = 0; p < histories.size(); ++p)
          total += populations[p].weight * histories[p].size(back);
        return total;
      };
      for (std::size_t w = 0; w < windows[j].size(); ++w)
        ratios[j](k, w) = ratio_of(size(0), size(windows[j][w]));
      std::vector<double> mature{size(steps_back), size(0)};
      if (!start.model.state_meaning().classes.empty()) {
        mature.resize(std::min(steps_back + 1, start.model.timeline().times.size()));
        start.model.class_history(start.draw, ClassGroup::adults, parts[j], mature);
      }
      pasts[j].mature_then.push_back(mature.front());
      pasts[j].mature_now.push_back(mature.back());
    }
  }
  for (std::size_t j = 0; j < parts.size(); ++j) {
    const double today = leading.timeline().times.back();
    for (std::size_t w = 0; w < windows[j].size(); ++w) {
      const double from = rounded(today - static_cast<double>(windows[j][w]) * paths.step(), 13);
      pasts[j].trends.push_back(trend_of_ratios(ratios[j].column(w), {from, today}));
    }
    pasts[j].chosen = chosen_trend(paths, parts[j]);
    if (!parts[j]) continue;
    const Population& own = leading.populations()[j];
    if (informed_steps(own) < steps_back) pasts[j].cast_back.push_back(own.name);
    if (informed_steps(own) < longest) pasts.back().cast_back.push_back(own.name);
  }
  return pasts;
}

}  // namespace rookery
