#include "math/lanes.hpp"

// Highway reads this file again for each instruction set, and picks among them when the program runs.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "math/lanes.cpp"
#include <hwy/foreach_target.h>

#include "math/vector_math-inl.hpp"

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
  Unary* exp;
  Unary* log;
  Lanes (*choose)(const Lanes&, const Lanes&, const Lanes&);
  void (*add_product)(Lanes&, const Lanes&, const Lanes&);
  void (*add_multiple)(Lanes&, const Lanes&, double);
  void (*fill)(Lanes&, double);
  Lanes (*linear)(const Lanes&, double, double);
};

}  // namespace rookery
#endif

HWY_BEFORE_NAMESPACE();
namespace rookery::HWY_NAMESPACE {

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
Lanes each(const Arguments&... arguments) {
  Lanes result;
  put<operation>(result, arguments...);
  return result;
}

HWY_INLINE Vector same(Vector x) { return x; }
HWY_INLINE Vector plus(Vector a, Vector b) { return hn::Add(a, b); }
HWY_INLINE Vector minus(Vector a, Vector b) { return hn::Sub(a, b); }
HWY_INLINE Vector times(Vector a, Vector b) { return hn::Mul(a, b); }
HWY_INLINE Vector over(Vector a, Vector b) { return hn::Div(a, b); }
HWY_INLINE Vector plus_product(Vector total, Vector a, Vector b) { return hn::MulAdd(a, b, total); }

void increase_lanes(Lanes& a, const Lanes& b) { put<plus>(a, a, b); }
void copy_lanes(Lanes& to, const Lanes& from) { put<same>(to, from); }
void add_lane_product(Lanes& total, const Lanes& a, const Lanes& b) { put<plus_product>(total, total, a, b); }

void add_lane_multiple(Lanes& total, const Lanes& a, double b) {
  for (std::size_t i = 0; i < Lanes::width; i += hn::Lanes(doubles))
    hn::Store(plus_product(hn::Load(doubles, &total.values[i]), hn::Load(doubles, &a.values[i]), all(b)),
              doubles, &total.values[i]);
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

LaneKernels lane_kernels() {
  return {each<plus>,           each<minus>,      each<times>,          each<over>,
          increase_lanes,       copy_lanes,       each<exp_of<Vector>>, each<log_of<Vector>>,
          each<choice<Vector>>, add_lane_product, add_lane_multiple,    fill_lanes,
          linear_lanes};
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
Lanes& operator+=(Lanes& a, const Lanes& b) {
  kernels.increase(a, b);
  return a;
}
void add_product(Lanes& total, const Lanes& a, const Lanes& b) { kernels.add_product(total, a, b); }
void add_product(Lanes& total, const Lanes& a, double b) { kernels.add_multiple(total, a, b); }
double sum(const Lanes& x) {
  std::array<double, 4> sums{};
  for (std::size_t i = 0; i < Lanes::width; i += sums.size()) {
    for (std::size_t j = 0; j < sums.size(); ++j) sums[j] += x[i + j];
  }
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}
Lanes linear(const Lanes& x, double slope, double intercept) { return kernels.linear(x, slope, intercept); }
Lanes exp(const Lanes& x) { return kernels.exp(x); }
Lanes log(const Lanes& x) { return kernels.log(x); }
Lanes where_positive(const Lanes& condition, const Lanes& yes, const Lanes& no) {
  return kernels.choose(condition, yes, no);
}

void transpose_rows(const Matrix& rows, std::size_t first, std::span<Lanes> columns) {
  for (std::size_t lane = 0; lane < Lanes::width; ++lane) {
    const std::span<const double> row = rows.row(std::min(first + lane, rows.rows() - 1));
    for (std::size_t j = 0; j < columns.size(); ++j) columns[j][lane] = row[j];
  }
}

}  // namespace rookery
#endif
