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

class SiteFamily final : public Family {
 public:
  SiteFamily()
      : Family(SiteTrendSpec::family, "Trends at many sites",
               "Whole counts at many sites, adjusted for the conditions under which they were made.") {}

  void build(const ModelSpec& given, const Dataset& data, const std::string& path,
             BuiltModel& built) const override {
    SiteTrendSpec spec = std::get<SiteTrendSpec>(given.options);
    Visits visits = read_visits(spec, data, path, built.problems);
    built.parameters = site_parameters(spec, visits);
    ParameterTable table(built.parameters, given.parameters, data, path + ".parameters", built.problems);
    if (has_error(built.problems)) return;
    built.model = std::make_shared<SiteModel>(std::move(spec), std::move(visits), std::move(table), data);
  }

  [[nodiscard]] std::vector<ModelSpec> candidates(const Dataset& data) const override {
    SiteTrendSpec spec;
    for (const std::string& column : data.covariates()) spec.covariates.push_back({column});
    if (!empty_series(data).empty()) spec.drop_empty_sites = true;
    return {{"site trends", spec}};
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
    for (const SiteCovariate& covariate : spec.covariates) {
      const bool peaked = covariate.shape == CovariateShape::peak;
      parts.push_back(fmt::format(
          "a {} {}", peaked ? (covariate.drift ? "drifting peak in" : "peak in") : "linear effect of",
          covariate.column));
    }
    return fmt::format("A {} trend at each site, with {}", spec.quadratic ? "quadratic" : "log-linear",
                       listed(parts, 30));
  }

  [[nodiscard]] References references(FamilySpec& options) const override {
    References found;
    for (SiteCovariate& covariate : std::get<SiteTrendSpec>(options).covariates)
      found.columns.push_back(&covariate.column);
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
    if (std::optional<SiteFindings> findings = find_site_results(assessment.posterior, settings.conditions))
      assessment.family_results = std::make_shared<SiteFindings>(std::move(*findings));
  }
  [[nodiscard]] std::vector<ResultTable> tables(const Results& results) const override {
    return {site_trend_table(results), site_total_table(results), covariate_effect_table(results)};
  }
};

}  // namespace
}  // namespace rookery::site_trend

const rookery::Family& rookery::SiteTrendSpec::implementation() {
  return only_instance<site_trend::SiteFamily>();
}
