#pragma once

#include "management/results.hpp"
#include "table/result_table.hpp"

namespace rookery {

struct SiteTrend {
  /// A site, or "total".
  std::string population;
  /// "site", or for the total: "weighted" by abundance, the "mean" of these sites, or that of "sites like
  /// these".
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
  /// Those of the total come first.
  std::vector<SiteTrend> trends;
  /// The value of every covariate at which `totals` are worked out.
  Conditions conditions;
  std::vector<Band> totals;
  /// None for an average, whose models may differ in their covariates.
  std::vector<EffectCurve> effects;
};

/// Nothing unless every member of the posterior is a site model.
std::optional<SiteFindings> find_site_results(const Posterior& posterior, const Conditions& conditions);
/// Null if it has none.
inline const SiteFindings* site_findings(const Assessment& assessment) {
  return dynamic_cast<const SiteFindings*>(assessment.family_results.get());
}

ResultTable site_trend_table(const Results& results);
ResultTable site_total_table(const Results& results);
ResultTable covariate_effect_table(const Results& results);

}  // namespace rookery
