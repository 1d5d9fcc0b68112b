#pragma once

#include "project/dataset.hpp"

namespace rookery {

/// One entry of the catalogue of families.
struct Family {
  std::string_view name;
  std::string_view label;
  std::string_view help;
  /// A few sensible models for these data; at least one.
  std::vector<ModelSpec> (*candidates)(const Dataset& data);
};

const std::vector<Family>& families();

/// Those of the family that suits the data best. They score the same counts, so they can be compared.
std::vector<ModelSpec> usual_candidates(const Dataset& data);

}  // namespace rookery
