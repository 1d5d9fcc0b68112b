#include "inference/verdict.hpp"

#include "base/text.hpp"

namespace rookery {
namespace {

constexpr std::string_view remedy_for_modes =
    "Narrow the priors to the explanation that is biologically possible, or fit each explanation as a model "
    "of its own.";

/// How far a parameter is from the convergence rule; above 1 if it breaks it.
double weakness(const ParameterSummary& parameter, double target_ess) {
  const Convergence& c = parameter.convergence;
  if (std::isnan(c.ess_bulk)) return parameter.discrete && parameter.sd == 0 ? 0 : infinity;
  return shortfall(c, target_ess);
}

std::string shortfall_of(const ParameterSummary& parameter, double target_ess) {
  const Convergence& c = parameter.convergence;
  if (std::isnan(c.ess_bulk))
    return fmt::format("There are too few distinct draws of {} to judge.", parameter.title());
  if (c.rhat > rhat_limit) {
    return fmt::format("The chains disagree about {}: R-hat is {:.3f}, and must be at most {}.",
                       parameter.title(), c.rhat, rhat_limit);
  }
  return fmt::format("{} has only {:.0f} effective draws, of the {:.0f} needed.", parameter.title(),
                     std::floor(c.least_ess()), target_ess);
}

std::string remedy_for(const ParameterSummary& weakest, const SamplerReport& report) {
  const std::string narrower =
      fmt::format("give {} a narrower prior, fix it, or choose a simpler model", weakest.name);
  switch (report.ending) {
    case Ending::stopped:
      return "Fit it again and let it finish.";
    case Ending::as_asked:
      return "Ask for more draws or more thinning, or leave the number of draws unset so that it runs until "
             "it converges.";
    case Ending::time_limit:
      return fmt::format("Allow it more time (sampler.time_limit); or {}.", narrower);
    case Ending::converged:
    case Ending::effort_limit:
      break;
  }
  return fmt::format("The data may not tell its values apart: {}.", narrower);
}

}  // namespace

Verdict verdict_on(const std::vector<ParameterSummary>& monitored, const SamplerReport& report,
                   const SamplerSettings& settings, std::size_t parameters) {
  const auto score = [&](const ParameterSummary& parameter) {
    return weakness(parameter, settings.target_ess);
  };
  // A state is named only if no parameter is at fault, since users can act only on parameters.
  auto weakest = std::ranges::max_element(
      monitored.begin(), monitored.begin() + static_cast<std::ptrdiff_t>(parameters), {}, score);
  if (parameters == 0 || score(*weakest) <= 1) weakest = std::ranges::max_element(monitored, {}, score);
  const bool cut_short = report.ending == Ending::stopped || report.ending == Ending::time_limit;
  if (report.missed_share) {
    return {false,
            fmt::format("A second search found another explanation of the data, which the chains visit too "
                        "seldom. They miss at least {} of the posterior.",
                        percent_text(*report.missed_share)),
            std::string(remedy_for_modes)};
  }
  if (!cut_short && report.modes > 1U && weakest->convergence.rhat > rhat_limit &&
      report.ending != Ending::as_asked) {
    return {false,
            "The data have several separate explanations. " + shortfall_of(*weakest, settings.target_ess),
            std::string(remedy_for_modes)};
  }
  if (score(*weakest) > 1 || report.ending == Ending::stopped || cut_short) {
    const std::string ending =
        cut_short ? fmt::format("{} before it finished. ", entry_of(report.ending).label) : "";
    const std::string fault = score(*weakest) > 1 ? shortfall_of(*weakest, settings.target_ess) : "";
    return {false, std::string(trimmed(ending + fault)), remedy_for(*weakest, report)};
  }
  const double log_density_ess = report.log_density_ess.value_or(infinity);
  const ParameterSummary log_density{
      .name = "all states together",
      .label = "The log density",
      .band = {},
      .hpd = {},
      .convergence = {report.log_density_rhat.value_or(1), log_density_ess, log_density_ess}};
  if (score(log_density) > 1)
    return {false, shortfall_of(log_density, settings.target_ess), remedy_for(*weakest, report)};
  if (report.divergent_share() > divergence_limit) {
    return {false,
            fmt::format("{} of the iterations diverged, so part of the posterior may have been missed.",
                        percent_text(report.divergent_share())),
            "Keep the priors on the errors' scales away from zero, or choose a simpler model."};
  }
  double least_ess = infinity;
  for (const ParameterSummary& parameter : monitored)
    least_ess = std::fmin(least_ess, parameter.convergence.least_ess());
  std::string reason =
      std::isinf(least_ess)
          ? "Every draw agrees."
          : fmt::format("The chains agree, and every parameter has at least {:.0f} effective draws.",
                        std::floor(least_ess));
  if (report.divergences > 0)
    reason += fmt::format(" {} of {} iterations diverged, which is within the limit.", report.divergences,
                          report.iterations);
  return {true, reason};
}

}  // namespace rookery
