#pragma once

#include "analysis/saved_work.hpp"

namespace rookery::ui {

/// One of the projects in examples/, which are built into the program.
struct Example {
  std::string_view file;
  std::string_view title;
  std::string_view line;
};

const std::vector<Example>& examples();
Work load_example(const Example& example);

}  // namespace rookery::ui
