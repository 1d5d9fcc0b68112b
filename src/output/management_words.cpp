#include "output/management_words.hpp"

#include "base/text.hpp"
#include "output/words.hpp"

namespace rookery {
namespace {

std::string_view per_step_of(const Assessment& assessment) {
  const Timeline& timeline = assessment.posterior.timeline();
  return per_step(timeline.step, timeline.times.back());
}

/// What the figures for a total, or for a few animals, leave out.
std::string projection_caveat(const Results& results, const Assessment& assessment, std::size_t scenario) {
  const auto risk_in = [&](const Assessment& part) { return part.scenarios[scenario].risk.p_quasi_extinct; };
  if (!assessment.populations.empty()) {
    const Assessment& worst = *std::ranges::max_element(assessment.populations, {}, risk_in);
    return risk_in(worst) <= risk_in(assessment)
               ? ""
               : fmt::format(" For {} alone that chance is {}.", worst.posterior.population(),
                             percent_text(risk_in(worst)));
  }
  constexpr double few = 50;
  const bool are_individuals =
      std::ranges::all_of(assessment.posterior.leading_model().observations(),
                          [](const Observation& count) { return count.value == std::floor(count.value); });
  return are_individuals && assessment.states.back().q50 < few &&
                 !results.settings.projection.value().demographic
             ? " Demographic chance is left out, and among so few animals it adds to the risk."
             : "";
}

/// Where the models harvest by class, a take or a rate means nothing without the classes.
std::string harvested_in_words(const Posterior& posterior) {
  const Cells each = distinct(
      mapped(posterior.members(), [](const auto& member) { return member.fit->model->words().harvested; }));
  return each.size() > 1 ? "the classes that each model harvests" : each.front();
}

std::string lasting_in_words(const Assessment& assessment) {
  const ReferencePoints& points = assessment.productivity.reference;
  if (points.share < 0.5 || !(assessment.safe_harvest.take > points.msy.q50))
    return "The limit looks no further ahead, so it need not be sustainable.";
  return fmt::format(
      "The take is more than the maximum sustainable yield ({}), so it would run the population down, and "
      "could "
      "not last.",
      rounded_text(points.msy.q50));
}

/// The worst category that is more likely than not to be reached.
std::string criterion_a_in_words(const RedList& list) {
  double chance = 0;
  for (std::size_t c = 0; c < a2_reductions.size(); ++c) {
    chance += list.a2.at(c);
    if (chance >= 0.5)
      return fmt::format("{}{} with a chance of {}", entry_of(static_cast<Category>(c)).label,
                         c > 0 ? " or worse" : "", percent_text(chance));
  }
  return fmt::format("no threatened category with a chance of {}", percent_text(1 - chance));
}

}  // namespace

std::string_view per_step(double step, double some_time) {
  return step == 1 && Interval{1500, 2200}.contains(some_time) ? "a year" : "a step";
}

std::string scenario_in_words(const Scenario& scenario, std::string_view per_step, bool several_populations) {
  std::vector<std::string> parts;
  const Cells takes = mapped(scenario.schedule, exact_text);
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

std::string falling_in_words(const Results& results) {
  const double threshold = results.settings.quasi_extinction().value_or(0);
  const bool of_adults = results.settings.projection && results.settings.projection->adults_only &&
                         std::ranges::any_of(results.fits, [](const NamedFit& named) {
                           return !named.fit->model->state_meaning().classes.empty();
                         });
  if (of_adults) return fmt::format("falling to {} adults or below", rounded_text(threshold, 6));
  return threshold > 0 ? fmt::format("falling to {} or below", rounded_text(threshold, 6))
                       : "collapsing to nothing";
}

std::string projection_in_words(const Results& results, const Assessment& assessment, std::size_t scenario) {
  const Projection& projection = assessment.scenarios.at(scenario).projection;
  return fmt::format(
      "With {}, {} in {} is {}. The chance that it is below today's size is {}, and of its {} by "
      "then {}.{}",
      in_quotes(projection.scenario.name), part_in_words(assessment), time_text(projection.times.back()),
      band_in_words(projection.bands.back()), percent_text(projection.p_decline.back()),
      falling_in_words(results), percent_text(projection.p_quasi_extinct.back()),
      projection_caveat(results, assessment, scenario));
}

std::string decision_in_words(const Assessment& assessment, std::size_t scenario,
                              const DecisionSettings& settings) {
  const Decision decision = assessment.decision(scenario, settings);
  const auto likeliest = static_cast<std::size_t>(std::ranges::max_element(decision.state_probabilities) -
                                                  decision.state_probabilities.begin());
  std::string text = fmt::format(
      "With {}, the best action{} is {}, at an expected cost of {:.2f}; the likeliest state is {} ({}).",
      in_quotes(assessment.scenarios.at(scenario).projection.scenario.name),
      assessment.posterior.population().empty() ? "" : " for " + part_in_words(assessment),
      in_quotes(settings.actions[decision.best].name), decision.expected_costs[decision.best],
      in_quotes(settings.states[likeliest]), percent_text(decision.state_probabilities[likeliest]));
  if (decision.close_rival)
    text += fmt::format(" {} is too close to tell apart from it.",
                        in_quotes(settings.actions[*decision.close_rival].name));
  return text;
}

std::string robustness_in_words(const Results& results, const Assessment& assessment, std::size_t scenario,
                                const DecisionSettings& settings) {
  const Decision decision = assessment.decision(scenario, settings);
  Cells dissent;
  bool is_weighty = false;
  for (const Assessment& other : results.projected()) {
    const std::size_t best = other.part(assessment.posterior.population()).decision(scenario, settings).best;
    if (best == decision.best) continue;
    const auto i = static_cast<std::size_t>(&other - results.assessments.data());
    const ModelWeight model_weight =
        i < results.model_weights.size() ? results.model_weights[i] : ModelWeight{};
    is_weighty = is_weighty || !model_weight.is_negligible();
    dissent.push_back(
        fmt::format("{}{} prefers {}", in_quotes(other.name()),
                    model_weight.is_ranked() ? " (" + percent_text(model_weight.probability) + ")" : "",
                    in_quotes(settings.actions[best].name)));
  }
  std::string text = results.projected().size() > 1 ? "Every model leads to the same action. " : "";
  if (!dissent.empty())
    text = fmt::format("{}: {}. ", is_weighty ? "The models disagree" : "Only improbable models disagree",
                       listed(dissent));
  text += fmt::format("Knowing the state beforehand would save {:.2f}.", decision.evpi);
  double least_move = infinity;
  std::string nearest;
  for (std::size_t a = 0; a < settings.actions.size(); ++a) {
    for (std::size_t s = 0; s < settings.states.size(); ++s) {
      const double cost = settings.actions[a].costs[s];
      const double tipping = decision.tipping_costs(a, s);
      if (!(abs(tipping - cost) < least_move) || !is_within_reach(tipping, cost)) continue;
      least_move = abs(tipping - cost);
      nearest = fmt::format(" The choice would change if the cost of {} when {} {} from {} to {}.",
                            in_quotes(settings.actions[a].name), in_quotes(settings.states[s]),
                            tipping > cost ? "rose" : "fell", exact_text(cost), rounded_text(tipping));
    }
  }
  return text + nearest;
}

std::string reference_points_in_words(const Assessment& assessment) {
  const ReferencePoints& points = assessment.productivity.reference;
  if (points.share == 0) return std::string(assessment.posterior.leading_model().words().why_no_msy);
  std::string text = fmt::format(
      "The maximum sustainable yield is {} {}. The chance that {} is above the size that gives "
      "it is {}.",
      band_in_words(points.msy), per_step_of(assessment), part_in_words(assessment),
      percent_text(points.p_above_mnpl));
  if (points.share < 0.99)
    text += fmt::format(" These figures hold only if there is such a yield, which has a chance of {}.",
                        percent_text(points.share));
  return text;
}

std::string removal_in_words(const Results& results, const Assessment& assessment) {
  const Removal& removal = assessment.productivity.removal;
  if (std::isnan(removal.pbr))
    return "The potential biological removal needs a maximum growth rate (Rmax), which this model does not "
           "estimate; enter one to have it.";
  if (assessment.posterior.is_sum())
    return fmt::format("The populations' potential biological removals add up to {} {}.",
                       rounded_text(removal.pbr), per_step_of(assessment));
  return fmt::format(
      "The potential biological removal is {} {}: {} (Nmin) × {} (Rmax) / 2 × {} (recovery factor).",
      rounded_text(removal.pbr), per_step_of(assessment), rounded_text(removal.n_min),
      rounded_text(removal.r_max), results.settings.advice.recovery_factor);
}

std::string safe_harvest_in_words(const Results& results, const Assessment& assessment) {
  if (assessment.scenarios.empty()) return "";
  const auto [take, rate] = assessment.safe_harvest;
  const std::string risk = fmt::format("the chance of {} by {}", falling_in_words(results),
                                       time_text(assessment.scenarios.front().projection.times.back()));
  const std::string limit = rounded_text(100 * results.settings.advice.risk_limit) + "%";
  if (std::isnan(take))
    return fmt::format("Even with no harvest, {} is above {}{}.", risk, limit,
                       assessment.posterior.is_sum() ? " for every population" : "");
  if (std::isinf(take)) return "The projection is too short to set a limit on the harvest.";
  if (assessment.posterior.is_sum()) {
    Cells beyond;
    for (const Assessment& part : assessment.populations) {
      if (std::isnan(part.safe_harvest.take)) beyond.push_back(part.posterior.population());
    }
    return fmt::format(
        "{}The largest steady takes that keep {} at or below {} for each {}population add up to {} {}. Each "
        "must come from its own population. {}",
        beyond.empty()
            ? ""
            : fmt::format("Even with no harvest, the risk is over its limit for {}. ", listed(beyond)),
        risk, limit, beyond.empty() ? "" : "other ", rounded_text(take), per_step_of(assessment),
        lasting_in_words(assessment));
  }
  const std::string classes = harvested_in_words(assessment.posterior);
  return fmt::format(
      "The largest steady harvest that keeps {} at or below {} is {} {}{}. {}{}", risk, limit,
      rounded_text(take), per_step_of(assessment),
      std::isnan(rate) ? ""
                       : fmt::format(" as a constant take, or {}% {}as a constant rate",
                                     rounded_text(100 * rate), classes.empty() ? "of the population " : ""),
      classes.empty() ? "" : fmt::format("That is of {}. ", classes), lasting_in_words(assessment));
}

std::string red_list_in_words(const Results& results, const Assessment& assessment, std::size_t scenario) {
  const std::optional<RedList>& list = assessment.scenarios.at(scenario).red_list;
  if (!list) return "The Red List criteria need time steps of between a month and ten years.";
  const double change = -list->reduction.q50;
  std::string basis = " No generation time is set, so the shortest periods are used.";
  if (list->generation_time > 0)
    basis = results.settings.advice.generation_time ? ""
                                                    : fmt::format(" A generation is {} years, as fitted.",
                                                                  rounded_text(list->generation_time, 2));
  if (const std::string_view caveat = assessment.posterior.leading_model().words().red_list_caveat;
      !caveat.empty())
    basis += fmt::format(" {}", caveat);
  return fmt::format(
      "From {} to {}{} {} {} by about {:.0f}%, for which criterion A2 gives {}. Criterion E, taking "
      "extinction as {}, gives {}.{} Criteria B to D, on range and small size, are not assessed.",
      time_text(list->window.lower), time_text(list->window.upper),
      list->window.upper > assessment.scenarios[scenario].projection.times.front() ? ", partly projected,"
                                                                                   : "",
      part_in_words(assessment), change < 0 ? "fell" : "rose", 100 * abs(change), criterion_a_in_words(*list),
      falling_in_words(results),
      list->by_extinction == Category::not_threatened ? "no threatened category"
                                                      : entry_of(list->by_extinction).label,
      basis);
}

}  // namespace rookery
