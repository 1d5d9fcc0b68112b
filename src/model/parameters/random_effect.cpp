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

Arguments RandomEffect::arguments_at(Values values) const {
  Arguments arguments = arguments_;
  for (std::size_t k = 0; k < sources_.size(); ++k) {
    if (const std::optional<std::size_t>& source = sources_.at(k)) arguments.at(k) = values[*source];
  }
  return arguments;
}

template <class T>
T RandomEffect::constrain(std::span<const T> point, std::span<T> values) const {
  const auto argument = [&](std::size_t k) {
    const std::optional<std::size_t>& source = sources_.at(k);
    return source ? values[*source] : T(arguments_.at(k));
  };
  const Interval range = typical_.support();
  T total = 0;
  for (const auto& [index, coordinate] : members_) {
    const T& z = point[coordinate];
    values[index] = range.constrain<T>(link_ ? argument(0) + argument(1) * z : z).value;
    if (!range.must_surround(values[index])) return impossible;
    total += -0.5 * square(z) - log_sqrt_two_pi;
  }
  if (link_) return total;
  std::vector<T> inputs{argument(0), argument(1), argument(2)};
  for (const Member& member : members_) inputs.push_back(point[member.coordinate]);
  return external([this](Values at, std::span<double> gradient) { return centred_log_density(at, gradient); },
                  inputs);
}

// Central differences serve every distribution and truncation. Their error steers proposals, but never the
// density.
double RandomEffect::centred_log_density(Values inputs, std::span<double> gradient) const {
  constexpr double relative_step = 1e-5;
  constexpr double least_real_argument = 1e-2;
  const Values coordinates = inputs.last(members_.size());
  const auto of_member = [range = typical_.support()](const Prior& prior, double coordinate) {
    const auto [value, log_jacobian] = range.constrain(coordinate);
    return log_jacobian + prior.log_density(value);
  };
  const auto of_all = [&](std::size_t argument, double shift) {
    Arguments moved{inputs[0], inputs[1], inputs[2]};
    moved.at(argument) += shift;
    const std::optional<Prior> prior = prior_with(moved);
    double total = prior ? 0 : impossible;
    for (const double coordinate : coordinates) total += prior ? of_member(*prior, coordinate) : 0;
    return total;
  };
  const std::optional<Prior> prior =
      gradient.empty() ? std::nullopt : prior_with({inputs[0], inputs[1], inputs[2]});
  for (std::size_t i = 0; prior && i < gradient.size(); ++i) {
    const bool is_argument = i < sources_.size();
    gradient[i] = 0;
    if (is_argument && !sources_.at(i)) continue;
    const bool is_positive = is_argument && distribution_->arguments[i].kind != ArgumentKind::real;
    const double step = relative_step * (abs(inputs[i]) + (is_positive ? 0 : least_real_argument));
    const double rise = is_argument
                            ? of_all(i, step) - of_all(i, -step)
                            : of_member(*prior, inputs[i] + step) - of_member(*prior, inputs[i] - step);
    if (std::isfinite(rise)) gradient[i] = rise / (2 * step);
  }
  return of_all(0, 0);
}

template double RandomEffect::constrain(std::span<const double>, std::span<double>) const;
template Traced RandomEffect::constrain(std::span<const Traced>, std::span<Traced>) const;

double RandomEffect::coordinate_of(double value, Values values) const {
  const double unconstrained = typical_.support().unconstrain(value);
  const Arguments arguments = arguments_at(values);
  const double coordinate = link_ ? (unconstrained - arguments[0]) / arguments[1] : unconstrained;
  return std::isfinite(coordinate) ? coordinate : std::copysign(link_ ? 5 : 30, coordinate);
}

void RandomEffect::draw(Random& random, std::span<double> values) const {
  const Arguments arguments = arguments_at(values);
  const Prior prior = prior_with(arguments).value_or(typical_);
  for (const Member& member : members_) {
    values[member.index] = link_ ? link_->constrain(arguments[0] + arguments[1] * random.normal()).value
                                 : prior.quantile(random.uniform());
  }
}

}  // namespace rookery
