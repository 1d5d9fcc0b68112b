#include "output/words.hpp"

#include "base/text.hpp"
#include "inference/checklist.hpp"
#include "inference/model_sets.hpp"

namespace rookery {

std::string odds_in_words(double log_factor) {
  return abs(log_factor) > log(1e6) ? "over a million" : rounded_text(exp(abs(log_factor)), 2);
}

std::string part_in_words(const Assessment& assessment) {
  const std::string name = assessment.posterior.population();
  return assessment.posterior.is_sum() ? "the total" : (name.empty() ? "the population" : name);
}

std::string band_in_words(const Band& band) {
  if (band.q2_5 == band.q97_5) return rounded_text(band.q50, 6);
  return fmt::format("{} (95% interval {} to {})", rounded_text(band.q50), rounded_text(band.q2_5),
                     rounded_text(band.q97_5));
}

std::vector<std::string> warnings_in_words(const Results& results, const Problems& problems,
                                           ChecksOf checks) {
  std::vector<std::string> warnings;
  for (const NamedFit& named : results.fits) {
    const Verdict& verdict = named.fit->verdict;
    if (!verdict.trusted)
      warnings.push_back(fmt::format("{} is not to be trusted. {} {}", in_quotes(named.name), verdict.reason,
                                     verdict.remedy));
  }
  // A misread table spoils everything after it, so its warnings come before those of the checks.
  for (const Problem& problem : problems) {
    if (problem.severity != Severity::note) warnings.push_back(problem.text());
  }
  for (std::size_t i = 0; i < results.fits.size(); ++i) {
    if (checks == ChecksOf::probable_models && results.model_weights[i].is_negligible()) continue;
    const NamedFit& named = results.fits[i];
    for (const ChecklistItem& item : checklist_of(named)) {
      if (item.grade == Grade::fail && item.name != "convergence")
        warnings.push_back(fmt::format("{} fails a check. {}", in_quotes(named.name), item.finding));
    }
  }
  for (std::size_t i = 0; i < results.model_weights.size(); ++i) {
    if (results.model_weights[i].group == 0 && results.fits.size() > 1 &&
        results.fits[i].fit->verdict.trusted)
      warnings.push_back(fmt::format("{} is left out of the comparison and the average. {}",
                                     in_quotes(results.fits[i].name), results.model_weights[i].set_apart));
  }
  if (std::string why = why_no_average(results.fits, results.model_weights); !why.empty())
    warnings.push_back(std::move(why));
  return warnings;
}

std::vector<std::string> criteria_warnings_in_words(const Results& results) {
  std::vector<std::string> warnings;
  for (const NamedFit& named : results.fits) {
    for (const std::string& warning : remarks_on(named.fit->criteria, *named.fit->model).warnings)
      warnings.push_back(in_quotes(named.name) + ": " + warning);
  }
  return warnings;
}

std::string checklist_in_words(const NamedFit& named) {
  const std::vector<ChecklistItem> items = checklist_of(named);
  const auto with = [&](Grade grade) {
    return static_cast<std::size_t>(std::ranges::count(items, grade, &ChecklistItem::grade));
  };
  std::vector<std::string> parts{
      fmt::format("passes {} of {} checks", with(Grade::pass), items.size() - with(Grade::not_run))};
  if (with(Grade::caution) > 0) parts.push_back(fmt::format("calls for caution on {}", with(Grade::caution)));
  if (with(Grade::fail) > 0) parts.push_back(fmt::format("fails {}", with(Grade::fail)));
  return fmt::format("{} {}{}.", in_quotes(named.name), listed(parts),
                     with(Grade::not_run) > 0 ? fmt::format("; {} more {} not run", with(Grade::not_run),
                                                            with(Grade::not_run) == 1 ? "was" : "were")
                                              : "");
}

std::string population_in_words(const Assessment& assessment) {
  if (assessment.posterior.leading_model().dynamics() == nullptr)
    return assessment.family_results->in_place_of_sizes;
  const std::vector<double>& times = assessment.posterior.timeline().times;
  return fmt::format("In {} {} was {}; in {} it was {}.", time_text(times.back()), part_in_words(assessment),
                     band_in_words(assessment.states.back()), time_text(times.front()),
                     band_in_words(assessment.states.front()));
}

std::string comparison_in_words(const Results& results) {
  std::vector<std::size_t> ranked;
  for (std::size_t i = 0; i < results.model_weights.size(); ++i) {
    if (results.model_weights[i].is_ranked()) ranked.push_back(i);
  }
  if (ranked.size() < 2) {
    return results.fits.size() < 2 ? "Only one model is fitted, so there is nothing to compare it with."
                                   : "No two of the fitted models can be compared.";
  }
  std::ranges::stable_sort(ranked, std::greater{},
                           [&](std::size_t i) { return results.model_weights[i].probability; });
  const bool trusted =
      std::ranges::all_of(ranked, [&](std::size_t i) { return results.fits[i].fit->verdict.trusted; });
  const NamedFit& best = results.fits[ranked[0]];
  const NamedFit& second = results.fits[ranked[1]];
  const std::vector<ModelSet> sets = model_sets(results.fits, results.model_weights);
  const double log_factor = results.log_bayes_factor(ranked[0], ranked[1]).value_or(no_value);
  return fmt::format(
      "Of {} models, {} is the most probable ({}). The evidence for {} over {} is {} (Bayes factor {}).{}{}",
      ranked.size(), in_quotes(best.name), percent_text(results.model_weights[ranked[0]].probability),
      log_factor >= 0 ? "it" : in_quotes(second.name), log_factor >= 0 ? in_quotes(second.name) : "it",
      evidence_in_words(log_factor), odds_in_words(log_factor),
      sets.empty()
          ? ""
          : fmt::format(" The probability of {} is {}, from {} before the data.", sets.front().feature,
                        percent_text(sets.front().probability), percent_text(sets.front().prior_probability)),
      trusted ? "" : " Not all of them converged, so this is not to be trusted.");
}

std::string_view loo_in_words(bool latent_states) {
  return latent_states
             ? "With latent states, LOO and WAIC score how well a count is filled in from the counts on both "
               "sides of it. They do not measure forecasts, they flatter process error, and they are often "
               "unreliable; the evidence and the hindcast are better guides."
             : "LOO and WAIC estimate how well each count is predicted from all the others. A higher elpd, "
               "or a lower WAIC, is better.";
}

}  // namespace rookery
