#pragma once

#include "families/abundance/growth_laws.hpp"
#include "model/observation/error_forms.hpp"
#include "project/dataset.hpp"

namespace rookery::abundance {

struct ErrorChoice {
  /// Null if the model has no such error.
  const ErrorForm* form = nullptr;
  double robust = 0;

  explicit operator bool() const { return form != nullptr; }
};

/// A model's options, with names looked up in the catalogues.
struct ErrorStructure {
  const GrowthLaw* law = nullptr;
  ErrorChoice observation;
  ErrorChoice process;
  SeMode se = SeMode::ignore;
  std::size_t lag = 1;
  bool catastrophes = false;

  /// The error that counts are scored by: without observation error, they are the states themselves.
  [[nodiscard]] const ErrorChoice& scoring() const { return observation ? observation : process; }
};

/// All but the growth law. Unusable if it adds an error to `problems`. `path` is the model's in the project.
ErrorStructure resolve_errors(const AbundanceSpec& spec, const Dataset& data, const std::string& path,
                            Problems& problems);

}  // namespace rookery::abundance
