#include "report/report.hpp"

#include <fmt/format.h>

#include "base/release.hpp"
#include "base/text.hpp"
#include "model/starter.hpp"
#include "output/basis.hpp"
#include "output/choice_details.hpp"
#include "output/headline.hpp"
#include "output/readable.hpp"
#include "output/tables.hpp"
#include "output/words.hpp"
#include "plots/check_figures.hpp"
#include "plots/data_figures.hpp"
#include "plots/findings.hpp"
#include "plots/fit_figures.hpp"
#include "plots/management_figures.hpp"
#include "report/first_page.hpp"
#include "report/methods.hpp"
#include "report/report_writer.hpp"

namespace rookery::ui {
namespace {

using enum TextKind;

int height_for(const Plot& plot, int panel_height) {
  return 30 + panel_height *
                  static_cast<int>((plot.panels.size() + plot.column_count() - 1) / plot.column_count());
}

class Composer : private ReportWriter {
 public:
  Composer(const Project& project, const Results& results, const Problems& problems)
      : project_(project),
        results_(results),
        problems_(problems),
        leading_(*results.leading()),
        data_(data_or_stand_in(project), data_problems_),
        warnings_(warnings_in_words(results, problems, ChecksOf::probable_models)) {}

  Report compose() {
    report.title = project_.title.empty() ? "Population assessment" : project_.title;
    report.blocks = first_page(project_, results_, problems_, data_);
    add_warnings();
    if (data_.has_data()) add_data();
    // A large cross is told in full only of its most probable models.
    constexpr std::ptrdiff_t most_models = 8;
    for (std::size_t i = 0; i < results_.fits.size(); ++i) {
      const auto is_better = [&](const ModelWeight& other) {
        return other.advice_weight > results_.model_weights[i].advice_weight;
      };
      if (std::ranges::count_if(results_.model_weights, is_better) < most_models) add_model(results_.fits[i]);
    }
    if (results_.fits.size() > 1 && data_.has_data()) add_comparison();
    if (!leading_.scenarios.empty()) add_projections();
    if (leading_.posterior.is_sum()) add_populations();
    if (leading_.posterior.leading_model().dynamics() != nullptr) add_advice();
    if (!leading_.scenarios.empty()) add_choice();
    if (project_.decision && !leading_.scenarios.empty()) add_decision(*project_.decision);
    say(section, "Methods");
    say(paragraph, methods_in_words(project_, results_));
    say(caption,
        fmt::format(
            "Made with Rookery {}, seed {}. The same project, release and seed give the same numbers.",
            release, project_.sampler.seed));
    return std::move(report);
  }

 private:
  [[nodiscard]] ResultTable of_leading(const ResultTable& table,
                                       const std::vector<std::string>& columns) const {
    return rows_of(table, leading_).with_columns(columns);
  }

  /// In full, and in the analyst's terms.
  void add_warnings() {
    say(section_on_new_page, "Basis and warnings");
    for (const std::string& text : warnings_) say(warning, text);
    for (const BasisNote& note : basis_of(results_, leading_)) say(paragraph, note.text);
    say(caption, join(criteria_warnings_in_words(results_), " "));
  }

  void add_data() {
    say(section, "Data");
    show(data_plot(data_), data_.has(Role::harvest) ? 300 : 240,
         "The data as they were used. Whiskers, if any, are 95% intervals from the standard errors.");
    std::vector<std::string> roles;
    for (const auto& [role, name] : project_.data.columns)
      roles.push_back(fmt::format("{} as the {}", in_quotes(name), name_of(role)));
    say(paragraph, fmt::format("{} of {} are used, with {}.", data_.size(),
                               counted(data_.table().rows(), "row"), listed(roles)));
    for (const auto& [column, kept] : project_.data.where)
      say(paragraph, fmt::format("Only rows where {} is {} are kept.", in_quotes(column), listed(kept)));
    for (const auto& [column, dropped] : project_.data.where_not)
      say(paragraph,
          fmt::format("Rows where {} is any of {} are left out.", in_quotes(column), listed(dropped)));
    std::vector<std::string> left_out;
    for (const std::size_t row : project_.data.exclude) left_out.push_back(std::to_string(row));
    if (!left_out.empty()) say(paragraph, fmt::format("Left out by choice: row {}.", listed(left_out, 30)));
    for (const Problem& problem : problems_)
      say(caption, problem.severity == Severity::note ? problem.text() : "");
  }

