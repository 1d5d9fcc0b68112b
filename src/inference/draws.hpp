#pragma once

#include "model/target.hpp"
#include "sampling/sampler_report.hpp"

namespace rookery {

/// What takes a sampler to make, and so is saved.
struct Draws {
  /// Chains of equal length, one after another.
  Matrix parameters;
  Matrix states;
  SamplerReport report;

  [[nodiscard]] std::size_t size() const { return states.rows(); }
  [[nodiscard]] Draw operator[](std::size_t i) const { return {parameters.row(i), states.row(i)}; }
};

}  // namespace rookery
