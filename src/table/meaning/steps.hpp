#pragma once

#include "table/meaning/reading.hpp"

/// The steps from a table of settled numbers to its roles, in the order in which they are taken. Each leaves
/// alone a role that is settled already.
namespace rookery {

/// Finds the time, and makes dates of serial numbers and of a year and a month in two columns.
void find_time(Reading& reading);

/// Finds the count, or spawners and recruits. Several columns of counts are stacked, or asked about.
void find_counts(Reading& reading);

/// Finds the standard errors, harvest and effort that go with the count.
void find_companions(Reading& reading);

/// Finds the columns that name a series: the species, the survey and the population.
void find_series(Reading& reading);

/// Sets aside a series that is the sum of the others.
void drop_total_series(Reading& reading);

/// Adds up repeated rows if that was asked for, and the catches of a stock's fleets. Finds the sites'
/// weights.
void combine_rows(Reading& reading);

/// Converts logarithms, or asks about them.
void settle_scales(Reading& reading);

}  // namespace rookery
