#include "output/readable.hpp"

#include "base/text.hpp"
#include "model/starter.hpp"
#include "output/advice_words.hpp"
#include "output/table_builder.hpp"
#include "output/tables.hpp"
#include "output/words.hpp"

namespace rookery {
namespace {

constexpr std::size_t most_rows = 40;

std::string class_label(Values bins, std::size_t index) {
  if (index == 0) return "up to " + exact_text(bins.front());
  return index == bins.size() ? "over " + exact_text(bins.back())
                              : fmt::format("{} to {}", exact_text(bins[index - 1]), exact_text(bins[index]));
}

std::string factor_text(double log_factor) {
  const std::string_view words = evidence_in_words(log_factor);
  return fmt::format("{} to 1 {} ({})", odds_in_words(log_factor), log_factor > 0 ? "for" : "against",
                     words.starts_with("not") ? "a bare mention" : words);
}

}  // namespace

std::vector<ParameterSummary> summary_in_brief(const Fit& fit) {
  std::vector<ParameterSummary> rows;
  for (std::size_t j = 0; j < fit.summary.size(); ++j) {
    if (fit.summary.size() <= most_rows || fit.model->parameters().reported_info(j).level.empty())
      rows.push_back(fit.summary[j]);
  }
  rows.insert(rows.end(), fit.derived_summary.begin(), fit.derived_summary.end());
  return rows;
}

ResultTable readable_summary(const std::vector<ParameterSummary>& summary) {
  using enum NumberStyle;
  ResultTable table{"summary",
                    {column::parameter,
                     {"q50", "Median", exact},
                     {"q2.5", "2.5%", exact},
                     {"q97.5", "97.5%", exact},
                     {"mean", "Mean", exact},
                     {"sd", "SD", exact},
                     {"mode", "Mode", exact},
                     {"mle", "MLE", exact},
                     {"hpd_lower", "HPD from", exact},
                     {"hpd_upper", "HPD to", exact},
                     {"mcse_mean", "MCSE", exact},
                     {"rhat", "R-hat", three_decimals},
                     {"ess_bulk", "Bulk ESS", whole},
                     {"ess_tail", "Tail ESS", whole}}};
  for (const ParameterSummary& p : summary) {
    table.rows.push_back({p.title(), p.supported(p.band.q50), p.supported(p.band.q2_5),
                          p.supported(p.band.q97_5), p.supported(p.band.mean), rounded(p.sd, 2),
                          p.supported(p.mode), p.supported(p.mle), p.supported(p.hpd.lower),
                          p.supported(p.hpd.upper), rounded(p.mcse, 1), p.convergence.rhat,
                          p.convergence.ess_bulk, p.convergence.ess_tail});
  }
  return table;
}

ResultTable priors_in_brief(const Results& results, const NamedFit& named) {
  ResultTable table = priors_table(results)
                          .where("model", named.name)
                          .with_columns({"parameter", "meaning", "prior", "q2.5", "q97.5"});
  if (table.rows.size() <= most_rows) return table;
  table = {"priors", {column::parameter, {"prior", "Prior"}}};
  for (const auto& [name, entry] : named.fit->model->parameters().resolved())
    table.rows.push_back({name, describe(entry)});
  return table;
}

ResultTable readable_checklist(const std::vector<ChecklistItem>& items) {
  ResultTable table{"checklist", {{"result", "Result"}, {"question", "Question"}, {"finding", "Finding"}}};
  for (const ChecklistItem& item : items)
    table.rows.push_back({std::string(entry_of(item.grade).label), item.question, item.finding});
  return table;
}

ResultTable bayes_factor_matrix(const Results& results) {
  ResultTable table{"bayes_factor_matrix", {{"model", "This model, over"}}};
  for (std::size_t i = 0; i < results.model_weights.size(); ++i) {
    table.columns.push_back({results.fits[i].name, results.fits[i].name});
    std::vector<ResultCell>& row = table.rows.emplace_back(1, results.fits[i].name);
    for (std::size_t j = 0; j < results.model_weights.size(); ++j) {
      const std::optional<double> log_factor = results.log_bayes_factor(i, j);
      row.emplace_back(log_factor ? factor_text(*log_factor) : (i == j ? "" : "not comparable"));
    }
  }
  return table;
}

ResultTable size_matrix(const Projection& projection, Values bins, bool conditional) {
  const Matrix joint = size_table(projection, bins);
  ResultTable table{
      "size_table",
      {{"now", fmt::format("Size in {} (down) and in {} (across)", time_text(projection.times.front()),
                           time_text(projection.times.back()))}}};
  for (std::size_t now = 0; now < joint.rows(); ++now) {
    table.columns.push_back({class_label(bins, now), class_label(bins, now), NumberStyle::three_decimals});
    std::vector<ResultCell>& row = table.rows.emplace_back(1, class_label(bins, now));
    for (const double probability : joint.row(now))
      row.emplace_back(conditional ? probability / sum(joint.row(now)) : probability);
  }
  return table;
}

ResultTable readable_decision(const Assessment& assessment, const DecisionSettings& settings) {
  ResultTable table{"decision_table", {column::scenario}};
  for (const std::string& state : settings.states)
    table.columns.push_back({"p_" + state, "Chance:\n" + state, NumberStyle::probability});
  for (const Action& action : settings.actions)
    table.columns.push_back({"cost_" + action.name, "Cost:\n" + action.name, NumberStyle::two_decimals});
  table.columns.push_back(
      {"best", has_example_costs(settings) ? "Best under the\nexample costs" : "Best\naction"});
  for (std::size_t s = 0; s < assessment.scenarios.size(); ++s) {
    const Decision decision = assessment.decision(s, settings);
    std::vector<ResultCell>& row =
        table.rows.emplace_back(1, assessment.scenarios[s].projection.scenario.name);
    row.insert(row.end(), decision.state_probabilities.begin(), decision.state_probabilities.end());
    row.insert(row.end(), decision.expected_costs.begin(), decision.expected_costs.end());
    row.emplace_back(settings.actions[decision.best].name + (decision.close_rival ? " (close)" : ""));
  }
  return table;
}

ResultTable best_actions(const Results& results, const DecisionSettings& settings,
                         std::string_view population) {
  ResultTable table{"best_actions", {column::model}};
  for (const Assessment& whole : results.projected()) {
    const Assessment& assessment = whole.part(population);
    std::vector<ResultCell>& row = table.rows.emplace_back(
        1, assessment.name() + (assessment.posterior.trusted() ? "" : " (not converged)"));
    for (std::size_t s = 0; s < assessment.scenarios.size(); ++s) {
      const std::string& scenario = assessment.scenarios[s].projection.scenario.name;
      if (table.rows.size() == 1) table.columns.push_back({scenario, scenario});
      row.emplace_back(settings.actions[assessment.decision(s, settings).best].name);
    }
  }
  return table;
}

ResultTable projection_by_population(const Assessment& whole, std::size_t scenario,
                                     const std::optional<DecisionSettings>& settings) {
  const std::vector<double>& times = whole.scenarios.at(scenario).projection.times;
  ResultTable table{"populations",
                    {column::population,
                     {"now", "Size in " + time_text(times.front())},
                     {"q50", "Size in " + time_text(times.back())},
                     column::lower,
                     column::upper,
                     {"p_decline", "Below today", NumberStyle::probability},
                     {"p_quasi_extinct", "Risk", NumberStyle::probability}}};
  if (settings)
    table.columns.push_back(
        {"best", has_example_costs(*settings) ? "Best under the\nexample costs" : "Best action"});
  const auto add = [&](const Assessment& part) {
    const Projection& projection = part.scenarios.at(scenario).projection;
    const Band& last = projection.bands.back();
    table.rows.push_back({part.posterior.population(), projection.bands.front().q50, last.q50, last.q2_5,
                          last.q97_5, projection.p_decline.back(), projection.p_quasi_extinct.back()});
    if (settings)
      table.rows.back().emplace_back(settings->actions[part.decision(scenario, *settings).best].name);
  };
  add(whole);
  std::ranges::for_each(whole.populations, add);
  return table;
}

ResultTable readable_tipping_costs(const Decision& decision, const DecisionSettings& settings) {
  ResultTable table{"cost_sensitivity",
                    {{"action", "Action"},
                     {"state", "State"},
                     {"cost", "Cost", NumberStyle::exact},
                     {"tipping_cost", "The best action changes at"}}};
  for (std::size_t a = 0; a < settings.actions.size(); ++a) {
    for (std::size_t s = 0; s < settings.states.size(); ++s) {
      const double cost = settings.actions[a].costs[s];
      const double tipping = decision.tipping_costs(a, s);
      table.rows.push_back({settings.actions[a].name, settings.states[s], cost,
                            is_within_reach(tipping, cost) ? rounded_text(tipping) : "never"});
    }
  }
  return table;
}

ResultTable readable_reference_points(const Results& results, const Assessment& assessment) {
  ResultTable table = rows_of(reference_point_table(results), assessment);
  std::erase_if(table.rows, [median = table.index_of("q50")](const auto& row) {
    return std::isnan(std::get<double>(row[median]));
  });
  table = table.with_columns({"meaning", "mean_per_year", "q2.5_per_year", "q50_per_year", "q97.5_per_year"});
  table.columns.front().label =
      trimmed(fmt::format("Reference point {}", conditions_of_capacity(assessment)));
  return table;
}

ResultTable readable_harvest_limits(const Results& results, const Assessment& assessment) {
  const bool of_total = assessment.posterior.is_sum();
  const ResultTable all = harvest_limit_table(results);
  return (of_total ? all.where("model", assessment.name())
                   : all.where("population", assessment.posterior.population()))
      .with_columns({of_total ? "population" : "model", "sustainable_harvest_per_year",
                     "sustainable_harvest_rate_per_year", "safe_harvest_per_year",
                     "safe_harvest_rate_per_year", "n_min", "r_max_per_year", "pbr_per_year", "trusted"});
}

ResultTable readable_trends(const Results& results, const Assessment& assessment) {
  ResultTable table = trends_table(results).where("model", assessment.name());
  Cells columns{"from",           "to",        "change_q50", "change_q2.5", "change_q97.5",
                "multiplier_q50", "p_decline", "class"};
  if (assessment.posterior.is_sum()) columns.insert(columns.begin(), "population");
  return (assessment.posterior.is_sum() ? table : rows_of(table, assessment)).with_columns(columns);
}

ResultTable kobe_matrix(const Assessment& assessment) {
  constexpr std::size_t most_times = 10;
  const std::vector<double>& times = assessment.scenarios.front().projection.times;
  const std::size_t shown = std::min(most_times, times.size() - 1);
  ResultTable table{"kobe_matrix", {column::scenario}};
  for (std::size_t k = 0; k <= shown; ++k) {
    const std::string time = time_text(times[k * (times.size() - 1) / shown]);
    table.columns.push_back({time, time, NumberStyle::probability});
  }
  for (const ScenarioResults& own : assessment.scenarios) {
    std::vector<ResultCell>& row = table.rows.emplace_back(1, own.projection.scenario.name);
    for (std::size_t k = 0; k <= shown; ++k)
      row.emplace_back(own.kobe.empty() ? no_value : own.kobe[k * (times.size() - 1) / shown].green);
  }
  return table;
}

ResultTable rows_of(const ResultTable& table, const Assessment& assessment) {
  return table.where("model", assessment.name()).where("population", assessment.posterior.population());
}

ResultTable nature_matrix(const Assessment& assessment) {
  ResultTable table{"states_of_nature", {column::scenario}};
  for (const std::string_view nature : nature_names)
    table.columns.push_back({fmt::format("size_{}", nature), fmt::format("Final size\nif {}", nature)});
  for (const std::string_view nature : nature_names)
    table.columns.push_back(
        {fmt::format("risk_{}", nature), fmt::format("Risk\nif {}", nature), NumberStyle::probability});
  for (const ScenarioResults& scenario : assessment.scenarios) {
    std::vector<ResultCell>& row = table.rows.emplace_back(1, scenario.projection.scenario.name);
    for (const auto part : {&Outcome::median_final_size, &Outcome::p_quasi_extinct}) {
      for (const Outcome& outcome : scenario.outcomes) row.emplace_back(outcome.*part);
    }
  }
  return table;
}

ResultTable readable_red_list(const RedList& list) {
  ResultTable table{"red_list", {{"category", "Category"}}};
  for (const Reduction& own : list.reductions)
    table.columns.push_back({ascii_lower(name_of(own.criterion)), "Chance by " + name_of(own.criterion),
                             NumberStyle::probability});
  table.columns.push_back({"e", "Criterion E"});
  for (const auto& category : names_of(Category{})) {
    const auto c = static_cast<std::size_t>(category.value);
    const bool is_threatened = c < extinction_limits.size();
    std::vector<ResultCell>& row =
        table.rows.emplace_back(1, is_threatened ? std::string(category.label) : "None of these");
    for (const Reduction& own : list.reductions) row.emplace_back(own.chances.at(c));
    row.emplace_back(!is_threatened || std::isnan(list.p_extinct.at(c))
                         ? ""
                         : fmt::format("{}: {} in {} years, against {:.0f}%",
                                       list.p_extinct.at(c) >= extinction_limits.at(c) ? "Met" : "Not met",
                                       percent_text(list.p_extinct.at(c)), rounded_text(list.horizons.at(c)),
                                       100 * extinction_limits.at(c)));
  }
  return table;
}

const NamedFit& most_probable_member(const Results& results, const Assessment& assessment) {
  if (!assessment.posterior.is_average()) return *find_named(results.fits, assessment.name());
  return *std::ranges::find(
      results.fits,
      std::ranges::max_element(assessment.posterior.members(), {}, &Posterior::Member::weight)->fit,
      &NamedFit::fit);
}

}  // namespace rookery
