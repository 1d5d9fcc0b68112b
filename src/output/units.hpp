#pragma once

#include "model/model.hpp"
#include "project/dataset.hpp"

namespace rookery {

/// What to call the model's step, and the unit of its times, which results are reported for.
struct TimeWords {
  /// "a year" where steps plainly are years, and otherwise "a step".
  std::string_view per_step;
  /// "a year" where times plainly are years, whatever the step.
  std::string_view per_year;
  /// "years", or else "steps" or "units of time".
  std::string_view years;

  TimeWords(double step, double some_time, bool has_data) {
    const bool are_years = !has_data || Interval{1500, 2200}.contains(some_time);
    per_step = are_years && step == 1 ? "a year" : "a step";
    per_year = are_years ? "a year" : (step == 1 ? "a step" : "a unit of time");
    years = are_years ? "years" : (step == 1 ? "steps" : "units of time");
  }
  explicit TimeWords(const Model& model)
      : TimeWords(model.timeline().step, model.timeline().times.back(), model.has_data()) {}
  explicit TimeWords(const Dataset& data)
      : TimeWords(data.time_step(), data.size() > 0 ? data.number(Role::time, 0) : 0, data.has_data()) {}
};

}  // namespace rookery
