#pragma once

#include "management/results.hpp"
#include "table/result_table.hpp"

/// Results as the tidy tables that docs/files.md lists. Columns are a contract: add to them, but rename none.
namespace rookery {

// Fits and their comparison.
ResultTable summary_table(const Results& results);
ResultTable maximum_likelihood_table(const Results& results);
ResultTable priors_table(const Results& results);
ResultTable states_table(const Results& results);
ResultTable diagnostics_table(const Results& results);
ResultTable comparison_table(const Results& results);
ResultTable model_sets_table(const Results& results);
ResultTable bayes_factor_table(const Results& results);
ResultTable catastrophe_table(const Results& results);

// Checks.
ResultTable checklist_table(const Results& results);
ResultTable predictive_table(const Results& results);
ResultTable residuals_table(const Results& results);
ResultTable sensitivity_table(const Results& results);
ResultTable retrospective_table(const Results& results);
ResultTable hindcast_table(const Results& results);
ResultTable check_figures_table(const Results& results);

// Projections, decisions and advice.
ResultTable projection_table(const Results& results);
ResultTable size_class_table(const Results& results);
ResultTable decision_table(const Results& results, const std::optional<DecisionSettings>& settings);
ResultTable trend_state_table(const Results& results, const std::optional<DecisionSettings>& settings);
ResultTable cost_sensitivity_table(const Results& results, const std::optional<DecisionSettings>& settings);
ResultTable reference_point_table(const Results& results);
ResultTable kobe_table(const Results& results);
ResultTable harvest_limit_table(const Results& results);
ResultTable risk_table(const Results& results);
ResultTable size_ratio_table(const Results& results);
ResultTable nature_table(const Results& results);
ResultTable red_list_table(const Results& results);
ResultTable trends_table(const Results& results);
ResultTable kobe_matrix_table(const Results& results);
ResultTable consequences_table(const Results& results);
ResultTable information_table(const Results& results);
ResultTable rate_sensitivity_table(const Results& results);
ResultTable basis_table(const Results& results);

/// Every table that is written to a file, the families' own and those without rows included.
std::vector<ResultTable> all_tables(const Results& results, const std::optional<DecisionSettings>& settings);

}  // namespace rookery
