#pragma once

#include "management/results.hpp"
#include "output/advice_words.hpp"
#include "output/fit_words.hpp"
#include "output/management_words.hpp"
#include "output/model_words.hpp"
#include "output/scenario_words.hpp"
#include "output/units.hpp"

/// Results in plain sentences, the same in the terminal, the window and the report.
namespace rookery {

/// "12.3 (95% interval 8.1 to 19)".
std::string band_in_words(const Band& band);
/// Of a Bayes factor or its inverse, whichever is over 1.
std::string odds_in_words(double log_factor);
/// "the population", "the total" or a name.
std::string part_in_words(const Assessment& assessment);

enum class ChecksOf { all_models, probable_models };

/// What a reader must know before using the results: untrusted fits and failed checks first.
std::vector<std::string> warnings_in_words(const Results& results, const Problems& problems,
                                           ChecksOf checks = ChecksOf::all_models);
/// Those that concern only the criteria by which models are compared.
std::vector<std::string> criteria_warnings_in_words(const Results& results);

std::string checklist_in_words(const NamedFit& named);
std::string population_in_words(const Assessment& assessment);
std::string comparison_in_words(const Results& results);

/// What LOO and WAIC do and do not measure.
std::string_view loo_in_words(bool latent_states);

}  // namespace rookery
