#include "math/prior.hpp"

#include <fmt/format.h>

#include <boost/math/tools/toms748_solve.hpp>
#include <stdexcept>
#include <utility>

#include "math/boost_policy.hpp"

namespace rookery {
namespace {

void require(bool holds, std::string_view name, std::string_view what, double value) {
  if (!holds) throw std::domain_error(fmt::format("\"{}\" must be {}, but is {}.", name, what, value));
}

void check_arguments(const Distribution& distribution, const Arguments& arguments) {
  for (std::size_t i = 0; i < distribution.arguments.size(); ++i) {
    const auto& [name, label, kind] = distribution.arguments[i];
    const double value = arguments.at(i);
    const bool whole = value == std::floor(value) && abs(value) < 1e15;
    require(abs(value) < 1e300, name, "a finite number", value);
    if (kind == ArgumentKind::above_zero) require(value > 0, name, "above 0", value);
    if (kind == ArgumentKind::probability)
      require(unit_interval.surrounds(value), name, "between 0 and 1", value);
    if (kind == ArgumentKind::whole) require(whole, name, "a whole number", value);
    if (kind == ArgumentKind::natural) require(whole && value > 0, name, "a whole number above 0", value);
  }
  const Interval support = distribution.support(arguments);
  const bool ordered = distribution.discrete ? support.lower <= support.upper : support.lower < support.upper;
  require(ordered, "max", fmt::format("above \"min\" ({})", support.lower), support.upper);
  if (distribution.arguments.size() > 1 && distribution.arguments[1].name == "mode") {
    require(support.contains(arguments[1]), "mode", R"(between "min" and "max")", arguments[1]);
  }
}

double stated_value(double x, PriorScale scale) {
  if (scale == PriorScale::value) return x;
  return scale == PriorScale::variance ? x * x : 1 / (x * x);
}

Interval reported_range(Interval stated, PriorScale scale) {
  if (scale == PriorScale::value) return stated;
  const Interval roots{sqrt(std::max(0.0, stated.lower)), sqrt(std::max(0.0, stated.upper))};
  return scale == PriorScale::variance ? roots : Interval{1 / roots.upper, 1 / roots.lower};
}

/// The whole numbers of `range`; a domain's own bounds (a size of 0, say) are not among them.
Interval whole_numbers_of(Interval range, Interval domain) {
  return {std::max(std::ceil(range.lower), std::floor(domain.lower) + 1),
          std::min(std::floor(range.upper), std::ceil(domain.upper) - 1)};
}

}  // namespace

Prior::Prior(const Distribution& distribution, const Arguments& arguments, Interval bounds, PriorScale scale,
             Interval domain)
    : distribution_(&distribution), arguments_(arguments), scale_(scale) {
  check_arguments(distribution, arguments);
  require(bounds.lower < bounds.upper, "upper", fmt::format("above \"lower\" ({})", bounds.lower),
          bounds.upper);
  if (scale != PriorScale::value && (discrete() || domain.lower < 0)) {
    throw std::domain_error(
        "\"on\" needs a continuous prior on a positive parameter, such as an error's scale.");
  }
  const Interval stated = distribution.support(arguments).within(bounds);
  support_ = discrete() ? whole_numbers_of(stated, domain) : reported_range(stated, scale).within(domain);
  at_lower_ = stated_tails(stated_value(discrete() ? support_.lower - 1 : support_.lower, scale));
  at_upper_ = stated_tails(stated_value(support_.upper, scale));
  mass_ = scale == PriorScale::precision ? mass_between(at_upper_, at_lower_)
                                         : mass_between(at_lower_, at_upper_);
  if (support_.lower > support_.upper || !(mass_ > 1e-280)) {
    throw std::domain_error(fmt::format(
        "this prior gives no probability to values within its bounds and the parameter's range ({} to {}).",
        domain.lower, domain.upper));
  }
  log_constant_ = distribution.log_constant(arguments) - log(mass_);
  if (!std::isfinite(log_constant_))
    throw std::domain_error("this prior's arguments are too extreme to compute with.");
}

Tails Prior::stated_tails(double stated) const {
  const Interval whole_support = distribution_->support(arguments_);
  if (discrete()) stated = std::floor(stated);
  if (stated >= whole_support.upper) return {1, 0};
  if (stated < whole_support.lower || (stated == whole_support.lower && !discrete())) return {0, 1};
  return distribution_->tails(stated, arguments_);
}

double Prior::mass_between(Tails from, Tails to) {
  return from.below < 0.5 ? to.below - from.below : from.above - to.above;
}

double Prior::log_density(double x) const {
  const bool inside = discrete() ? support_.contains(x) && x == std::floor(x) : support_.surrounds(x);
  return inside ? log_density_inside(logged(x)) : impossible;
}

double Prior::cdf(double x) const {
  if (x < support_.lower) return 0;
  if (x >= support_.upper) return 1;
  const Tails here = stated_tails(stated_value(x, scale_));
  const double mass =
      scale_ == PriorScale::precision ? mass_between(here, at_lower_) : mass_between(at_lower_, here);
  return std::clamp(mass / mass_, 0.0, 1.0);
}

double Prior::quantile(double probability) const {
  // Solved on the unconstrained scale, where one method suits every distribution and every truncation.
  const Interval range = discrete() ? Interval{support_.lower - 1, support_.upper + 1} : support_;
  const double farthest = range == any_number ? 1e150 : 300;
  const auto excess = [&](double u) {
    const double x = range.constrain(u).value;
    if (!discrete()) return cdf(x) - probability;
    return std::lerp(cdf(std::floor(x)), cdf(std::floor(x) + 1), x - std::floor(x)) - probability;
  };
  double low = -1;
  double high = 1;
  double at_low = excess(low);
  double at_high = excess(high);
  while (at_low > 0 && low > -farthest) {
    high = std::exchange(low, std::max(3 * low, -farthest));
    at_high = std::exchange(at_low, excess(low));
  }
  while (at_high < 0 && high < farthest) {
    low = std::exchange(high, std::min(3 * high, farthest));
    at_low = std::exchange(at_high, excess(high));
  }
  double root = at_low >= 0 ? low : high;
  if (at_low < 0 && at_high > 0) {
    std::uintmax_t steps = 200;
    const auto [below, above] = boost::math::tools::toms748_solve(
        excess, low, high, at_low, at_high, boost::math::tools::eps_tolerance<double>(40), steps,
        QuietPolicy{});
    root = (below + above) / 2;
  }
  const double x = range.constrain(root).value;
  return discrete() ? std::clamp(std::ceil(x - 1e-9), support_.lower, support_.upper) : x;
}

}  // namespace rookery
