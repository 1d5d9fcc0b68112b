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

struct ProcessSpec {
  std::string error = "lognormal";
  std::optional<double> robust{};
  bool catastrophes = false;

  bool operator==(const ProcessSpec&) const = default;
};

}  // namespace rookery
