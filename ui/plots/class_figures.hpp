#pragma once

#include "plots/findings.hpp"

/// What a stage or age model has to show. Each posterior must be one fit with classes.
namespace rookery::ui {

ResultPanel life_table_panel(const Results& results, const Assessment& assessment,
                             const std::string& population);
ResultPanel class_trajectories_panel(const Results& results, const Assessment& assessment,
                                     const std::string& population);
ResultPanel sources_panel(const Results& results, const Assessment& assessment,
                          const std::string& population);

}  // namespace rookery::ui
