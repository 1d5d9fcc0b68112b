#pragma once

#include "inference/hindcast.hpp"

namespace rookery {

/// A fit under the name and weight that the project now gives its model.
struct NamedFit {
  std::string name;
  std::shared_ptr<const Fit> fit;
  double prior_weight = 1;
  std::optional<Hindcast> hindcast{};
};

}  // namespace rookery
