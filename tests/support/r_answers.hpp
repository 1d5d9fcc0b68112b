#pragma once

#include <nlohmann/json.hpp>

namespace rookery::testing {

/// From tests/fixtures/r_answers.R.
nlohmann::json r_answers(const std::string& topic);

/// The numbers of that script's `noise`.
std::vector<double> portable_noise(std::size_t count, unsigned seed);

}  // namespace rookery::testing
