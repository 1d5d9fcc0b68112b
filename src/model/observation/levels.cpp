#include "model/observation/series.hpp"

namespace rookery {
namespace {

/// Half the least count or, for whole counts, half an animal spread over the run of zeros.
double log_level_of_zero(const Series& series, const Count& zero, double log_least, bool whole_counts) {
  if (!whole_counts) return log_least - std::numbers::ln2;
  const std::ptrdiff_t at = &zero - series.counts.data();
  double run = 1;
  for (const std::ptrdiff_t direction : {-1, 1}) {
    for (std::ptrdiff_t i = at + direction; i >= 0 && i < std::ssize(series.counts) && run < 20 &&
                                            series.counts[static_cast<std::size_t>(i)].size.value == 0;
         i += direction)
      ++run;
  }
  return log(0.5 / sqrt(run));
}

/// From the first `surveys` surveys; `logs` holds a value for each count.
std::vector<double> interpolated(const Series& series, Values logs, std::size_t surveys) {
  std::vector<double> levels(series.steps());
  std::optional<std::size_t> previous;
  std::vector<double> here;
  for (std::size_t t = 0; t < series.steps(); ++t) {
    here.clear();
    for (std::size_t i = series.first_count[t]; i < series.first_count[t + 1]; ++i) {
      const std::size_t survey = series.counts[i].survey;
      if (survey < surveys) here.push_back(logs[i] - series.surveys[survey].log_ratio);
    }
    if (here.empty()) continue;
    levels[t] = mean(here);
    const std::size_t from = previous.value_or(0);
    if (!previous) levels[0] = levels[t];
    for (std::size_t s = from + 1; s < t; ++s)
      levels[s] =
          std::lerp(levels[from], levels[t], static_cast<double>(s - from) / static_cast<double>(t - from));
    previous = t;
  }
  for (std::size_t t = previous.value_or(0) + 1; t < series.steps(); ++t) levels[t] = levels[t - 1];
  return levels;
}

}  // namespace

void trace_levels(Series& series, bool whole_counts) {
  double least = infinity;
  for (const Count& count : series.counts)
    least = count.size.value > 0 ? std::min(least, count.size.log) : least;
  std::vector<double> logs = mapped(series.counts, [&](const Count& count) {
    return (count.size.value > 0 ? count.size.log : log_level_of_zero(series, count, least, whole_counts)) -
           count.log_effort;
  });
  // Each survey is set against the path of those before it.
  for (std::size_t survey = 1; survey < series.surveys.size(); ++survey) {
    const std::vector<double> levels = interpolated(series, logs, survey);
    std::vector<double> excesses;
    for (std::size_t i = 0; i < logs.size(); ++i) {
      if (series.counts[i].survey == survey) excesses.push_back(logs[i] - levels[series.counts[i].step]);
    }
    series.surveys[survey].log_ratio = mean(excesses);
  }
  for (const double level : interpolated(series, logs, series.surveys.size()))
    series.levels.push_back(from_log(level));
}

}  // namespace rookery
