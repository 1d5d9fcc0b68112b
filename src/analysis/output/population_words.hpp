#pragma once

#include "analysis/results.hpp"

/// Plain sentences on catastrophes and site trends.
namespace rookery {

/// The steps that more likely than not were catastrophes; empty for a model without them.
std::string catastrophes_in_words(const Fit& fit);
std::string site_trends_in_words(const SiteFindings& findings);
/// "day 240 and tide 0".
std::string conditions_in_words(const Conditions& conditions);

}  // namespace rookery
