#include "families/recruitment/maximum.hpp"

#include <boost/math/tools/minima.hpp>

namespace rookery::recruitment {
namespace {

/// Completes a curve with the ln alpha and the sigma that suit it best.
Maximum profiled(const CurveForm& form, CurveValues<double> values, std::span<const Pair> pairs) {
  std::vector<double> residuals = mapped(
      pairs, [&](const Pair& pair) { return pair.y - mean_curve(form, values, pair.x, pair.log_x, 0); });
  const auto n = static_cast<double>(pairs.size());
  values.ln_alpha += mean(residuals);
  values.sigma = sqrt(variance(residuals) * (n - 1) / n);
  return {values, -n * (log(values.sigma) + log_sqrt_two_pi + 0.5)};
}

/// The best of a grid, which is then refined between its neighbours.
Maximum best_along(Interval range, int steps, const auto& at) {
  const double stride = (range.upper - range.lower) / steps;
  const auto loss = [&](double place) { return -at(place).log_likelihood; };
  double best = range.lower;
  double least = infinity;
  for (int i = 0; i <= steps; ++i) {
    if (const double own = loss(range.lower + i * stride); own < least) {
      least = own;
      best = range.lower + i * stride;
    }
  }
  const auto [place, refined] = boost::math::tools::brent_find_minima(
      loss, std::max(range.lower, best - stride), std::min(range.upper, best + stride), 26);
  return at(refined < least ? place : best);
}

double co_moment(std::span<const Pair> pairs, double Pair::*a, double Pair::*b) {
  double centre = 0;
  for (const Pair& pair : pairs) centre += pair.*a / static_cast<double>(pairs.size());
  double total = 0;
  for (const Pair& pair : pairs) total += (pair.*a - centre) * pair.*b;
  return total;
}

/// Least squares on x and, if spawners of three sizes can tell it from x, on ln x.
Maximum linear_maximum(const CurveForm& form, std::span<const Pair> pairs) {
  const double xx = co_moment(pairs, &Pair::x, &Pair::x);
  const double xl = co_moment(pairs, &Pair::x, &Pair::log_x);
  const double ll = co_moment(pairs, &Pair::log_x, &Pair::log_x);
  const double xy = co_moment(pairs, &Pair::x, &Pair::y);
  const double determinant = xx * ll - xl * xl;
  const double bend = form.has_gamma && determinant > 1e-10 * xx * ll
                          ? (xx * co_moment(pairs, &Pair::log_x, &Pair::y) - xl * xy) / determinant
                          : 0;
  return profiled(form, {.beta = (bend * xl - xy) / xx, .gamma = 1 + bend}, pairs);
}

}  // namespace

Maximum maximum_of(MeanShape shape, bool has_gamma, std::span<const Pair> pairs) {
  const CurveForm form{"", "", "", "", shape, Process::none, has_gamma};
  if (shape == MeanShape::line) return linear_maximum(form, pairs);
  const double least_log_x = std::ranges::min(pairs, {}, &Pair::x).log_x;
  const auto at_gamma = [&](double gamma) {
    // At this ln beta the curve is flat over all the data, to within a millionth.
    const double flat = 14 - gamma * least_log_x;
    Maximum best = best_along({-14, flat}, 60, [&](double log_beta) {
      return profiled(form, {.beta = exp(std::min(log_beta, 700.0)), .gamma = gamma}, pairs);
    });
    best.runs_off = log(best.values.beta) > flat - 4;
    return best;
  };
  const Maximum plain = at_gamma(1);
  if (!has_gamma) return plain;
  const Maximum bent =
      best_along({log(0.05), log(20.0)}, 24, [&](double log_gamma) { return at_gamma(exp(log_gamma)); });
  return bent.log_likelihood > plain.log_likelihood + 1e-5 ? bent : plain;
}

DepensationTest test_depensation(MeanShape shape, std::span<const Pair> pairs) {
  DepensationTest test{maximum_of(shape, false, pairs), maximum_of(shape, true, pairs)};
  // Three coefficients would leave four pairs next to no error.
  if (pairs.size() < 5) return test;
  test.statistic = std::max(0.0, 2 * (test.with_gamma.log_likelihood - test.plain.log_likelihood));
  test.p_value = 2 * normal_cdf(-sqrt(test.statistic));
  return test;
}

}  // namespace rookery::recruitment
