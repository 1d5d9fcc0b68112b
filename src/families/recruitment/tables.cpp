#include "families/recruitment/findings.hpp"
#include "output/table_builder.hpp"

namespace rookery {

using enum NumberStyle;

ResultTable curve_table(const Results& results) {
  const Columns columns{{"spawners", "Spawners"},
                        {"log_rate_q2.5", "ln(R/S), 2.5%"},
                        {"log_rate_q50", "ln(R/S), median"},
                        {"log_rate_q97.5", "ln(R/S), 97.5%"},
                        {"recruits_q2.5", "Recruits, 2.5%"},
                        {"recruits_q50", "Recruits, median"},
                        {"recruits_q97.5", "Recruits, 97.5%"},
                        {"p_allee", "Chance of an Allee effect", probability},
                        column::trusted,
                        {"p_allee_q2.5", "Its 2.5%", probability},
                        {"p_allee_q97.5", "Its 97.5%", probability}};
  return by_model(results, "curves", columns, [&](const Assessment& assessment, auto& add) {
    if (curve_findings(assessment) == nullptr) return;
    const CurveFindings& findings = *curve_findings(assessment);
    for (std::size_t k = 0; k < findings.spawners.size(); ++k) {
      const double spawners = findings.spawners[k];
      const Band& rate = findings.log_rates[k];
      const Band chance = findings.allee ? findings.allee->chances[k] : Band{};
      add(spawners, rate.q2_5, rate.q50, rate.q97_5, spawners * exp(rate.q2_5), spawners * exp(rate.q50),
          spawners * exp(rate.q97_5), chance.mean, assessment.posterior.trusted(), chance.q2_5, chance.q97_5);
    }
  });
}

ResultTable curve_level_table(const Results& results) {
  const Columns columns{{"quantity", "Quantity"},
                        {"meaning", "Level"},
                        column::lower,
                        column::median,
                        column::upper,
                        {"posterior_share", "Chance that there is one", probability},
                        column::trusted};
  return by_model(results, "curve_levels", columns, [&](const Assessment& assessment, auto& add) {
    if (curve_findings(assessment) == nullptr) return;
    const CurveFindings& findings = *curve_findings(assessment);
    for (const CurveLevel* level :
         {&findings.replacement, &findings.spawners_at_msy, &findings.msy, &findings.threshold}) {
      add(level->name, level->meaning, level->band.q2_5, level->band.q50, level->band.q97_5, level->share);
    }
  });
}

ResultTable depensation_table(const Results& results) {
  const Columns columns{{"curve", "Maximum of"},
                        {"ln_alpha", "ln α"},
                        {"beta", "β"},
                        {"gamma", "γ"},
                        {"sigma", "σ"},
                        {"log_likelihood", "Log-likelihood", two_decimals},
                        {"runs_off", "Slope runs off", yes_no},
                        {"statistic", "Ratio test", two_decimals},
                        {"p_value", "p", three_decimals}};
  return by_model(results, "depensation", columns, [&](const Assessment& assessment, auto& add) {
    if (curve_findings(assessment) == nullptr || !curve_findings(assessment)->depensation) return;
    const recruitment::DepensationTest& test = *curve_findings(assessment)->depensation;
    for (const recruitment::CurveForm& form : recruitment::curve_forms()) {
      if (!form.is_parametric() || form.has_theta ||
          form.mean != curve_model_of(assessment.posterior.leading_model())->form().mean)
        continue;
      const auto& [values, log_likelihood, runs_off] = form.has_gamma ? test.with_gamma : test.plain;
      add(form.name, runs_off ? no_value : values.ln_alpha, runs_off ? no_value : values.beta,
          form.has_gamma && !runs_off ? values.gamma : no_value, values.sigma, log_likelihood, runs_off,
          form.has_gamma ? test.statistic : no_value, form.has_gamma ? test.p_value : no_value);
    }
  });
}

ResultTable allee_table(const Results& results) {
  const Columns columns{{"index", "Allee index", three_decimals},
                        column::lower,
                        column::upper,
                        {"prior_index", "Before the data", two_decimals},
                        {"action", "Manage as if there is"},
                        {"cost_if_none", "Cost if there is none", exact},
                        {"cost_if_allee", "Cost if there is one", exact},
                        {"expected_cost", "Expected cost", two_decimals},
                        {"best", "Best", yes_no},
                        column::trusted};
  const AdviceSettings& costs = results.settings.advice;
  return by_model(results, "allee", columns, [&](const Assessment& assessment, auto& add) {
    if (curve_findings(assessment) == nullptr || !curve_findings(assessment)->allee) return;
    const AlleeFindings& allee = *curve_findings(assessment)->allee;
    for (const bool allows : {true, false})
      add(allee.index.mean, allee.index.q2_5, allee.index.q97_5, allee.prior_index,
          allows ? "an Allee effect" : "none", allows ? costs.false_alarm_cost : 0,
          allows ? 0 : costs.missed_allee_cost,
          allows ? allee.cost_of_allowing(costs) : allee.cost_of_ignoring(costs),
          allows == (allee.cost_of_allowing(costs) <= allee.cost_of_ignoring(costs)));
  });
}

}  // namespace rookery
