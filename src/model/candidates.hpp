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

/// A model of counts that is among the usual candidates for some tables, whether or not it is for this one.
std::optional<ModelSpec> candidate_named(const std::string& name, const Dataset& data);

/// The data are capture histories, with no counts.
bool has_only_histories(const Dataset& data);

}  // namespace rookery
