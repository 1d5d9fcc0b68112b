#pragma once

#include <string>
#include <vector>

#include "model/model.hpp"
#include "project/dataset.hpp"

namespace rookery {

struct PopulationRows {
  /// As the table has it; empty if no column has that role.
  std::string label;
  /// Of the dataset, in order of time.
  std::vector<std::size_t> rows;
  /// How many times it counts in the total.
  double weight = 1;
};

/// In the order in which the table first names them; one if it names none. Throws InputError if the data lack
/// times or counts, or a name would be mistaken for the sum.
std::vector<PopulationRows> populations_in(const Dataset& data);

/// Takes out those with no count above 0 or, if `needs_two_times`, with counts at one time only, and warns of
/// them. It takes out none if that would leave none.
void set_aside_empty(std::vector<PopulationRows>& populations, const Dataset& data, bool needs_two_times,
                     Problems& remarks);

/// From the time of row `first` to the table's last, without harvests. Throws InputError if that is too long.
Timeline timeline_from(const Dataset& data, std::size_t first);

/// The step of a row in a timeline that `timeline_from` made.
std::size_t step_in(const Timeline& timeline, const Dataset& data, std::size_t row);

/// Nothing unless that is one of its times.
std::optional<std::size_t> step_at(const Timeline& timeline, double time);

/// Throws InputError at `place` unless some row of the table, in use or not, names that population.
void check_population_name(const Dataset& data, const std::string& name, const std::string& place);

}  // namespace rookery
