#pragma once

#include <cstddef>

/// Sizes beyond which input is refused. docs/tables.md lists them for users.
namespace rookery::limits {

constexpr std::size_t file_bytes = 200'000'000;
constexpr std::size_t project_bytes = 1'000'000'000;
constexpr std::size_t unpacked_bytes = 500'000'000;
constexpr std::size_t rows = 1'000'000;
constexpr std::size_t columns = 16'384;
constexpr std::size_t cells = 50'000'000;
constexpr std::size_t time_steps = 100'000;
/// Populations × time steps.
constexpr std::size_t states = 200'000;
constexpr std::size_t json_depth = 64;
constexpr int chains = 64;
constexpr int projection_steps = 1000;
/// Populations × steps × scenarios.
constexpr std::size_t projected_sizes = 50'000;
/// Draws × (parameters + states) held for one model.
constexpr std::size_t stored_values = 200'000'000;

}  // namespace rookery::limits
