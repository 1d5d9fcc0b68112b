#pragma once

#include "inference/saved_work.hpp"
#include "project/study.hpp"

namespace rookery::ui {

/// One of the projects in examples/, which are built into the program.
struct Example {
  std::string_view file;
  std::string_view title;
  std::string_view line;
};

const std::vector<Example>& examples();
const std::vector<Example>& teaching_labs();
Work load_example(const Example& example);

const std::vector<Example>& example_studies();
Study load_example_study(std::string_view file);

}  // namespace rookery::ui
