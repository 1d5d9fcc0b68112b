#pragma once

#include <functional>

#include "model/family.hpp"

/// The cross of a model's options, from which a set of candidates is built.
namespace rookery::ui {

struct Variant {
  /// In the list, and in the names of the models that have it.
  std::string label;
  std::string tag;
  std::function<void(ModelSpec&)> apply;
};

/// Variants of which a model has one.
struct Dimension {
  std::string title;
  std::vector<Variant> variants;
};

constexpr std::size_t most_crossed_models = 200;

std::vector<Dimension> dimensions_of(const ModelSpec& model, const BuiltModel& built, const Dataset& data);

/// Adds a copy of `base` for every combination of one variant from each dimension that has any. Combinations
/// that come to the same model, or to one that the project has, are left out.
void add_cross(Project& project, const ModelSpec& base, const std::vector<Dimension>& chosen);

}  // namespace rookery::ui
