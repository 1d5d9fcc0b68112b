#pragma once

#include "management/results.hpp"
#include "table/result_table.hpp"

/// How firm the choice among options is, for reading.
namespace rookery {

/// The probable models under which the choice would be another; empty if there are none.
std::string dissent_in_words(const Results& results, const Assessment& assessment);
/// A row for each model and the average: its best option, and those that break a limit.
ResultTable choice_by_model(const Results& results, std::string_view population = {});

/// Of a whole that has been projected; none if there is nothing to choose between.
std::vector<InformationValue> information_values(const Results& results, const Assessment& whole);
/// "low", or the model's name.
std::string case_name(const Results& results, const Assessment& whole, const InformationValue& value,
                      const InformationValue::Case& one);
std::string information_in_words(const Results& results, const Assessment& whole,
                                 const std::vector<InformationValue>& values);
ResultTable readable_information(const Results& results, const Assessment& whole,
                                 const std::vector<InformationValue>& values);

/// These two are for a model without data.
std::string sensitivities_in_words(const Assessment& whole);
ResultTable readable_sensitivities(const Assessment& whole);

}  // namespace rookery
