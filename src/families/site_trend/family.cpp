#include "model/family.hpp"

#include <set>

#include "base/text.hpp"
#include "families/site_trend/findings.hpp"
#include "families/site_trend/site_model.hpp"
#include "project/data_review.hpp"

namespace rookery::site_trend {
namespace {

/// Whole counts at many sites, or at some that could have no dynamics of their own.
bool looks_like_site_counts(const Dataset& data) {
  constexpr std::size_t many_sites = 15;
  if (data.has(Role::harvest) || data.levels(Role::population).size() < 2) return false;
  std::map<std::string, std::set<double>> times_with_animals;
  for (std::size_t i = 0; i < data.size(); ++i) {
    const double count = data.number(Role::count, i);
    if (count < 0 || count > std::floor(count)) return false;
    std::set<double>& times = times_with_animals[data.label(Role::population, i)];
    if (count > 0) times.insert(data.number(Role::time, i));
  }
  std::erase_if(times_with_animals, [](const auto& site) { return site.second.empty(); });
  return times_with_animals.size() > many_sites ||
         std::ranges::any_of(times_with_animals, [](const auto& site) { return site.second.size() < 2; });
}

void check_site_options(const SiteTrendSpec& spec, const Visits& visits, const std::string& path) {
  if (spec.damping && !(*spec.damping >= 0 && *spec.damping < 1))
    throw InputError(path + ".damping",
                     "must be from 0 to below 1. Leave it out for trends that never fade.");
  if (spec.year_effects.value_or(false) && visits.steps() > YearEffects::most_steps) {
    throw InputError(path + ".year_effects",
                     "can span {} time steps, but the table has {}. Set a longer step, or turn them off.",
                     YearEffects::most_steps, visits.steps());
  }
}

/// With serial correlation to take up a site's runs of good and bad years, only lasting differences are left
/// to the slopes. An exponential prior draws their SD towards 0 unless the counts insist.
NamedEntry slopes_that_differ_little(double step) {
  // An SD above 10% a step then has a chance of 5%.
  constexpr double rate = 30;
  PriorSpec spec{"normal", {}};
  spec.hyperparameters =
      Entries{{"mean", {DefaultPrior{}}}, {"sd", {prior_spec("exponential", {rounded(rate * step, 3)})}}};
  return {"slope", {spec, "population"}};
}

/// Sites are given weights because their kind is sampled more thinly, and that kind may fare differently.
/// Were its slopes drawn towards those of the other sites, the weights would count for little. So a few
/// distinct weights are taken for strata.
std::string strata_of(const Dataset& data) {
  constexpr std::size_t most_strata = 6;
  const std::optional<std::size_t> column = data.column_for(name_of(Role::weight));
  if (!column) return "";
  std::map<std::string, std::set<std::string>> sites;
  std::map<std::string, std::set<std::string>> weights;
  for (std::size_t i = 0; i < data.size(); ++i) {
    const std::string weight(trimmed(data.cell(i, *column)));
    if (weight.empty()) continue;
    sites[weight].insert(data.label(Role::population, i));
    weights[data.label(Role::population, i)].insert(weight);
  }
  const bool is_one_each =
      weights.size() == data.levels(Role::population).size() &&
      std::ranges::all_of(weights, [](const auto& own) { return own.second.size() == 1; });
  const bool are_few = sites.size() > 1 && sites.size() <= most_strata && 3 * sites.size() <= weights.size();
  return is_one_each && are_few ? data.table().columns[*column].name : "";
}

/// Each option comes only with enough sites to learn it from.
ModelSpec usual_site_model(const Dataset& data) {
  // A departure is then halved in three years, and does in all what it would in four at full strength.
  constexpr double usual_damping = 0.8;
  constexpr std::size_t enough_to_compare_sizes = 10;
  SiteTrendSpec spec;
  for (const std::string& column : data.covariates()) spec.covariates.push_back({column});
  const std::size_t empty = empty_series(data).size();
  if (empty > 0) spec.drop_empty_sites = true;
  const auto has_sites = [&](std::size_t count) {
    return data.levels(Role::population).size() >= count + empty;
  };
  if (!has_sites(2)) return {"site trends", spec};
  spec.damping = usual_damping;
  spec.serial_correlation = true;
  spec.groups = strata_of(data);
  const double span = data.number(Role::time, data.size() - 1) - data.number(Role::time, 0);
  if (std::round(span / data.time_step()) < YearEffects::most_steps) spec.year_effects = true;
  if (has_sites(enough_to_compare_sizes)) spec.slope_by_size = true;
  return {"site trends", spec,
          has_sites(3) ? Entries{slopes_that_differ_little(data.time_step())} : Entries{}};
}

class SiteFamily final : public Family {
 public:
  SiteFamily()
      : Family(SiteTrendSpec::family, "Trends at many sites",
               "Whole counts at many sites, adjusted for the conditions under which they were made.") {}

