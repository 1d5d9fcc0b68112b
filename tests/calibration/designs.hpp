#pragma once

#include "support/fixtures.hpp"

namespace rookery::testing {

struct Design {
  std::string name;
  Project project;
  /// Set for the one design that is fitted with a wrong likelihood, and must fail.
  std::optional<FamilySpec> fitted{};
};

/// Typed laws, fisheries, couplings, small populations and several stocks.
void add_further_designs(std::vector<Design>& designs);

/// Every growth law with observation error, process error and both, the error forms taking turns; then the
/// options of abundance models, and the other families.
std::vector<Design> calibration_designs();

}  // namespace rookery::testing
