#include "math/autodiff/replay.hpp"

#include <bit>

// Highway reads this file again for each instruction set, and picks among them when the program runs.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "math/autodiff/replay.cpp"
#include <hwy/foreach_target.h>

#include "math/vector_math-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace rookery::HWY_NAMESPACE {

/// Runs code for `lanes` points, whose values lie side by side in each place. With derivatives, each place
/// holds its values and then the derivatives of the main result along them.
template <std::size_t lanes, bool with_derivatives>
struct Machine {
  using Instructions = std::span<const Program::Instruction>;
  static constexpr hn::CappedTag<double, std::min<std::size_t>(lanes, 8)> tag{};
  using V = hn::Vec<decltype(tag)>;
  static constexpr std::size_t stride = with_derivatives ? 2 * lanes : lanes;

  HWY_INLINE static V all(double x) { return hn::Set(tag, x); }

  HWY_INLINE static V read(const double* memory, const Operand& operand) {
    return hn::MulAdd(hn::Load(tag, memory + operand.step * stride), all(operand.scale), all(operand.offset));
  }

  /// `function(x, y)` for each lane in turn.
  HWY_INLINE static V lane_by_lane(V x, V y, const auto& function) {
    std::array<double, 8> xs{};
    std::array<double, 8> ys{};
    hn::StoreU(x, tag, xs.data());
    hn::StoreU(y, tag, ys.data());
    for (std::size_t i = 0; i < hn::Lanes(tag); ++i) xs[i] = function(xs[i], ys[i]);
    return hn::LoadU(tag, xs.data());
  }

  template <Operation operation>
  HWY_INLINE static V result_of(const double* memory, const Program::Instruction& instruction,
                                const ScalarFunction* function) {
    using enum Operation;
    const V a = read(memory, instruction.first);
    // The operands of an addition have no offsets.
    if (operation == add)
      return hn::MulAdd(hn::Load(tag, memory + instruction.second.step * stride),
                        all(instruction.second.scale), a);
    if (operation == multiply) return hn::Mul(a, read(memory, instruction.second));
    if (operation == if_positive) return choice(a, read(memory, instruction.second), all(0));
    if (operation == unless_positive) return choice(a, all(0), read(memory, instruction.second));
    if (operation == lesser)
      return hn::IfThenElse(hn::Lt(a, read(memory, instruction.second)), a, read(memory, instruction.second));
    if (operation == reciprocal) return hn::Div(all(1), a);
    if (operation == exp) return exp_of(a);
    if (operation == expm1) return expm1_of(a);
    if (operation == log) return log_of(a);
    if (operation == log1p) return log1p_of(a);
    if (operation == sqrt) return hn::Sqrt(a);
    if (operation == abs) return hn::Abs(a);
    if (operation == require) return choice(a, all(0), all(no_value));
    if (operation == round) return hn::Round(a);
    return lane_by_lane(a, a, [function](double x, double /*unused*/) { return function->value(x); });
  }

  /// Of a function of one operand, from that and its result.
  template <Operation operation>
  HWY_INLINE static V slope_of(V a, V result, const ScalarFunction* function) {
    using enum Operation;
    if (operation == reciprocal) return hn::Neg(hn::Mul(result, result));
    if (operation == exp) return result;
    if (operation == expm1) return hn::Add(result, all(1));
    if (operation == log) return hn::Div(all(1), a);
    if (operation == log1p) return hn::Div(all(1), hn::Add(a, all(1)));
    if (operation == sqrt) return hn::Div(all(0.5), result);
    if (operation == abs) return hn::CopySign(all(1), a);
    return lane_by_lane(a, result, function->derivative);
  }

  HWY_INLINE static void pass_back(double* memory, const Operand& operand, V derivative) {
    if (operand.scale == 0) return;
    double* place = memory + operand.step * stride + lanes;
    hn::Store(hn::MulAdd(derivative, all(operand.scale), hn::Load(tag, place)), tag, place);
  }

