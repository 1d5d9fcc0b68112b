#pragma once

#include "model/observation/error_forms.hpp"
#include "project/dataset.hpp"

namespace rookery {

struct ErrorChoice {
  /// Null if the model has no such error.
  const ErrorForm* form = nullptr;
  double robust = 0;

  explicit operator bool() const { return form != nullptr; }
  /// Exactly normal on the log scale.
  [[nodiscard]] bool is_lognormal() const {
    return form != nullptr && form->scale == ScaleKind::log_sd && !form->heavy_tails && robust == 0;
  }
};

/// A model's errors, with their names looked up in the catalogue.
struct ErrorStructure {
  ErrorChoice observation;
  ErrorChoice process;
  SeMode se = SeMode::ignore;
  bool catastrophes = false;

  /// The error that counts are scored by: without observation error, they are the states themselves.
  [[nodiscard]] const ErrorChoice& scoring() const { return observation ? observation : process; }
};

/// Throws InputError. `path` is the model's in the project.
ErrorStructure resolve_errors(const std::optional<ObservationSpec>& observation,
                              const std::optional<ProcessSpec>& process, const Dataset& data,
                              const std::string& path);

}  // namespace rookery
