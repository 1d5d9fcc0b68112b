#include "output/columns.hpp"
#include "output/tables.hpp"
#include "base/text.hpp"
#include "sampling/stationarity.hpp"

namespace rookery {

using enum NumberStyle;
using column::flag;
using column::number;

ResultTable summary_table(const Results& results) {
  ResultTable table{"summary",
                    {column::model(),
                     column::parameter(),
                     column::mean(),
                     {"sd", "SD"},
                     {"mode", "Mode"},
                     column::lower(),
                     column::median(),
                     column::upper(),
                     {"rhat", "R-hat", three_decimals},
                     {"ess_bulk", "Bulk ESS", whole},
                     {"ess_tail", "Tail ESS", whole},
                     {"mcse_mean", "MCSE"},
                     {"hpd_lower", "HPD from"},
                     {"hpd_upper", "HPD to"},
                     column::trusted()}};
  for (const Assessment& assessment : results.assessments) {
    for (const ParameterSummary& p : assessment.summary) {
      table.rows.push_back({assessment.name(), p.name, p.band.mean, p.sd, p.mode, p.band.q2_5, p.band.q50,
                            p.band.q97_5, p.convergence.rhat, p.convergence.ess_bulk, p.convergence.ess_tail,
                            p.mcse, p.hpd.lower, p.hpd.upper, flag(assessment.posterior.trusted())});
    }
  }
  return table;
}

ResultTable maximum_likelihood_table(const Results& results) {
  ResultTable table{"maximum_likelihood",
                    {column::model(),
                     column::parameter(),
                     {"mle", "MLE"},
                     {"any_on_bound", "On a bound", yes_no},
                     column::trusted()}};
  for (const NamedFit& named : results.fits) {
    const Fit& fit = *named.fit;
    for (const ParameterSummary& p : fit.summary) {
      if (!std::isnan(p.mle))
        table.rows.push_back(
            {named.name, p.name, p.mle, flag(fit.criteria.maximum_on_bound), flag(fit.verdict.trusted)});
    }
  }
  return table;
}

ResultTable priors_table(const Results& results) {
  ResultTable table{"priors",
                    {column::model(),
                     column::parameter(),
                     {"meaning", "Meaning"},
                     {"prior", "Prior"},
                     column::lower(),
                     column::median(),
                     column::upper()}};
  for (const NamedFit& named : results.fits) {
    const ParameterTable& parameters = named.fit->model->parameters();
    for (std::size_t i = 0; i < parameters.infos().size(); ++i) {
      const auto estimated = std::ranges::find(parameters.reported(), i, &ParameterTable::Estimated::index);
      const auto at = [&](double p) {
        return estimated == parameters.reported().end() || estimated->random_effect
                   ? no_value
                   : estimated->prior.quantile(p);
      };
      const ParameterInfo& info = parameters.infos()[i];
      table.rows.push_back(
          {named.name, info.name, info.label, describe(parameters.entry(i)), at(0.025), at(0.5), at(0.975)});
    }
  }
  return table;
}

ResultTable states_table(const Results& results) {
  ResultTable table{"states",
                    {column::model(), column::population(), column::time(), column::mean(), column::lower(),
                     column::median(), column::upper(), column::trusted()}};
  for (const Assessment& assessment : results.parts()) {
    for (std::size_t t = 0; t < assessment.states.size(); ++t) {
      const Band& band = assessment.states[t];
      table.rows.push_back({assessment.name(), assessment.posterior.population(), assessment.posterior.timeline().times[t],
                            band.mean, band.q2_5, band.q50, band.q97_5, flag(assessment.posterior.trusted())});
    }
  }
  return table;
}

ResultTable diagnostics_table(const Results& results) {
  ResultTable table{"diagnostics",
                    {column::model(),
                     column::parameter(),
                     {"chain", "Chain", whole},
                     {"geweke_z", "Geweke z", two_decimals},
                     {"stationary", "Stationary", yes_no},
                     {"stationary_from", "From draw", whole},
                     {"stationary_p", "p", three_decimals},
                     {"half_width", "Half-width"},
                     {"half_width_passed", "Half-width passed", yes_no},
                     {"divergences", "Divergences, all chains", whole}}};
  for (const NamedFit& named : results.fits) {
    const Draws& draws = named.fit->draws;
    const std::size_t length = draws.size() / draws.report.chains;
    for (std::size_t j = 0; j < draws.parameters.columns(); ++j) {
      const std::vector<double> values = draws.parameters.column(j);
      for (std::size_t chain = 0; chain < draws.report.chains; ++chain) {
        const Values own = Values(values).subspan(chain * length, length);
        const HeidelbergerWelch test = heidelberger_welch(own);
        table.rows.push_back({named.name, named.fit->summary[j].name, number(chain + 1), geweke_z(own),
                              std::isnan(test.p_value) ? no_value : flag(test.stationary), test.start,
                              test.p_value, test.half_width, test.stationary ? flag(test.precise) : no_value,
                              number(draws.report.divergences)});
      }
    }
  }
  return table;
}

ResultTable comparison_table(const Results& results) {
  ResultTable table{"comparison",
                    {column::model(),
                     {"observations", "Counts", whole},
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
                     column::trusted(),
                     {"note", "Note"},
                     {"predictive_loss", "Predictive loss"}}};
  for (std::size_t i = 0; i < results.model_weights.size(); ++i) {
    const Fit& fit = *results.fits[i].fit;
    const Criteria& c = fit.criteria;
    const ModelWeight& model_weight = results.model_weights[i];
    const Loo loo = fit.checks ? fit.checks->loo : Loo{};
    const Assessment* assessment = results.find(results.fits[i].name);
    const CriteriaRemarks remarks = remarks_on(c, *fit.model);
    const std::string note =
        join({model_weight.set_apart, join(remarks.notes, " "), join(remarks.warnings, " ")}, " ");
    table.rows.push_back(
        {results.fits[i].name,
         number(fit.model->observations().size()),
         c.mean_deviance,
         c.p_d,
         c.dic,
         c.aicc,
         c.bic,
         c.evidence.value,
         c.evidence.standard_error,
         c.gelfand_dey.value,
         model_weight.probability,
         c.gelfand_dey.standard_error,
         model_weight.prior_probability,
         number(fit.model->parameter_count()),
         c.p_v,
         flag(fit.model->has_latent_states()),
         model_weight.dic_weight,
         c.max_log_likelihood,
         model_weight.aicc_weight,
         model_weight.bic_weight,
         loo.elpd,
         loo.elpd_se,
         loo.p_loo,
         loo.waic,
         loo.waic_se,
         loo.p_waic,
         fit.checks ? number(loo.unreliable_counts()) : no_value,
         model_weight.group == 0 ? no_value : number(model_weight.group),
         flag(fit.verdict.trusted),
         std::string(trimmed(note)),
         assessment != nullptr && assessment->curves ? assessment->curves->predictive_loss : no_value});
  }
  return table;
}

ResultTable bayes_factor_table(const Results& results) {
  ResultTable table{"bayes_factors",
                    {column::model(),
                     {"against", "Against"},
                     {"log_bayes_factor", "Log Bayes factor", two_decimals},
                     {"bayes_factor", "Bayes factor"},
                     {"evidence", "Evidence"},
                     column::trusted()}};
  for (std::size_t i = 0; i < results.model_weights.size(); ++i) {
    for (std::size_t j = 0; j < results.model_weights.size(); ++j) {
      const std::optional<double> log_factor = results.log_bayes_factor(i, j);
      if (!log_factor) continue;
      table.rows.push_back(
          {results.fits[i].name, results.fits[j].name, *log_factor, exp(*log_factor),
           std::string(evidence_in_words(*log_factor)),
           flag(results.fits[i].fit->verdict.trusted && results.fits[j].fit->verdict.trusted)});
    }
  }
  return table;
}

}  // namespace rookery
