#pragma once

#include <cstdint>

#include "math/constants.hpp"
#include "math/autodiff/plain.hpp"

namespace rookery {

enum class Operation : std::uint8_t {
  input,
  add,
  multiply,
  /// The second operand where the first is above 0, and otherwise 0; and the reverse.
  if_positive,
  unless_positive,
  /// The lesser operand, or the second if either is NaN.
  lesser,
  reciprocal,
  exp,
  expm1,
  log,
  log1p,
  sqrt,
  abs,
  /// 0 where the operand is above 0, and otherwise NaN.
  require,
  /// A function that has no vector form.
  call
};

/// scale × a step's result + offset. Arithmetic with constants only changes these two, and so costs no step.
struct Operand {
  std::uint32_t step = 0;
  double scale = 0;
  double offset = 0;

  bool operator==(const Operand&) const = default;
};

struct Step {
  Operation operation = Operation::input;
  Operand first{};
  Operand second{};
  Dual (*function)(const Dual&) = nullptr;

  bool operator==(const Step&) const = default;
};

/// A number that notes down, in the calling thread's Recording, how it was computed.
struct Traced {
  /// At the point of the recording.
  double value = 0;
  Operand source;

  constexpr Traced() = default;
  constexpr Traced(double constant) : value(constant), source{0, 0, constant} {}
  constexpr Traced(double example, Operand origin) : value(example), source(origin) {}

  [[nodiscard]] constexpr bool is_constant() const { return source.scale == 0; }
};

/// The steps of one evaluation, each of which is noted once however often it is asked for.
class Recording {
 public:
  /// It is the calling thread's recording while it lives.
  explicit Recording(std::span<const double> point);
  Recording(const Recording&) = delete;
  Recording& operator=(const Recording&) = delete;
  ~Recording() { current = nullptr; }

  [[nodiscard]] std::span<const Traced> inputs() const { return inputs_; }
  /// The first ones are the inputs.
  [[nodiscard]] const std::vector<Step>& steps() const { return steps_; }
  /// 0 at a point that meets every requirement, and otherwise NaN.
  [[nodiscard]] const Traced& requirements() const { return requirements_; }
  /// False if the evaluation read a value in a way that leaves no trace, and so could go otherwise elsewhere.
  [[nodiscard]] bool holds_everywhere() const { return holds_everywhere_; }

  static Traced note(double value, const Step& step);
  static void require_positive(const Traced& x);
  static void spoil() { current->holds_everywhere_ = false; }

 private:
  static constinit inline thread_local Recording* current = nullptr;
  std::vector<Traced> inputs_;
  std::vector<Step> steps_;
  /// An open hash table of steps, each as its index + 1.
  std::vector<std::uint32_t> table_;
  Traced requirements_;
  bool holds_everywhere_ = true;
};

/// Spoils the recording, unless it is a constant.
double value_of(const Traced& x);
/// These are true, and make every point at which they would be false impossible.
bool must_be_positive(const Traced& x);
bool must_be_finite(const Traced& x);
Traced where_positive(const Traced& condition, const Traced& yes, const Traced& no);

Traced operator+(const Traced& a, const Traced& b);
Traced operator*(const Traced& a, const Traced& b);
Traced operator/(const Traced& a, const Traced& b);
inline Traced operator-(const Traced& a) { return a * -1.0; }
inline Traced operator-(const Traced& a, const Traced& b) { return a + -b; }
inline Traced& operator+=(Traced& a, const Traced& b) { return a = a + b; }
inline Traced square(const Traced& x) { return x * x; }

/// These give `b` if either is NaN.
Traced lesser_of(const Traced& a, const Traced& b);
inline Traced greater_of(const Traced& a, const Traced& b) { return -lesser_of(-a, -b); }
Traced abs(const Traced& x);
Traced sqrt(const Traced& x);
Traced exp(const Traced& x);
Traced expm1(const Traced& x);
Traced log(const Traced& x);
Traced log1p(const Traced& x);
Traced traced_call(Dual (*function)(const Dual&), const Traced& x);

}  // namespace rookery