  void add_model(const NamedFit& named) {
    const Fit& fit = *named.fit;
    say(&named == &results_.fits.front() ? section : section_on_new_page, "Model " + in_quotes(named.name));
    say(paragraph, model_in_words(fit.inputs.model) + ".");
    if (!fit.verdict.trusted) say(warning, "Not to be trusted. " + fit.verdict.reason);
    if (!data_.has_data()) {
      show(priors_in_brief(results_, named),
           "The rates as they were stated, with the central 95% of each that is uncertain.");
      return say(paragraph, life_cycle_in_words(fit));
    }
    show(priors_in_brief(results_, named), "The priors as fitted, with the central 95% of each.");
    show(readable_summary(summary_in_brief(fit))
             .with_columns({"parameter", "q50", "q2.5", "q97.5", "rhat", "ess_bulk", "ess_tail"}),
         "The posterior. R-hat must be at most 1.01; ESS is the effective number of draws.");
    Plot fitted = fit_plot(fit, nullptr);
    const bool several = fit.model->has_several_populations();
    const int fitted_height = several ? height_for(fitted, 140) : 320;
    show(std::move(fitted), fitted_height,
         several ? "The fit to each population, and their total."
                 : "The fit, and how far each count lies from it in standard deviations.");
    add_findings(*results_.find(named.name));
    Plot posteriors = posteriors_plot(fit, nullptr);
    const int height = height_for(posteriors, 120);
    show(std::move(posteriors), height,
         "Each posterior over its prior. Where they are alike, the data taught little.");
    say(subsection, "Checks of " + in_quotes(named.name));
    show(readable_checklist(checklist_of(named)));
    if (named.hindcast && !named.hindcast->peels.empty())
      show(hindcast_plot(named), 230, "The model refitted without its last years.");
  }

  void add_findings(const Assessment& assessment) {
    for (const FindingView& view : finding_views()) {
      if (!view.applies(assessment)) continue;
      ResultPanel result_panel = view.make(results_, assessment, "");
      say(subsection, std::string(view.title));
      say(paragraph, result_panel.sentence);
      int panel_height = 190;
      for (const Figure& figure : result_panel.plot.panels)
        panel_height = std::max(
            panel_height, 50 + 12 * static_cast<int>(std::min<std::size_t>(figure.categories.size(), 50)));
      const int height = std::min(820, height_for(result_panel.plot, panel_height));
      if (!result_panel.plot.panels.empty())
        show(std::move(result_panel.plot), height, std::string(view.caption));
      show(std::move(result_panel.table));
    }
  }

  void add_populations() {
    say(section_on_new_page, "Populations");
    for (std::size_t s = 0; s < leading_.scenarios.size(); ++s) {
      say(subsection, "With " + in_quotes(leading_.scenarios[s].projection.scenario.name));
      Plot fans = population_fans_plot(leading_, s);
      const int height = height_for(fans, 130);
      show(std::move(fans), height, "Each population's past, in grey, and its future.");
      show(projection_by_population(leading_, s, std::nullopt));
    }
    say(subsection, "Harvest limits");
    show(readable_harvest_limits(results_, leading_),
         "Each population's own for a year, while the others are left alone. The short-term take and rate "
         "only stay above the threshold until the projection ends.");
  }

  void add_comparison() {
    say(section_on_new_page, "Comparison");
    say(paragraph, comparison_in_words(results_));
    const ResultTable table = comparison_table(results_);
    show(table.with_columns({"model", "prior_probability", "probability", "forecast_weight", "log_evidence",
                             "dic", "aicc", "bic", "elpd_loo"}),
         "A higher evidence or elpd, and a lower DIC, AICc or BIC, is better. The probability rests on the "
         "evidence.");
    if (std::ranges::any_of(results_.assessments, [](const Assessment& s) {
          return !std::isnan(s.family_results->predictive_loss);
        }))
      show(table.with_columns({"model", "predictive_loss"}), "Posterior predictive loss; lower is better.");
    if (results_.fits.size() <= 5)
      show(bayes_factor_matrix(results_),
           "Bayes factors: how many times better the row's model predicted the data than the column's.");
    for (std::size_t row = 0; row < table.rows.size(); ++row) {
      const std::string note = table.shown(row, table.index_of("note"));
      say(caption, note.empty() ? "" : in_quotes(results_.fits[row].name) + ": " + note);
    }
    say(caption, std::string(loo_in_words(std::ranges::any_of(
                     results_.fits, [](const NamedFit& f) { return f.fit->model->has_latent_states(); }))));
  }

  void add_projections() {
    say(results_.fits.size() > 1 ? section : section_on_new_page, "Projections");
    const double recorded = leading_.posterior.leading_model().timeline().harvest.back();
    say(paragraph, fmt::format("These come from {}.{}", in_quotes(leading_.name()),
                               std::isnan(recorded)
                                   ? ""
                                   : fmt::format(" Every scenario begins with the last recorded harvest, {}.",
                                                 recorded)));
    ResultTable rules{"", {{"", "Scenario"}, {"", "What is done"}}};
    for (const ScenarioResults& s : leading_.scenarios)
      rules.rows.push_back(
          {s.projection.scenario.name,
           scenario_in_words(s.projection.scenario, TimeWords(data_).per_step, leading_.posterior.is_sum())});
    show(std::move(rules));
    Plot fans = fans_plot(leading_);
    const int height = height_for(fans, 175);
    show(std::move(fans), height, "The population's past, in grey, and its future under each scenario.");
    show(of_leading(risk_table(results_), {"scenario", "expected_yield_per_year", "p_quasi_extinct",
                                           "years_to_5_percent", "median_years", "expected_minimum"}),
         "The risk is that of quasi-extinction within the projection. Years are empty where the risk never "
         "gets that high.");
    show(risk_plot(results_, leading_), 240,
         "How the risk builds up, and how the final size compares with today's.");
    say(subsection, "Scenarios against states of nature");
    say(paragraph, std::string(nature_in_words));
    show(nature_matrix(leading_));
    const Projection& first = leading_.scenarios.front().projection;
    say(subsection, "Size classes with " + in_quotes(first.scenario.name));
    show(size_matrix(first, bins_for(project_.projection.value(), first), false),
         "The chance of each pair of a current and a final class.");
  }

