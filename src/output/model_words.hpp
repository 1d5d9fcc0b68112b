#pragma once

#include <string>

#include "project/model_spec.hpp"

namespace rookery {

/// What a model assumes, as a sentence without its full stop.
std::string model_in_words(const ModelSpec& model);

/// "lognormal process error", where `kind` is "process".
std::string error_in_words(const std::string& error, std::optional<double> robust, std::string_view kind);
std::string influence_in_words(const Influence& influence);

}  // namespace rookery