  template <Operation operation>
  HWY_INLINE static void go_back(double* memory, const Program::Instruction& instruction,
                                 const ScalarFunction* function) {
    using enum Operation;
    const auto& [first, second, place] = instruction;
    const V adjoint = hn::Load(tag, memory + place * stride + lanes);
    // A branch that was not chosen may have an infinite slope, which must not spread.
    const auto unused = hn::Eq(adjoint, all(0));
    const V a = read(memory, first);
    if constexpr (operation == add) {
      pass_back(memory, first, adjoint);
      pass_back(memory, second, adjoint);
    } else if constexpr (operation == multiply) {
      pass_back(memory, first, hn::IfThenZeroElse(unused, hn::Mul(adjoint, read(memory, second))));
      pass_back(memory, second, hn::IfThenZeroElse(unused, hn::Mul(adjoint, a)));
    } else if constexpr (operation == if_positive || operation == unless_positive) {
      pass_back(memory, second,
                operation == if_positive ? choice(a, adjoint, all(0)) : choice(a, all(0), adjoint));
    } else if constexpr (operation == lesser) {
      const auto is_first = hn::Lt(a, read(memory, second));
      pass_back(memory, first, hn::IfThenElseZero(is_first, adjoint));
      pass_back(memory, second, hn::IfThenZeroElse(is_first, adjoint));
    } else if constexpr (operation != require && operation != round) {
      const V slope = slope_of<operation>(a, hn::Load(tag, memory + place * stride), function);
      pass_back(memory, first, hn::IfThenZeroElse(unused, hn::Mul(adjoint, slope)));
    }
  }

  template <Operation operation, bool forwards>
  HWY_INLINE static void run_all(double* memory, Instructions instructions, const ScalarFunction* function) {
    for (const Program::Instruction& stored : instructions) {
      const Program::Instruction instruction = stored;  // a copy, which no store can be thought to change
      HWY_UNROLL(4)
      for (std::size_t lane = 0; lane < lanes; lane += hn::Lanes(tag)) {
        if constexpr (forwards) {
          double* place = memory + instruction.place * stride + lane;
          hn::Store(result_of<operation>(memory + lane, instruction, function), tag, place);
          if (with_derivatives) hn::Store(all(0), tag, place + lanes);
        } else {
          go_back<operation>(memory + lane, instruction, function);
        }
      }
    }
  }

  template <bool forwards>
  static void run_externals(double* memory, const Program::Code& code, Instructions instructions,
                            ExternalWorkspace& work) {
    work.gradients.resize(code.externals.size());
    for (const Program::Instruction& instruction : instructions) {
      const auto& [function, inputs] = code.externals[instruction.first.step];
      const std::size_t size = with_derivatives ? inputs.size() : 0;
      work.inputs.resize(inputs.size());
      work.gradients[instruction.first.step].resize(lanes * size);
      double* result = memory + instruction.place * stride;
      if (forwards) std::fill(result + work.points, result + stride, 0);
      for (std::size_t lane = 0; lane < work.points; ++lane) {
        const std::span<double> gradient =
            std::span(work.gradients[instruction.first.step]).subspan(lane * size, size);
        if constexpr (forwards) {
          for (std::size_t i = 0; i < inputs.size(); ++i)
            work.inputs[i] = memory[inputs[i].step * stride + lane] * inputs[i].scale + inputs[i].offset;
          result[lane] = function(work.inputs, gradient);
        } else if (const double adjoint = result[lanes + lane]; adjoint != 0) {
          for (std::size_t i = 0; i < size; ++i) {
            if (inputs[i].scale != 0)
              memory[inputs[i].step * stride + lanes + lane] += adjoint * gradient[i] * inputs[i].scale;
          }
        }
      }
    }
  }

  template <bool forwards>
  HWY_INLINE static void run(double* memory, const Program::Code& code, const Program::Run& which,
                             ExternalWorkspace& work) {
    using enum Operation;
    const auto& [operation, function, first, count] = which;
    const Instructions own = Instructions(code.instructions).subspan(first, count);
    // clang-format off
    switch (operation) {
      case input: break;
      case add: return run_all<add, forwards>(memory, own, function);
      case multiply: return run_all<multiply, forwards>(memory, own, function);
      case if_positive: return run_all<if_positive, forwards>(memory, own, function);
      case unless_positive: return run_all<unless_positive, forwards>(memory, own, function);
      case lesser: return run_all<lesser, forwards>(memory, own, function);
      case reciprocal: return run_all<reciprocal, forwards>(memory, own, function);
      case exp: return run_all<exp, forwards>(memory, own, function);
      case expm1: return run_all<expm1, forwards>(memory, own, function);
      case log: return run_all<log, forwards>(memory, own, function);
      case log1p: return run_all<log1p, forwards>(memory, own, function);
      case sqrt: return run_all<sqrt, forwards>(memory, own, function);
      case abs: return run_all<abs, forwards>(memory, own, function);
      case require: return run_all<require, forwards>(memory, own, function);
      case round: return run_all<round, forwards>(memory, own, function);
      case call: return run_all<call, forwards>(memory, own, function);
      case external: return run_externals<forwards>(memory, code, own, work);
    }
    // clang-format on
  }

