#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "math/autodiff/plain.hpp"
#include "math/constants.hpp"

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
  /// To the nearest whole number. Its derivative is 0.
  round,
  /// 0 where the operand is above 0, and otherwise NaN.
  require,
  /// A function that has no vector form.
  call,
  /// A function of many numbers. The first operand's `step` says which of the recording's it is.
  external
};

struct ScalarFunction {
  double (*value)(double x);
  double (*derivative)(double x, double value);
};

/// A function that works out its own gradient, unless that span is empty. It is for what iterates, or is much
/// quicker by hand. Several threads may call it at once.
using External = std::function<double(std::span<const double> inputs, std::span<double> gradient)>;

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
  const ScalarFunction* function = nullptr;

  bool operator==(const Step&) const = default;
};

struct ExternalCall {
  External function;
  std::vector<Operand> inputs;
};

/// A number that notes down, in the calling thread's Recording, how it was computed. It has no value to read,
/// so a formula that compiles for it cannot branch unseen, and its recording holds at every point.
struct Traced {
  Operand source;

  constexpr Traced() = default;
  constexpr Traced(double constant) : source{0, 0, constant} {}
  constexpr explicit Traced(Operand origin) : source(origin) {}

  [[nodiscard]] constexpr bool is_constant() const { return source.scale == 0; }
};

/// The computational graph of a formula. Each step is noted once, however often it is asked for.
class Recording {
 public:
  /// It is the calling thread's recording while it lives.
  explicit Recording(std::size_t inputs);
  Recording(const Recording&) = delete;
  Recording& operator=(const Recording&) = delete;
  ~Recording() { current = nullptr; }

  [[nodiscard]] std::span<const Traced> inputs() const { return inputs_; }
  /// The first ones are the inputs.
  [[nodiscard]] const std::vector<Step>& steps() const { return steps_; }
  [[nodiscard]] const std::vector<ExternalCall>& externals() const { return externals_; }
  /// 0 at a point that meets every requirement, and otherwise NaN.
  [[nodiscard]] const Traced& requirements() const { return requirements_; }

  static Traced note(const Step& step);
  static Traced note(ExternalCall call);
  static void require_positive(const Traced& x);

 private:
  static constinit inline thread_local Recording* current = nullptr;
  std::vector<Traced> inputs_;
  std::vector<Step> steps_;
  std::vector<ExternalCall> externals_;
  /// An open hash table of steps, each as its index + 1.
  std::vector<std::uint32_t> table_;
  Traced requirements_;
};

/// Unless `x` is a constant these are true, and make every point at which they would be false impossible.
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

Traced lesser_of(const Traced& a, const Traced& b);
inline Traced greater_of(const Traced& a, const Traced& b) { return -lesser_of(-a, -b); }
Traced abs(const Traced& x);
Traced sqrt(const Traced& x);
Traced exp(const Traced& x);
Traced expm1(const Traced& x);
Traced log(const Traced& x);
Traced log1p(const Traced& x);
Traced nearest_whole(const Traced& x);
/// `function` must outlive every program that is made of the recording.
Traced traced_call(const ScalarFunction& function, const Traced& x);
Traced external(External function, std::span<const Traced> inputs);

}  // namespace rookery
