#pragma once

#include <fmt/format.h>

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

/// Plain text, or a format that the compiler checks against its arguments.
template <class... Arguments>
using Message =
    std::conditional_t<sizeof...(Arguments) == 0, std::string, fmt::format_string<const Arguments&...>>;

struct Problems : std::vector<Problem> {
  using vector::vector;

  template <class... Arguments>
  void note(std::string place, Message<Arguments...> message, const Arguments&... arguments) {
    add(Severity::note, std::move(place), message, arguments...);
  }
  template <class... Arguments>
  void warn(std::string place, Message<Arguments...> message, const Arguments&... arguments) {
    add(Severity::warning, std::move(place), message, arguments...);
  }
  template <class... Arguments>
  void error(std::string place, Message<Arguments...> message, const Arguments&... arguments) {
    add(Severity::error, std::move(place), message, arguments...);
  }

 private:
  void add(Severity severity, std::string place, const auto& message, const auto&... arguments) {
    if constexpr (sizeof...(arguments) == 0) {
      push_back({severity, std::move(place), message});
    } else {
      push_back({severity, std::move(place), fmt::format(message, arguments...)});
    }
  }
};

bool has_error(const Problems& problems);
/// Appends those of `more` that `problems` does not hold yet.
void merge(Problems& problems, const Problems& more);

/// Input that cannot be used. The commands answer it with exit status 2.
class InputError : public std::runtime_error {
 public:
  explicit InputError(Problems problems);
  InputError(std::string place, std::string message);
  template <class First, class... Rest>
  InputError(std::string place, Message<First, Rest...> message, const First& first, const Rest&... rest)
      : InputError(std::move(place), fmt::format(message, first, rest...)) {}

  [[nodiscard]] const Problems& problems() const { return problems_; }

 private:
  Problems problems_;
};

void throw_on_error(const Problems& problems);

}  // namespace rookery
