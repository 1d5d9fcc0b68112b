#pragma once

#include "math/statistics.hpp"
#include "table/result_table.hpp"

/// Columns that several result tables share.
namespace rookery::column {

inline ResultColumn model() { return {"model", "Model"}; }
inline ResultColumn scenario() { return {"scenario", "Scenario"}; }
inline ResultColumn population() { return {"population", "Population"}; }
inline ResultColumn parameter() { return {"parameter", "Parameter"}; }
inline ResultColumn time() { return {"time", "Time", NumberStyle::exact}; }
inline ResultColumn mean() { return {"mean", "Mean"}; }
inline ResultColumn lower() { return {"q2.5", "2.5%"}; }
inline ResultColumn median() { return {"q50", "Median"}; }
inline ResultColumn upper() { return {"q97.5", "97.5%"}; }
inline ResultColumn trusted() { return {"trusted", "Converged", NumberStyle::yes_no}; }

inline double flag(bool value) { return value ? 1 : 0; }
inline double number(std::size_t value) { return static_cast<double>(value); }

}  // namespace rookery::column
