#include "analysis/output/words.hpp"

#include <fmt/format.h>

#include "analysis/checks/checklist.hpp"
#include "base/text.hpp"

namespace rookery {
namespace {

std::string time_text(double time) { return rounded_text(time, 8); }

std::string_view per_step_of(const SubjectResults& subject) {
  const Timeline& timeline = subject.subject.timeline();
  return per_step(timeline.step, timeline.times.back());
}

/// "the population", "the total" or a name.
std::string called(const SubjectResults& subject) {
  const std::string name = subject.subject.population();
  return subject.subject.is_sum() ? "the total" : (name.empty() ? "the population" : name);
}

double threshold_of(const Results& results) {
  return results.settings.projection ? results.settings.projection->quasi_extinction.value_or(0) : 0;
}

std::string falling_in_words(const Results& results) {
  const double threshold = threshold_of(results);
  const bool of_adults = results.settings.projection && results.settings.projection->adults_only &&
                         std::ranges::any_of(results.fits, [](const NamedFit& named) {
                           return named.fit->model->has_classes();
                         });
  if (of_adults) return fmt::format("falling to {} adults or below", rounded_text(threshold, 6));
  return threshold > 0 ? fmt::format("falling to {} or below", rounded_text(threshold, 6))
                       : "collapsing to nothing";
}

}  // namespace

std::string band_in_words(const Band& band) {
  if (band.q2_5 == band.q97_5) return rounded_text(band.q50, 6);
  return fmt::format("{} (95% interval {} to {})", rounded_text(band.q50), rounded_text(band.q2_5),
                     rounded_text(band.q97_5));
}

std::string_view per_step(double step, double some_time) {
  return step == 1 && Interval{1500, 2200}.contains(some_time) ? "a year" : "a step";
}

std::string scenario_in_words(const Scenario& scenario, std::string_view per_step, bool several_populations) {
  std::vector<std::string> parts;
  std::vector<std::string> takes;
  for (const double take : scenario.schedule) takes.push_back(exact_text(take));
  if (!takes.empty())
    parts.push_back(
        fmt::format("{} in turn, then {} {}", listed(takes), exact_text(scenario.harvest), per_step));
  if (takes.empty() && scenario.harvest > 0)
    parts.push_back(fmt::format("{} {}", scenario.harvest, per_step));
  if (scenario.harvest_rate > 0)
    parts.push_back(rounded_text(100 * scenario.harvest_rate, 6) + "% of the population");
  if (parts.empty()) return "Nothing is taken.";
  const std::string from =
      scenario.populations.empty()
          ? "each population"
          : (scenario.populations.size() > 1 ? "each of " : "") + listed(scenario.populations);
  return fmt::format(
      "{} {}{}.", several_populations ? fmt::format("From {}, take", from) : "Take",
      join(parts, " plus ") + (scenario.classes.empty() ? "" : ", of " + listed(scenario.classes)),
      scenario.threshold ? ", but only from what there is above " + exact_text(*scenario.threshold) : "");
}

std::vector<std::string> warnings_in_words(const Results& results, const Problems& problems) {
  std::vector<std::string> warnings;
  for (const NamedFit& named : results.fits) {
    const Verdict& verdict = named.fit->verdict;
    if (!verdict.trusted)
      warnings.push_back(fmt::format("{} is not to be trusted. {} {}", in_quotes(named.name), verdict.reason,
                                     verdict.remedy));
  }
  for (const NamedFit& named : results.fits) {
    for (const ChecklistItem& item : checklist_of(named)) {
      if (item.grade == Grade::fail && item.name != "convergence")
        warnings.push_back(fmt::format("{} fails a check. {}", in_quotes(named.name), item.finding));
    }
  }
  for (const Problem& problem : problems) {
    if (problem.severity != Severity::note) warnings.push_back(problem.text());
  }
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
                     with(Grade::not_run) > 0
                         ? fmt::format("; {} could not be, or have not been, run", with(Grade::not_run))
                         : "");
}

std::string population_in_words(const SubjectResults& subject) {
  if (!subject.subject.leading_model().has_dynamics()) return levels_in_words(subject);
  const std::vector<double>& times = subject.subject.timeline().times;
  return fmt::format("In {} {} was {}; in {} it was {}.", time_text(times.back()), called(subject),
                     band_in_words(subject.states.back()), time_text(times.front()),
                     band_in_words(subject.states.front()));
}

