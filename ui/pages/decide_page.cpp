#include "pages/decide_page.hpp"

#include "document/edits.hpp"
#include "model/starter.hpp"
#include "output/readable.hpp"
#include "output/tables.hpp"
#include "output/words.hpp"
#include "plots/management_figures.hpp"
#include "plots/plot_view.hpp"

namespace rookery::ui {

DecidePage::DecidePage(Document& document, Fitter& fitter)
    : Page("Decide", document, fitter),
      table_(new ResultView("Decision table",
                            "An action's expected cost weighs its cost in each state by that state's chance. "
                            "The least is best.")),
      tabs_(new Tabs("Decision views", [this] { refresh_soon(); })),
      costs_(new CostGrid(document)),
      form_(new Form) {
  add_population_chooser();
  add_scenario_chooser();
  add_assessment_chooser();
  table_->fit_height(6);
  add_tabs();
  add_settings();
  set_content(column_of({{table_, 0}, {tabs_, 1}}), form_, 350);
}

void DecidePage::add_tabs() {
  auto* plot = new PlotView("Decision plot");
  tabs_->add("Chances and costs", plot, [this, plot] {
    plot->show_plot(decision_plot(assessment().decision(scenario_of(assessment()), settings()), settings()));
  });
  auto* by_population = new ResultView(
      "By population",
      "Under the scenario that is chosen above. What is best for the total need not be best for each.");
  tabs_->add(
      "By population", by_population,
      [this, by_population] {
        by_population->show_table(
            projection_by_population(*document().focused_whole(), scenario_of(assessment()), settings()));
      },
      [this] { return !document().focused_whole()->populations.empty(); });
  auto* by_model = new ResultView("Best actions", "The best action under each model and scenario.");
  tabs_->add("By model", by_model, [this, by_model] {
    warn_about(document().results().fits);
    by_model->show_table(best_actions(document().results(), settings(), document().focus().population));
  });
  auto* tipping = new ResultView(
      "Tipping costs",
      "The value that one cost would have to reach, the others staying, for the best action to change.");
  tabs_->add("Tipping costs", tipping, [this, tipping] {
    tipping->show_table(
        readable_tipping_costs(assessment().decision(scenario_of(assessment()), settings()), settings()));
  });
}

void DecidePage::add_settings() {
  const auto preset = [this](CostPreset chosen) {
    return [this, chosen] {
      document().edit("Apply a cost preset",
                      [&](Project& project) { apply_preset(project.decision.value(), chosen); });
    };
  };
  form_->only_if([this] { return document().project().decision.has_value(); });
  form_->add_heading("What would each mistake cost?");
  form_->add_note([] {
    return "States are ranges of the yearly trend over the projection. The costs are yours to judge; only "
           "their ratios matter.";
  });
  form_->add_wide(costs_, [this] { costs_->refresh(); });
  form_->add_wide(
      row_of({make_button(
                  "Add state", "Add a state above the last.", [this] { costs_->add_state(); }, Look::quiet),
              make_button(
                  "Remove state", "Remove the state of the selected cell.",
                  [this] { costs_->remove_state(); }, Look::quiet),
              make_button(
                  "Add action", "Add an action.", [this] { costs_->add_action(); }, Look::quiet),
              make_button(
                  "Remove action", "Remove the action of the selected cell.",
                  [this] { costs_->remove_action(); }, Look::quiet)}));
  form_->add_wide(row_of({make_label("Presets"),
                          make_button("Equal", "Every wrong action costs 1.", preset(CostPreset::equal)),
                          make_button("Precautionary",
                                      "Too little caution costs four times as much as too much. Actions run "
                                      "from the most cautious down.",
                                      preset(CostPreset::precautionary)),
                          nullptr}));
  form_->only_if([this] { return !robustness_.empty(); });
  form_->add_heading("How firm is the choice?");
  form_->add_note([this] { return robustness_; }, Look::banner);
}

void DecidePage::refresh() {
  const bool ready = document().focused_assessment() != nullptr && !assessment().scenarios.empty() &&
                     document().sound_decision();
  robustness_ =
      ready ? robustness_in_words(document().results(), assessment(), scenario_of(assessment()), settings())
            : "";
  form_->refresh();
  if (lacks_dynamics()) return;
  if (!ready) {
    const bool asked = document().project().decision && document().project().projection;
    show_empty(
        asked ? "The decision appears here once its settings are sound." : "The project has no decision yet.",
        asked ? "" : "Add a decision",
        [this] { document().edit("Add a projection and a decision", add_default_projection); });
    return;
  }
  show_content();
  warn_about(assessment());
  sentence().say(decision_in_words(assessment(), scenario_of(assessment()), settings()));
  const std::size_t first_cost = 1 + settings().states.size();
  table_->show_table(readable_decision(assessment(), settings()), [&](std::size_t row, std::size_t column) {
    const bool is_best = column == first_cost + assessment().decision(row, settings()).best;
    return Highlight{Tone::good, is_best ? 0.4 : 0,
                     is_best || column == first_cost + settings().actions.size()};
  });
  tabs_->refresh();
}

}  // namespace rookery::ui
