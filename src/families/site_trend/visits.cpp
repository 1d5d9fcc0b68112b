#include "families/site_trend/visits.hpp"

#include "base/text.hpp"
#include "model/by_step.hpp"

namespace rookery::site_trend {
namespace {

/// Returns each count's row.
std::vector<std::size_t> read_site_counts(Visits& visits, const Dataset& data) {
  std::vector<std::size_t> rows;
  for (std::size_t site = 0; site < visits.sites.size(); ++site) {
    auto row = visits.sites[site].rows.begin();
    for (std::size_t t = 0; t < visits.timeline.times.size(); ++t) {
      const std::size_t first = rows.size();
      for (; row != visits.sites[site].rows.end() && step_in(visits.timeline, data, *row) == t; ++row) {
        const double count = data.number(Role::count, *row);
        if (std::isnan(count)) continue;
        if (count < 0 || count != std::floor(count) || count > 1e12) {
          throw InputError({data.problem_at(
              *row, Role::count,
              fmt::format(
                  "site trends need whole counts from 0 up, but this is {}. For an index or an estimate, "
                  "fit population dynamics (the abundance family).",
                  count))});
        }
        rows.push_back(*row);
        visits.counts.push_back({t, count, site, "", !visits.covariates.empty() || visits.has_effort});
        visits.log_counts.push_back(count > 0 ? log(count) : 0);
      }
      visits.cells.push_back({first, rows.size()});
    }
  }
  return rows;
}

void check_site_counts(const Visits& visits, const Dataset& data, Problems& remarks) {
  const std::vector<Observation>& counts = visits.counts;
  if (std::ranges::none_of(counts, [](const Observation& count) { return count.value > 0; }))
    throw InputError({data.problem_at(0, Role::count, "no count is above 0, so there is no trend to find.")});
  if (std::ranges::adjacent_find(counts, std::not_equal_to{}, &Observation::step) == counts.end())
    throw InputError({data.problem_at(0, Role::time, "a trend needs counts at two times or more.")});
  Cells empty;
  for (std::size_t site = 0; site < visits.sites.size(); ++site) {
    if (std::ranges::none_of(visits.counts_of(site),
                             [](const Observation& count) { return count.value > 0; }))
      empty.push_back(visits.sites[site].label);
  }
  if (!empty.empty()) {
    remarks.note("data.columns.population",
                 "nothing was ever counted at {}, so what is said of the trend there comes from the other "
                 "sites and the priors.",
                 listed(empty, 5));
  }
  if (data.levels(Role::survey).size() > 1) {
    remarks.warn("data.columns.survey",
                 "site trends take every survey to count alike. If one does not, give it a covariate that is "
                 "1 for it and 0 otherwise.");
  }
}

/// A cell that is left empty takes the group that the site's other rows name.
std::string group_of_site(const PopulationRows& site, const Dataset& data, std::size_t column) {
  std::string group;
  for (const std::size_t row : site.rows) {
    const std::string own(trimmed(data.cell(row, column)));
    if (group.empty()) group = own;
    if (own.empty() || own == group) continue;
    throw InputError({data.problem_at(row, column,
                                      fmt::format("{} is in two groups, {} and {}. Give each site one.",
                                                  in_quotes(site.label), in_quotes(group), in_quotes(own)))});
  }
  if (group.empty())
    throw InputError({data.problem_at(
        site.rows.front(), column, fmt::format("{} is in no group. Fill this in.", in_quotes(site.label)))});
  return group;
}

void read_site_groups(Visits& visits, const std::string& name, const Dataset& data,
                      const std::string& place) {
  visits.group_of.assign(visits.sites.size(), 0);
  if (name.empty()) return;
  const std::optional<std::size_t> column = data.table().index_of(name);
  if (!column) throw InputError({no_such_column(data.table(), place, name)});
  for (std::size_t site = 0; site < visits.sites.size(); ++site) {
    std::string group = group_of_site(visits.sites[site], data, *column);
    if (column == data.column_for(name_of(Role::weight))) group = fmt::format("{} {}", name, group);
    visits.group_of[site] =
        static_cast<std::size_t>(std::ranges::find(visits.groups, group) - visits.groups.begin());
    if (visits.group_of[site] == visits.groups.size()) visits.groups.push_back(group);
  }
}

void read_change_times(Visits& visits, Values times, const std::string& place) {
  for (const double time : times) {
    const std::optional<std::size_t> step = step_at(visits.timeline, time);
    if (!step || *step <= visits.first_counted || *step >= visits.last_counted) {
      throw InputError(place, "{} must be one of the times between the first count ({}) and the last ({}).",
                       time_text(time), time_text(visits.timeline.times[visits.first_counted]),
                       time_text(visits.timeline.times[visits.last_counted]));
    }
    if (!visits.change_steps.empty() && *step <= visits.change_steps.back())
      throw InputError(place, "each time must be later than the one before.");
    visits.change_steps.push_back(*step);
    visits.change_offsets.push_back(visits.offsets[*step]);
  }
}

/// Returns the scaled value for each count.
std::vector<double> read_site_covariate(Covariate& covariate, const Visits& visits,
                                        const std::vector<std::size_t>& rows, const Dataset& data,
                                        const std::string& place) {
  SiteCovariate& spec = covariate.spec;
  if (spec.scale && !(*spec.scale > 0)) throw InputError(place + ".scale", "must be above 0.");
  if (spec.drift && spec.shape != CovariateShape::peak)
    throw InputError(place + ".drift", R"(needs "shape": "peak".)");
  const std::vector<double> by_row = covariate_values(data, rows, spec.column, place + ".column");
  std::vector<double> values(rows.size());
  for (std::size_t k = 0; k < rows.size(); ++k) {
    values[k] = by_row[rows[k]];
    if (std::isnan(values[k])) {
      throw InputError(
          {data.problem_at(rows[k], data.table().index_of(spec.column).value_or(0),
                           "a count needs its covariates. Fill this in, or leave the row out.")});
    }
    const bool same_site = k > 0 && visits.counts[k].population == visits.counts[k - 1].population;
    covariate.varies_within_sites =
        covariate.varies_within_sites || (same_site && values[k] != values[k - 1]);
  }
  covariate.range = {std::ranges::min(values), std::ranges::max(values)};
  if (covariate.range.lower == covariate.range.upper)
    throw InputError(place + ".column", "{} is the same for every count, so it can have no effect.",
                     in_quotes(spec.column));
  const double deviation = standard_deviation(values);
  const double unit = std::pow(10, std::floor(std::log10(deviation)) - 1);
  spec.centre = covariate.centre = spec.centre.value_or(rounded(unit * std::round(mean(values) / unit), 12));
  spec.scale = covariate.scale = spec.scale.value_or(rounded(deviation, 2));
  covariate.spread = deviation / covariate.scale;
  for (double& value : values) value = (value - covariate.centre) / covariate.scale;
  return values;
}

void lay_out_features(Visits& visits, const std::vector<std::vector<double>>& scaled, Values log_efforts) {
  std::vector<double> row;
  for (std::size_t k = 0; k < visits.counts.size(); ++k) {
    const double offset = visits.offsets[visits.counts[k].step];
    row.clear();
    for (std::size_t c = 0; c < scaled.size(); ++c) {
      const double x = scaled[c][k];
      row.push_back(x);
      if (visits.covariates[c].spec.shape == CovariateShape::peak) row.push_back(x * x);
      if (visits.covariates[c].spec.drift) row.insert(row.end(), {x * offset, offset, offset * offset});
    }
    if (visits.has_effort) row.push_back(log_efforts[k]);
    if (k == 0) visits.features = Matrix(0, row.size());
    visits.features.add_row(row);
  }
}

/// A log count has a variance near 1 / count. A zero stands for a rate below the site's usual one, and weighs
/// no more than that rate.
void summarise_cells(Visits& visits) {
  constexpr double usual_overdispersion = 0.15;
  visits.cell_features = Matrix(visits.cells.size(), visits.features.columns());
  double small_rate = 0;
  for (std::size_t index = 0; index < visits.cells.size(); ++index) {
    if (index % visits.steps() == 0) {
      const std::span<const Observation> own = visits.counts_of(index / visits.steps());
      const auto zeros = static_cast<double>(std::ranges::count(own, 0.0, &Observation::value));
      small_rate = std::min(0.7, -0.7 * log((zeros + 0.5) / (static_cast<double>(own.size()) + 1)));
    }
    Cell& cell = visits.cells[index];
    const auto rate = [&](std::size_t k) { return std::max(visits.counts[k].value, small_rate); };
    const auto weight = [&](std::size_t k) { return 1 / (usual_overdispersion + 1 / rate(k)); };
    double total = 0;
    for (std::size_t k = cell.first; k < cell.end; ++k) total += weight(k);
    for (std::size_t k = cell.first; k < cell.end; ++k) {
      const double share = weight(k) / total;
      cell.log_count += share * (log(rate(k)) + visits.counts[k].value / rate(k) - 1);
      cell.overdispersion_share += square(share);
      cell.noise += square(share) / rate(k);
      for (std::size_t j = 0; j < visits.features.columns(); ++j)
        visits.cell_features(index, j) += share * visits.features(k, j);
    }
  }
}

}  // namespace

Visits read_visits(SiteTrendSpec& spec, const Dataset& data, const std::string& path, Problems& remarks) {
  Visits visits;
  visits.sites = populations_in(data);
  visits.are_named = visits.sites.size() > 1;
  if (spec.drop_empty_sites.value_or(false)) set_aside_empty(visits.sites, data, false, remarks);
  visits.has_effort = data.has(Role::effort);
  visits.timeline = timeline_from(data, 0);
  const std::vector<double>& times = visits.timeline.times;
  const double reference =
      spec.reference_time.emplace(double{spec.reference_time.value_or(times[(times.size() - 1) / 2])});
  const double span = times.back() - times.front();
  if (!Interval{times.front() - span, times.back() + span}.contains(reference))
    throw InputError(path + ".reference_time", "must lie near the counts, which run from {} to {}.",
                     times.front(), times.back());
  for (const double time : times) visits.offsets.push_back(time - reference);
  for (const SiteCovariate& covariate : spec.covariates) {
    if (std::ranges::count(spec.covariates, covariate.column, &SiteCovariate::column) > 1)
      throw InputError(path + ".covariates", "names a column twice.");
    visits.covariates.push_back({covariate, 0, 1, {}});
  }
  const std::vector<std::size_t> rows = read_site_counts(visits, data);
  check_site_counts(visits, data, remarks);
  visits.first_counted = std::ranges::min(visits.counts, {}, &Observation::step).step;
  visits.last_counted = std::ranges::max(visits.counts, {}, &Observation::step).step;
  read_site_groups(visits, spec.groups, data, path + ".groups");
  read_change_times(visits, spec.change_times, path + ".change_times");
  std::vector<std::vector<double>> scaled;
  for (std::size_t c = 0; c < spec.covariates.size(); ++c) {
    scaled.push_back(read_site_covariate(visits.covariates[c], visits, rows, data,
                                         fmt::format("{}.covariates[{}]", path, c)));
    spec.covariates[c] = visits.covariates[c].spec;
  }
  std::vector<double> log_efforts = mapped(rows, [&](std::size_t row) { return data.log_effort(row); });
  lay_out_features(visits, scaled, log_efforts);
  summarise_cells(visits);
  return visits;
}

}  // namespace rookery::site_trend
