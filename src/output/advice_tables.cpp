#include "base/text.hpp"
#include "output/table_builder.hpp"
#include "output/tables.hpp"
#include "output/words.hpp"

namespace rookery {

using enum NumberStyle;

ResultTable trends_table(const Results& results) {
  const Columns columns{{"from", "From", exact},
                        {"to", "To", exact},
                        {"change_q2.5", "Change, 2.5%", three_decimals},
                        {"change_q50", "Change", three_decimals},
                        {"change_q97.5", "Change, 97.5%", three_decimals},
                        {"multiplier_q2.5", "Yearly multiplier, 2.5%", three_decimals},
                        {"multiplier_q50", "Yearly multiplier", three_decimals},
                        {"multiplier_q97.5", "Yearly multiplier, 97.5%", three_decimals},
                        {"p_decline", "Chance that it fell", probability},
                        {"class", "Class"},
                        column::trusted};
  return by_part(results, "trends", columns, [](const Assessment& assessment, auto& add) {
    std::vector<Trend> trends = assessment.past.trends;
    const std::optional<Trend>& chosen = assessment.past.chosen;
    if (chosen && !contains(mapped(trends, &Trend::window), chosen->window)) trends.push_back(*chosen);
    for (const Trend& own : trends)
      add(own.window.lower, own.window.upper, own.change.q2_5, own.change.q50, own.change.q97_5,
          own.multiplier.q2_5, own.multiplier.q50, own.multiplier.q97_5, own.p_decline,
          name_of(own.verbal_class()));
  });
}

ResultTable red_list_table(const Results& results) {
  const Columns columns{{"criterion", "Criterion"},
                        {"category", "Category"},
                        {"from", "From", exact},
                        {"to", "To", exact},
                        {"limit", "Limit", probability},
                        {"probability", "Probability", probability},
                        {"met", "Met", yes_no},
                        column::trusted,
                        {"note", "Note"}};
  return by_scenario(
      results, "red_list", columns, [](const Assessment& assessment, std::size_t s, auto& add) {
        const std::optional<RedList>& list = assessment.scenarios[s].red_list;
        if (!list) return;
        const auto category = [](std::size_t c) { return name_of(static_cast<Category>(c)); };
        const bool trusted = assessment.posterior.trusted();
        for (const Reduction& own : list->reductions) {
          const std::array limits = least_reductions(own.criterion);
          for (std::size_t c = 0; c < own.chances.size(); ++c)
            add(name_of(own.criterion), category(c), own.window.lower, own.window.upper,
                c < limits.size() ? limits.at(c) : no_value, own.chances.at(c), no_value, trusted, "");
        }
        const double now = assessment.scenarios[s].projection.times.front();
        const bool is_defined = assessment.extinction.is_defined();
        for (std::size_t c = 0; c < extinction_limits.size(); ++c) {
          add("E", category(c), now, now + list->horizons.at(c), extinction_limits.at(c),
              list->p_extinct.at(c), if_known(is_defined, list->p_extinct.at(c) >= extinction_limits.at(c)),
              trusted, is_defined ? "" : why_no_risk);
        }
      });
}

ResultTable reference_point_table(const Results& results) {
  const Columns columns{{"quantity", "Quantity"},
                        {"meaning", "Reference point"},
                        column::band,
                        {"posterior_share", "Share of the posterior", probability},
                        column::trusted,
                        {"mean_per_year", "Mean"},
                        {"q2.5_per_year", "2.5%"},
                        {"q50_per_year", "Median"},
                        {"q97.5_per_year", "97.5%"},
                        {"conditions", "It assumes"}};
  return by_part(results, "reference_points", columns, [](const Assessment& assessment, auto& add) {
    const ReferencePoints& points = assessment.productivity.reference;
    const double step = assessment.posterior.timeline().step;
    const std::string conditions = points.share > 0 ? conditions_of_capacity(assessment) : "";
    const auto add_point = [&](std::string_view name, std::string_view meaning, const Band& band,
                               double unit = 1) {
      if (!std::isnan(band.mean))
        add(name, meaning, band, points.share, assessment.posterior.trusted(), band.over(unit), conditions);
    };
    add_point("msy", "Maximum sustainable yield (MSY)", points.msy, step);
    add_point("n_msy", "Size at MSY", points.size_at_msy);
    add_point("harvest_rate_msy", "Harvest rate at MSY", points.harvest_rate_at_msy, step);
    add_point("capacity", "Capacity", points.capacity);
    add_point("depletion", "Size now over capacity", points.depletion);
    add_point("n_over_n_msy", "Size now over size at MSY", points.size_ratio);
    add_point("harvest_rate_over_msy", "Last harvest rate over that at MSY", points.harvest_ratio);
    add_point("p_above_mnpl", "Chance of being above the most productive size", {points.p_above_mnpl});
    add_point("p_overfishing", "Chance that the last harvest rate was above that at MSY",
              {points.p_overfishing});
  });
}

ResultTable kobe_table(const Results& results) {
  const Columns columns{column::time,
                        {"n_over_n_msy", "Size over size at MSY"},
                        {"harvest_rate_over_msy", "Harvest rate over that at MSY"},
                        column::trusted};
  return by_part(results, "kobe", columns, [](const Assessment& assessment, auto& add) {
    for (const Status& status : assessment.productivity.reference.history)
      add(status.time, status.size_ratio, status.harvest_ratio);
  });
}

ResultTable kobe_matrix_table(const Results& results) {
  const Columns columns{column::time,
                        {"p_green", "Green", probability},
                        {"p_red", "Red", probability},
                        {"p_above_n_msy", "Above the size at MSY", probability},
                        {"p_below_rate_msy", "Below the rate at MSY", probability},
                        {"posterior_share", "Share of the posterior", probability},
                        column::trusted};
  return by_scenario(results, "kobe_matrix", columns,
                     [](const Assessment& assessment, std::size_t s, auto& add) {
                       const std::vector<KobeChances>& kobe = assessment.scenarios[s].kobe;
                       for (std::size_t t = 0; t < kobe.size(); ++t)
                         add(assessment.scenarios[s].projection.times[t], kobe[t].green, kobe[t].red,
                             kobe[t].above_size, kobe[t].below_rate, assessment.productivity.reference.share);
                     });
}

ResultTable harvest_limit_table(const Results& results) {
  const Columns columns{{"n_min", "Nmin"},
                        {"r_max", "Rmax in a step"},
                        {"recovery_factor", "Recovery factor", exact},
                        {"pbr", "PBR in a step"},
                        {"risk_limit", "Risk limit", probability},
                        {"safe_harvest", "Short-term take in a step"},
                        {"safe_harvest_rate", "Short-term rate in a step"},
                        column::trusted,
                        {"sustainable_harvest", "Sustainable take in a step"},
                        {"sustainable_harvest_rate", "Sustainable rate in a step"},
                        {"sustainable_harvest_per_year", "Sustainable\ntake"},
                        {"sustainable_harvest_rate_per_year", "Sustainable\nrate"},
                        {"safe_harvest_per_year", "Short-term\ntake"},
                        {"safe_harvest_rate_per_year", "Short-term\nrate"},
                        {"r_max_per_year", "Rmax"},
                        {"pbr_per_year", "PBR"},
                        {"note", "Note"}};
  const AdviceSettings& advice = results.settings.advice;
  return by_part(results, "harvest_limits", columns, [&](const Assessment& assessment, auto& add) {
    if (assessment.posterior.leading_model().dynamics() == nullptr) return;
    const double step = assessment.posterior.timeline().step;
    const Removal& removal = assessment.productivity.removal;
    const HarvestLimit brief = assessment.harvest_limits.short_term;
    const HarvestLimit lasting = assessment.harvest_limits.sustainable;
    Cells notes{lasting.take == 0 ? sustainable_harvest_in_words(results, assessment) : "",
                std::isnan(removal.pbr) ? removal_in_words(results, assessment) : ""};
    std::erase(notes, "");
    add(removal.n_min, step == 1 ? removal.r_max : std::pow(1 + removal.r_max, step) - 1,
        advice.recovery_factor, removal.pbr * step, advice.risk_limit, brief.take, brief.rate,
        assessment.posterior.trusted(), lasting.take, lasting.rate, lasting.take / step, lasting.rate / step,
        brief.take / step, brief.rate / step, removal.r_max, removal.pbr, join(notes, " "));
  });
}

}  // namespace rookery
