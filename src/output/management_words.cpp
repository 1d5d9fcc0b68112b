#include "output/management_words.hpp"

#include "base/text.hpp"
#include "model/starter.hpp"
#include "output/words.hpp"

namespace rookery {

std::string projection_caveat(const Results& results, const Assessment& assessment, std::size_t scenario) {
  const auto risk_in = [&](const Assessment& part) { return part.scenarios[scenario].risk.p_quasi_extinct; };
  if (!assessment.populations.empty()) {
    const Assessment& worst = *std::ranges::max_element(assessment.populations, {}, risk_in);
    constexpr double notable_gap = 0.005;
    return risk_in(worst) > risk_in(assessment) + notable_gap
               ? fmt::format(" For {} alone, the chance of {} is {}.", worst.posterior.population(),
                             falling_in_words(assessment.extinction), percent_text(risk_in(worst)))
               : "";
  }
  constexpr double few = 50;
  const bool are_individuals =
      sizes_are_animals(*assessment.posterior.members().front().fit, results.settings);
  return are_individuals && assessment.states.back().q50 < few &&
                 !results.settings.projection.value().demographic
             ? " Demographic chance is left out, and among so few animals it adds to the risk."
             : "";
}

std::string falling_in_words(const Extinction& extinction) {
  if (extinction.kind == Extinction::Kind::last_animal)
    return extinction.of_adults ? "losing the last adult" : "dying out";
  if (!extinction.is_defined()) return "collapsing to nothing";
  return fmt::format("falling to {}{} or below", rounded_text(extinction.level, 6),
                     extinction.of_adults ? " adults" : "");
}

std::string time_in_words(const Assessment& assessment, double time) {
  const Model& model = assessment.posterior.leading_model();
  return !model.has_data() && model.timeline().times.back() == 0 ? "year " + time_text(time)
                                                                 : time_text(time);
}

std::string projection_in_words(const Results& results, const Assessment& assessment, std::size_t scenario) {
  const Projection& projection = assessment.scenarios.at(scenario).projection;
  const std::string risk =
      assessment.extinction.is_defined()
          ? fmt::format(", and of its {} by then {}", falling_in_words(assessment.extinction),
                        percent_text(projection.p_quasi_extinct.back()))
          : "";
  return fmt::format("With {}, {} in {} is {}. The chance that it is below today's size is {}{}.{}",
                     in_quotes(projection.scenario.name), part_in_words(assessment),
                     time_in_words(assessment, projection.times.back()),
                     band_in_words(projection.bands.back()), percent_text(projection.p_decline.back()), risk,
                     projection_caveat(results, assessment, scenario));
}

std::string decision_in_words(const Assessment& assessment, std::size_t scenario,
                              const DecisionSettings& settings) {
  const Decision decision = assessment.decision(scenario, settings);
  const auto likeliest = static_cast<std::size_t>(std::ranges::max_element(decision.state_probabilities) -
                                                  decision.state_probabilities.begin());
  std::string text =
      has_example_costs(settings) ? "These costs are only an example, so this is no advice. " : "";
  text += fmt::format(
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
                    model_weight.is_ranked() ? " (" + percent_text(model_weight.advice_weight) + ")" : "",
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

}  // namespace rookery
