#include "inference/checklist.hpp"
#include "output/table_builder.hpp"
#include "output/tables.hpp"

namespace rookery {

using enum NumberStyle;

ResultTable checklist_table(const Results& results) {
  const Columns columns{
      {"check", "Check"}, {"question", "Question"}, {"result", "Result"}, {"finding", "Finding"}};
  return by_fit(results, "checklist", columns, [&](const NamedFit& named, auto& add) {
    for (const ChecklistItem& item : checklist_of(named))
      add(item.name, item.question, name_of(item.grade), item.finding);
  });
}

ResultTable predictive_table(const Results& results) {
  const Columns columns{{"statistic", "Statistic"},
                        {"meaning", "What is compared"},
                        {"p_value", "Bayesian p-value", three_decimals},
                        column::population};
  return by_fit(results, "predictive_checks", columns, [&](const NamedFit& named, auto& add) {
    if (!named.fit->checks) return;
    for (const Part part : named.fit->model->parts()) {
      for (const auto& [name, label, p_value] : named.fit->checks->predictive.of(part).statistics)
        add(name, label, p_value, named.fit->model->name_of(part));
    }
  });
}

ResultTable residuals_table(const Results& results) {
  const Columns columns{column::population,
                        column::time,
                        {"count", "Count", exact},
                        {"expected", "Expected"},
                        {"residual", "Residual", two_decimals},
                        {"predicted_q2.5", "New count, 2.5%"},
                        {"predicted_q97.5", "New count, 97.5%"},
                        {"elpd_loo", "LOO elpd", two_decimals},
                        {"pareto_k", "Pareto k", two_decimals},
                        {"survey", "Survey"},
                        {"source", "Table"}};
  return by_fit(results, "residuals", columns, [&](const NamedFit& named, auto& add) {
    if (!named.fit->checks) return;
    const Checks& checks = *named.fit->checks;
    const Model& model = *named.fit->model;
    for (std::size_t j = 0; j < model.observations().size(); ++j) {
      const Observation& observation = model.observations()[j];
      const FittedCount& count = checks.predictive.counts[j];
      add(model.name_of(observation.population), model.time_of(observation), observation.value,
          count.expected, count.residual, count.predicted.lower, count.predicted.upper,
          checks.loo.pointwise_elpd[j], checks.loo.pareto_k[j], observation.survey, observation.source);
    }
  });
}

ResultTable sensitivity_table(const Results& results) {
  const Columns columns{column::parameter,
                        {"overlap", "Overlap with prior", probability},
                        {"prior_sensitivity", "Sensitivity to\nthe prior", two_decimals},
                        {"likelihood_sensitivity", "Sensitivity to\nthe data", two_decimals},
                        {"set_by", "Set by"},
                        {"finding", "Finding"},
                        {"all_priors_sensitivity", "Sensitivity to\nall priors", two_decimals}};
  return by_fit(results, "prior_sensitivity", columns, [&](const NamedFit& named, auto& add) {
    for (std::size_t j = 0; named.fit->checks && j < named.fit->summary.size(); ++j) {
      const Sensitivity& s = named.fit->checks->sensitivity[j];
      if (std::isnan(s.overlap)) continue;
      const ParameterSummary& parameter = named.fit->summary[j];
      add(parameter.name, s.overlap, s.to_prior, s.to_likelihood, name_of(s.source),
          parameter.title() + " " + std::string(entry_of(s.source).label) + ".", s.to_all_priors);
    }
  });
}

ResultTable retrospective_table(const Results& results) {
  const Columns columns{{"years_dropped", "Years dropped", whole},
                        column::population,
                        column::time,
                        column::median,
                        column::trusted};
  return by_fit(results, "retrospective", columns, [&](const NamedFit& named, auto& add) {
    for (const Peel& peel : named.hindcast.value_or(Hindcast{}).peels) {
      for (const Part part : named.fit->model->parts()) {
        const std::string population = named.fit->model->name_of(part);
        const Values states = peel.states_of(population);
        for (std::size_t t = 0; t < states.size(); ++t)
          add(peel.years_dropped, population, named.fit->model->timeline(part).times.at(t), states[t],
              peel.converged);
      }
    }
  });
}

ResultTable hindcast_table(const Results& results) {
  const Columns columns{{"years_dropped", "Years dropped", whole},
                        column::population,
                        column::time,
                        {"count", "Count", exact},
                        column::lower,
                        {"q50", "Forecast"},
                        column::upper,
                        {"naive", "Same as last time", exact},
                        {"covered", "Inside", yes_no},
                        column::trusted};
  return by_fit(results, "hindcast", columns, [&](const NamedFit& named, auto& add) {
    for (const Peel& peel : named.hindcast.value_or(Hindcast{}).peels) {
      for (const Peel::Forecast& f : peel.forecasts)
        add(peel.years_dropped, f.population, f.time, f.observed, f.lower, f.median, f.upper, f.naive,
            Interval{f.lower, f.upper}.contains(f.observed), peel.converged);
    }
  });
}

ResultTable check_figures_table(const Results& results) {
  const Columns columns{{"residual_autocorrelation", "Lag-1 autocorrelation", two_decimals},
                        {"runs_p_value", "Runs test p", three_decimals},
                        {"mohns_rho", "Mohn's rho", two_decimals},
                        {"coverage", "Coverage", two_decimals},
                        {"mase", "MASE", two_decimals},
                        {"forecasts", "Forecasts", whole},
                        column::population};
  return by_fit(results, "check_figures", columns, [&](const NamedFit& named, auto& add) {
    const Fit& fit = *named.fit;
    if (!fit.model->has_data()) return;
    const Hindcast hindcast = named.hindcast.value_or(Hindcast{});
    for (const Part part : fit.model->parts()) {
      const PredictiveChecks checks = fit.checks ? fit.checks->predictive.of(part) : PredictiveChecks{};
      const HindcastSkill skill =
          skill_of(hindcast, fit.trajectory_of(part).states, fit.model->name_of(part));
      add(checks.autocorrelations.empty() ? no_value : checks.autocorrelations.front(), checks.runs_p_value,
          skill.mohns_rho, static_cast<double>(skill.covered) / static_cast<double>(skill.forecasts),
          skill.mase, skill.forecasts, fit.model->name_of(part));
    }
  });
}

}  // namespace rookery
