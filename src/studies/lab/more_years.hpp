#pragma once

#include "studies/lab/study_summary.hpp"

/// How many more years of surveys would show a decline?
namespace rookery {

/// What surveys are usually planned to have.
constexpr double usual_power = 0.8;

/// Continues the project's counts from the posterior of a steady trend with the errors of `model`, and asks
/// after each of several further spans whether a decline is 95% sure. Throws InputError.
Study more_years_study(const Project& project, const ModelSpec& model);

struct PowerPoint {
  double years;
  double power;
  double standard_error;
};

/// Of the first question, for a study that only continues its data; otherwise empty.
std::vector<PowerPoint> power_by_years(const StudySummary& summary);
/// Empty for any other study.
std::string more_years_in_words(const StudySummary& summary);

}  // namespace rookery
