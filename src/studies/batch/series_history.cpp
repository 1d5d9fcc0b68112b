#include "studies/batch/series_history.hpp"

#include <numbers>

#include "management/population_index.hpp"

namespace rookery {

std::optional<SeriesHistory> history_of(const Posterior& posterior) {
  constexpr std::size_t draws = 200;
  constexpr double most_years = 1000;
  constexpr double latest_year = 1e15;
  // As in the Living Planet Index, so that a series that reaches 0 does not take the whole index with it.
  constexpr double largest_change = std::numbers::ln10;
  const Model& model = posterior.leading_model();
  if (model.dynamics() == nullptr || !model.has_data()) return std::nullopt;
  const Timeline& timeline = posterior.timeline();
  const auto [earliest, latest] = std::ranges::minmax(
      mapped(model.observations(), [&](const Observation& count) { return model.time_of(count); }));
  // Without observation error, the first count is taken as given and is not among the observations.
  const double first =
      std::ceil(std::max(model.state_meaning().are_known ? -infinity : earliest, timeline.times.front()));
  const double years = std::floor(latest) - first;
  if (years < 1 || years > most_years || abs(first) > latest_year) return std::nullopt;
  SeriesHistory history{static_cast<std::int64_t>(first)};
  std::vector<double> sizes(timeline.times.size());
  const auto log_size_in = [&](std::size_t year) {
    const double steps = (first + static_cast<double>(year) - timeline.times.front()) / timeline.step;
    const std::size_t before = std::min(static_cast<std::size_t>(steps), sizes.size() - 2);
    return std::lerp(log_size(sizes[before]), log_size(sizes[before + 1]),
                     steps - static_cast<double>(before));
  };
  for (std::size_t i = 0; i < draws; ++i) {
    const Posterior::Pick pick = posterior.pick(i, draws);
    pick.model.history(pick.draw.states, {}, sizes);
    std::vector<int>& changes = history.changes.emplace_back(static_cast<std::size_t>(years));
    for (std::size_t year = 0; year < changes.size(); ++year) {
      const double change =
          std::clamp(log_size_in(year + 1) - log_size_in(year), -largest_change, largest_change);
      changes[year] = static_cast<int>(std::lround(change / SeriesHistory::unit));
    }
  }
  return history;
}

}  // namespace rookery
