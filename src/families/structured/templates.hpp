#pragma once

#include "project/dataset.hpp"

namespace rookery::structured {

/// A ready-made integrated model for one kind of animal.
struct LifeTemplate {
  std::string_view name, label, help;
  StageSpec spec;
  Entries parameters{};
};

const std::vector<LifeTemplate>& life_templates();

/// The template's model, with the counts, any broods in the main table, and every further table as its data.
ModelSpec model_from(const LifeTemplate& chosen, const Dataset& data);

}  // namespace rookery::structured
