#include "report/methods.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "model/starter.hpp"
#include "output/words.hpp"

namespace rookery::ui {
namespace {

std::string sampling_in_words(const Project& project, const Results& results) {
  std::vector<std::string> proposals;
  std::vector<std::string> releases;
  std::vector<std::string> unconverged;
  double least_ess = infinity;
  double largest_rhat = 1;
  for (const NamedFit& named : results.fits) {
    proposals.push_back(named.fit->draws.report.proposals);
    releases.push_back(named.fit->made_by);
    if (!named.fit->verdict.trusted) unconverged.push_back(in_quotes(named.name));
    for (const ParameterSummary& parameter : named.fit->summary) {
      least_ess = std::fmin(least_ess, parameter.convergence.least_ess());
      largest_rhat = std::fmax(largest_rhat, parameter.convergence.rhat);
    }
  }
  std::string text = fmt::format(
      "Posteriors were sampled in Rookery {} (seed {}) by {} of Metropolis-Hastings, with {} proposals. ",
      join(distinct(releases), " and "), project.sampler.seed,
      counted(static_cast<std::size_t>(project.sampler.chains), "chain"), join(distinct(proposals), ", or "));
  if (std::isfinite(least_ess)) {
    text += fmt::format(
        "Over all parameters, the rank-normalised split R-hat (Vehtari et al. 2021) was at most {:.3f}, and "
        "the bulk and tail "
        "effective sample sizes were at least {:.0f}. ",
        std::ceil(1000 * largest_rhat) / 1000, std::floor(least_ess));
  }
  return unconverged.empty()
             ? text
             : text + fmt::format("The convergence criteria were not met for {}. ", listed(unconverged));
}

std::string fitting_in_words(const Project& project, const Results& results) {
  const Assessment& leading = *results.leading();
  const Model& model = leading.posterior.leading_model();
  const Timeline& timeline = std::ranges::min_element(model.populations(), {}, [](const Population& p) {
                               return p.timeline.times.front();
                             })->timeline;
  std::vector<std::string> models;
  for (const NamedFit& named : results.fits) models.push_back(model_in_words(named.fit->inputs.model));
  std::string text =
      fmt::format("We fitted {} to data from {} to {}, under the priors tabled above: {}. ",
                  counted(models.size(), model.words().kind), time_text(timeline.times.front()),
                  time_text(timeline.times.back()), join(models, "; "));
  text += sampling_in_words(project, results);

  text +=
      "We assessed the fits by posterior predictive checks, a runs test of the residuals, Pareto-smoothed "
      "leave-one-out cross-validation "
      "(Vehtari et al. 2017) and power scaling of the priors (Kallioinen et al. 2023)";
  std::size_t peels = 0;
  for (const NamedFit& named : results.fits)
    peels = std::max(peels, named.hindcast.value_or(Hindcast{}).peels.size());
  text += peels > 0 ? fmt::format(", and by refitting without up to {} of counts (Mohn 1999). ",
                                  counted(peels, "year"))
                    : ". ";
  if (leading.posterior.is_average()) {
    text +=
        "Marginal likelihoods were estimated by bridge sampling (Meng and Wong 1996), and the models were "
        "averaged by ";
    text += results.settings.advice.weights == AdviceWeights::probability
                ? "their posterior probabilities. "
                : fmt::format(
                      "their leave-future-out predictive densities raised to the power {}, with {}% of the "
                      "weight left to the prior probabilities. ",
                      forecast_tempering, 100 * forecast_floor);
  }
  return text;
}

}  // namespace

std::string methods_in_words(const Project& project, const Results& results) {
  const Assessment& leading = *results.leading();
  const Model& model = leading.posterior.leading_model();
  std::string text =
      model.has_data()
          ? fitting_in_words(project, results)
          : fmt::format(
                "We fitted nothing to data, but drew each parameter once for each path from the distribution "
                "tabled above, in Rookery {} (seed {}). The model was this: {}. ",
                results.fits.front().fit->made_by, project.sampler.seed,
                join(mapped(results.fits,
                            [](const NamedFit& named) { return model_in_words(named.fit->inputs.model); }),
                     "; "));
  if (leading.scenarios.empty()) return text;

  const Projection& projection = leading.scenarios.front().projection;
  text += fmt::format(
      "We projected {} posterior trajectories to {} under {}, on common random numbers, with each model's "
      "process error{}. ",
      projection.sizes.rows(), time_text(projection.times.back()),
      counted(leading.scenarios.size(), "scenario"),
      project.projection.value().demographic ? fmt::format(" and {}", model.words().demographic) : "");
  text += "Options that broke a limit were set aside, and the rest ranked by the goals. ";
  if (project.decision && !has_example_costs(*project.decision))
    text +=
        "Actions were ranked by their expected cost over classes of the projected trend (Wade 2000; Ward "
        "2006).";
  return text;
}

}  // namespace rookery::ui
