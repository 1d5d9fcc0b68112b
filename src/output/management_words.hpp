#pragma once

#include "management/results.hpp"

/// Plain sentences on projections, and on the decision from a matrix of costs.
namespace rookery {

/// "falling to 20 or below", or whatever else counts as losing the population.
std::string falling_in_words(const Extinction& extinction);
/// "2031", or "year 10" where today is 0.
std::string time_in_words(const Assessment& assessment, double time);
std::string projection_in_words(const Results& results, const Assessment& assessment, std::size_t scenario);
/// What the risk for a total, or for a few animals, leaves out. It is empty, or begins with a space.
std::string projection_caveat(const Results& results, const Assessment& assessment, std::size_t scenario);
std::string decision_in_words(const Assessment& assessment, std::size_t scenario,
                              const DecisionSettings& settings);
/// Whether the models lead to the same action, what knowing the state would be worth, and the nearest tipping
/// cost.
std::string robustness_in_words(const Results& results, const Assessment& assessment, std::size_t scenario,
                                const DecisionSettings& settings);

constexpr std::string_view nature_in_words =
    "The futures are sorted by how the population would fare without any harvest: poor for the worst "
    "quarter, good for the best, and "
    "middling for the half between. A robust scenario does tolerably even if nature turns out poor.";

}  // namespace rookery
