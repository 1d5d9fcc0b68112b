#pragma once

#include "analysis/output/curve_words.hpp"
#include "analysis/output/model_words.hpp"
#include "analysis/output/population_words.hpp"
#include "analysis/results.hpp"

/// Results in plain sentences, the same in the terminal, the window and the report.
namespace rookery {

/// "12.3 (95% interval 8.1 to 19)".
std::string band_in_words(const Band& band);
/// "a year" where steps plainly are years, and otherwise "a step".
std::string_view per_step(double step, double some_time);
std::string scenario_in_words(const Scenario& scenario, std::string_view per_step,
                              bool several_populations = false);

/// What a reader must know before using the results: untrusted fits and failed checks first.
std::vector<std::string> warnings_in_words(const Results& results, const Problems& problems);
/// Those that concern only the criteria by which models are compared.
std::vector<std::string> criteria_warnings_in_words(const Results& results);

std::string checklist_in_words(const NamedFit& named);
std::string population_in_words(const SubjectResults& subject);
std::string comparison_in_words(const Results& results);
std::string projection_in_words(const Results& results, const SubjectResults& subject, std::size_t scenario);
std::string decision_in_words(const SubjectResults& subject, std::size_t scenario,
                              const DecisionSettings& settings);
/// Whether the models lead to the same action, what knowing the state would be worth, and the nearest tipping
/// cost.
std::string robustness_in_words(const Results& results, const SubjectResults& subject, std::size_t scenario,
                                const DecisionSettings& settings);
std::string reference_points_in_words(const SubjectResults& subject);
std::string removal_in_words(const Results& results, const SubjectResults& subject);
std::string safe_harvest_in_words(const Results& results, const SubjectResults& subject);
std::string red_list_in_words(const Results& results, const SubjectResults& subject, std::size_t scenario);

constexpr std::string_view nature_in_words =
    "The futures are sorted by how the population would fare without any harvest: poor for the worst "
    "quarter, good for the best, and "
    "middling for the half between. A robust scenario does tolerably even if nature turns out poor.";

/// What LOO and WAIC do and do not measure.
std::string_view loo_in_words(bool latent_states);

}  // namespace rookery
