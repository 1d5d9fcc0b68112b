#include "pages/decide_page.hpp"

#include "base/text.hpp"
#include "document/edits.hpp"
#include "model/starter.hpp"
#include "output/choice_details.hpp"
#include "output/headline.hpp"
#include "output/readable.hpp"
#include "output/words.hpp"
#include "pages/objectives_form.hpp"
#include "plots/management_figures.hpp"

namespace rookery::ui {

DecidePage::DecidePage(Document& document, Fitter& fitter)
    : Page("Decide", document, fitter),
      tabs_(new Tabs("Decision views", [this] { refresh_soon(); })),
      objectives_(new ObjectivesForm(document)),
      cost_matrix_(new CostMatrixView(document, [this] { refresh_soon(); })) {
  add_population_chooser();
  add_scenario_chooser([this] {
    return tabs_->currentWidget() == cost_matrix_ || tabs_->tabText(tabs_->currentIndex()) == "By population";
  });
  add_assessment_chooser();
  add_options_tab();
  add_detail_tabs();
  tabs_->add("Cost matrix", cost_matrix_, [this] {
    const std::optional<DecisionSettings>& decision = this->document().project().decision;
    sentence().say(cost_matrix_->refresh(assessment(), scenario_of(assessment())),
                   decision && has_example_costs(*decision) ? Tone::caution : Tone::plain);
  });
  set_content(tabs_, column_of({{objectives_, 0}, {cost_matrix_->form(), 0}}), 330);
}

void DecidePage::add_options_tab() {
  auto* table = new ResultView("Consequences",
                               "Every option meets the same posterior draws and the same luck. Red marks "
                               "what breaks a limit, and green the best option.");
  auto* conclusion = new Banner("conclusion");
  auto* plot = new PlotView("Trade-off plot");
  table->fit_height(6);
  tabs_->add("Options", column_of({{table, 0}, {conclusion, 0}, {plot, 1}}), [=, this] {
    const Choice choice = assessment().choice(results().objectives);
    const ResultTable options = options_table(results(), assessment());
    const bool has_best = choice.best && assessment().posterior.trusted() && options.rows.size() > 1;
    sentence().say(status_in_words(assessment()));
    table->show_table(options, [&](std::size_t row, std::size_t column) {
      const std::vector<Limit>& broken = choice.options[row].broken;
      const std::optional<Performance> of = from_name<Performance>(options.columns[column].name);
      if (of ? std::ranges::count(broken, *of, &Limit::of) > 0 : !broken.empty() && column > 0)
        return Highlight{Tone::bad, 0.35};
      return has_best && choice.best == row ? Highlight{Tone::good, 0.3, true} : Highlight{};
    });
    conclusion->say(conclusion_in_words(results(), assessment()),
                    choice.best && assessment().posterior.trusted() ? Tone::plain : Tone::bad);
    plot->show_figure(trade_off_figure(results(), assessment()));
  });
}

void DecidePage::add_table_tab(const QString& title, std::string_view help,
                               const std::function<ResultTable()>& refresh, std::function<bool()> condition) {
  auto* view = new ResultView(title + " table", help);
  tabs_->add(
      title, view, [=] { view->show_table(refresh()); }, std::move(condition));
}

void DecidePage::add_detail_tabs() {
  const auto has_choice = [this] { return assessment().scenarios.size() > 1; };
  add_table_tab(
      "By model", "The same objectives and options, judged by each model alone.",
      [this] {
        const std::string dissent = dissent_in_words(results(), assessment());
        warn_about(results().fits);
        sentence().say(dissent.empty() ? "No probable model leads to another choice." : dissent);
        return choice_by_model(results(), document().focus().population);
      },
      [=, this] { return has_choice() && results().fits.size() > 1; });
  add_table_tab(
      "Worth knowing",
      "Each parameter is taken to be learnt only as low, middling or high. A loss in the goal means that the "
      "knowledge would mostly call for more caution.",
      [this] {
        const std::vector<InformationValue> values = information_values(results(), whole());
        sentence().say(values.empty() ? "Nothing that is uncertain here bears on the choice."
                                      : information_in_words(results(), whole(), values));
        return readable_information(results(), whole(), values);
      },
      has_choice);
  add_table_tab(
      "Rates that matter", "Under the first option, with one rate changed at a time in every future.",
      [this] {
        sentence().say(trimmed(sensitivities_in_words(whole()) + " " +
                               life_cycle_in_words(*whole().posterior.members().front().fit)));
        return readable_sensitivities(whole());
      },
      [this] { return !whole().sensitivities.empty(); });
  add_table_tab(
      "Kobe matrix", "Among the futures that have a maximum sustainable yield.",
      [this] {
        sentence().say(
            "The chance, under each option, that the population is neither overfished nor being overfished: "
            "the green quarter of the Kobe plot.");
        return kobe_matrix(assessment());
      },
      [this] {
        return assessment().productivity.reference.share >= 0.5 &&
               std::ranges::any_of(assessment().scenarios, [](const ScenarioResults& own) {
                 return own.projection.scenario.takes_anything();
               });
      });
  add_table_tab(
      "By population", "Under the scenario that is chosen above.",
      [this] {
        sentence().say(
            "What is best for the total need not be best for each. Choose a population above to judge the "
            "options for it alone.");
        return projection_by_population(whole(), scenario_of(assessment()), std::nullopt);
      },
      [this] { return !whole().populations.empty(); });
  add_table_tab("Good and bad luck", "Sizes are medians; the risk is that of quasi-extinction.", [this] {
    sentence().say(nature_in_words);
    return nature_matrix(assessment());
  });
  add_table_tab("Basis", "The models, checks, assumptions and thresholds behind these results.", [this] {
    sentence().say("What the advice rests on. A caution is a reason to doubt it.");
    ResultTable table{"basis", {{"topic", "Topic"}, {"kind", "Kind"}, {"text", "What it rests on"}}};
    for (const BasisNote& note : basis_for(assessment()))
      table.rows.push_back(
          {std::string(entry_of(note.topic).label), note.is_caution ? "Caution" : "Note", note.text});
    return table;
  });
}

void DecidePage::reveal(const Problem& problem) {
  const bool is_of_costs = problem.place.starts_with("decision");
  tabs_->setCurrentIndex(is_of_costs ? tabs_->indexOf(cost_matrix_) : 0);
  refresh_now();
  is_of_costs ? cost_matrix_->reveal(problem) : Page::reveal(problem);
}

void DecidePage::refresh() {
  const bool shows_costs = tabs_->currentWidget() == cost_matrix_;
  objectives_->setVisible(!shows_costs && document().project().projection);
  cost_matrix_->form()->setVisible(shows_costs);
  (shows_costs ? cost_matrix_->form() : objectives_)->refresh();
  if (lacks_dynamics()) return;
  if (assessment().scenarios.empty()) {
    const bool asked = document().project().projection.has_value();
    show_empty(asked ? "The options appear here once their settings are sound."
                     : "The project has no options to compare yet.",
               asked ? "" : "Add a decision",
               [this] { document().edit("Add a projection and a decision", add_default_projection); });
    return;
  }
  show_content();
  warn_about(assessment());
  show_basis(assessment());
  tabs_->refresh();
}

}  // namespace rookery::ui
