#include "model/starter.hpp"
#include "output/advice_words.hpp"
#include "output/basis.hpp"
#include "output/choice_details.hpp"
#include "output/table_builder.hpp"
#include "output/tables.hpp"

namespace rookery {

using enum NumberStyle;

ResultTable projection_table(const Results& results) {
  const Columns columns{column::time,
                        column::band,
                        {"p_decline", "Below today", probability},
                        {"p_quasi_extinct", "Quasi-extinct", probability},
                        column::trusted};
  return by_scenario(results, "projection", columns,
                     [&](const Assessment& assessment, std::size_t s, auto& add) {
                       const Projection& p = assessment.scenarios[s].projection;
                       for (std::size_t t = 1; t < p.times.size(); ++t)
                         add(p.times[t], p.bands[t], p.p_decline[t], p.p_quasi_extinct[t]);
                     });
}

ResultTable size_class_table(const Results& results) {
  const Columns columns{
      {"current_bin", "Class now", whole},          {"future_bin", "Class at the end", whole},
      {"probability", "Probability", probability},  {"current_upper", "Now, up to", exact},
      {"future_upper", "At the end, up to", exact}, column::trusted};
  return by_scenario(results, "size_table", columns,
                     [&](const Assessment& assessment, std::size_t s, auto& add) {
                       const Projection& projection = assessment.scenarios[s].projection;
                       std::vector<double> limits =
                           bins_for(results.settings.projection.value_or(ProjectionSettings{}), projection);
                       const Matrix joint = size_table(projection, limits);
                       limits.push_back(no_value);
                       for (std::size_t now = 0; now < limits.size(); ++now) {
                         for (std::size_t end = 0; end < limits.size(); ++end)
                           add(now + 1, end + 1, joint(now, end), limits[now], limits[end]);
                       }
                     });
}

ResultTable decision_table(const Results& results, const std::optional<DecisionSettings>& settings) {
  const Columns columns{{"action", "Action"},
                        {"expected_cost", "Expected cost", two_decimals},
                        {"best", "Best", yes_no},
                        {"evpi", "Value of perfect information", two_decimals},
                        {"models_agree", "Models agree", yes_no},
                        column::trusted,
                        {"example_costs", "The costs are an example", yes_no}};
  return by_scenario(
      results, "decision", columns, [&](const Assessment& assessment, std::size_t s, auto& add) {
        if (!settings) return;
        const Decision decision = assessment.decision(s, *settings);
        const bool agree = std::ranges::all_of(results.projected(), [&](const Assessment& other) {
          return other.part(assessment.posterior.population()).decision(s, *settings).best == decision.best;
        });
        for (std::size_t a = 0; a < settings->actions.size(); ++a)
          add(settings->actions[a].name, decision.expected_costs[a], a == decision.best, decision.evpi, agree,
              assessment.posterior.trusted(), has_example_costs(*settings));
      });
}

ResultTable trend_state_table(const Results& results, const std::optional<DecisionSettings>& settings) {
  const Columns columns{{"state", "State"}, {"probability", "Probability", probability}, column::trusted};
  return by_scenario(results, "trend_states", columns,
                     [&](const Assessment& assessment, std::size_t s, auto& add) {
                       if (!settings) return;
                       const Decision decision = assessment.decision(s, *settings);
                       for (std::size_t k = 0; k < settings->states.size(); ++k)
                         add(settings->states[k], decision.state_probabilities[k]);
                     });
}

ResultTable cost_sensitivity_table(const Results& results, const std::optional<DecisionSettings>& settings) {
  const Columns columns{{"action", "Action"},
                        {"state", "State"},
                        {"cost", "Cost", exact},
                        {"tipping_cost", "The best action changes at"},
                        column::trusted};
  return by_scenario(
      results, "cost_sensitivity", columns, [&](const Assessment& assessment, std::size_t s, auto& add) {
        if (!settings) return;
        const Matrix tipping = assessment.decision(s, *settings).tipping_costs;
        for (std::size_t a = 0; a < tipping.rows(); ++a) {
          for (std::size_t k = 0; k < tipping.columns(); ++k)
            add(settings->actions[a].name, settings->states[k], settings->actions[a].costs[k], tipping(a, k));
        }
      });
}

ResultTable risk_table(const Results& results) {
  const Columns columns{{"expected_yield", "Mean yield"},
                        {"threshold", "Threshold", exact},
                        {"p_quasi_extinct", "Risk", probability},
                        {"years_to_5_percent", "Years to 5% risk", exact},
                        {"median_years", "Years to 50% risk", exact},
                        {"expected_minimum", "Expected minimum"},
                        {"final_q50", "Median final size"},
                        {"p_decline", "Below today", probability},
                        column::trusted,
                        {"expected_yield_per_year", "Mean yield in a year"},
                        {"note", "Note"}};
  return by_scenario(results, "risk", columns, [&](const Assessment& assessment, std::size_t s, auto& add) {
    const Projection& projection = assessment.scenarios[s].projection;
    const Risk& risk = assessment.scenarios[s].risk;
    add(risk.expected_yield, assessment.extinction.if_defined(assessment.extinction.level),
        risk.p_quasi_extinct, risk.years_to_5_percent, risk.median_years, risk.expected_minimum,
        projection.bands.back().q50, projection.p_decline.back(), assessment.posterior.trusted(),
        risk.expected_yield / assessment.posterior.timeline().step,
        assessment.extinction.is_defined() ? "" : why_no_risk);
  });
}

ResultTable size_ratio_table(const Results& results) {
  const Columns columns{{"ratio", "Final over current size", exact},
                        {"probability", "Chance of that or less", probability},
                        column::trusted};
  return by_scenario(results, "size_ratio", columns,
                     [](const Assessment& assessment, std::size_t s, auto& add) {
                       const Curve& curve = assessment.scenarios[s].risk.size_ratio;
                       for (std::size_t i = 0; i < curve.x.size(); ++i) add(curve.x[i], curve.y[i]);
                     });
}

ResultTable nature_table(const Results& results) {
  const Columns columns{{"nature", "State of nature"},
                        {"probability", "Its chance", probability},
                        {"expected_yield", "Mean yield"},
                        {"final_q50", "Median final size"},
                        {"p_quasi_extinct", "Risk", probability},
                        column::trusted};
  return by_scenario(results, "states_of_nature", columns,
                     [](const Assessment& assessment, std::size_t s, auto& add) {
                       for (std::size_t k = 0; k < nature_names.size(); ++k) {
                         const Outcome& outcome = assessment.scenarios[s].outcomes.at(k);
                         add(nature_names.at(k), outcome.probability, outcome.expected_yield,
                             outcome.median_final_size, outcome.p_quasi_extinct);
                       }
                     });
}

ResultTable consequences_table(const Results& results) {
  Columns columns = mapped(names_of(Performance{}), [](const auto& own) {
    return ResultColumn{std::string(own.name), std::string(own.label),
                        is_chance(own.value) ? probability : general};
  });
  columns.insert(columns.end(), {{"acceptable", "Within the limits", yes_no},
                                 {"dominated", "Dominated", yes_no},
                                 {"recommended", "Best", yes_no},
                                 {"score", "Score on the goals", two_decimals},
                                 {"tuned_value", "Tuned to", exact},
                                 column::trusted});
  return by_scenario(results, "consequences", columns,
                     [&](const Assessment& assessment, std::size_t s, auto& add) {
                       const Choice choice = assessment.choice(results.objectives);
                       const Appraisal& own = choice.options[s];
                       Scenario scenario = assessment.scenarios[s].projection.scenario;
                       add(Values(assessment.scenarios[s].consequences),
                           if_known(choice.unknown.empty() || !own.broken.empty(), own.broken.empty()),
                           own.is_dominated, choice.best == s, if_known(choice.unknown.empty(), own.score),
                           scenario.tune ? *scenario.number(scenario.tune->number) : no_value);
                     });
}

ResultTable information_table(const Results& results) {
  const Columns columns{{"uncertainty", "If this were known"},
                        {"case", "To be"},
                        {"probability", "Its chance", probability},
                        {"best", "Best option"},
                        {"keeps_limits", "It keeps the limits", yes_no},
                        {"p_other_choice", "Chance of another choice", probability},
                        {"gain", "Gain in the first goal"},
                        column::trusted};
  return by_model(results, "value_of_information", columns, [&](const Assessment& whole, auto& add) {
    for (const InformationValue& value : information_values(results, whole)) {
      for (const InformationValue::Case& one : value.cases)
        add(value.name.empty() ? "model" : value.name, case_name(results, whole, value, one), one.probability,
            whole.scenarios[one.choice.nearest].projection.scenario.name, one.choice.best.has_value(),
            value.p_other_choice, value.gain);
    }
  });
}

ResultTable rate_sensitivity_table(const Results& results) {
  const Columns columns{column::scenario,
                        column::parameter,
                        {"factor", "Times", exact},
                        {"p_quasi_extinct", "Risk", probability},
                        {"final_q50", "Median final size"}};
  return by_model(results, "rate_sensitivity", columns, [&](const Assessment& whole, auto& add) {
    for (const RateSensitivity& own :
         whole.scenarios.empty() ? std::vector<RateSensitivity>{} : whole.sensitivities) {
      for (const auto& [sign, result] : {std::pair(-1, own.lower), std::pair(1, own.higher)})
        add(whole.scenarios.front().projection.scenario.name, own.name, 1 + sign * RateSensitivity::nudge,
            result[Performance::p_quasi_extinct], result[Performance::final_size]);
    }
  });
}

ResultTable basis_table(const Results& results) {
  const Columns columns{{"topic", "Topic"}, {"caution", "A caution", yes_no}, {"text", "Text"}};
  return by_model(results, "basis", columns, [&](const Assessment& whole, auto& add) {
    for (const BasisNote& note : basis_of(results, whole))
      add(name_of(note.topic), note.is_caution, note.text);
  });
}

}  // namespace rookery
