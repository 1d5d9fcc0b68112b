#include "report/report.hpp"

#include <fmt/format.h>

#include "base/release.hpp"
#include "base/text.hpp"
#include "families/recruitment/findings.hpp"
#include "output/readable.hpp"
#include "output/tables.hpp"
#include "output/words.hpp"
#include "plots/check_figures.hpp"
#include "plots/data_figures.hpp"
#include "plots/findings.hpp"
#include "plots/fit_figures.hpp"
#include "plots/management_figures.hpp"
#include "report/methods.hpp"

namespace rookery::ui {
namespace {

using enum TextKind;

int height_for(const Plot& plot, int panel_height) {
  return 30 + panel_height *
                  static_cast<int>((plot.panels.size() + plot.column_count() - 1) / plot.column_count());
}

class Composer {
 public:
  Composer(const Project& project, const Results& results, const Problems& problems)
      : project_(project),
        results_(results),
        problems_(problems),
        leading_(*results.leading()),
        data_(project.data, data_problems_),
        warnings_(warnings_in_words(results, problems, ChecksOf::probable_models)) {}

  Report compose() {
    report_.title = project_.title.empty() ? "Population assessment" : project_.title;
    add_summary();
    add_data();
    // A large cross is told in full only of its most probable models.
    constexpr std::ptrdiff_t most_models = 8;
    for (std::size_t i = 0; i < results_.fits.size(); ++i) {
      const auto is_better = [&](const ModelWeight& other) {
        return other.probability > results_.model_weights[i].probability;
      };
      if (std::ranges::count_if(results_.model_weights, is_better) < most_models) add_model(results_.fits[i]);
    }
    if (results_.fits.size() > 1) add_comparison();
    if (!leading_.scenarios.empty()) add_projections();
    if (leading_.posterior.is_sum()) add_populations();
    if (leading_.posterior.leading_model().dynamics() != nullptr) add_advice();
    if (project_.decision && !leading_.scenarios.empty()) add_decision(*project_.decision);
    say(section, "Methods");
    say(paragraph, methods_in_words(project_, results_));
    say(caption,
        fmt::format(
            "Made with Rookery {}, seed {}. The same project, release and seed give the same numbers.",
            release, project_.sampler.seed));
    return std::move(report_);
  }

 private:
  void say(TextKind kind, std::string text) {
    if (!text.empty()) report_.blocks.emplace_back(TextBlock{kind, std::move(text)});
  }

  void show(Plot plot, int height, const std::string& description) {
    report_.blocks.emplace_back(PlotBlock{std::move(plot), height, description});
    say(caption, description);
  }

  void show(ResultTable table, std::string description = {}) {
    if (table.rows.empty()) return;
    report_.blocks.emplace_back(std::move(table));
    say(caption, std::move(description));
  }

  [[nodiscard]] ResultTable of_leading(const ResultTable& table,
                                       const std::vector<std::string>& columns) const {
    return rows_of(table, leading_).with_columns(columns);
  }

  [[nodiscard]] std::string basis() const {
    const NamedFit& main = most_probable_member(results_, leading_);
    if (!leading_.posterior.is_average())
      return fmt::format("These figures come from the model {}. {}", in_quotes(main.name),
                         checklist_in_words(main));
    return fmt::format(
        "These figures average {} models, each weighted by how well it accounts for the data. Of them, {} "
        "counts most. {}",
        leading_.posterior.members().size(), in_quotes(main.name), checklist_in_words(main));
  }

