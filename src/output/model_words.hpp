#pragma once

#include <string>

#include "project/model_spec.hpp"

namespace rookery {

/// What a model assumes, as a sentence without its full stop.
std::string model_in_words(const ModelSpec& model);

std::string influence_in_words(const Influence& influence);

}  // namespace rookery
