#pragma once

#include <optional>
#include <string>

#include "base/names.hpp"

namespace rookery {

enum class SeMode { ignore, known, proportional, plus_extra };

constexpr auto names_of(SeMode /*tag*/) {
  return std::to_array<Named<SeMode>>(
      {{SeMode::ignore, "ignore", "Ignore them"},
       {SeMode::known, "known", "Take them as known"},
       {SeMode::proportional, "proportional", "Multiply by an estimated factor"},
       {SeMode::plus_extra, "plus_extra", "Add an estimated extra error"}});
}

struct ObservationSpec {
  std::string error = "lognormal";
  std::optional<double> robust{};
  SeMode se = SeMode::ignore;

  bool operator==(const ObservationSpec&) const = default;
};

/// Which populations have their good and bad years together. All do alike if nothing is set.
struct Correlation {
  /// A column that groups them. The groups are independent.
  std::string within{};
  /// Each population has its own loading on each of so many common factors.
  int factors = 0;

  bool operator==(const Correlation&) const = default;
};

/// What makes the process errors depend on each other, in time or between populations.
struct Dependence {
  bool autocorrelated = false;
  bool wandering_capacity = false;
  /// That of the capacity if the law has one, and otherwise that of the size.
  bool changing_trend = false;
  std::optional<Correlation> correlation{};

  [[nodiscard]] bool any() const { return *this != Dependence{}; }
  bool operator==(const Dependence&) const = default;
};

struct ProcessSpec {
  std::string error = "lognormal";
  std::optional<double> robust{};
  bool catastrophes = false;
  Dependence dependence{};

  bool operator==(const ProcessSpec&) const = default;
};

}  // namespace rookery