  /// What each scenario yields and risks and, if there is a decision, what it calls for.
  [[nodiscard]] ResultTable scenario_table() const {
    const std::string end = time_text(leading_.scenarios.front().projection.times.back());
    std::string falling = falling_in_words(results_);
    falling[falling.find(' ')] = '\n';
    ResultTable table{"",
                      {{"", "Scenario"},
                       {"", "Size in " + end + "\n(95% interval)"},
                       {"", "Chance of ending\nbelow today", NumberStyle::probability},
                       {"", "Chance of " + falling, NumberStyle::probability}}};
    if (project_.decision) table.columns.push_back({"", "Best\naction"});
    for (std::size_t s = 0; s < std::min<std::size_t>(8, leading_.scenarios.size()); ++s) {
      const Projection& projection = leading_.scenarios[s].projection;
      const Band& last = projection.bands.back();
      table.rows.push_back({projection.scenario.name,
                            fmt::format("{} ({} to {})", rounded_text(last.q50), rounded_text(last.q2_5),
                                        rounded_text(last.q97_5)),
                            projection.p_decline.back(), projection.p_quasi_extinct.back()});
      if (project_.decision)
        table.rows.back().push_back(readable_decision(leading_, *project_.decision).rows[s].back());
    }
    return table;
  }

  void add_summary() {
    constexpr std::size_t most_warnings = 5;
    for (std::size_t i = 0; i < std::min(most_warnings, warnings_.size()); ++i) say(warning, warnings_[i]);
    if (warnings_.size() > most_warnings)
      say(warning, fmt::format("There are {} more warnings, under Data.", warnings_.size() - most_warnings));
    say(section, "Summary");
    say(paragraph,
        population_in_words(leading_) +
            (leading_.productivity.reference.share > 0 ? " " + reference_points_in_words(leading_) : "") +
            " " + units_in_words());
    say(paragraph, changes_in_words(*most_probable_member(results_, leading_).fit));
    if (const std::string& more = leading_.family_results->beside_sizes; !more.empty()) say(paragraph, more);
    for (const Assessment& assessment : results_.assessments) {
      if (const std::string words = allee_in_words(assessment, project_.advice); !words.empty())
        say(paragraph, in_quotes(assessment.name()) + ": " + words);
    }
    if (!leading_.scenarios.empty()) {
      show(scenario_table(), project_.decision ? "The best action is the one with the least expected cost, "
                                                 "under the costs given in the section Decision."
                                               : "");
      say(paragraph, safe_harvest_in_words(results_, leading_));
      if (leading_.posterior.is_sum())
        say(paragraph,
            "These figures are for the total, which can do well while a population is lost. The section "
            "Populations has each.");
    }
    if (warnings_.size() < 3) {
      Plot plot = leading_.scenarios.empty() ? average_plot(leading_) : fans_plot(results_, leading_);
      if (leading_.scenarios.empty()) plot.panels = {Figure(plot.panels.back())};
      plot.panels.resize(std::min<std::size_t>(4, plot.panels.size()));
      plot.columns = plot.panels.size();
      show(std::move(plot), 220,
           fmt::format("The line is the median. The {} lies within the dark band with a chance of 50%, and "
                       "within the light one with 95%.",
                       leading_.posterior.leading_model().words().fitted));
    }
    say(paragraph, basis());
    for (const ChecklistItem& item : checklist_of(most_probable_member(results_, leading_))) {
      if (item.grade == Grade::caution) say(caption, "Caution: " + item.finding);
    }
    say(caption, improbable_failures());
    say(caption, join(criteria_warnings_in_words(results_), " "));
  }

  [[nodiscard]] std::string improbable_failures() const {
    Cells names;
    for (std::size_t i = 0; i < results_.fits.size(); ++i) {
      if (results_.model_weights[i].is_negligible() &&
          std::ranges::count(checklist_of(results_.fits[i]), Grade::fail, &ChecklistItem::grade) > 0)
        names.push_back(in_quotes(results_.fits[i].name));
    }
    return names.empty() ? ""
                         : fmt::format(
                               "A check fails for {}, with a probability under 1% and so next to no say in "
                               "these figures.",
                               listed(names));
  }