  static void execute(const Program::Code& code, double* memory, std::span<Lanes> results,
                      ExternalWorkspace& work) {
    for (const Program::Run& which : code.runs) run<true>(memory, code, which, work);
    for (std::size_t i = 0; i < results.size(); ++i) {
      for (std::size_t lane = 0; lane < lanes; lane += hn::Lanes(tag)) {
        V total = all(code.results[i].constant);
        for (const Operand& term : code.results[i].terms) total = hn::Add(total, read(memory + lane, term));
        hn::Store(total, tag, &results[i].values[lane]);
      }
    }
    if constexpr (with_derivatives) {
      for (const Operand& term : code.results.front().terms) {
        for (std::size_t lane = 0; lane < lanes; lane += hn::Lanes(tag))
          pass_back(memory + lane, term, all(1));
      }
      for (std::size_t i = code.runs.size(); i-- > 0;) run<false>(memory, code, code.runs[i], work);
    }
  }
};

void replay_values(const Program::Code& code, std::size_t lanes, double* memory, std::span<Lanes> results,
                   ExternalWorkspace& work) {
  if (lanes == 4) return Machine<4, false>::execute(code, memory, results, work);
  if (lanes == 8) return Machine<8, false>::execute(code, memory, results, work);
  if (lanes == 16) return Machine<16, false>::execute(code, memory, results, work);
  Machine<Lanes::width, false>::execute(code, memory, results, work);
}

void replay_derivatives(const Program::Code& code, std::size_t lanes, double* memory,
                        std::span<Lanes> results, ExternalWorkspace& work) {
  if (lanes == 2) return Machine<2, true>::execute(code, memory, results, work);
  Machine<Replay::derivative_lanes, true>::execute(code, memory, results, work);
}

}  // namespace rookery::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rookery {
namespace {

HWY_EXPORT(replay_values);
HWY_EXPORT(replay_derivatives);

double* numbers_in(std::vector<Lanes>& memory) { return reinterpret_cast<double*>(memory.data()); }

}  // namespace

void Replay::load(const Matrix& points, std::size_t first, std::size_t count, std::size_t stride) {
  memory_.resize(std::max(memory_.size(), program_.places() * stride / Lanes::width + 1));
  results_.resize(program_.section(0).results.size());
  externals_.points = count;
  for (std::size_t i = 0; i < points.columns(); ++i) {
    for (std::size_t lane = 0; lane < stride; ++lane)
      numbers_in(memory_)[i * stride + lane] = lane < count ? points(first + lane, i) : 0;
  }
}

void Replay::unload(std::size_t first, std::size_t count, Matrix& results) const {
  for (std::size_t lane = 0; lane < count; ++lane) {
    for (std::size_t i = 0; i < results_.size(); ++i) results(first + lane, i) = results_[i][lane];
  }
}

void Replay::run_rows(const Matrix& points, std::size_t count, Matrix& results) {
  // More lanes of a long program would no longer fit the cache.
  constexpr std::size_t most_places_in_cache = 3000;
  const std::size_t most = program_.places() > most_places_in_cache ? 8 : Lanes::width;
  for (std::size_t first = 0; first < count; first += most) {
    const std::size_t rows = std::min(most, count - first);
    const std::size_t lanes = std::max<std::size_t>(4, std::bit_ceil(rows));
    load(points, first, rows, lanes);
    HWY_DYNAMIC_DISPATCH(replay_values)
    (program_.section(0), lanes, numbers_in(memory_), results_, externals_);
    unload(first, rows, results);
  }
}

void Replay::differentiate_rows(const Matrix& points, std::size_t count, Matrix& results,
                                Matrix& derivatives) {
  for (std::size_t first = 0; first < count; first += derivative_lanes) {
    const std::size_t rows = std::min(derivative_lanes, count - first);
    const std::size_t lanes = rows > 2 ? derivative_lanes : 2;
    load(points, first, rows, 2 * lanes);
    HWY_DYNAMIC_DISPATCH(replay_derivatives)
    (program_.section(0), lanes, numbers_in(memory_), results_, externals_);
    unload(first, rows, results);
    for (std::size_t lane = 0; lane < rows; ++lane) {
      for (std::size_t i = 0; i < points.columns(); ++i)
        derivatives(first + lane, i) = numbers_in(memory_)[(2 * i + 1) * lanes + lane];
    }
  }
}

std::span<Lanes> Replay::inputs() {
  if (memory_.size() < program_.places()) memory_.resize(program_.places(), 0.0);
  return memory_;
}

void Replay::run_prologue() {
  HWY_DYNAMIC_DISPATCH(replay_values)(program_.prologue(), Lanes::width, numbers_in(memory_), {}, externals_);
}

void Replay::run(std::size_t section, std::span<Lanes> results) {
  HWY_DYNAMIC_DISPATCH(replay_values)
  (program_.section(section), Lanes::width, numbers_in(memory_), results, externals_);
}

}  // namespace rookery
#endif
