#pragma once

#include "management/results.hpp"

/// Plain sentences on catastrophes, change points, life cycles and conditions.
namespace rookery {

/// The steps that more likely than not were catastrophes; empty for a model without them.
std::string catastrophes_in_words(const Fit& fit);
/// When its change points were; empty unless it estimates some that all populations share.
std::string changes_in_words(const Fit& fit);
/// Lambda and the generation time; empty for a model without them.
std::string life_cycle_in_words(const Fit& fit);
/// Which estimates owe more to their priors than to the data; empty if none does.
std::string unidentified_in_words(const Fit& fit);
/// "day 240 and tide 0".
std::string conditions_in_words(const Conditions& conditions);

}  // namespace rookery
