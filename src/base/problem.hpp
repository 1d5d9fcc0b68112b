#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace rookery {

enum class Severity { note, warning, error };

struct CellPosition {
  std::size_t row = 0;
  std::size_t column = 0;
  bool operator==(const CellPosition&) const = default;
};

/// Something to tell the user about their input.
struct Problem {
  Severity severity = Severity::error;
  /// A path in the project (`models[0].lag`) or a file name; the window jumps to it.
  std::string place;
  std::string message;
  std::optional<CellPosition> cell = std::nullopt;

  [[nodiscard]] std::string text() const;
  bool operator==(const Problem&) const = default;
};

using Problems = std::vector<Problem>;

bool has_error(const Problems& problems);
/// Appends those of `more` that `problems` does not hold yet.
void merge(Problems& problems, const Problems& more);

/// Input that cannot be used. The commands answer it with exit status 2.
class InputError : public std::runtime_error {
 public:
  explicit InputError(Problems problems);
  InputError(std::string place, std::string message);

  [[nodiscard]] const Problems& problems() const { return problems_; }

 private:
  Problems problems_;
};

void throw_on_error(const Problems& problems);

}  // namespace rookery
