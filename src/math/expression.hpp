#pragma once

#include <array>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "math/special.hpp"

namespace rookery {

/// Its message points at the character that is at fault.
class ExpressionError : public std::runtime_error {
 public:
  ExpressionError(std::string_view text, std::size_t byte, std::string_view cause);
};

/// Arithmetic on numbers and names, parsed into a list of operations. Nothing in the text is ever run as
/// code.
class Expression {
 public:
  static constexpr std::size_t most_characters = 400;
  /// Of brackets, functions, signs and powers within one another.
  static constexpr std::size_t most_depth = 20;

  /// Throws ExpressionError.
  explicit Expression(std::string_view text);

  /// In the order in which they first appear.
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

  /// `value_of(index)` gives the value of a name.
  template <class T>
  [[nodiscard]] T evaluate(const auto& value_of) const {
    // Each is written before it is read, and clearing them all would cost more than the formula.
    std::array<T, most_values> values;  // NOLINT(cppcoreguidelines-pro-type-member-init)
    for (std::size_t i = 0; i < names_.size(); ++i) values[name_places_[i]] = value_of(i);
    for (const auto& [place, value] : numbers_) values[place] = value;
    for (const Node& node : operations_)
      values[node.place] = result_of(node, values[node.first], values[node.second]);
    return values[result_];
  }

 private:
  friend class ExpressionParser;

  enum class Kind { add, subtract, multiply, divide, power, whole_power, exp, log, sqrt, abs, min, max };

  /// A sign makes two values, and any other character at most one.
  static constexpr std::size_t most_values = 2 * most_characters;

  struct Number {
    std::size_t place;
    double value;
  };
  struct Node {
    Kind kind;
    /// The places of its operands, which are the same if it has one, and of its result.
    std::size_t first = 0, second = 0, place = 0;
    int exponent = 0;
  };

  template <class T>
  [[nodiscard]] static T result_of(const Node& node, const T& a, const T& b) {
    switch (node.kind) {
      case Kind::add:
        return a + b;
      case Kind::subtract:
        return a - b;
      case Kind::multiply:
        return a * b;
      case Kind::divide:
        return a / b;
      case Kind::power:
        return exp(b * log(a));
      case Kind::whole_power:
        return raised(a, node.exponent);
      case Kind::exp:
        return exp(a);
      case Kind::log:
        return log(a);
      case Kind::sqrt:
        return sqrt(a);
      case Kind::min:
        return lesser_of(a, b);
      case Kind::max:
        return greater_of(a, b);
      default:
        return abs(a);
    }
  }

  /// By multiplying, which a negative base allows too.
  template <class T>
  static T raised(const T& base, int exponent) {
    T result = 1;
    for (int i = 0; i < exponent; ++i) result = result * base;
    return result;
  }

  std::vector<std::string> names_;
  std::vector<std::size_t> name_places_;
  std::vector<Number> numbers_;
  /// Operands come before what uses them.
  std::vector<Node> operations_;
  std::size_t result_ = 0;
};

}  // namespace rookery
