#pragma once

#include "model/target.hpp"

namespace rookery {

/// A chain's kept draws, or those of all chains one after another.
struct Trace {
  Matrix positions;
  Matrix parameters;
  Matrix states;
  std::vector<double> log_densities;

  explicit Trace(const Target& target);
  [[nodiscard]] std::size_t size() const { return log_densities.size(); }
  void append(const Trace& other, std::size_t count);
  void reserve(std::size_t draws);
  /// Drops every second draw.
  void halve();
};

}  // namespace rookery
