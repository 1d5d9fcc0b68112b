#pragma once

#include "model/family.hpp"

namespace rookery {

/// The verdict of the one validator, which the window and the commands share. Every model that it builds can
/// run.
struct Validation {
  explicit Validation(const Project& project);

  /// Those of the data and the settings, then those of each model.
  [[nodiscard]] Problems all_problems() const;
  /// No error lies under that key of the project, such as "decision".
  [[nodiscard]] bool is_sound(std::string_view key) const;
  [[nodiscard]] bool can_fit(std::size_t model) const { return models[model].model && is_sound("sampler"); }

  /// Of the data and the settings.
  Problems problems;
  Dataset data;
  /// One for each model of the project.
  std::vector<BuiltModel> models;
};

}  // namespace rookery
