#pragma once

#include "management/results.hpp"

/// Plain sentences on recruitment curves. Each is empty for a posterior that has no such finding.
namespace rookery {

std::string levels_in_words(const Assessment& assessment);
std::string depensation_in_words(const Assessment& assessment);
/// With whatever should make a reader doubt the index.
std::string allee_in_words(const Assessment& assessment, const AdviceSettings& costs);

}  // namespace rookery
