#include "base/problem.hpp"

#include <algorithm>

namespace rookery {
namespace {

std::string errors_as_lines(const Problems& problems) {
  std::string lines;
  for (const Problem& problem : problems) {
    if (problem.severity == Severity::error) lines += (lines.empty() ? "" : "\n") + problem.text();
  }
  return lines;
}

}  // namespace

std::string Problem::text() const { return place.empty() ? message : place + ": " + message; }

bool has_error(const Problems& problems) {
  return std::ranges::any_of(problems, [](const Problem& p) { return p.severity == Severity::error; });
}

void merge(Problems& problems, const Problems& more) {
  for (const Problem& problem : more) {
    if (std::ranges::find(problems, problem) == problems.end()) problems.push_back(problem);
  }
}

InputError::InputError(Problems problems)
    : std::runtime_error(errors_as_lines(problems)), problems_(std::move(problems)) {}

InputError::InputError(std::string place, std::string message)
    : InputError(Problems{{Severity::error, std::move(place), std::move(message)}}) {}

void throw_on_error(const Problems& problems) {
  if (has_error(problems)) throw InputError(problems);
}

}  // namespace rookery
