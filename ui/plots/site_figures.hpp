#pragma once

#include "plots/findings.hpp"

/// The findings of site models. The subject must have them.
namespace rookery::ui {

Exhibit site_trends_exhibit(const Results& results, const SubjectResults& subject,
                            const std::string& population);
Exhibit site_totals_exhibit(const Results& results, const SubjectResults& subject,
                            const std::string& population);
Exhibit site_effects_exhibit(const Results& results, const SubjectResults& subject,
                             const std::string& population);

}  // namespace rookery::ui
