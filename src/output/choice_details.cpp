#include "output/choice_details.hpp"

#include "base/text.hpp"
#include "output/headline.hpp"
#include "output/words.hpp"

namespace rookery {
namespace {

std::string chosen_in(const Assessment& assessment, const Choice& choice) {
  if (!choice.unknown.empty()) return "cannot be told";
  const std::string name = in_quotes(assessment.scenarios[choice.nearest].projection.scenario.name);
  return choice.best ? name : fmt::format("none ({} is nearest)", name);
}

std::string cases_in_words(const Results& results, const Assessment& whole, const InformationValue& value) {
  return join(mapped(value.cases,
                     [&](const InformationValue::Case& one) {
                       return fmt::format("if {}, {}", case_name(results, whole, value, one),
                                          chosen_in(whole, one.choice));
                     }),
              "; ");
}

}  // namespace

std::string dissent_in_words(const Results& results, const Assessment& assessment) {
  constexpr double least_probability = 0.1;
  const Choice own = assessment.choice(results.objectives);
  Cells dissent;
  for (std::size_t i = 0; i < results.model_weights.size() && assessment.scenarios.size() > 1; ++i) {
    const Assessment& other = results.assessments[i].part(assessment.posterior.population());
    const double probability = results.model_weights[i].advice_weight;
    if (other.scenarios.empty() || !(probability >= least_probability) ||
        !results.model_weights[i].is_ranked())
      continue;
    if (const Choice choice = other.choice(results.objectives); choice.best != own.best)
      dissent.push_back(fmt::format("under {} (weight {}) the best is {}", in_quotes(other.name()),
                                    percent_text(probability), chosen_in(other, choice)));
  }
  return dissent.empty() ? "" : fmt::format("The choice depends on the model: {}.", join(dissent, "; "));
}

ResultTable choice_by_model(const Results& results, std::string_view population) {
  ResultTable table{"choice_by_model",
                    {{"model", "Model"},
                     {"weight", "Weight", NumberStyle::probability},
                     {"best", "Best option"},
                     {"breaking", "Options that break a limit"}}};
  for (std::size_t i = 0; i < results.assessments.size(); ++i) {
    const Assessment& own = results.assessments[i].part(population);
    if (own.scenarios.empty()) continue;
    const Choice choice = own.choice(results.objectives);
    Cells breaking;
    for (std::size_t s = 0; s < own.scenarios.size(); ++s) {
      if (!choice.options[s].broken.empty()) breaking.push_back(own.scenarios[s].projection.scenario.name);
    }
    const bool is_ranked = i < results.model_weights.size() && results.model_weights[i].is_ranked();
    table.rows.push_back({own.name() + (own.posterior.trusted() ? "" : " (not converged)"),
                          is_ranked ? results.model_weights[i].advice_weight : no_value,
                          chosen_in(own, choice), join(breaking, ", ")});
  }
  return table;
}

std::vector<InformationValue> information_values(const Results& results, const Assessment& whole) {
  if (whole.scenarios.size() < 2 || !whole.choice(results.objectives).unknown.empty()) return {};
  return information_values(whole.context->paths, whole.scenarios, results.objectives);
}

std::string case_name(const Results& results, const Assessment& whole, const InformationValue& value,
                      const InformationValue::Case& one) {
  if (!value.name.empty()) return std::array{"low", "middling", "high"}.at(one.index);
  return std::ranges::find(results.fits, whole.posterior.members()[one.index].fit, &NamedFit::fit)->name;
}

std::string information_in_words(const Results& results, const Assessment& whole,
                                 const std::vector<InformationValue>& values) {
  if (values.empty()) return "";
  const InformationValue& first = values.front();
  if (first.p_other_choice == 0)
    return "The choice would stay the same if any one uncertain thing were known to be low or high, so none "
           "is worth resolving for its sake.";
  return fmt::format(
      "The uncertainty most worth resolving is this: {}. Knowing it would change the choice with a chance of "
      "about {:.0f}%. The best option would be: {}.",
      first.title, 100 * first.p_other_choice, cases_in_words(results, whole, first));
}

ResultTable readable_information(const Results& results, const Assessment& whole,
                                 const std::vector<InformationValue>& values) {
  ResultTable table{
      "value_of_information",
      {{"uncertainty", "If this were known"},
       {"p_other_choice", "Chance of\nanother choice", NumberStyle::probability},
       {"gain", fmt::format("Gain in\n{}", ascii_lower(entry_of(results.objectives.goals.front().of).label))},
       {"cases", "The best option"}}};
  for (const InformationValue& value : values)
    table.rows.push_back(
        {value.title, value.p_other_choice, value.gain, cases_in_words(results, whole, value)});
  return table;
}

std::string sensitivities_in_words(const Assessment& whole) {
  if (whole.sensitivities.empty() || whole.scenarios.empty()) return "";
  const RateSensitivity& first = whole.sensitivities.front();
  const Consequences& stated = whole.scenarios.front().consequences;
  const Performance of = first.lower[Performance::p_quasi_extinct] != stated[Performance::p_quasi_extinct]
                             ? Performance::p_quasi_extinct
                             : Performance::final_size;
  if (first.lower[of] == stated[of] && !(first.higher[of] > stated[of] || first.higher[of] < stated[of]))
    return "";
  return fmt::format(
      "The rate that matters most is this: {}. With {}, {} is {}; it would be {} if that rate were {}% "
      "lower{}.",
      first.title, in_quotes(whole.scenarios.front().projection.scenario.name),
      performance_in_words(whole, of), performance_text(of, stated[of]),
      performance_text(of, first.lower[of]), 100 * RateSensitivity::nudge,
      std::isnan(first.higher[of])
          ? ""
          : fmt::format(", and {} if it were as much higher", performance_text(of, first.higher[of])));
}

ResultTable readable_sensitivities(const Assessment& whole) {
  using enum Performance;
  const auto label = [](std::string_view what, std::string_view way) {
    return fmt::format("{} if\n{}% {}", what, 100 * RateSensitivity::nudge, way);
  };
  ResultTable table{"rate_sensitivity",
                    {{"parameter", "Rate"},
                     {"risk_lower", label("Risk", "lower"), NumberStyle::probability},
                     {"risk_higher", label("Risk", "higher"), NumberStyle::probability},
                     {"size_lower", label("Final size", "lower")},
                     {"size_higher", label("Final size", "higher")}}};
  for (const RateSensitivity& own : whole.sensitivities)
    table.rows.push_back({own.title, own.lower[p_quasi_extinct], own.higher[p_quasi_extinct],
                          own.lower[final_size], own.higher[final_size]});
  return table;
}

}  // namespace rookery
