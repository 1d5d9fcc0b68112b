#include "math/lanes.hpp"

// Highway reads this file again for each instruction set, and picks among them when the program runs.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "math/lanes.cpp"
// clang-format off
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
#include <hwy/contrib/math/math-inl.h>
// clang-format on

#ifndef ROOKERY_LANE_KERNELS
#define ROOKERY_LANE_KERNELS
namespace rookery {

struct LaneKernels {
  using Unary = Lanes(const Lanes&);
  using Binary = Lanes(const Lanes&, const Lanes&);
  using Update = void(Lanes&, const Lanes&);

  Binary* add;
  Binary* subtract;
  Binary* multiply;
  Binary* divide;
  Update* increase;
  Update* copy;
  Unary* abs;
  Unary* sqrt;
  Unary* exp;
  Unary* expm1;
  Unary* log;
  Unary* log1p;
  Lanes (*choose)(const Lanes&, const Lanes&, const Lanes&);
  void (*fill)(Lanes&, double);
  Lanes (*linear)(const Lanes&, double, double);
  double (*greatest)(const Lanes&);
  void (*order)(std::span<const std::int32_t>, std::span<std::int32_t>);
};

}  // namespace rookery
#endif

HWY_BEFORE_NAMESPACE();
namespace rookery::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

constexpr hn::CappedTag<double, 8> doubles;
using Vector = hn::Vec<decltype(doubles)>;

HWY_INLINE Vector all(double x) { return hn::Set(doubles, x); }

template <auto operation, class... Arguments>
HWY_INLINE void put(Lanes& result, const Arguments&... arguments) {
  const std::size_t step = hn::Lanes(doubles);
  HWY_UNROLL(4)
  for (std::size_t i = 0; i < Lanes::width; i += step)
    hn::Store(operation(hn::Load(doubles, &arguments.values[i])...), doubles, &result.values[i]);
}

template <auto operation, class... Arguments>
HWY_INLINE Lanes each(const Arguments&... arguments) {
  Lanes result;
  put<operation>(result, arguments...);
  return result;
}

HWY_INLINE Vector same(Vector x) { return x; }
HWY_INLINE Vector plus(Vector a, Vector b) { return hn::Add(a, b); }
HWY_INLINE Vector minus(Vector a, Vector b) { return hn::Sub(a, b); }
HWY_INLINE Vector times(Vector a, Vector b) { return hn::Mul(a, b); }
HWY_INLINE Vector over(Vector a, Vector b) { return hn::Div(a, b); }
HWY_INLINE Vector size_of(Vector x) { return hn::Abs(x); }
HWY_INLINE Vector root_of(Vector x) { return hn::Sqrt(x); }
HWY_INLINE Vector choice(Vector condition, Vector yes, Vector no) {
  return hn::IfThenElse(hn::Gt(condition, all(0)), yes, no);
}

// Highway's functions say nothing outside their domains, where the models rely on infinities and NaN.
HWY_INLINE Vector unless_overflow(Vector x, Vector result) {
  return hn::IfThenElse(hn::Lt(x, all(706)), result, hn::Mul(x, all(infinity)));
}
HWY_INLINE Vector exp_of(Vector x) { return unless_overflow(x, hn::Exp(doubles, x)); }
HWY_INLINE Vector expm1_of(Vector x) { return unless_overflow(x, hn::Expm1(doubles, hn::Max(x, all(-50)))); }
HWY_INLINE Vector if_log_exists(Vector x, Vector result) {
  const Vector outside = hn::IfThenElse(hn::Eq(x, all(0)), all(impossible), all(no_value));
  return choice(x, hn::IfThenElse(hn::Lt(x, all(infinity)), result, x), outside);
}
HWY_INLINE Vector log_of(Vector x) { return if_log_exists(x, hn::Log(doubles, x)); }
HWY_INLINE Vector log1p_of(Vector x) { return if_log_exists(hn::Add(x, all(1)), hn::Log1p(doubles, x)); }

Lanes add_lanes(const Lanes& a, const Lanes& b) { return each<plus>(a, b); }
Lanes subtract_lanes(const Lanes& a, const Lanes& b) { return each<minus>(a, b); }
Lanes multiply_lanes(const Lanes& a, const Lanes& b) { return each<times>(a, b); }
Lanes divide_lanes(const Lanes& a, const Lanes& b) { return each<over>(a, b); }
void increase_lanes(Lanes& a, const Lanes& b) { put<plus>(a, a, b); }
void copy_lanes(Lanes& to, const Lanes& from) { put<same>(to, from); }
Lanes abs_lanes(const Lanes& x) { return each<size_of>(x); }
Lanes sqrt_lanes(const Lanes& x) { return each<root_of>(x); }
Lanes exp_lanes(const Lanes& x) { return each<exp_of>(x); }
Lanes expm1_lanes(const Lanes& x) { return each<expm1_of>(x); }
Lanes log_lanes(const Lanes& x) { return each<log_of>(x); }
Lanes log1p_lanes(const Lanes& x) { return each<log1p_of>(x); }
Lanes choose_lanes(const Lanes& condition, const Lanes& yes, const Lanes& no) {
  return each<choice>(condition, yes, no);
}