  [[nodiscard]] std::string units_in_words() const {
    const Model& model = leading_.posterior.leading_model();
    const auto is_scaled = [&](const ParameterInfo& info) {
      const auto i = static_cast<std::size_t>(&info - model.parameters().infos().data());
      return (info.name == "q" || info.group == "q") && model.parameters().fixed_value(i) != 1;
    };
    const bool is_index = std::ranges::any_of(model.parameters().infos(), is_scaled);
    std::string text = model.words().sizes;
    if (model.dynamics() == nullptr) return text;
    if (text.empty()) {
      text = fmt::format(
          "Sizes are in the units of {}{}.",
          in_quotes(data_.column_name(is_index && data_.has(Role::harvest) ? Role::harvest : Role::count)),
          is_index && !data_.has(Role::harvest) ? ", divided by the catchability (q)" : "");
    }
    if (data_.has(Role::effort) && !is_index)
      text += fmt::format(" They are the counts expected where {} is {}.",
                          in_quotes(data_.column_name(Role::effort)), rounded_text(data_.reference_effort()));
    if (data_.has(Role::weight) && model.has_several_populations())
      text +=
          fmt::format(" The total weighs each population by {}.", in_quotes(data_.column_name(Role::weight)));
    if (per() != "a year")
      text += fmt::format(" A step is {} in the units of {}.", rounded_text(data_.time_step()),
                          in_quotes(data_.column_name(Role::time)));
    return text;
  }

  [[nodiscard]] std::string_view per() const {
    return per_step(data_.time_step(), data_.number(Role::time, 0));
  }

  void add_data() {
    say(section_on_new_page, "Data");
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
    for (std::size_t i = 5; i < warnings_.size(); ++i) say(warning, warnings_[i]);
  }

  void add_model(const NamedFit& named) {
    const Fit& fit = *named.fit;
    say(&named == &results_.fits.front() ? section : section_on_new_page, "Model " + in_quotes(named.name));
    say(paragraph, model_in_words(fit.inputs.model) + ".");
    if (!fit.verdict.trusted) say(warning, "Not to be trusted. " + fit.verdict.reason);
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
      Plot fans = population_fans_plot(results_, leading_, s);
      const int height = height_for(fans, 130);
      show(std::move(fans), height, "Each population's past, in grey, and its future.");
      show(projection_by_population(leading_, s, project_.decision));
    }
    say(subsection, "Harvest limits");
    show(readable_harvest_limits(results_, leading_),
         "Each population's own, while the others are left alone. The take and rate are empty where the risk "
         "is over its limit with no harvest.");
  }

  void add_comparison() {
    say(section_on_new_page, "Comparison");
    say(paragraph, comparison_in_words(results_));
    const ResultTable table = comparison_table(results_);
    show(table.with_columns(
             {"model", "prior_probability", "probability", "log_evidence", "dic", "aicc", "bic", "elpd_loo"}),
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
    ResultTable rules{"", {{"", "Scenario"}, {"", "Harvest"}}};
    for (const ScenarioResults& s : leading_.scenarios)
      rules.rows.push_back({s.projection.scenario.name,
                            scenario_in_words(s.projection.scenario, per(), leading_.posterior.is_sum())});
    show(std::move(rules));
    Plot fans = fans_plot(results_, leading_);
    const int height = height_for(fans, 175);
    show(std::move(fans), height, "The population's past, in grey, and its future under each scenario.");
    show(of_leading(risk_table(results_), {"scenario", "expected_yield", "p_quasi_extinct",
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
    say(paragraph, reference_points_in_words(leading_) + " " + removal_in_words(results_, leading_));
    show(readable_reference_points(results_, leading_));
    if (Figure kobe = kobe_figure(leading_); kobe.message.empty()) {
      show({{std::move(kobe)}}, 280,
           "The Kobe plot. Green is safe; red is below the most productive size and still harvested too "
           "hard.");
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

  void add_decision(const DecisionSettings& settings) {
    say(section_on_new_page, "Decision");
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
         "An action's expected cost weighs its cost in each state by that state's chance.");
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
  Report report_;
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
