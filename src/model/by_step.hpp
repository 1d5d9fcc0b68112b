#pragma once

#include "model/model.hpp"
#include "project/dataset.hpp"

/// Columns that hold one value for each time, such as harvests and covariates.
namespace rookery {

/// The numbers of a covariate for each row, of which some are `used`. Throws InputError; `place` is where the
/// project names it.
std::vector<double> covariate_values(const Dataset& data, std::span<const std::size_t> used,
                                     const std::string& name, const std::string& place);

/// For each step, from those rows, which may repeat a value but not contradict it; NaN where there is none.
/// Throws InputError.
std::vector<double> values_by_step(const Dataset& data, std::span<const std::size_t> rows,
                                   const Timeline& timeline, const std::string& column,
                                   const std::string& place);

/// The same for a column of takes, which cannot be negative.
std::vector<double> harvests_by_step(const Dataset& data, std::span<const std::size_t> rows,
                                     const Timeline& timeline, const std::string& column,
                                     const std::string& place);

/// The times before the last that have no value.
Cells blank_times(const Timeline& timeline, Values values);

/// Each take in equal parts over that many steps, from its own on. Parts beyond the last step are left out.
std::vector<double> spread_over(std::size_t steps, Values takes);
std::string unrecorded_harvests(const Cells& times);
std::string missing_covariate(const std::string& column, const Cells& times);

}  // namespace rookery
