#include <tuple>

#include "output/table_builder.hpp"
#include "output/tables.hpp"

namespace rookery {

using enum NumberStyle;

ResultTable projection_table(const Results& results) {
  const bool has_threshold = results.settings.quasi_extinction().has_value();
  const Columns columns{column::time,
                        column::band,
                        {"p_decline", "Below today", probability},
                        {"p_quasi_extinct", "Quasi-extinct", probability},
                        column::trusted};
  return by_scenario(
      results, "projection", columns, [&](const Assessment& assessment, std::size_t s, auto& add) {
        const Projection& p = assessment.scenarios[s].projection;
        for (std::size_t t = 1; t < p.times.size(); ++t)
          add(p.times[t], p.bands[t], p.p_decline[t], has_threshold ? p.p_quasi_extinct[t] : no_value);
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
                        column::trusted};
  return by_scenario(
      results, "decision", columns, [&](const Assessment& assessment, std::size_t s, auto& add) {
        if (!settings) return;
        const Decision decision = assessment.decision(s, *settings);
        const bool agree = std::ranges::all_of(results.projected(), [&](const Assessment& other) {
          return other.part(assessment.posterior.population()).decision(s, *settings).best == decision.best;
        });
        for (std::size_t a = 0; a < settings->actions.size(); ++a)
          add(settings->actions[a].name, decision.expected_costs[a], a == decision.best, decision.evpi,
              agree);
      });
}

ResultTable trend_table(const Results& results, const std::optional<DecisionSettings>& settings) {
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
                        column::trusted};
  return by_scenario(results, "risk", columns, [&](const Assessment& assessment, std::size_t s, auto& add) {
    const auto& [projection, risk, outcomes, red_list] = assessment.scenarios[s];
    add(risk.expected_yield, results.settings.quasi_extinction().value_or(0), risk.p_quasi_extinct,
        risk.years_to_5_percent, risk.median_years, risk.expected_minimum, projection.bands.back().q50,
        projection.p_decline.back());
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

ResultTable red_list_table(const Results& results) {
  const Columns columns{{"criterion", "Criterion"},      {"category", "Category"},
                        {"from", "From", exact},         {"to", "To", exact},
                        {"limit", "Limit", probability}, {"probability", "Probability", probability},
                        {"met", "Met", yes_no},          column::trusted};
  return by_scenario(
      results, "red_list", columns, [](const Assessment& assessment, std::size_t s, auto& add) {
        const std::optional<RedList>& list = assessment.scenarios[s].red_list;
        if (!list) return;
        const auto category = [](std::size_t c) { return name_of(static_cast<Category>(c)); };
        for (const auto& [name, shares, limits] :
             {std::tuple("A1", list->a1, a1_reductions), std::tuple("A2", list->a2, a2_reductions)}) {
          for (std::size_t c = 0; c < shares.size(); ++c)
            add(name, category(c), list->window.lower, list->window.upper,
                c < limits.size() ? limits.at(c) : no_value, shares.at(c), no_value);
        }
        const double now = assessment.scenarios[s].projection.times.front();
        for (std::size_t c = 0; c < extinction_limits.size(); ++c)
          add("E", category(c), now, now + list->horizons.at(c), extinction_limits.at(c),
              list->p_extinct.at(c), list->p_extinct.at(c) >= extinction_limits.at(c));
      });
}

ResultTable reference_point_table(const Results& results) {
  const Columns columns{{"quantity", "Quantity"},
                        {"meaning", "Reference point"},
                        column::band,
                        {"posterior_share", "Share of the posterior", probability},
                        column::trusted};
  return by_part(results, "reference_points", columns, [&](const Assessment& assessment, auto& add) {
    const ReferencePoints& points = assessment.productivity.reference;
    const auto add_row = [&](std::string_view name, std::string_view meaning, const Band& band) {
      if (std::isnan(band.mean)) return;
      add(name, meaning, band, points.share);
    };
    add_row("msy", "Maximum sustainable yield (MSY)", points.msy);
    add_row("n_msy", "Size at MSY", points.size_at_msy);
    add_row("harvest_rate_msy", "Harvest rate at MSY", points.harvest_rate_at_msy);
    add_row("depletion", "Size now over capacity", points.depletion);
    add_row("n_over_n_msy", "Size now over size at MSY", points.size_ratio);
    add_row("harvest_rate_over_msy", "Last harvest rate over that at MSY", points.harvest_ratio);
    add_row("p_above_mnpl", "Chance of being above the most productive size", {points.p_above_mnpl});
  });
}

ResultTable kobe_table(const Results& results) {
  const Columns columns{column::time,
                        {"n_over_n_msy", "Size over size at MSY"},
                        {"harvest_rate_over_msy", "Harvest rate over that at MSY"},
                        column::trusted};
  return by_part(results, "kobe", columns, [&](const Assessment& assessment, auto& add) {
    for (const Status& status : assessment.productivity.reference.history)
      add(status.time, status.size_ratio, status.harvest_ratio);
  });
}

ResultTable harvest_limit_table(const Results& results) {
  const Columns columns{{"n_min", "Nmin"},
                        {"r_max", "Rmax"},
                        {"recovery_factor", "Recovery factor", exact},
                        {"pbr", "PBR"},
                        {"risk_limit", "Risk limit", probability},
                        {"safe_harvest", "Largest take\nwithin the risk"},
                        {"safe_harvest_rate", "Largest rate\nwithin the risk"},
                        column::trusted};
  const AdviceSettings& advice = results.settings.advice;
  return by_part(results, "harvest_limits", columns, [&](const Assessment& assessment, auto& add) {
    if (assessment.posterior.leading_model().dynamics() == nullptr) return;
    const Removal& removal = assessment.productivity.removal;
    add(removal.n_min, removal.r_max, advice.recovery_factor, removal.pbr, advice.risk_limit,
        assessment.safe_harvest.take, assessment.safe_harvest.rate);
  });
}

}  // namespace rookery
