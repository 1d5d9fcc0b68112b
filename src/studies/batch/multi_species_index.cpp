#include "studies/batch/multi_species_index.hpp"

#include <map>
#include <numeric>

namespace rookery {
namespace {

/// Years that follow one another, each linked to the next by some series.
struct YearRun {
  std::int64_t first = 0;
  /// How many series make each link.
  std::vector<std::size_t> links{};

  /// A series lies wholly in one run.
  [[nodiscard]] bool holds(const SeriesHistory& history) const {
    return history.first_year >= first && history.first_year - first < std::ssize(links);
  }
  [[nodiscard]] std::vector<double> years() const {
    std::vector<double> all(links.size() + 1);
    std::iota(all.begin(), all.end(), static_cast<double>(first));
    return all;
  }
};

YearRun run_of_years(const std::vector<const SeriesHistory*>& histories, std::optional<double> base) {
  std::map<std::int64_t, std::size_t> links;
  for (const SeriesHistory* history : histories) {
    for (std::size_t year = 0; year < history->years(); ++year)
      ++links[history->first_year + static_cast<std::int64_t>(year)];
  }
  std::vector<YearRun> runs;
  for (const auto& [year, count] : links) {
    if (!links.contains(year - 1)) runs.push_back({year});
    runs.back().links.push_back(count);
  }
  return std::ranges::max(runs, {}, [&](const YearRun& run) {
    return std::pair(base && contains(run.years(), *base), std::reduce(run.links.begin(), run.links.end()));
  });
}

/// Each replicate takes one draw of every series, since the series were fitted apart.
Matrix chained_log_indices(const std::vector<const SeriesHistory*>& histories, const YearRun& run,
                           bool reweighs) {
  constexpr std::size_t replicates = 2000;
  Matrix logs(replicates, run.links.size() + 1);
  Random random(1, Stream::averaging);
  for (std::size_t i = 0; i < replicates; ++i) {
    std::vector<double> changes(run.links.size());
    std::vector<double> weights(run.links.size());
    for (const SeriesHistory* history : histories) {
      if (!run.holds(*history)) continue;
      const double weight = reweighs ? random.exponential() : 1;
      auto link = static_cast<std::size_t>(history->first_year - run.first);
      for (const int change : history->changes[random.index(history->changes.size())]) {
        changes[link] += weight * SeriesHistory::unit * change;
        weights[link++] += weight;
      }
    }
    for (std::size_t t = 0; t < changes.size(); ++t) logs(i, t + 1) = logs(i, t) + changes[t] / weights[t];
  }
  return logs;
}

}  // namespace

MultiSpeciesIndex multi_species_index(const std::vector<const SeriesHistory*>& histories,
                                      std::optional<double> base) {
  const YearRun run = run_of_years(histories, base);
  const std::vector<double> years = run.years();
  const std::size_t base_step =
      base && contains(years, *base) ? static_cast<std::size_t>(*base - years.front()) : 0;
  std::vector<std::size_t> series = run.links;
  series.insert(series.begin(), run.links.front());
  const Matrix logs = chained_log_indices(histories, run, false);
  MultiSpeciesIndex result{years, years[base_step], series, index_of(logs, base_step, 1),
                           line_through(logs, years, 0, run.links.size())};
  for (const SeriesHistory* history : histories) result.series_elsewhere += run.holds(*history) ? 0U : 1U;
  if (std::ranges::max(run.links) < 2) return result;
  const Matrix of_sample = chained_log_indices(histories, run, true);
  result.index_of_sample = index_of(of_sample, base_step, 1).yearly;
  result.multiplier_of_sample = line_through(of_sample, years, 0, run.links.size()).multiplier;
  return result;
}

Trend trend_of(const SeriesHistory& history) {
  Matrix logs(history.changes.size(), history.years() + 1);
  for (std::size_t i = 0; i < logs.rows(); ++i) {
    for (std::size_t t = 0; t < history.years(); ++t)
      logs(i, t + 1) = logs(i, t) + SeriesHistory::unit * history.changes[i][t];
  }
  const YearRun run{history.first_year, std::vector<std::size_t>(history.years())};
  return line_through(logs, run.years(), 0, history.years());
}

}  // namespace rookery
