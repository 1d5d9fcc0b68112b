#pragma once

#include "plots/findings.hpp"

/// The findings of site models. The posterior must have them.
namespace rookery::ui {

ResultPanel site_trends_panel(const Results& results, const Assessment& assessment,
                              const std::string& population);
ResultPanel site_totals_panel(const Results& results, const Assessment& assessment,
                              const std::string& population);
ResultPanel site_index_panel(const Results& results, const Assessment& assessment,
                             const std::string& population);
ResultPanel site_lines_panel(const Results& results, const Assessment& assessment,
                             const std::string& population);
ResultPanel site_effects_panel(const Results& results, const Assessment& assessment,
                               const std::string& population);

}  // namespace rookery::ui
