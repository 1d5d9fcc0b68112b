#pragma once

#include "management/results.hpp"

/// Plain sentences on trends, reference points, harvest limits and the Red List.
namespace rookery {

/// "fell by 30%" or "rose by 12%", for a change such as −0.3.
std::string change_in_words(double change);
std::string trend_in_words(const Trend& trend);
/// "+2.4% a year (95% interval +0.3% to +4.6%), which is a moderate increase".
std::string yearly_change_in_words(const Band& multiplier);
/// "with wolves at its mean of 21", or empty if the reference points assume nothing.
std::string conditions_of_capacity(const Assessment& assessment);
std::string reference_points_in_words(const Assessment& assessment);
std::string removal_in_words(const Results& results, const Assessment& assessment);
std::string sustainable_harvest_in_words(const Results& results, const Assessment& assessment);
/// The limit that looks no further than the projection.
std::string short_term_limit_in_words(const Results& results, const Assessment& assessment);
/// "criterion A2 gives Endangered or worse with a chance of 62%".
std::string reduction_in_words(const Reduction& reduction);
std::string red_list_in_words(const Results& results, const Assessment& assessment, std::size_t scenario);

constexpr std::string_view why_no_risk =
    "No risk of extinction is given: the sizes are not whole numbers of animals, so none of them means that "
    "the last one is gone. Set a quasi-extinction threshold to have it.";

}  // namespace rookery
