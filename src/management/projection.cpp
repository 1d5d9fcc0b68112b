#include "management/projection.hpp"

#include "base/text.hpp"

namespace rookery {

Projection blank_projection(const ProjectionPaths& paths, const Scenario& scenario) {
  Projection blank{scenario, {}, Matrix(paths.paths(), paths.steps() + 1)};
  for (std::size_t t = 0; t <= paths.steps(); ++t)
    blank.times.push_back(
        rounded(paths.whole().timeline().times.back() + static_cast<double>(t) * paths.step(), 13));
  blank.yields.resize(paths.paths());
  blank.crossings.resize(paths.paths());
  return blank;
}

void summarise_paths(Projection& projection, const Extinction& extinction) {
  const std::size_t paths = projection.sizes.rows();
  const double years = projection.times.back() - projection.times.front();
  projection.p_decline = projection.p_quasi_extinct = std::vector<double>(projection.times.size());
  for (std::size_t path = 0; path < paths; ++path) {
    const Values sizes = projection.sizes.row(path);
    projection.trends.push_back(sizes.back() > 0 ? viable(std::pow(sizes.back() / sizes[0], 1 / years)) - 1
                                                 : -1);
    for (std::size_t t = 1; t < sizes.size(); ++t) {
      projection.p_decline[t] += sizes[t] < sizes[0] ? 1 : 0;
      projection.p_quasi_extinct[t] += t >= projection.crossings[path] ? 1 : 0;
    }
  }
  for (std::size_t t = 0; t < projection.times.size(); ++t) {
    projection.bands.push_back(band_of(projection.sizes.column(t)));
    projection.p_decline[t] /= static_cast<double>(paths);
    projection.p_quasi_extinct[t] =
        extinction.if_defined(projection.p_quasi_extinct[t] / static_cast<double>(paths));
  }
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
