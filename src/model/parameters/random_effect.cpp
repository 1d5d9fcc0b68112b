#include "model/parameters/random_effect.hpp"

#include <fmt/format.h>

#include <stdexcept>

namespace rookery {
namespace {

Arguments typical_arguments(const Distribution& distribution, const PriorSpec& spec,
                            const RandomEffect::Sources& sources, Values typical) {
  const bool has_limits =
      find_named(distribution.arguments, "min") != nullptr || distribution.name == "pareto";
  if (distribution.discrete || has_limits) {
    throw std::domain_error(fmt::format(
        "a {} prior cannot be a random effect, since {}. Choose a normal, lognormal, logit_normal, "
        "gamma or beta.",
        distribution.name, has_limits ? "its arguments set its limits" : "it is discrete"));
  }
  PriorSpec filled = spec;
  for (std::size_t k = 0; k < distribution.arguments.size(); ++k) {
    if (const std::optional<std::size_t>& source = sources.at(k))
      filled.arguments[std::string(distribution.arguments[k].name)] = typical[*source];
  }
  return arguments_of(filled);
}

}  // namespace

std::optional<Interval> normal_link(std::string_view distribution) {
  if (distribution == "normal") return any_number;
  if (distribution == "lognormal") return positive;
  return distribution == "logit_normal" ? std::optional(unit_interval) : std::nullopt;
}

RandomEffect::RandomEffect(const PriorSpec& spec, Interval domain, const Sources& sources, Values typical)
    : distribution_(find_named(distributions(), spec.distribution)),
      sources_(sources),
      arguments_(typical_arguments(*distribution_, spec, sources, typical)),
      bounds_{spec.lower.value_or(-infinity), spec.upper.value_or(infinity)},
      on_(spec.on),
      domain_(domain),
      typical_(*distribution_, arguments_, bounds_, on_, domain_) {
  if (on_ == PriorScale::value && normal_link(spec.distribution) == typical_.support())
    link_ = typical_.support();
}

std::optional<Prior> RandomEffect::prior_with(const Arguments& arguments) const {
  try {
    return Prior(*distribution_, arguments, bounds_, on_, domain_);
  } catch (const std::domain_error&) {
    return std::nullopt;
  }
}

template <class T>
T RandomEffect::constrain(std::span<const T> point, std::span<T> values) const {
  if (!link_) return constrain_centred(point, values);
  const auto argument = [&](std::size_t k) {
    const std::optional<std::size_t>& source = sources_.at(k);
    return source ? values[*source] : T(arguments_.at(k));
  };
  const T centre = argument(0);
  const T spread = argument(1);
  T total = 0;
  for (const auto& [index, coordinate] : members_) {
    const T& z = point[coordinate];
    values[index] = link_->constrain<T>(centre + spread * z).value;
    if (!link_->must_surround(values[index])) return impossible;
    total += -0.5 * square(z) - log_sqrt_two_pi;
  }
  return total;
}

template <class T>
T RandomEffect::constrain_centred(std::span<const T> point, std::span<T> values) const {
  const std::optional<Prior> prior = prior_with(arguments_at<T>(values));
  if (!prior) return impossible;
  const Interval range = typical_.support();
  T total = 0;
  for (const auto& [index, coordinate] : members_) {
    const auto [value, log_jacobian] = range.constrain(point[coordinate]);
    if (!range.surrounds(value_of(value))) return impossible;
    values[index] = value;
    total += log_jacobian + prior->log_density_inside(Logged<T>{value, range.lower >= 0 ? log(value) : T(0)});
  }
  if constexpr (std::is_same_v<T, Dual>) {
    for (std::size_t k = 0; k < sources_.size(); ++k) {
      if (const std::optional<std::size_t>& source = sources_.at(k))
        total += values[*source].mapped(0, derivative(k, values));
    }
  }
  return total;
}

// A difference serves every distribution and truncation. Its error steers proposals, but never the density.
double RandomEffect::derivative(std::size_t argument, std::span<const Dual> values) const {
  const Arguments arguments = arguments_at(values);
  const bool any_sign = distribution_->arguments[argument].kind == ArgumentKind::real;
  const double step = 1e-5 * (abs(arguments.at(argument)) + (any_sign ? 1e-2 : 0));
  const auto log_density = [&](double shift) {
    Arguments moved = arguments;
    moved.at(argument) += shift;
    const std::optional<Prior> prior = prior_with(moved);
    double total = 0;
    for (const Member& member : members_)
      total += prior ? prior->log_density(values[member.index].value) : no_value;
    return total;
  };
  const double result = (log_density(step) - log_density(-step)) / (2 * step);
  return std::isfinite(result) ? result : 0;
}

template double RandomEffect::constrain(std::span<const double>, std::span<double>) const;
template Dual RandomEffect::constrain(std::span<const Dual>, std::span<Dual>) const;
template Traced RandomEffect::constrain(std::span<const Traced>, std::span<Traced>) const;

double RandomEffect::coordinate_of(double value, Values values) const {
  const double unconstrained = typical_.support().unconstrain(value);
  const Arguments arguments = arguments_at(values);
  const double coordinate = link_ ? (unconstrained - arguments[0]) / arguments[1] : unconstrained;
  return std::isfinite(coordinate) ? coordinate : std::copysign(link_ ? 5 : 30, coordinate);
}

void RandomEffect::draw(Random& random, std::span<double> values) const {
  const Arguments arguments = arguments_at<double>(values);
  const Prior prior = prior_with(arguments).value_or(typical_);
  for (const Member& member : members_) {
    values[member.index] = link_ ? link_->constrain(arguments[0] + arguments[1] * random.normal()).value
                                 : prior.quantile(random.uniform());
  }
}

}  // namespace rookery