std::string comparison_in_words(const Results& results) {
  std::vector<std::size_t> ranked;
  for (std::size_t i = 0; i < results.standings.size(); ++i) {
    if (results.standings[i].group == 1 && !std::isnan(results.standings[i].probability)) ranked.push_back(i);
  }
  if (ranked.size() < 2) {
    return results.fits.size() < 2 ? "Only one model is fitted, so there is nothing to compare it with."
                                   : "No two of the fitted models can be compared.";
  }
  std::ranges::stable_sort(ranked, std::greater{},
                           [&](std::size_t i) { return results.standings[i].probability; });
  const NamedFit& best = results.fits[ranked[0]];
  const NamedFit& second = results.fits[ranked[1]];
  const double log_factor = best.fit->criteria.evidence.value - second.fit->criteria.evidence.value;
  return fmt::format(
      "Of {} models, {} is the most probable ({}). The evidence for {} over {} is {} (Bayes factor {}).",
      ranked.size(), in_quotes(best.name), percent_text(results.standings[ranked[0]].probability),
      log_factor >= 0 ? "it" : in_quotes(second.name), log_factor >= 0 ? in_quotes(second.name) : "it",
      evidence_in_words(log_factor),
      abs(log_factor) > log(1e6) ? "over a million" : rounded_text(exp(abs(log_factor)), 2));
}

std::string projection_in_words(const Results& results, const SubjectResults& subject, std::size_t scenario) {
  const Projection& projection = subject.scenarios.at(scenario).projection;
  return fmt::format(
      "With {}, {} in {} is {}. The chance that it is below today's size is {}, and of its {} by "
      "then {}.",
      in_quotes(projection.scenario.name), called(subject), time_text(projection.times.back()),
      band_in_words(projection.bands.back()), percent_text(projection.p_decline.back()),
      falling_in_words(results), percent_text(projection.p_quasi_extinct.back()));
}

std::string decision_in_words(const SubjectResults& subject, std::size_t scenario,
                              const DecisionSettings& settings) {
  const Decision decision = subject.decision(scenario, settings);
  const auto likeliest = static_cast<std::size_t>(std::ranges::max_element(decision.state_probabilities) -
                                                  decision.state_probabilities.begin());
  std::string text = fmt::format(
      "With {}, the best action{} is {}, at an expected cost of {:.2f}; the likeliest state is {} ({}).",
      in_quotes(subject.scenarios.at(scenario).projection.scenario.name),
      subject.subject.population().empty() ? "" : " for " + called(subject),
      in_quotes(settings.actions[decision.best].name), decision.expected_costs[decision.best],
      in_quotes(settings.states[likeliest]), percent_text(decision.state_probabilities[likeliest]));
  if (decision.close_rival)
    text += fmt::format(" {} is too close to tell apart from it.",
                        in_quotes(settings.actions[*decision.close_rival].name));
  return text;
}

std::string robustness_in_words(const Results& results, const SubjectResults& subject, std::size_t scenario,
                                const DecisionSettings& settings) {
  const Decision decision = subject.decision(scenario, settings);
  std::vector<std::string> dissent;
  for (const SubjectResults& other : results.subjects) {
    const std::size_t best = other.part(subject.subject.population()).decision(scenario, settings).best;
    if (best != decision.best)
      dissent.push_back(
          fmt::format("{} prefers {}", in_quotes(other.name()), in_quotes(settings.actions[best].name)));
  }
  std::string text;
  if (results.subjects.size() > 1)
    text = dissent.empty() ? "Every model leads to the same action. "
                           : fmt::format("The models disagree: {}. ", listed(dissent));
  text += fmt::format("Knowing the state beforehand would save {:.2f}.", decision.evpi);
  double least_move = infinity;
  std::string nearest;
  for (std::size_t a = 0; a < settings.actions.size(); ++a) {
    for (std::size_t s = 0; s < settings.states.size(); ++s) {
      const double cost = settings.actions[a].costs[s];
      const double tipping = decision.tipping_costs(a, s);
      if (!(abs(tipping - cost) < least_move) || (tipping < 0 && cost >= 0)) continue;
      least_move = abs(tipping - cost);
      nearest = fmt::format(" The choice would change if the cost of {} when {} {} from {} to {}.",
                            in_quotes(settings.actions[a].name), in_quotes(settings.states[s]),
                            tipping > cost ? "rose" : "fell", exact_text(cost), rounded_text(tipping));
    }
  }
  return text + nearest;
}

