#pragma once

#include "model/family.hpp"

namespace rookery {

/// The verdict of the one validator, which the window and the commands share. Every model that it builds can
/// run.
struct Validation {
  explicit Validation(const Project& project);

  /// Those of the data and the settings, then those of each model.
  [[nodiscard]] Problems all_problems() const;
  [[nodiscard]] bool can_fit(std::size_t model) const { return models[model].model && !sampler_at_fault; }
  /// The projection, the decision and the advice can be worked out.
  [[nodiscard]] bool can_analyse() const { return !has_error(problems); }

  /// Of the data and the settings.
  Problems problems;
  Dataset data;
  /// One for each model of the project.
  std::vector<BuiltModel> models;
  bool sampler_at_fault = false;
};

}  // namespace rookery
