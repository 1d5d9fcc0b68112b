#include "management/projection.hpp"

#include "base/text.hpp"
#include "project/settings_checks.hpp"

namespace rookery {

namespace {

void summarise_paths(Projection& result, double years) {
  const std::size_t paths = result.sizes.rows();
  result.p_decline = result.p_quasi_extinct = std::vector<double>(result.times.size());
  for (std::size_t path = 0; path < paths; ++path) {
    const Values sizes = result.sizes.row(path);
    result.trends.push_back(sizes[0] > 0 ? std::pow(sizes.back() / sizes[0], 1 / years) - 1 : -1);

    for (std::size_t t = 1; t < sizes.size(); ++t) {
      result.p_decline[t] += sizes[t] < sizes[0] ? 1 : 0;
      result.p_quasi_extinct[t] += t >= result.crossings[path] ? 1 : 0;
    }
  }
  for (std::size_t t = 0; t < result.times.size(); ++t) {
    result.bands.push_back(band_of(result.sizes.column(t)));
    result.p_decline[t] /= static_cast<double>(paths);
    result.p_quasi_extinct[t] /= static_cast<double>(paths);
  }
}

/// What `scenario` asks of a population in `step` (from 0). A share is of those that can be harvested, and a
/// threshold is for the whole population.
double planned_take(const Scenario& scenario, std::size_t step, const Simulator& simulator, std::size_t p) {
  double take = step < scenario.schedule.size() ? scenario.schedule[step] : scenario.harvest;
  if (scenario.harvest_rate != 0) take += scenario.harvest_rate * simulator.harvestable(p);
  return scenario.threshold ? std::min(take, std::max(0.0, simulator.size(p) - *scenario.threshold)) : take;
}

}  // namespace

void project_path(const Model& model, const Draw& draw, const Scenario& scenario, bool demographic,
                  Random& random, ProjectedPath projected) {
  const std::vector<Population>& populations = model.populations();
  const std::size_t steps = projected.sizes.size() / populations.size();
  const std::unique_ptr<Simulator> simulator =
      model.dynamics()->simulator(draw, {demographic, projected.only, scenario.classes});
  const auto [first, end] = simulator->populations();
  std::vector<double> takes(2 * populations.size());
  const std::span<double> taken = std::span(takes).last(populations.size());
  for (std::size_t step = 0; step < steps; ++step) {
    for (std::size_t p = first; p < end; ++p) {
      const std::string& name = populations[p].name;
      const bool is_spared =
          !scenario.populations.empty() && !name.empty() && !contains(scenario.populations, name);
      takes[p] = is_spared ? 0 : planned_take(scenario, step, *simulator, p);
    }
    simulator->step({Values(takes).first(populations.size())}, random, taken);
    for (std::size_t p = first; p < end; ++p) {
      projected.sizes[p * steps + step] = simulator->size(p);
      projected.takes[p * steps + step] = taken[p];
      if (!projected.adults.empty()) projected.adults[p * steps + step] = simulator->adults(p);
    }
  }
}

ProjectionPaths::ProjectionPaths(const Posterior& posterior, const ProjectionSettings& settings,
                                 std::uint64_t seed, std::size_t runs)
    : posterior_(posterior),
      settings_(settings),
      seed_(seed),
      steps_(projection_steps(settings, posterior.leading_model().timeline().step)) {
  // Each draw is carried on equally often, and often enough that process error adds little Monte Carlo error.
  constexpr std::size_t enough = 8000;
  const std::size_t draws = posterior.most_draws();
  const std::size_t wanted = std::min<std::size_t>((enough + draws - 1) / draws * draws, 40'000);
  paths_ = std::min(wanted, std::max<std::size_t>(2000, 20'000'000 / (runs * (steps_ + 1))));
}

void ProjectionPaths::run(std::size_t path, const Scenario& scenario, ProjectedPath projected) const {
  Random random(seed_, Stream::projection, path);
  const Posterior::Pick picked = start(path);
  project_path(picked.model, picked.draw, scenario, settings_.demographic, random, projected);
}

void ProjectionPaths::run(std::size_t path, const Scenario& scenario, ProjectedPath projected,
                          std::span<double> watched) const {
  const bool of_adults = settings_.adults_only;
  if (of_adults) projected.adults = watched;
  run(path, scenario, projected);
  const std::size_t steps = projected.sizes.size() / populations();
  const std::size_t first = projected.only.value_or(0) * steps;
  if (!of_adults)
    std::ranges::copy(projected.sizes.subspan(first, projected.only ? steps : projected.sizes.size()),
                      watched.subspan(first).begin());
}

void steps_of(const Model& model, Part part, Values all, std::span<double> own) {
  std::ranges::fill(own, 0);
  for (std::size_t p = part.value_or(0); p <= part.value_or(model.populations().size() - 1); ++p) {
    const double weight = part ? 1 : model.populations()[p].weight;
    for (std::size_t t = 0; t < own.size(); ++t) own[t] += weight * all[p * own.size() + t];
  }
}

std::vector<Projection> project(const Posterior& whole, const ProjectionPaths& projection_paths,
                                const Scenario& scenario) {
  const Timeline& timeline = whole.timeline();
  const std::size_t steps = projection_paths.steps();
  Projection blank{scenario, {}, Matrix(projection_paths.paths(), steps + 1)};
  for (std::size_t t = 0; t <= steps; ++t)
    blank.times.push_back(rounded(timeline.times.back() + static_cast<double>(t) * timeline.step, 13));
  const std::vector<Part> parts = whole.leading_model().parts();
  std::vector<Projection> results(parts.size(), blank);
  std::vector<double> sizes(projection_paths.populations() * steps);
  std::vector<double> takes(sizes.size());
  std::vector<double> watched(sizes.size());
  std::vector<double> own(steps);
  for (std::size_t path = 0; path < projection_paths.paths(); ++path) {
    const auto [model, draw] = projection_paths.start(path);
    projection_paths.run(path, scenario, {sizes, takes}, watched);
    for (std::size_t k = 0; k < parts.size(); ++k) {
      results[k].sizes(path, 0) = model.size_of(draw.states, parts[k]);
      steps_of(model, parts[k], sizes, results[k].sizes.row(path).subspan(1));
      steps_of(model, parts[k], takes, own);
      results[k].yields.push_back(mean(own));
      steps_of(model, parts[k], watched, own);
      const auto crossing =
          std::ranges::find_if(own, [&](double size) { return size <= projection_paths.threshold(); });
      results[k].crossings.push_back(static_cast<std::size_t>(crossing - own.begin()) + 1);
    }
  }
  for (Projection& result : results) summarise_paths(result, static_cast<double>(steps) * timeline.step);
  return results;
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
