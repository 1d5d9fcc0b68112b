#pragma once

#include "management/results.hpp"

namespace rookery::ui {

/// A paragraph for a paper's methods section, which claims only what this analysis did.
std::string methods_in_words(const Project& project, const Results& results);

}  // namespace rookery::ui
