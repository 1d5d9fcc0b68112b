// Highway reads this once for each instruction set, so it has a guard that toggles.
#if defined(ROOKERY_VECTOR_MATH) == defined(HWY_TARGET_TOGGLE)
#ifdef ROOKERY_VECTOR_MATH
#undef ROOKERY_VECTOR_MATH
#else
#define ROOKERY_VECTOR_MATH
#endif

// clang-format off
#include <hwy/highway.h>
#include <hwy/contrib/math/math-inl.h>
// clang-format on

#include "math/constants.hpp"

HWY_BEFORE_NAMESPACE();
namespace rookery::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

template <class V>
HWY_INLINE V filled(double x) {
  return hn::Set(hn::DFromV<V>(), x);
}

template <class V>
HWY_INLINE V choice(V condition, V yes, V no) {
  return hn::IfThenElse(hn::Gt(condition, filled<V>(0)), yes, no);
}

// Highway's functions say nothing outside their domains, where the models rely on infinities and NaN.
template <class V>
HWY_INLINE V unless_overflow(V x, V result) {
  return hn::IfThenElse(hn::Lt(x, filled<V>(706)), result, hn::Mul(x, filled<V>(infinity)));
}

template <class V>
HWY_INLINE V if_log_exists(V x, V result) {
  const V outside = hn::IfThenElse(hn::Eq(x, filled<V>(0)), filled<V>(impossible), filled<V>(no_value));
  return choice(x, hn::IfThenElse(hn::Lt(x, filled<V>(infinity)), result, x), outside);
}

template <class V>
HWY_INLINE V exp_of(V x) {
  return unless_overflow(x, hn::Exp(hn::DFromV<V>(), x));
}

template <class V>
HWY_INLINE V expm1_of(V x) {
  return unless_overflow(x, hn::Expm1(hn::DFromV<V>(), hn::Max(x, filled<V>(-50))));
}

template <class V>
HWY_INLINE V log_of(V x) {
  return if_log_exists(x, hn::Log(hn::DFromV<V>(), x));
}

template <class V>
HWY_INLINE V log1p_of(V x) {
  return if_log_exists(hn::Add(x, filled<V>(1)), hn::Log1p(hn::DFromV<V>(), x));
}

}  // namespace rookery::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
