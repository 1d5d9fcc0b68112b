#include "model/parameters/parameter_info.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "math/statistics.hpp"
#include "model/parameters/random_effect.hpp"

namespace rookery {
namespace {

struct CentreAndSpread {
  double centre;
  double spread;
};

/// Of a parameter's default prior, on the scale that makes `range` the whole line.
CentreAndSpread default_on(Interval range, const ParameterInfo& info) {
  PriorSpec spec = info.default_prior;
  spec.lower = spec.upper = std::nullopt;
  const Prior prior = make_prior(spec, info.domain.within(range));
  const auto at = [&](double z) { return range.unconstrain(prior.quantile(normal_cdf(z))); };
  const double spread = rounded((at(1) - at(-1)) / 2, 3);
  return {abs(at(0)) < 1e-6 * spread ? 0 : rounded(at(0), 4), spread};
}

PriorSpec default_hyperprior(const ParameterInfo& info, const Distribution& distribution,
                             std::size_t argument) {
  if (const std::optional<Interval> link = normal_link(distribution.name)) {
    const auto [centre, spread] = default_on(*link, info);
    return argument == 0 ? prior_spec("normal", {centre, spread}) : prior_spec("half_normal", {spread});
  }
  const auto [centre, spread] = default_on(any_number, info);
  const double typical = distribution.resembling(centre, spread).at(argument);
  if (distribution.arguments[argument].kind == ArgumentKind::real)
    return prior_spec("normal", {rounded(typical, 4), spread});
  return lognormal_around(typical > 0 && std::isfinite(typical) ? typical : 1, 1);
}

}  // namespace

std::string parameter_title(const std::string& label, const std::string& name) {
  std::string plain = ascii_lower(label);
  std::ranges::replace(plain, ' ', '_');
  if (name == plain) return label;
  const bool repeats = name.starts_with(plain + "[") && name.ends_with(']');
  return label + " (" + (repeats ? name.substr(plain.size() + 1, name.size() - plain.size() - 2) : name) +
         ")";
}

ParameterInfo effort_power() {
  return {
      "effort_power",
      "Power of effort",
      "At 1, twice the effort gives twice the count. Estimate it if more effort may bring less than that.",
      any_number,
      prior_spec("normal", {1, 0.5}),
      false,
      1};
}

PriorSpec lognormal_around(double median, double sdlog) {
  return prior_spec("lognormal", {std::round(1000 * log(median)) / 1000, rounded(sdlog, 3)});
}

PriorSpec pooled(const std::vector<const PriorSpec*>& priors) {
  PriorSpec result = *priors.front();
  if (std::ranges::all_of(priors, [&](const PriorSpec* prior) { return *prior == result; })) return result;
  std::vector<double> firsts;
  std::vector<double> seconds;
  for (const PriorSpec* prior : priors) {
    if (prior->distribution != result.distribution) continue;
    firsts.push_back(arguments_of(*prior)[0]);
    seconds.push_back(arguments_of(*prior)[1]);
    result.lower = std::min(result.lower, prior->lower);
  }
  if (firsts.size() > 1 && normal_link(result.distribution)) {
    const double spread = std::hypot(mean(seconds), standard_deviation(firsts));
    result.arguments =
        prior_spec(result.distribution, {rounded(mean(firsts), 4), rounded(spread, 3)}).arguments;
  }
  if (result.distribution == "discrete_uniform")
    result = prior_spec(result.distribution, {std::ranges::min(firsts), std::ranges::max(seconds)});
  return result;
}

void set_uses(ParameterInfo& info, std::vector<Use> uses) {
  std::vector<const PriorSpec*> priors = mapped(uses, [](const Use& use) { return &use.default_prior; });
  info.default_prior = pooled(priors);
  info.uses = std::move(uses);
}

PriorSpec default_random_effect(const ParameterInfo& info) {
  const bool is_positive = info.domain.lower == 0 || info.default_prior.distribution == "lognormal";
  PriorSpec spec{info.domain == unit_interval ? "logit_normal" : (is_positive ? "lognormal" : "normal"), {}};
  const Distribution& distribution = *find_named(distributions(), spec.distribution);
  Entries hyperparameters;
  for (std::size_t i = 0; i < distribution.arguments.size(); ++i) {
    hyperparameters.push_back(
        {std::string(distribution.arguments[i].name), {default_hyperprior(info, distribution, i)}});
  }
  spec.hyperparameters = std::move(hyperparameters);
  return spec;
}

ParameterInfo hyperparameter_info(const ParameterInfo& info, const PriorSpec& spec,
                                  const std::string& argument) {
  const Distribution& distribution = *find_named(distributions(), spec.distribution);
  const Argument& found = *find_named(distribution.arguments, argument);
  return in_sense(
      info.sense,
      {fmt::format("{}.{}", info.name, argument), fmt::format("{}: {}", info.label, found.label),
       fmt::format("Describes how {} varies among its levels. It is learnt from all of them.", info.name),
       range_of(found.kind),
       default_hyperprior(info, distribution,
                          static_cast<std::size_t>(&found - distribution.arguments.data()))});
}

ParameterEntry stated_entry(const ParameterInfo& info, const Entries& entries) {
  if (const NamedEntry* given = find_named(entries, info.name)) return given->entry;
  if (info.usual_value) return {Fixed{*info.usual_value}};
  if (info.usually_random) return {default_random_effect(info), info.usual_by};
  return {DefaultPrior{}, info.usual_by};
}

ParameterEntry resolved_entry(const ParameterInfo& info, const Entries& entries) {
  ParameterEntry entry = stated_entry(info, entries);
  if (std::holds_alternative<DefaultPrior>(entry.rule)) entry.rule = info.default_prior;
  return entry;
}

}  // namespace rookery
