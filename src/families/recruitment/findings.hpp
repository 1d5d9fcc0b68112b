#pragma once

#include "families/recruitment/curve_model.hpp"
#include "families/recruitment/maximum.hpp"
#include "management/results.hpp"
#include "table/result_table.hpp"

namespace rookery {

/// A level that a curve need not have.
struct CurveLevel {
  std::string name;
  std::string meaning;
  /// Among the draws that have it.
  std::vector<double> draws{};
  Band band{};
  /// Of the posterior.
  double share = 0;
};

struct AlleeFindings {
  /// Over the draws. Its mean is Sugeno's index.
  Band index;
  double prior_index = no_value;
  /// Pr(f ≤ 0 and f′ > 0) at the findings' spawners, over the draws.
  std::vector<Band> chances;

  /// The expected costs of managing with, and without, an allowance for an Allee effect.
  [[nodiscard]] double cost_of_allowing(const AdviceSettings& costs) const {
    return (1 - index.mean) * costs.false_alarm_cost;
  }
  [[nodiscard]] double cost_of_ignoring(const AdviceSettings& costs) const {
    return index.mean * costs.missed_allee_cost;
  }
};

struct CurveFindings : FamilyResults {
  /// From next to none, up to the most that were recorded.
  std::vector<double> spawners;
  /// ln(recruits / spawners) there.
  std::vector<Band> log_rates;
  CurveLevel threshold{"threshold", "Allee threshold"};
  CurveLevel replacement{"replacement", "Spawners at replacement"};
  CurveLevel spawners_at_msy{"spawners_msy", "Spawners at MSY"};
  CurveLevel msy{"msy", "Greatest surplus (MSY)"};
  /// For one parametric curve: its kind with and without gamma.
  std::optional<recruitment::DepensationTest> depensation{};
  std::optional<AlleeFindings> allee{};
};

/// Null if it is of another family.
const recruitment::CurveModel* curve_model_of(const Model& model);

/// Nothing unless every member of the posterior is a recruitment curve, and they scale their recruits alike.
std::optional<CurveFindings> find_curve_results(const Posterior& posterior);
/// Null if it has none.
inline const CurveFindings* curve_findings(const Assessment& assessment) {
  return dynamic_cast<const CurveFindings*>(assessment.family_results.get());
}

ResultTable curve_table(const Results& results);
ResultTable curve_level_table(const Results& results);
ResultTable depensation_table(const Results& results);
ResultTable allee_table(const Results& results);

std::string levels_in_words(const CurveFindings& findings);
/// These two are empty where there is no such finding. The second says whatever should make a reader doubt
/// the index.
std::string depensation_in_words(const Assessment& assessment);
std::string allee_in_words(const Assessment& assessment, const AdviceSettings& costs);

}  // namespace rookery
