#pragma once

#include "inference/checklist.hpp"
#include "management/results.hpp"
#include "table/result_table.hpp"

/// Results laid out for people, where the tidy form would be hard to read. The window and the report share
/// these.
namespace rookery {

/// Without the levels of the parameters, if those would run to pages.
std::vector<ParameterSummary> summary_in_brief(const Fit& fit);

/// Likewise, with a row for each parameter as the project states it.
ResultTable priors_in_brief(const Results& results, const NamedFit& named);

ResultTable readable_checklist(const std::vector<ChecklistItem>& items);

/// Each cell is the Bayes factor for the row's model over the column's, with Kass and Raftery's word for it.
ResultTable bayes_factor_matrix(const Results& results);

/// The thesis's Table 1.1: the current class down, and the final class across. If `conditional`, each row
/// sums to 1.
ResultTable size_matrix(const Projection& projection, Values bins, bool conditional);

/// A row for each scenario: the chance of each state, the expected cost of each action, and the best action.
ResultTable readable_decision(const Assessment& assessment, const DecisionSettings& settings);
/// The best action under each model (row) and scenario.
ResultTable best_actions(const Results& results, const DecisionSettings& settings,
                         std::string_view population = {});

/// A row for each population and the total under one scenario: its size now and at the end, its risks and,
/// with `settings`, its best action.
ResultTable projection_by_population(const Assessment& whole, std::size_t scenario,
                                     const std::optional<DecisionSettings>& settings);

/// The rows of a tidy table that are about that model and population.
ResultTable rows_of(const ResultTable& table, const Assessment& assessment);
/// A row for each scenario, and the median final size and the risk under each state of nature.
ResultTable nature_matrix(const Assessment& assessment);
/// Of each population and the total, if `assessment` is a total.
ResultTable readable_trends(const Results& results, const Assessment& assessment);
/// The chance of being neither overfished nor overfishing, under each scenario (row) at some of the times.
ResultTable kobe_matrix(const Assessment& assessment);
ResultTable readable_red_list(const RedList& list);

/// The fit that a posterior is, or that weighs most in it.
const NamedFit& most_probable_member(const Results& results, const Assessment& assessment);

/// Parameters under their titles, to the digits that Monte Carlo error supports.
ResultTable readable_summary(const std::vector<ParameterSummary>& summary);

/// A tipping cost below 0, of a cost that is not, is "never".
ResultTable readable_tipping_costs(const Decision& decision, const DecisionSettings& settings);

/// For a year, and without the chances, which `reference_points_in_words` gives.
ResultTable readable_reference_points(const Results& results, const Assessment& assessment);

/// Of each population, if `assessment` is a total, and otherwise of each model.
ResultTable readable_harvest_limits(const Results& results, const Assessment& assessment);

}  // namespace rookery