  void add_advice() {
    say(section, "Reference points and status");
    show(readable_trends(results_, leading_), "A change of −0.3 is a fall of 30%.");
    say(paragraph, reference_points_in_words(leading_) + " " + removal_in_words(results_, leading_));
    say(paragraph, std::string(trimmed(sustainable_harvest_in_words(results_, leading_) + " " +
                                       short_term_limit_in_words(results_, leading_))));
    show(readable_reference_points(results_, leading_), "Yields and rates are for a year.");
    if (Figure kobe = kobe_figure(leading_); kobe.message.empty()) {
      show({{std::move(kobe)}}, 280,
           "The Kobe plot. Green is above the most productive size and not harvested too hard; red is "
           "neither.");
    }
    if (leading_.scenarios.empty()) return;
    say(subsection,
        "Red List criteria with " + in_quotes(leading_.scenarios.front().projection.scenario.name));
    say(paragraph, red_list_in_words(results_, leading_, 0));
    if (const auto& status = leading_.scenarios.front().red_list) {
      show(readable_red_list(*status),
           "A1 applies in place of A2 if the causes of decline are understood, have ceased and are "
           "reversible.");
    }
  }

  void add_choice() {
    say(section_on_new_page, "The choice among options");
    say(paragraph, objectives_in_words(leading_, results_.objectives));
    show(options_table(results_, leading_));
    if (Figure figure = trade_off_figure(results_, leading_); figure.message.empty())
      show({{std::move(figure)}}, 260, "What each option gains or costs, against what it risks.");
    if (leading_.productivity.reference.share >= 0.5 &&
        !std::isnan(leading_.productivity.reference.p_overfishing))
      show(kobe_matrix(leading_),
           "The Kobe matrix: the chance of being neither overfished nor subject to overfishing.");
    if (results_.fits.size() > 1 && leading_.scenarios.size() > 1)
      show(choice_by_model(results_, leading_.posterior.population()), "The choice under each model alone.");
    const std::vector<InformationValue> values = information_values(results_, leading_);
    say(paragraph, information_in_words(results_, leading_, values));
    if (!values.empty() && values.front().p_other_choice > 0)
      show(readable_information(results_, leading_, values));
    say(paragraph, sensitivities_in_words(leading_));
    show(readable_sensitivities(leading_));
  }

  void add_decision(const DecisionSettings& settings) {
    const bool is_example = has_example_costs(settings);
    say(section, is_example ? "A matrix of costs, as an example" : "The matrix of costs");
    if (is_example)
      say(warning,
          "These costs are Rookery's placeholders, and nobody has entered or accepted them. This section "
          "shows the method, and is no advice.");
    ResultTable costs{"", {{"", "Cost of the action, if the population is"}}};
    for (std::size_t s = 0; s < settings.states.size(); ++s) {
      const auto limit = [&](std::size_t i) { return rounded_text(100 * settings.trend_limits[i]) + "%"; };
      const bool last = s + 1 == settings.states.size();
      std::string trend;
      if (s > 0) trend = last ? "over " + limit(s - 1) : limit(s - 1) + " to " + limit(s);
      if (s == 0 && !last) trend = limit(0) + " or less";
      if (!trend.empty()) trend = fmt::format("\n({} a year)", trend);
      costs.columns.push_back({"", settings.states[s] + trend, NumberStyle::exact});
    }
    for (const Action& action : settings.actions) {
      std::vector<ResultCell>& row = costs.rows.emplace_back(1, action.name);
      row.insert(row.end(), action.costs.begin(), action.costs.end());
    }
    show(std::move(costs), "The costs are a judgement, not an estimate. Only their ratios matter.");
    show(readable_decision(leading_, settings),
         "An action's expected cost weighs its cost in each state by that state's chance. Costs are compared "
         "along a row, never between scenarios.");
    for (std::size_t s = 0; s < leading_.scenarios.size(); ++s) {
      say(paragraph, decision_in_words(leading_, s, settings) + " " +
                         robustness_in_words(results_, leading_, s, settings));
    }
  }

  const Project& project_;
  const Results& results_;
  const Problems& problems_;
  const Assessment& leading_;
  Problems data_problems_;
  Dataset data_;
  std::vector<std::string> warnings_;
};

}  // namespace

Report compose_report(const Project& project, const Results& results, const Problems& problems) {
  return Composer(project, results, problems).compose();
}

std::vector<const PlotBlock*> plots_in(const Report& report) {
  std::vector<const PlotBlock*> plots;
  for (const Block& block : report.blocks) {
    if (const auto* plot = std::get_if<PlotBlock>(&block)) plots.push_back(plot);
  }
  return plots;
}

}  // namespace rookery::ui
