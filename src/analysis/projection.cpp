#include "analysis/projection.hpp"

#include "base/text.hpp"
#include "project/settings_checks.hpp"

namespace rookery {

Futures::Futures(const Subject& subject, const ProjectionSettings& settings, std::uint64_t seed,
                 std::size_t runs)
    : subject_(subject),
      settings_(settings),
      seed_(seed),
      steps_(projection_steps(settings, subject.leading_model().timeline().step)) {
  // Each draw is carried on equally often, and often enough that process error adds little Monte Carlo error.
  constexpr std::size_t enough = 8000;
  const std::size_t draws = subject.most_draws();
  const std::size_t wanted = std::min<std::size_t>((enough + draws - 1) / draws * draws, 40'000);
  paths_ = std::min(wanted, std::max<std::size_t>(2000, 20'000'000 / (runs * (steps_ + 1))));
}

void Futures::run(std::size_t path, const Scenario& scenario, Future future) const {
  Random random(seed_, Stream::projection, path);
  const Subject::Pick picked = start(path);
  picked.model.project(picked.draw, scenario, settings_.demographic, random, future);
}

Projection project(const Subject& subject, const Futures& futures, const Scenario& scenario) {
  const Timeline& timeline = subject.leading_model().timeline();
  const std::size_t steps = futures.steps();
  const std::size_t paths = futures.paths();
  Projection result{scenario, {}, Matrix(paths, steps + 1)};
  for (std::size_t t = 0; t <= steps; ++t)
    result.times.push_back(rounded(timeline.times.back() + static_cast<double>(t) * timeline.step, 13));
  const double years = static_cast<double>(steps) * timeline.step;

  result.yields = result.trends = std::vector<double>(paths);
  result.p_decline = result.p_quasi_extinct = std::vector<double>(steps + 1);
  std::vector<double> takes(steps);
  for (std::size_t path = 0; path < paths; ++path) {
    const std::span<double> sizes = result.sizes.row(path);
    sizes[0] = futures.start(path).draw.states.back();
    futures.run(path, scenario, {sizes.subspan(1), takes});
    result.yields[path] = mean(takes);
    result.trends[path] = sizes[0] > 0 ? std::pow(sizes.back() / sizes[0], 1 / years) - 1 : -1;
    bool crossed = false;
    for (std::size_t t = 1; t <= steps; ++t) {
      crossed = crossed || sizes[t] <= futures.threshold();
      result.p_decline[t] += sizes[t] < sizes[0] ? 1 : 0;
      result.p_quasi_extinct[t] += crossed ? 1 : 0;
    }
  }
  result.bands.resize(steps + 1);
  for (std::size_t t = 0; t <= steps; ++t) {
    result.bands[t] = band_of(result.sizes.column(t));
    result.p_decline[t] /= static_cast<double>(paths);
    result.p_quasi_extinct[t] /= static_cast<double>(paths);
  }
  return result;
}

std::size_t class_of(double value, Values limits) {
  return static_cast<std::size_t>(std::ranges::lower_bound(limits, value) - limits.begin());
}

Matrix size_table(const Projection& projection, Values bins) {
  Matrix table(bins.size() + 1, bins.size() + 1);
  for (std::size_t path = 0; path < projection.sizes.rows(); ++path) {
    const Values sizes = projection.sizes.row(path);
    table(class_of(sizes.front(), bins), class_of(sizes.back(), bins)) += 1;
  }
  for (double& cell : table.values()) cell /= static_cast<double>(projection.sizes.rows());
  return table;
}

std::vector<double> bins_for(const ProjectionSettings& settings, const Projection& projection) {
  if (!settings.bins.empty()) return settings.bins;
  const double now = rounded(projection.bands.front().q50, 2);
  return now > 0 ? std::vector{now / 2, now, 2 * now} : std::vector{0.0};
}

}  // namespace rookery