std::string reference_points_in_words(const SubjectResults& subject) {
  const ReferencePoints& points = subject.productivity.reference;
  if (points.share == 0 && !subject.subject.population().empty())
    return "A maximum sustainable yield needs density dependence, and no competitor whose own harvest would "
           "change it.";
  if (points.share == 0) return "Without density dependence there is no maximum sustainable yield.";
  std::string text = fmt::format(
      "The maximum sustainable yield is {} {}. The chance that {} is above the size that gives "
      "it is {}.",
      band_in_words(points.msy), per_step_of(subject), called(subject), percent_text(points.p_above_mnpl));
  if (points.share < 0.99)
    text += fmt::format(" These figures hold only if there is such a yield, which has a chance of {}.",
                        percent_text(points.share));
  return text;
}

std::string removal_in_words(const Results& results, const SubjectResults& subject) {
  const Removal& removal = subject.productivity.removal;
  if (std::isnan(removal.pbr))
    return "The potential biological removal needs a maximum growth rate (Rmax), which this model does not "
           "estimate; enter one to have it.";
  if (subject.subject.is_sum())
    return fmt::format("The populations' potential biological removals add up to {} {}.",
                       rounded_text(removal.pbr), per_step_of(subject));
  return fmt::format(
      "The potential biological removal is {} {}: {} (Nmin) × {} (Rmax) / 2 × {} (recovery factor).",
      rounded_text(removal.pbr), per_step_of(subject), rounded_text(removal.n_min),
      rounded_text(removal.r_max), results.settings.advice.recovery_factor);
}

std::string safe_harvest_in_words(const Results& results, const SubjectResults& subject) {
  if (subject.scenarios.empty()) return "";
  const auto [take, rate] = subject.safe_harvest;
  const std::string risk = fmt::format("the chance of {} by {}", falling_in_words(results),
                                       time_text(subject.scenarios.front().projection.times.back()));
  const std::string limit = rounded_text(100 * results.settings.advice.risk_limit) + "%";
  if (std::isnan(take))
    return fmt::format("Even with no harvest, {} is above {}{}.", risk, limit,
                       subject.subject.is_sum() ? " for every population" : "");
  if (std::isinf(take)) return "The projection is too short to set a limit on the harvest.";
  if (subject.subject.is_sum()) {
    return fmt::format(
        "The largest steady takes that keep {} at or below {} for each population add up to {} {}. Each "
        "must come from its own population. They look no further ahead, so they need not be sustainable.",
        risk, limit, rounded_text(take), per_step_of(subject));
  }
  return fmt::format(
      "The largest steady harvest that keeps {} at or below {} is {} {}{}. It looks no further ahead, so it "
      "need not be sustainable.",
      risk, limit, rounded_text(take), per_step_of(subject),
      std::isnan(rate) ? ""
                       : fmt::format(" as a constant take, or {}% of the population as a constant rate",
                                     rounded_text(100 * rate)));
}

std::string red_list_in_words(const Results& results, const SubjectResults& subject, std::size_t scenario) {
  const std::optional<RedList>& list = subject.scenarios.at(scenario).red_list;
  if (!list) return "The Red List criteria need time steps of between a month and ten years.";
  const auto likeliest = static_cast<Category>(std::ranges::max_element(list->a2) - list->a2.begin());
  const auto verdict = [](Category category) {
    return category == Category::not_threatened ? "no threatened category"
                                                : std::string(entry_of(category).label);
  };
  const double change = -list->reduction.q50;
  return fmt::format(
      "From {} to {}{} {} {} by about {:.0f}%, for which criterion A2 most likely gives {} ({}). "
      "Criterion E, taking extinction as {}, gives {}.{}",
      time_text(list->window.lower), time_text(list->window.upper),
      list->window.upper > subject.scenarios[scenario].projection.times.front() ? ", partly projected," : "",
      called(subject), change < 0 ? "fell" : "rose", 100 * abs(change), verdict(likeliest),
      percent_text(list->a2.at(static_cast<std::size_t>(likeliest))), falling_in_words(results),
      verdict(list->by_extinction),
      results.settings.advice.generation_time
          ? ""
          : " No generation time is set, so the shortest periods are used.");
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