void fill_lanes(Lanes& lanes, double value) {
  for (std::size_t i = 0; i < Lanes::width; i += hn::Lanes(doubles))
    hn::Store(all(value), doubles, &lanes.values[i]);
}

Lanes linear_lanes(const Lanes& x, double slope, double intercept) {
  Lanes result;
  for (std::size_t i = 0; i < Lanes::width; i += hn::Lanes(doubles))
    hn::Store(hn::MulAdd(hn::Load(doubles, &x.values[i]), all(slope), all(intercept)), doubles,
              &result.values[i]);
  return result;
}

double greatest_lane(const Lanes& x) {
  Vector best = all(impossible);
  for (std::size_t i = 0; i < Lanes::width; i += hn::Lanes(doubles)) {
    const Vector next = hn::Load(doubles, &x.values[i]);
    best = hn::IfThenElse(hn::Gt(next, best), next, best);
  }
  return hn::GetLane(hn::MaxOfLanes(doubles, best));
}

/// Counting the lesser keys takes no branch, and so beats sorting up to some hundreds of them.
void order_keys(std::span<const std::int32_t> keys, std::span<std::int32_t> order) {
  constexpr hn::CappedTag<std::int32_t, 16> integers;
  std::array<std::int32_t, 16> ranks{};
  for (std::size_t first = 0; first < keys.size(); first += hn::Lanes(integers)) {
    const auto own = hn::LoadU(integers, &keys[first]);
    auto lesser = hn::Zero(integers);
    for (const std::int32_t key : keys)
      lesser = hn::Sub(lesser, hn::VecFromMask(integers, hn::Lt(hn::Set(integers, key), own)));
    hn::StoreU(lesser, integers, ranks.data());
    for (std::size_t i = 0; i < hn::Lanes(integers); ++i)
      order[static_cast<std::size_t>(ranks[i])] = static_cast<std::int32_t>(first + i);
  }
}

LaneKernels lane_kernels() {
  return {add_lanes,    subtract_lanes, multiply_lanes, divide_lanes,  increase_lanes, copy_lanes,
          abs_lanes,    sqrt_lanes,     exp_lanes,      expm1_lanes,   log_lanes,      log1p_lanes,
          choose_lanes, fill_lanes,     linear_lanes,   greatest_lane, order_keys};
}

}  // namespace rookery::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace rookery {
namespace {

HWY_EXPORT(lane_kernels);
const LaneKernels kernels = HWY_DYNAMIC_DISPATCH(lane_kernels)();

}  // namespace

Lanes::Lanes(double everywhere) { kernels.fill(*this, everywhere); }
Lanes& Lanes::operator=(const Lanes& other) {
  if (this != &other) kernels.copy(*this, other);
  return *this;
}
Lanes operator+(const Lanes& a, const Lanes& b) { return kernels.add(a, b); }
Lanes operator-(const Lanes& a, const Lanes& b) { return kernels.subtract(a, b); }
Lanes operator*(const Lanes& a, const Lanes& b) { return kernels.multiply(a, b); }
Lanes operator/(const Lanes& a, const Lanes& b) { return kernels.divide(a, b); }
Lanes operator/(double a, const Lanes& b) { return Lanes(a) / b; }
Lanes& operator+=(Lanes& a, const Lanes& b) {
  kernels.increase(a, b);
  return a;
}
Lanes linear(const Lanes& x, double slope, double intercept) { return kernels.linear(x, slope, intercept); }
Lanes abs(const Lanes& x) { return kernels.abs(x); }
Lanes sqrt(const Lanes& x) { return kernels.sqrt(x); }
Lanes exp(const Lanes& x) { return kernels.exp(x); }
Lanes expm1(const Lanes& x) { return kernels.expm1(x); }
Lanes log(const Lanes& x) { return kernels.log(x); }
Lanes log1p(const Lanes& x) { return kernels.log1p(x); }
Lanes where_positive(const Lanes& condition, const Lanes& yes, const Lanes& no) {
  return kernels.choose(condition, yes, no);
}
double greatest(const Lanes& x) { return kernels.greatest(x); }
void order_of(std::span<const std::int32_t> keys, std::span<std::int32_t> order) {
  kernels.order(keys, order);
}

}  // namespace rookery
#endif
