#pragma once

#include "cli/commands.hpp"

namespace rookery::cli {

/// One line on standard error that rewrites itself while it lives, if that is a terminal.
class ProgressLine {
 public:
  ProgressLine(Console console, std::string subject) : console_(console), subject_(std::move(subject)) {}
  ProgressLine(const ProgressLine&) = delete;
  ProgressLine& operator=(const ProgressLine&) = delete;
  ~ProgressLine();

  [[nodiscard]] Control control(unsigned threads) const;

 private:
  Console console_;
  std::string subject_;
};

void print_summary(const Project& project, const Results& results, std::ostream& out);
void print_warnings(const Results& results, std::ostream& err);

}  // namespace rookery::cli
