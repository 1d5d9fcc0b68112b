#include "output/tables.hpp"

#include "model/family.hpp"

namespace rookery {

std::vector<ResultTable> all_tables(const Results& results, const std::optional<DecisionSettings>& settings) {
  std::vector<ResultTable> tables;
  for (const auto make : {summary_table,
                          priors_table,
                          states_table,
                          diagnostics_table,
                          comparison_table,
                          model_sets_table,
                          bayes_factor_table,
                          checklist_table,
                          predictive_table,
                          residuals_table,
                          sensitivity_table,
                          retrospective_table,
                          hindcast_table,
                          check_figures_table,
                          projection_table,
                          size_class_table,
                          reference_point_table,
                          kobe_table,
                          harvest_limit_table,
                          risk_table,
                          size_ratio_table,
                          nature_table,
                          red_list_table,
                          catastrophe_table,
                          maximum_likelihood_table,
                          trends_table,
                          kobe_matrix_table,
                          consequences_table,
                          information_table,
                          rate_sensitivity_table,
                          basis_table}) {
    tables.push_back(make(results));
  }
  for (const Family* family : families()) {
    for (ResultTable& table : family->tables(results)) {
      if (find_named(tables, table.name) == nullptr) tables.push_back(std::move(table));
    }
  }
  for (const auto make : {decision_table, trend_state_table, cost_sensitivity_table})
    tables.push_back(make(results, settings));
  return tables;
}

}  // namespace rookery
