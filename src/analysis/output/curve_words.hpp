#pragma once

#include "analysis/results.hpp"

/// Plain sentences on recruitment curves. Each is empty for a subject that has no such finding.
namespace rookery {

std::string levels_in_words(const SubjectResults& subject);
std::string depensation_in_words(const SubjectResults& subject);
/// With whatever should make a reader doubt the index.
std::string allee_in_words(const SubjectResults& subject, const AdviceSettings& costs);

}  // namespace rookery
