#pragma once

#include <map>
#include <variant>

#include "base/shared.hpp"
#include "math/prior.hpp"

namespace rookery {

struct NamedEntry;
/// In the order of the file.
using Entries = std::vector<NamedEntry>;

/// Estimated under the family's data-scaled prior.
struct DefaultPrior {
  bool operator==(const DefaultPrior&) const = default;
};

struct Fixed {
  double value = 0;
  bool operator==(const Fixed&) const = default;
};

struct SameAs {
  std::string name;
  bool operator==(const SameAs&) const = default;
};

struct PriorSpec {
  std::string distribution;
  std::map<std::string, double> arguments;
  std::optional<double> lower{};
  std::optional<double> upper{};
  PriorScale on = PriorScale::value;
  /// Arguments that are themselves estimated.
  Shared<Entries> hyperparameters{};

  bool operator==(const PriorSpec&) const = default;
};

/// What the project says about one parameter.
struct ParameterEntry {
  std::variant<DefaultPrior, Fixed, SameAs, PriorSpec> rule{};
  /// The role or column that has a value for each of its levels; empty if one value is shared.
  std::string by{};
  Shared<Entries> levels{};

  bool operator==(const ParameterEntry&) const = default;
};

struct NamedEntry {
  std::string name;
  ParameterEntry entry;

  bool operator==(const NamedEntry&) const = default;
};

void set_entry(Entries& entries, const std::string& name, ParameterEntry entry);

/// With arguments in the catalogue's order. The distribution must be in the catalogue.
PriorSpec prior_spec(std::string_view distribution, const Arguments& arguments);
Arguments arguments_of(const PriorSpec& spec);

/// Throws std::domain_error, with words for the user, if `spec` is no distribution on `domain`.
Prior make_prior(const PriorSpec& spec, Interval domain);

/// For example "lognormal(meanlog 5.04, sdlog 0.516), from 10 to 1000".
std::string describe(const ParameterEntry& entry);

}  // namespace rookery
