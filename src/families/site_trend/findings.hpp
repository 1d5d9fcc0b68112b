#pragma once

#include "families/site_trend/indices.hpp"
#include "management/results.hpp"
#include "table/result_table.hpp"

namespace rookery {

struct SiteTrend {
  /// A site, or "total".
  std::string population;
  /// "site", or for the total: "weighted" by abundance, the "mean" of these sites, that of "sites like
  /// these", or weighted by the sizes in the "last year" or in "all years".
  std::string measure;
  Band slope;
  /// exp(slope).
  Band multiplier;
  /// A site's mean of (count − λ)² / λ, which is near 1 if the model fits there.
  Band discrepancy{};

  [[nodiscard]] TrendClass verbal_class() const {
    return class_of_trend({multiplier.q2_5, multiplier.q97_5});
  }
};

/// The count expected along a covariate, relative to that at its centre.
struct EffectCurve {
  std::string covariate;
  std::vector<double> values;
  /// For each site and then, if there are several, for their sum.
  std::vector<std::vector<Band>> factors;
};

struct SiteFindings : FamilyResults {
  /// Those of the total come first, except for the last two weightings, which follow the sites.
  std::vector<SiteTrend> trends;
  /// The value of every covariate at which `totals` are worked out.
  Conditions conditions;
  std::vector<Band> totals;
  SiteIndices indices;
  /// For each site and time: the size on its fitted trend, without the effects of single years.
  std::vector<std::vector<Band>> lines;
  /// None for an average, whose models may differ in their covariates.
  std::vector<EffectCurve> effects;
};

/// Nothing unless every member of the posterior is a site model.
std::optional<SiteFindings> find_site_results(const Posterior& posterior, const ManagementSettings& settings);
/// Null if it has none.
inline const SiteFindings* site_findings(const Assessment& assessment) {
  return dynamic_cast<const SiteFindings*>(assessment.family_results.get());
}

ResultTable site_trend_table(const Results& results);
ResultTable site_total_table(const Results& results);
ResultTable covariate_effect_table(const Results& results);
ResultTable site_index_table(const Results& results);
ResultTable total_trend_table(const Results& results);
ResultTable site_line_table(const Results& results);

}  // namespace rookery