  void build(const ModelSpec& given, const Dataset& data, const std::string& path,
             BuiltModel& built) const override {
    SiteTrendSpec spec = std::get<SiteTrendSpec>(given.options);
    Visits visits = read_visits(spec, data, path, built.problems);
    check_site_options(spec, visits, path);
    built.parameters = site_parameters(spec, visits);
    ParameterTable table(built.parameters, given.parameters, data, path + ".parameters", built.problems);
    if (has_error(built.problems)) return;
    if (spec.slope_by_size.value_or(false) && !table.slot("intercept.mean", data, 0)) {
      throw InputError(
          path + ".slope_by_size",
          "needs the sites' intercepts to be a normal random effect with an estimated mean, as they "
          "are by default with three sites or more.");
    }
    built.model = std::make_shared<SiteModel>(std::move(spec), std::move(visits), std::move(table), data);
  }

  [[nodiscard]] std::vector<ModelSpec> candidates(const Dataset& data) const override {
    return {usual_site_model(data)};
  }
  [[nodiscard]] std::vector<ModelSpec> defaults_for(const Dataset& data) const override {
    return looks_like_site_counts(data) ? candidates(data) : std::vector<ModelSpec>{};
  }
  [[nodiscard]] std::optional<ModelSpec> default_named(const std::string& wanted,
                                                       const Dataset& data) const override {
    const ModelSpec model = candidates(data).front();
    return wanted == model.name ? std::optional(model) : std::nullopt;
  }

  [[nodiscard]] std::string in_words(const FamilySpec& options) const override {
    const auto& spec = std::get<SiteTrendSpec>(options);
    std::vector<std::string> parts{"Poisson-lognormal counts"};
    if (spec.year_effects.value_or(false)) parts.emplace_back("good and bad years that the sites share");
    if (spec.serial_correlation.value_or(false)) parts.emplace_back("serial correlation at each site");
    if (spec.slope_by_size.value_or(false)) parts.emplace_back("slopes that go with a site's size");
    if (!spec.groups.empty()) parts.push_back("a mean slope for each " + spec.groups);
    if (!spec.change_times.empty())
      parts.push_back("a change of slope in " + listed(mapped(spec.change_times, time_text), 30));
    for (const SiteCovariate& covariate : spec.covariates) {
      const bool peaked = covariate.shape == CovariateShape::peak;
      parts.push_back(fmt::format(
          "a {} {}", peaked ? (covariate.drift ? "drifting peak in" : "peak in") : "linear effect of",
          covariate.column));
    }
    const std::string future =
        spec.damping
            ? fmt::format(". In projections, a site's departure from the trend of {} fades by {}% a year",
                          spec.groups.empty() ? "the total" : "its group",
                          rounded_text(100 * (1 - *spec.damping)))
            : "";
    return fmt::format("A {} trend at each site, with {}{}", spec.quadratic ? "quadratic" : "log-linear",
                       listed(parts, 30), future);
  }

  [[nodiscard]] References references(FamilySpec& options) const override {
    References found;
    auto& spec = std::get<SiteTrendSpec>(options);
    for (SiteCovariate& covariate : spec.covariates) found.columns.push_back(&covariate.column);
    if (!spec.groups.empty()) found.columns.push_back(&spec.groups);
    return found;
  }

  /// A site that was first counted later stays in the total.
  HoldOut hold_out(FamilySpec& options, double /*last_time*/) const override {
    std::get<SiteTrendSpec>(options).drop_empty_sites.reset();
    return HoldOut::empty_counts;
  }

  [[nodiscard]] bool can_continue(const FamilySpec& /*options*/) const override { return true; }
  [[nodiscard]] std::optional<SteadyTrend> steady_trend(const ModelSpec& model,
                                                        const Dataset& data) const override {
    return SteadyTrend{model, data.levels(Role::population).size() > 1 ? "trend_mean" : "slope"};
  }

  void complete_assessment(Assessment& assessment, const ManagementSettings& settings) const override {
    if (std::optional<SiteFindings> findings = find_site_results(assessment.posterior, settings))
      assessment.family_results = std::make_shared<SiteFindings>(std::move(*findings));
  }
  [[nodiscard]] std::vector<ResultTable> tables(const Results& results) const override {
    return {site_trend_table(results), site_total_table(results),  covariate_effect_table(results),
            site_index_table(results), total_trend_table(results), site_line_table(results)};
  }
};

}  // namespace
}  // namespace rookery::site_trend

const rookery::Family& rookery::SiteTrendSpec::implementation() {
  return only_instance<site_trend::SiteFamily>();
}
