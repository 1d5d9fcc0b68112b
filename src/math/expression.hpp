#pragma once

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

/// Arithmetic on numbers and names, parsed into a tree. Nothing in the text is ever run as code.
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
    return value_at<T>(nodes_.back(), value_of);
  }

 private:
  friend class ExpressionParser;

  enum class Kind {
    number,
    name,
    add,
    subtract,
    multiply,
    divide,
    power,
    whole_power,
    exp,
    log,
    sqrt,
    abs,
    min,
    max
  };

  struct Node {
    Kind kind;
    /// Its operands or, for a name, its index.
    std::size_t first = 0, second = 0;
    double number = 0;
  };

  template <class T>
  [[nodiscard]] T value_at(const Node& node, const auto& value_of) const {
    if (node.kind == Kind::number) return node.number;
    if (node.kind == Kind::name) return value_of(node.first);
    const T a = value_at<T>(nodes_[node.first], value_of);
    const auto b = [&] { return value_at<T>(nodes_[node.second], value_of); };
    switch (node.kind) {
      case Kind::add:
        return a + b();
      case Kind::subtract:
        return a - b();
      case Kind::multiply:
        return a * b();
      case Kind::divide:
        return a / b();
      case Kind::power:
        return exp(b() * log(a));
      case Kind::whole_power:
        return raised(a, static_cast<int>(node.number));
      case Kind::exp:
        return exp(a);
      case Kind::log:
        return log(a);
      case Kind::sqrt:
        return sqrt(a);
      case Kind::min:
        return lesser_of(a, b());
      case Kind::max:
        return greater_of(a, b());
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

  /// Operands come before what uses them, and the whole is last.
  std::vector<Node> nodes_;
  std::vector<std::string> names_;
};

}  // namespace rookery
