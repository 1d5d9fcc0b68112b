#pragma once

#include "management/results.hpp"

/// Plain sentences on projections, decisions and advice.
namespace rookery {

/// "a year" where steps plainly are years, and otherwise "a step".
std::string_view per_step(double step, double some_time);
std::string scenario_in_words(const Scenario& scenario, std::string_view per_step,
                              bool several_populations = false);

/// "falling to 20 or below", or whatever else counts as losing the population.
std::string falling_in_words(const Results& results);
std::string projection_in_words(const Results& results, const Assessment& assessment, std::size_t scenario);
std::string decision_in_words(const Assessment& assessment, std::size_t scenario,
                              const DecisionSettings& settings);
/// Whether the models lead to the same action, what knowing the state would be worth, and the nearest tipping
/// cost.
std::string robustness_in_words(const Results& results, const Assessment& assessment, std::size_t scenario,
                                const DecisionSettings& settings);
std::string reference_points_in_words(const Assessment& assessment);
std::string removal_in_words(const Results& results, const Assessment& assessment);
std::string safe_harvest_in_words(const Results& results, const Assessment& assessment);
std::string red_list_in_words(const Results& results, const Assessment& assessment, std::size_t scenario);

constexpr std::string_view nature_in_words =
    "The futures are sorted by how the population would fare without any harvest: poor for the worst "
    "quarter, good for the best, and "
    "middling for the half between. A robust scenario does tolerably even if nature turns out poor.";

}  // namespace rookery
