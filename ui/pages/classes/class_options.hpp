#pragma once

#include "families/structured/classes.hpp"
#include "widgets/fields.hpp"

namespace rookery::ui {

/// A group says that it is one, as "juveniles" may stand beside a stage called "juvenile".
inline Options class_options(const std::vector<std::string>& choices) {
  Options options = options_from(choices);
  for (Option& option : options) {
    if (option.key == structured::juveniles_name || option.key == structured::adults_name)
      option.label = "all " + option.key;
  }
  return options;
}

}  // namespace rookery::ui
