#pragma once

#include "project/model_spec.hpp"

namespace rookery::abundance {

/// As `Family::in_words`.
std::string options_in_words(const AbundanceSpec& spec);

}  // namespace rookery::abundance
