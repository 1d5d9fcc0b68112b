#include "pages/cost_matrix_view.hpp"

#include "document/edits.hpp"
#include "model/starter.hpp"
#include "output/readable.hpp"
#include "output/words.hpp"
#include "plots/management_figures.hpp"

namespace rookery::ui {

CostMatrixView::CostMatrixView(Document& document, const std::function<void()>& refresh_page)
    : document_(document),
      table_(new ResultView(
          "Decision table",
          "An action's expected cost weighs its cost in each state by that state's chance. Compare costs "
          "along a row, never between scenarios: a sure collapse is cheap to respond to.")),
      detail_(new ChoiceField([this, refresh_page](const std::string& choice) {
        shown_ = choice;
        refresh_page();
      })),
      plot_(new PlotView("Decision plot")),
      details_(new ResultView("Decision details",
                              "A tipping cost is the value that one cost would have to reach, the others "
                              "staying, for the best action to change.")),
      costs_(new CostGrid(document)),
      form_(new Form) {
  table_->fit_height(6);
  describe(detail_, "Details", "What to show below the table.");
  auto* layout = new QVBoxLayout(this);
  layout->addWidget(table_);
  layout->addLayout(row_of({make_label("Details"), detail_, nullptr}));
  layout->addWidget(plot_, 1);
  layout->addWidget(details_, 1);
  add_settings();
}

void CostMatrixView::add_settings() {
  const auto preset = [this](CostPreset chosen) {
    return [this, chosen] {
      document_.edit("Apply a cost preset",
                     [&](Project& project) { apply_preset(project.decision.value(), chosen); });
    };
  };
  form_->only_if([this] { return !document_.project().decision; });
  form_->add_wide(
      make_button("Add a matrix of costs", "It starts with example costs, for you to replace.",
                  [this] { document_.edit("Add a projection and a decision", add_default_projection); }));
  form_->only_if([this] { return document_.project().decision.has_value(); });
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
  form_->only_if([this] { return document_.project().decision && has_example_costs(settings()); });
  form_->add_note([] { return "These costs are only an example. Enter your own, or accept these."; },
                  Look::banner);
  form_->add_wide(
      make_button("Accept these costs",
                  "Say that they are your own judgement, so that the report may advise from them.", [this] {
                    document_.edit("Accept the costs",
                                   [](Project& project) { project.decision.value().accepted = true; });
                  }));
  form_->only_if([this] { return !robustness_.empty(); });
  form_->add_heading("How firm is the choice?");
  form_->add_note([this] { return robustness_; }, Look::banner);
}

std::string CostMatrixView::refresh(const Assessment& assessment, std::size_t scenario) {
  const Results& results = document_.results();
  const bool is_ready = document_.sound_decision().has_value();
  robustness_ = is_ready ? robustness_in_words(results, assessment, scenario, settings()) : "";
  form_->refresh();
  const Assessment& whole = *document_.focused_whole();
  Options details{
      {"chances", "Chances and costs"}, {"models", "Best action by model"}, {"tipping", "Tipping costs"}};
  if (!whole.populations.empty()) details.push_back({"populations", "Best action by population"});
  if (std::ranges::count(details, shown_, &Option::key) == 0) shown_ = details.front().key;
  detail_->show_value(details, shown_);
  table_->setVisible(is_ready);
  plot_->setVisible(is_ready && shown_ == "chances");
  details_->setVisible(is_ready && shown_ != "chances");
  if (!is_ready)
    return document_.project().decision
               ? "The decision appears here once its settings are sound."
               : "A matrix of costs weighs what to do about a trend. The project has none.";
  // Colour would invite a comparison between rows, so the best of each is only in bold.
  const std::size_t first_cost = 1 + settings().states.size();
  table_->show_table(readable_decision(assessment, settings()), [&](std::size_t row, std::size_t column) {
    return Highlight{Tone::plain, 0,
                     column == first_cost + assessment.decision(row, settings()).best ||
                         column == first_cost + settings().actions.size()};
  });
  const Decision decision = assessment.decision(scenario, settings());
  if (shown_ == "chances") plot_->show_plot(decision_plot(decision, settings()));
  if (shown_ == "models")
    details_->show_table(best_actions(results, settings(), document_.focus().population));
  if (shown_ == "tipping") details_->show_table(readable_tipping_costs(decision, settings()));
  if (shown_ == "populations") details_->show_table(projection_by_population(whole, scenario, settings()));
  return decision_in_words(assessment, scenario, settings());
}

}  // namespace rookery::ui
