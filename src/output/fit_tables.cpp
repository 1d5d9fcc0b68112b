#include "base/text.hpp"
#include "inference/model_sets.hpp"
#include "output/table_builder.hpp"
#include "output/tables.hpp"
#include "sampling/stationarity.hpp"

namespace rookery {

using enum NumberStyle;

ResultTable summary_table(const Results& results) {
  const Columns columns{column::parameter,
                        column::mean,
                        {"sd", "SD"},
                        {"mode", "Mode"},
                        column::lower,
                        column::median,
                        column::upper,
                        {"rhat", "R-hat", three_decimals},
                        {"ess_bulk", "Bulk ESS", whole},
                        {"ess_tail", "Tail ESS", whole},
                        {"mcse_mean", "MCSE"},
                        {"hpd_lower", "HPD from"},
                        {"hpd_upper", "HPD to"},
                        column::trusted};
  return by_model(results, "summary", columns, [&](const Assessment& assessment, auto& add) {
    for (const ParameterSummary& p : assessment.summary)
      add(p.name, p.band.mean, p.sd, p.mode, p.band.q2_5, p.band.q50, p.band.q97_5, p.convergence.rhat,
          p.convergence.ess_bulk, p.convergence.ess_tail, p.mcse, p.hpd.lower, p.hpd.upper);
  });
}

ResultTable maximum_likelihood_table(const Results& results) {
  const Columns columns{
      column::parameter, {"mle", "MLE"}, {"any_on_bound", "On a bound", yes_no}, column::trusted};
  return by_fit(results, "maximum_likelihood", columns, [&](const NamedFit& named, auto& add) {
    const Fit& fit = *named.fit;
    for (const ParameterSummary& p : fit.summary) {
      if (!std::isnan(p.mle)) add(p.name, p.mle, fit.criteria.maximum_on_bound);
    }
  });
}

ResultTable catastrophe_table(const Results& results) {
  const Columns columns{column::population,
                        {"time", "From", exact},
                        {"to", "To", exact},
                        {"probability", "Probability", probability},
                        {"loss", "Expected loss", probability},
                        {"kind", "It would be a"},
                        column::trusted};
  return by_fit(results, "catastrophes", columns, [&](const NamedFit& named, auto& add) {
    const Fit& fit = *named.fit;
    for (const Population& population : fit.model->populations()) {
      const std::vector<double>& times = population.timeline.times;
      for (std::size_t t = 1; t < times.size() && !fit.catastrophes.empty(); ++t) {
        const Catastrophe& step = fit.catastrophes[population.first_state + t];
        add(population.name, times[t - 1], times[t], step.probability, step.loss, step.kind());
      }
    }
  });
}

ResultTable priors_table(const Results& results) {
  const Columns columns{column::parameter, {"meaning", "Meaning"}, {"prior", "Prior"},
                        column::lower,     column::median,         column::upper};
  return by_fit(results, "priors", columns, [&](const NamedFit& named, auto& add) {
    const ParameterTable& parameters = named.fit->model->parameters();
    for (std::size_t i = 0; i < parameters.infos().size(); ++i) {
      const auto estimated = std::ranges::find(parameters.reported(), i, &ParameterTable::Estimated::index);
      const auto at = [&](double p) {
        return estimated == parameters.reported().end() || estimated->random_effect
                   ? no_value
                   : estimated->prior.quantile(p);
      };
      const ParameterInfo& info = parameters.infos()[i];
      add(info.name, info.label, describe(parameters.entry(i)), at(0.025), at(0.5), at(0.975));
    }
  });
}

ResultTable states_table(const Results& results) {
  const Columns columns{column::time, column::band, column::trusted};
  return by_part(results, "states", columns, [&](const Assessment& assessment, auto& add) {
    for (std::size_t t = 0; t < assessment.states.size(); ++t) {
      const Band& band = assessment.states[t];
      add(assessment.posterior.timeline().times[t], band);
    }
  });
}

ResultTable diagnostics_table(const Results& results) {
  const Columns columns{column::parameter,
                        {"chain", "Chain", whole},
                        {"geweke_z", "Geweke z", two_decimals},
                        {"stationary", "Stationary", yes_no},
                        {"stationary_from", "From draw", whole},
                        {"stationary_p", "p", three_decimals},
                        {"half_width", "Half-width"},
                        {"half_width_passed", "Half-width passed", yes_no},
                        {"divergences", "Divergences, all chains", whole}};
  return by_fit(results, "diagnostics", columns, [&](const NamedFit& named, auto& add) {
    if (!named.fit->model->has_data()) return;
    const Draws& draws = named.fit->draws;
    const std::size_t length = draws.size() / draws.report.chains;
    for (std::size_t j = 0; j < draws.parameters.columns(); ++j) {
      const std::vector<double> values = draws.parameters.column(j);
      for (std::size_t chain = 0; chain < draws.report.chains; ++chain) {
        const Values own = Values(values).subspan(chain * length, length);
        const HeidelbergerWelch test = heidelberger_welch(own);
        add(named.fit->summary[j].name, chain + 1, geweke_z(own),
            if_known(!std::isnan(test.p_value), test.stationary), test.start, test.p_value, test.half_width,
            if_known(test.stationary, test.precise), draws.report.divergences);
      }
    }
  });
}

ResultTable model_sets_table(const Results& results) {
  ResultTable table{"model_sets",
                    {{"set", "Models with"},
                     {"models", "Which"},
                     {"prior_probability", "Prior probability", probability},
                     {"probability", "Probability", probability},
                     {"forecast_weight", "Forecast weight", probability}}};
  for (const ModelSet& set : model_sets(results.fits, results.model_weights))
    table.rows.push_back(
        {set.feature, join(mapped(set.members, [&](std::size_t i) { return results.fits[i].name; }), "; "),
         set.prior_probability, set.probability, set.forecast_weight});
  return table;
}

ResultTable comparison_table(const Results& results) {
  TableBuilder add("comparison", {column::model},
                   {{"observations", "Counts", whole},
                    {"mean_deviance", "Mean deviance", one_decimal},
                    {"p_d", "pD", one_decimal},
                    {"dic", "DIC", one_decimal},
                    {"aicc", "AICc", one_decimal},
                    {"bic", "BIC", one_decimal},
                    {"log_evidence", "Log evidence", two_decimals},
                    {"log_evidence_se", "SE", two_decimals},
                    {"log_evidence_gelfand_dey", "Gelfand-Dey", two_decimals},
                    {"probability", "Probability", probability},
                    {"log_evidence_gelfand_dey_se", "Its SE", two_decimals},
                    {"prior_probability", "Prior probability", probability},
                    {"parameters", "Parameters", whole},
                    {"p_v", "pV", one_decimal},
                    {"dic_conditional", "Conditional", yes_no},
                    {"dic_weight", "DIC weight", probability},
                    {"max_log_likelihood", "Log-likelihood", two_decimals},
                    {"aicc_weight", "AICc weight", probability},
                    {"bic_weight", "BIC weight", probability},
                    {"elpd_loo", "LOO elpd", one_decimal},
                    {"elpd_loo_se", "Its SE", one_decimal},
                    {"p_loo", "pLOO", one_decimal},
                    {"waic", "WAIC", one_decimal},
                    {"waic_se", "Its SE", one_decimal},
                    {"p_waic", "pWAIC", one_decimal},
                    {"high_pareto_k", "Pareto k > 0.7", whole},
                    {"group", "Group", whole},
                    column::trusted,
                    {"note", "Note"},
                    {"predictive_loss", "Predictive loss"},
                    {"dic_pv", "DIC with pV", one_decimal},
                    {"dic_pv_weight", "Its weight", probability},
                    {"forecast_score", "Forecast score", two_decimals},
                    {"forecast_weight", "Forecast weight", probability},
                    {"advice_weight", "Weight in the advice", probability},
                    {"aic", "AIC", one_decimal}});
  for (std::size_t i = 0; i < results.model_weights.size(); ++i) {
    const Fit& fit = *results.fits[i].fit;
    const Criteria& c = fit.criteria;
    const ModelWeight& model_weight = results.model_weights[i];
    const Loo loo = fit.checks ? fit.checks->loo : Loo{};
    const Assessment* assessment = results.find(results.fits[i].name);
    const CriteriaRemarks remarks = remarks_on(c, *fit.model);
    const std::string note =
        join({model_weight.set_apart, join(remarks.notes, " "), join(remarks.warnings, " ")}, " ");
    add.about({results.fits[i].name}, fit.verdict.trusted)(
        fit.model->observations().size(), c.mean_deviance, c.p_d, c.dic, c.aicc, c.bic, c.evidence.value,
        c.evidence.standard_error, c.gelfand_dey.value, model_weight.probability,
        c.gelfand_dey.standard_error, model_weight.prior_probability, fit.model->parameter_count(), c.p_v,
        fit.model->has_latent_states(), model_weight.dic_weight, c.max_log_likelihood,
        model_weight.aicc_weight, model_weight.bic_weight, loo.elpd, loo.elpd_se, loo.p_loo, loo.waic,
        loo.waic_se, loo.p_waic, if_known(fit.checks.has_value(), loo.unreliable_counts()),
        if_known(model_weight.group != 0, model_weight.group), fit.verdict.trusted, trimmed(note),
        assessment != nullptr ? assessment->family_results->predictive_loss : no_value, c.dic_pv(),
        model_weight.dic_pv_weight, model_weight.forecast_score, model_weight.forecast_weight,
        model_weight.advice_weight, c.aic(fit.model->parameter_count()));
  }
  return add.take();
}

ResultTable bayes_factor_table(const Results& results) {
  TableBuilder add("bayes_factors", {column::model},
                   {{"against", "Against"},
                    {"log_bayes_factor", "Log Bayes factor", two_decimals},
                    {"bayes_factor", "Bayes factor"},
                    {"evidence", "Evidence"},
                    column::trusted});
  for (std::size_t i = 0; i < results.model_weights.size(); ++i) {
    for (std::size_t j = 0; j < results.model_weights.size(); ++j) {
      const std::optional<double> log_factor = results.log_bayes_factor(i, j);
      const bool trusted = results.fits[i].fit->verdict.trusted && results.fits[j].fit->verdict.trusted;
      if (log_factor)
        add.about({results.fits[i].name}, trusted)(results.fits[j].name, *log_factor, exp(*log_factor),
                                                   evidence_in_words(*log_factor));
    }
  }
  return add.take();
}

}  // namespace rookery
