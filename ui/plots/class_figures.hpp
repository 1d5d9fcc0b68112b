#pragma once

#include "plots/findings.hpp"

/// What a stage or age model has to show. Each subject must be one fit with classes.
namespace rookery::ui {

Exhibit life_table_exhibit(const Results& results, const SubjectResults& subject,
                           const std::string& population);
Exhibit class_courses_exhibit(const Results& results, const SubjectResults& subject,
                              const std::string& population);
Exhibit sources_exhibit(const Results& results, const SubjectResults& subject, const std::string& population);

}  // namespace rookery::ui
