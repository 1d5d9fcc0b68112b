#pragma once

#include "inference/named_fit.hpp"

namespace rookery {

enum class Grade { pass, not_run, caution, fail };

constexpr auto names_of(Grade /*tag*/) {
  return std::to_array<Named<Grade>>({{Grade::pass, "pass", "Pass"},
                                      {Grade::not_run, "not_run", "Not run"},
                                      {Grade::caution, "caution", "Caution"},
                                      {Grade::fail, "fail", "Fail"}});
}

struct ChecklistItem {
  std::string name;
  std::string question;
  Grade grade = Grade::not_run;
  std::string finding{};
};

/// Every check of a fit, graded and put in words. docs/checks.md gives the thresholds.
std::vector<ChecklistItem> checklist_of(const NamedFit& named);

}  // namespace rookery
