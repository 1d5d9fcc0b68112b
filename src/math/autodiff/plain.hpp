#pragma once

#include <cmath>
#include <cstdint>
#include <span>
#include <vector>

namespace rookery {

/// A dual number: a value, and its derivative with respect to one link of the Chain. A function of one
/// argument only changes `slope`; where two duals meet they add a link, and one backward pass over the links
/// gives the whole gradient.
struct Dual {
  double value = 0;
  double slope = 0;
  /// Link 0 stands for constants.
  std::uint32_t link = 0;

  constexpr Dual() = default;
  constexpr Dual(double constant) : value(constant) {}
  constexpr Dual(double result, double derivative, std::uint32_t of)
      : value(result), slope(derivative), link(of) {}

  /// f(this), given f's value and derivative here.
  [[nodiscard]] constexpr Dual mapped(double result, double derivative) const {
    return {result, slope * derivative, link};
  }
};

/// The links of one gradient evaluation. Its storage is kept, so only the first evaluation allocates.
class Chain {
 public:
  /// Makes this the calling thread's chain, and `inputs` the variables at `point`.
  void begin(std::span<const double> point, std::vector<Dual>& inputs);
  void gradient(const Dual& result, std::span<double> derivatives);

  /// f(a, b), given f's value and its two partial derivatives.
  static Dual join(double value, const Dual& a, double by_a, const Dual& b, double by_b) {
    Chain& chain = *recording;
    if (chain.size_ == chain.capacity_) [[unlikely]] {
      chain.grow();
    }
    chain.links_[chain.size_] = {a.slope * by_a, b.slope * by_b, a.link, b.link};
    return {value, 1, static_cast<std::uint32_t>(chain.size_++)};
  }

 private:
  struct Link {
    double by_first, by_second;
    std::uint32_t first, second;
  };

  void grow();

  // Operators cannot be handed their chain, so each thread names the one in use.
  static constinit inline thread_local Chain* recording = nullptr;
  std::vector<Link> links_;
  std::vector<double> adjoints_;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

constexpr double value_of(double x) { return x; }
constexpr double value_of(const Dual& x) { return x.value; }

// A formula asks about its values through these, which a recording can follow.
constexpr bool must_be_positive(double x) { return x > 0; }
constexpr bool must_be_positive(const Dual& x) { return x.value > 0; }
inline bool must_be_finite(double x) { return std::isfinite(x); }
inline bool must_be_finite(const Dual& x) { return std::isfinite(x.value); }
constexpr double where_positive(double condition, double yes, double no) { return condition > 0 ? yes : no; }
constexpr Dual where_positive(const Dual& condition, const Dual& yes, const Dual& no) {
  return condition.value > 0 ? yes : no;
}

inline Dual operator-(const Dual& a) { return a.mapped(-a.value, -1); }
inline Dual operator+(const Dual& a, const Dual& b) { return Chain::join(a.value + b.value, a, 1, b, 1); }
inline Dual operator+(const Dual& a, double b) { return {a.value + b, a.slope, a.link}; }
inline Dual operator+(double a, const Dual& b) { return b + a; }
inline Dual operator-(const Dual& a, const Dual& b) { return Chain::join(a.value - b.value, a, 1, b, -1); }
inline Dual operator-(const Dual& a, double b) { return a + -b; }
inline Dual operator-(double a, const Dual& b) { return -b + a; }
inline Dual operator*(const Dual& a, const Dual& b) {
  return Chain::join(a.value * b.value, a, b.value, b, a.value);
}
inline Dual operator*(const Dual& a, double b) { return a.mapped(a.value * b, b); }
inline Dual operator*(double a, const Dual& b) { return b * a; }
inline Dual operator/(const Dual& a, const Dual& b) {
  const double inverse = 1 / b.value;
  const double ratio = a.value / b.value;
  return Chain::join(ratio, a, inverse, b, -ratio * inverse);
}
inline Dual operator/(const Dual& a, double b) { return a.mapped(a.value / b, 1 / b); }
inline Dual operator/(double a, const Dual& b) {
  const double ratio = a / b.value;
  return b.mapped(ratio, -ratio / b.value);
}
inline Dual& operator+=(Dual& a, const Dual& b) { return a = a + b; }

using std::abs;
using std::exp;
using std::expm1;
using std::log;
using std::log1p;
using std::sqrt;

constexpr double square(double x) { return x * x; }
inline Dual square(const Dual& x) { return x.mapped(x.value * x.value, 2 * x.value); }
inline Dual abs(const Dual& x) { return x.value < 0 ? -x : x; }
inline Dual log(const Dual& x) { return x.mapped(std::log(x.value), 1 / x.value); }
inline Dual log1p(const Dual& x) { return x.mapped(std::log1p(x.value), 1 / (1 + x.value)); }
inline Dual exp(const Dual& x) {
  const double result = std::exp(x.value);
  return x.mapped(result, result);
}
inline Dual expm1(const Dual& x) {
  const double result = std::expm1(x.value);
  return x.mapped(result, result + 1);
}
inline Dual sqrt(const Dual& x) {
  const double root = std::sqrt(x.value);
  return x.mapped(root, 0.5 / root);
}

/// A number with its logarithm, since most formulas need both and one of them is usually at hand.
template <class T>
struct Logged {
  T value{};
  T log{};
};

template <class T>
Logged<T> logged(const T& value) {
  return {value, log(value)};
}

template <class T>
Logged<T> from_log(const T& log_value) {
  return {exp(log_value), log_value};
}

}  // namespace rookery
