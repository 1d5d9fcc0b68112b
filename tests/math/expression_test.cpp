#include "math/expression.hpp"

#include "support/testing.hpp"

namespace rookery::testing {
namespace {

double value_of_text(const std::string& text) {
  return Expression(text).evaluate<double>([](std::size_t name) { return 2.0 + static_cast<double>(name); });
}

/// A random formula in full brackets, with its value.
std::pair<std::string, double> random_formula(Random& random, int depth) {
  if (depth == 0) {
    const double number = static_cast<double>(1 + random.index(40)) / 8;
    return {exact_text(number), number};
  }
  const auto [a, x] = random_formula(random, depth - 1);
  const auto [b, y] = random_formula(random, depth - 1);
  const std::array<std::pair<std::string, double>, 6> forms{{{"(" + a + "+" + b + ")", x + y},
                                                             {"(" + a + " * " + b + ")", x * y},
                                                             {"(" + a + "/" + b + ")", x / y},
                                                             {"max(" + a + ", " + b + ")", std::max(x, y)},
                                                             {"sqrt(" + a + ")", sqrt(x)},
                                                             {"(" + a + ")^1.5", std::pow(x, 1.5)}}};
  return forms.at(random.index(forms.size()));
}

}  // namespace

TEST_CASE("a formula follows the usual order of operations", "[math]") {
  const auto [text, value] = GENERATE(table<std::string, double>({{"1 - 2 - 3", -4},
                                                                  {"8 / 4 / 2", 1},
                                                                  {"2 + 3 * 4", 14},
                                                                  {"-2^2", -4},
                                                                  {"2^3^2", 512},
                                                                  {"2^-1", 0.5},
                                                                  {"(0 - 3)^3", -27},
                                                                  {"1.5e2 + 1E-1", 150.1},
                                                                  {"a * b - a", 4},
                                                                  {"ln(exp(2)) + abs(-1) + min(1, 2)", 4}}));
  CHECK(value_of_text(text) == about(value, 1e-12));
}

TEST_CASE("random formulas have their values, and damaged ones are read or refused", "[math]") {
  Random random(1);
  for (int i = 0; i < 500; ++i) {
    auto [text, value] = random_formula(random, 3);
    CHECK(value_of_text(text) == about(value, 1e-10));
    text[random.index(text.size())] = static_cast<char>(random.index(256));
    try {
      value_of_text(text);
    } catch (const ExpressionError& error) {
      CHECK_THAT(error.what(), says("►"));
    }
  }
}

TEST_CASE("a mistake in a formula is pointed at", "[math]") {
  const auto [text, message] = GENERATE(
      table<std::string, std::string>({{"N * (1 + r", "character 11 (N * (1 + r►), a closing bracket"},
                                       {"2 N", "character 3 (2 ►N), an operator"},
                                       {"N * * r", "character 5"},
                                       {"N)", "never opened"},
                                       {"r(1 - N)", "write r * ("},
                                       {"1.2.3", "not a number"},
                                       {"max(N)", "needs a comma"},
                                       {std::string(30, '(') + "N", "20 deep"},
                                       {"N+" + std::string(500, ' ') + "1", "400 characters"}}));
  CHECK_THROWS_WITH(Expression(text), says(message));
}

}  // namespace rookery::testing
