#include "inference/elicitation.hpp"

#include <stdexcept>

#include "base/text.hpp"
#include "sampling/optimiser.hpp"

namespace rookery {
namespace {

PriorSpec with_arguments(PriorSpec spec, const Arguments& arguments) {
  spec.arguments = prior_spec(spec.distribution, arguments).arguments;
  return spec;
}

/// A first guess from a range of the parameter, on the scale that the prior is stated on.
Arguments guess_from(const Distribution& distribution, PriorScale on, Interval belief) {
  if (on == PriorScale::variance) belief = {square(belief.lower), square(belief.upper)};
  if (on == PriorScale::precision) belief = {1 / square(belief.upper), 1 / square(belief.lower)};
  return distribution.resembling((belief.lower + belief.upper) / 2, (belief.upper - belief.lower) / 4);
}

/// Searches the arguments for the least `misfit`, then rounds them as far as that costs no fit.
PriorSpec matched(const PriorSpec& spec, Interval domain, Interval belief,
                  const std::function<double(const Prior&)>& misfit) {
  const Distribution& distribution = *find_named(distributions(), spec.distribution);
  const Arguments guess = guess_from(distribution, spec.on, belief);
  // Where there are three arguments, the one that only shapes the tails or the slant is left alone.
  const auto is_held = [&](const Argument& a) {
    return a.name == "alpha" ? spec.distribution == "skew_normal"
                             : a.name == "df" && spec.distribution.ends_with("_t");
  };
  std::vector<double> start;
  std::vector<double> steps;
  for (std::size_t i = 0; i < distribution.arguments.size(); ++i) {
    const Argument& argument = distribution.arguments[i];
    start.push_back(range_of(argument.kind).unconstrain(guess.at(i)));
    const bool is_location =
        range_of(argument.kind) == any_number && argument.name != "meanlog" && argument.name != "mu";
    steps.push_back(
        is_held(argument)
            ? 0
            : (is_location && spec.on == PriorScale::value ? (belief.upper - belief.lower) / 8 : 0.3));
  }
  const auto spec_at = [&](Values point, int digits) {
    Arguments arguments{};
    for (std::size_t i = 0; i < point.size(); ++i) {
      const ArgumentKind kind = distribution.arguments[i].kind;
      const double value = range_of(kind).constrain(point[i]).value;
      arguments.at(i) = kind == ArgumentKind::whole || kind == ArgumentKind::natural
                            ? std::round(value)
                            : (digits > 0 ? rounded(value, digits) : value);
    }
    return with_arguments(spec, arguments);
  };
  const auto fit = [&](Values point, int digits) {
    try {
      return std::fmax(impossible, -misfit(make_prior(spec_at(point, digits), domain)));
    } catch (const std::domain_error&) {
      return impossible;
    }
  };
  if (!std::isfinite(sum(start))) throw std::domain_error("this kind of prior cannot have such values.");
  const Optimum best =
      maximise([&](Values point) { return fit(point, 0); }, start, Gaussian(start, steps), 1e-9);
  if (best.value == impossible) throw std::domain_error("this kind of prior cannot have such values.");
  int digits = 3;
  while (digits < 12 && fit(best.position, digits) < best.value - 1e-5) ++digits;
  return spec_at(best.position, digits);
}

PriorSpec without_bounds_inside(PriorSpec spec, Interval belief) {
  const Interval bounds{spec.lower.value_or(-infinity), spec.upper.value_or(infinity)};
  if (spec.on != PriorScale::value || bounds.lower >= belief.lower) spec.lower.reset();
  if (spec.on != PriorScale::value || bounds.upper <= belief.upper) spec.upper.reset();
  return spec;
}

}  // namespace

Interval belief_range(const Prior& prior) { return {prior.quantile(0.025), prior.quantile(0.975)}; }

PriorSpec prior_between(PriorSpec spec, Interval domain, Interval belief) {
  if (!(belief.lower < belief.upper)) throw std::domain_error("the first value must be below the second.");
  if (belief.within(domain) != belief) throw std::domain_error("the parameter cannot take such values.");
  const Interval scale = belief.lower > 0 ? positive : any_number;
  const double width = scale.unconstrain(belief.upper) - scale.unconstrain(belief.lower);
  const auto miss = [&](double found, double wanted) {
    // A symmetric prior can reach below zero on its way to a positive range.
    return found > scale.lower ? (scale.unconstrain(found) - scale.unconstrain(wanted)) / width
                               : 1e3 + (wanted - found) / wanted;
  };
  return matched(without_bounds_inside(std::move(spec), belief), domain, belief, [&](const Prior& prior) {
    const Interval found = belief_range(prior);
    return square(miss(found.lower, belief.lower)) + square(miss(found.upper, belief.upper));
  });
}

PriorSpec prior_with_moments(PriorSpec spec, Interval domain, double mean, double cv) {
  const double sd = abs(mean) * cv;
  if (!(sd > 0) || !domain.surrounds(mean))
    throw std::domain_error(
        "the mean must be a value that the parameter can take, other than 0, and the CV above 0.");
  const Interval rough = domain.lower == 0 && spec.on != PriorScale::value
                             ? Interval{mean * exp(-2 * cv), mean * exp(2 * cv)}
                             : Interval{mean - 2 * sd, mean + 2 * sd};
  return matched(without_bounds_inside(std::move(spec), rough), domain, rough, [&](const Prior& prior) {
    // The trapezoid rule over normal scores converges very fast for a smooth quantile function.
    std::array<double, 3> moments{};
    for (int step = -12; step <= 12; ++step) {
      const double weight = exp(-square(step / 2.0) / 2);
      const double x = (prior.quantile(normal_cdf(step / 2.0)) - mean) / sd;
      moments = {moments[0] + weight, moments[1] + weight * x, moments[2] + weight * x * x};
    }
    const double offset = moments[1] / moments[0];
    return square(offset) + square(sqrt(moments[2] / moments[0] - square(offset)) - 1);
  });
}

PriorSpec prior_moved(const PriorSpec& spec, Interval domain, double shift, double widening) {
  PriorSpec unbounded = spec;
  unbounded.lower = unbounded.upper = std::nullopt;
  const Prior prior = make_prior(unbounded, domain);
  const Interval now = belief_range(prior);
  const bool on_half_line =
      (prior.support() == positive || spec.distribution == "log_uniform") && domain == any_number;
  const Interval frame = on_half_line ? positive : domain;
  const double centre = (frame.unconstrain(now.lower) + frame.unconstrain(now.upper)) / 2;
  const double half = std::max(frame.unconstrain(now.upper) - centre, prior.discrete() ? 0.5 : 0);
  PriorSpec moved = prior_between(unbounded, domain,
                                  {frame.constrain(centre + (shift - widening) * half).value,
                                   frame.constrain(centre + (shift + widening) * half).value});
  moved.lower = spec.lower;
  moved.upper = spec.upper;
  return moved;
}

}  // namespace rookery
