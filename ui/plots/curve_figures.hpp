#pragma once

#include "plots/findings.hpp"

/// What recruitment curves have to show. Each posterior must have the findings that its result panel needs.
namespace rookery::ui {

/// Recruits, and their log ratio to spawners, with every other fitted curve of the same pairs laid over.
ResultPanel curves_panel(const Results& results, const Assessment& assessment, const std::string& population);
ResultPanel allee_panel(const Results& results, const Assessment& assessment, const std::string& population);
ResultPanel depensation_panel(const Results& results, const Assessment& assessment,
                              const std::string& population);

/// For spawners and recruits: turns a figure along the model's times into one along its spawners.
void lay_along_spawners(Figure& figure, const Model& model, const Dataset& data);

}  // namespace rookery::ui
