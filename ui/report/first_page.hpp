#pragma once

#include "project/dataset.hpp"
#include "report/report.hpp"

namespace rookery::ui {

/// The page for a manager who reads nothing else: the status, the options, what follows, and the cautions.
std::vector<Block> first_page(const Project& project, const Results& results, const Problems& problems,
                              const Dataset& data);

}  // namespace rookery::ui
