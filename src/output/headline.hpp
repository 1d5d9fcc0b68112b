#pragma once

#include "management/results.hpp"
#include "table/result_table.hpp"

/// The three questions that every headline answers, in a manager's words: where the population stands, what
/// each option would do, and what follows.
namespace rookery {

std::string status_in_words(const Assessment& assessment);

/// A row for each scenario, with only the columns that tell them apart or that the objectives name.
ResultTable options_table(const Results& results, const Assessment& assessment);

/// The best option or the lack of one, and the sustainable harvest where anything is taken.
std::string conclusion_in_words(const Results& results, const Assessment& assessment);

/// "the chance of dying out by 2030", and the like.
std::string performance_in_words(const Assessment& assessment, Performance of);
std::string performance_text(Performance of, double value);
std::string objectives_in_words(const Assessment& assessment, const Objectives& objectives);
/// Empty if the scenario is not tuned.
std::string tuning_in_words(const Results& results, const std::string& scenario);

}  // namespace rookery
