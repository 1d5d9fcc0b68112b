#include "math/expression.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "base/ranges.hpp"
#include "base/text.hpp"

namespace rookery {
namespace {

bool is_a_digit(char c) { return c >= '0' && c <= '9'; }
bool starts_a_name(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }

/// All that comes before a fault has been read, and so is ASCII; what follows may be anything.
std::string pointing_at(std::string_view text, std::size_t byte, std::string_view cause) {
  constexpr std::size_t shown = 24;
  const std::size_t from = byte - std::min(byte, shown);
  std::string after(text.substr(byte, shown));
  std::ranges::replace_if(
      after, [](char c) { return c < ' ' || c > '~'; }, '?');
  return fmt::format("at character {} ({}{}►{}), {}.", byte + 1, from > 0 ? "…" : "",
                     text.substr(from, byte - from), after, cause);
}

}  // namespace

ExpressionError::ExpressionError(std::string_view text, std::size_t byte, std::string_view cause)
    : std::runtime_error(pointing_at(text, byte, cause)) {}

/// Recursive descent, with one function for each level of precedence.
class ExpressionParser {
 public:
  ExpressionParser(std::string_view text, Expression& result) : text_(text), result_(result) {}

  void parse() {
    result_.result_ = sum();
    if (peek() == ')') fail("this bracket was never opened");
    if (at_ < text_.size()) fail("an operator is missing: one of + - * / ^");
  }

 private:
  using Kind = Expression::Kind;

  [[noreturn]] void fail(std::string_view cause) const { throw ExpressionError(text_, at_, cause); }

  char peek() {
    while (at_ < text_.size() && text_[at_] == ' ') ++at_;
    if (at_ >= Expression::most_characters && at_ < text_.size())
      fail(fmt::format("the formula passes its limit of {} characters", Expression::most_characters));
    return current();
  }
  [[nodiscard]] char current() const { return at_ < text_.size() ? text_[at_] : '\0'; }

  bool take(char wanted) {
    const bool is_next = peek() == wanted;
    at_ += is_next ? 1U : 0U;
    return is_next;
  }

  /// These two return the place of the new value.
  std::size_t add(Expression::Node node) {
    node.place = places_;
    result_.operations_.push_back(node);
    return places_++;
  }
  std::size_t add_number(double value) {
    result_.numbers_.push_back({places_, value});
    return places_++;
  }

  std::size_t sum() {
    std::size_t left = product();
    while (peek() == '+' || peek() == '-') {
      const Kind kind = text_[at_++] == '+' ? Kind::add : Kind::subtract;
      left = add({kind, left, product()});
    }
    return left;
  }

  std::size_t product() {
    std::size_t left = signed_power();
    while (peek() == '*' || peek() == '/') {
      const Kind kind = text_[at_++] == '*' ? Kind::multiply : Kind::divide;
      left = add({kind, left, signed_power()});
    }
    return left;
  }

  /// Every way into a deeper level passes through here.
  std::size_t signed_power() {
    if (++depth_ > Expression::most_depth)
      fail(fmt::format("the formula is nested more than {} deep", Expression::most_depth));
    std::size_t node = 0;
    if (take('-')) {
      const std::size_t minus_one = add_number(-1);
      node = add({Kind::multiply, minus_one, signed_power()});
    } else {
      node = operand();
      if (take('^')) node = power_of(node, signed_power());
    }
    --depth_;
    return node;
  }

  std::size_t power_of(std::size_t base, std::size_t exponent) {
    constexpr double greatest_whole_power = 8;
    const auto own = std::ranges::find(result_.numbers_, exponent, &Expression::Number::place);
    if (own == result_.numbers_.end() || own->value != std::floor(own->value) ||
        own->value > greatest_whole_power)
      return add({Kind::power, base, exponent});
    return add(
        {.kind = Kind::whole_power, .first = base, .second = base, .exponent = static_cast<int>(own->value)});
  }

  std::size_t operand() {
    if (take('(')) return closed(sum());
    if (is_a_digit(current()) || current() == '.') return number();
    if (!starts_a_name(current())) fail("a number, a name or an opening bracket should come");
    const std::size_t start = at_;
    while (starts_a_name(current()) || is_a_digit(current()) || current() == '.') ++at_;
    const std::string name(text_.substr(start, at_ - start));
    if (take('(')) return call(name, start);
    std::vector<std::string>& names = result_.names_;
    if (!contains(names, name)) {
      names.push_back(name);
      result_.name_places_.push_back(places_++);
    }
    return result_.name_places_[static_cast<std::size_t>(std::ranges::find(names, name) - names.begin())];
  }

  std::size_t closed(std::size_t inner) {
    if (!take(')')) fail("a closing bracket or an operator is missing");
    return inner;
  }

  std::size_t number() {
    const std::size_t start = at_;
    while (is_a_digit(current()) || current() == '.') ++at_;
    const std::size_t digits =
        at_ + (at_ + 1 < text_.size() && (text_[at_ + 1] == '-' || text_[at_ + 1] == '+') ? 2 : 1);
    if ((current() == 'e' || current() == 'E') && digits < text_.size() && is_a_digit(text_[digits])) {
      for (at_ = digits; is_a_digit(current());) ++at_;
    }
    const std::optional<double> value = parse_number(text_.substr(start, at_ - start));
    if (value && std::isfinite(*value)) return add_number(*value);
    at_ = start;
    fail("this is not a number");
  }

  std::size_t call(const std::string& name, std::size_t start) {
    struct Function {
      std::string_view name;
      Kind kind;
    };
    constexpr auto functions = std::to_array<Function>({{"exp", Kind::exp},
                                                        {"log", Kind::log},
                                                        {"ln", Kind::log},
                                                        {"sqrt", Kind::sqrt},
                                                        {"abs", Kind::abs},
                                                        {"min", Kind::min},
                                                        {"max", Kind::max}});
    const auto* const function = std::ranges::find(functions, name, &Function::name);
    if (function == functions.end()) {
      at_ = start;
      fail(
          fmt::format("{0} is not a function. They are exp, log, ln, sqrt, abs, min and max. To multiply, "
                      "write {0} * (…)",
                      name));
    }
    const std::size_t first = sum();
    Expression::Node node{function->kind, first, first};
    if (node.kind == Kind::min || node.kind == Kind::max) {
      if (!take(',')) fail(name + " needs a comma and a second value");
      node.second = sum();
    }
    return closed(add(node));
  }

  std::string_view text_;
  Expression& result_;
  std::size_t at_ = 0;
  std::size_t depth_ = 0;
  std::size_t places_ = 0;
};

Expression::Expression(std::string_view text) { ExpressionParser(text, *this).parse(); }

}  // namespace rookery
