#include "pages/advise_page.hpp"

#include "base/text.hpp"
#include "output/readable.hpp"
#include "output/tables.hpp"
#include "output/words.hpp"
#include "plots/management_figures.hpp"
#include "plots/plot_view.hpp"
#include "widgets/result_view.hpp"

namespace rookery::ui {

AdvisePage::AdvisePage(Document& document, Fitter& fitter)
    : Page("Advise", document, fitter),
      tabs_(new Tabs("Advice views", [this] { refresh_soon(); })),
      form_(new Form) {
  add_population_chooser();
  add_scenario_chooser();
  add_assessment_chooser();
  add_limit_tabs();
  add_risk_tabs();
  const auto setting = [&document](auto AdviceSettings::*member) {
    return bound(
        document, "Change the advice", [member](auto& project) -> auto& { return project.advice.*member; });
  };
  form_->add_heading("Largest safe harvest");
  form_->add_number({"Risk limit (%)", "advice.risk_limit",
                     "The chance of quasi-extinction that a harvest may run. The threshold and the years are "
                     "on the Project page."},
                    setting(&AdviceSettings::risk_limit), 100);
  form_->add_heading("Potential biological removal");
  form_->add_number({"Recovery factor", "advice.recovery_factor",
                     "From 0.1 for an endangered stock to 1 for a healthy one."},
                    setting(&AdviceSettings::recovery_factor));
  form_->add_number({"Rmax", "advice.r_max",
                     "The greatest rate of increase, if you would set it yourself: 0.04 is usual for whales, "
                     "0.12 for seals.",
                     "From the fit"},
                    setting(&AdviceSettings::r_max));
  form_->add_heading("Red List");
  form_->add_number(
      {"Generation (years)", "advice.generation_time",
       "The mean age of parents. The criteria look over three generations or ten years, whichever is longer.",
       "Not set"},
      setting(&AdviceSettings::generation_time));
  set_content(tabs_, form_, 230);
}

bool AdvisePage::lacks_projection() {
  tabs_->currentWidget()->setVisible(!assessment().scenarios.empty());
  if (assessment().scenarios.empty())
    sentence().say("This needs a projection. Add one on the Project page.", Tone::caution);
  return assessment().scenarios.empty();
}

void AdvisePage::add_limit_tabs() {
  auto* kobe = new PlotView("Kobe plot");
  auto* points = new ResultView("Reference points",
                                "In the Kobe plot, green is above the most productive size and below the "
                                "harvest rate that holds it there.");
  points->fit_height(7);
  tabs_->add(
      "Reference points", column_of({{kobe, 1}, {points, 0}}),
      [=, this] {
        sentence().say(reference_points_in_words(assessment()));
        kobe->show_figure(kobe_figure(assessment()));
        points->show_table(readable_reference_points(results(), assessment()));
      },
      [this] { return assessment().productivity.reference.share > 0; });
  auto* limits = new ResultView("Harvest limits",
                                "The take and rate keep the risk within its limit over the projection, and "
                                "no further. They are empty where no harvest does.");
  tabs_->add("Harvest limits", limits, [=, this] {
    Cells lines{safe_harvest_in_words(results(), assessment()), removal_in_words(results(), assessment()),
                assessment().productivity.reference.share > 0 ? "" : reference_points_in_words(assessment())};
    std::erase(lines, "");
    sentence().say(join(lines, "\n"));
    if (!assessment().posterior.is_sum()) warn_about(results().fits);
    limits->show_table(readable_harvest_limits(results(), assessment()));
  });
}

void AdvisePage::add_risk_tabs() {
  auto* trade_off = new PlotView("Yield and risk plot");
  auto* risks = new ResultView("Yield and risk",
                               "Every scenario meets the same posterior draws and the same luck. Years are "
                               "empty where the risk never gets that high.");
  risks->fit_height(6);
  tabs_->add("Yield and risk", column_of({{trade_off, 1}, {risks, 0}}), [=, this] {
    if (lacks_projection()) return;
    sentence().say(safe_harvest_in_words(results(), assessment()));
    trade_off->show_figure(yield_and_risk_figure(results(), assessment()));
    risks->show_table(rows_of(risk_table(results()), assessment())
                          .with_columns({"scenario", "expected_yield", "p_quasi_extinct",
                                         "years_to_5_percent", "median_years", "expected_minimum"}));
  });
  auto* nature =
      new ResultView("States of nature", "Sizes are medians; the risk is that of quasi-extinction.");
  tabs_->add("States of nature", nature, [=, this] {
    if (lacks_projection()) return;
    sentence().say(nature_in_words);
    nature->show_table(nature_matrix(assessment()));
  });
  auto* list = new ResultView("Red List",
                              "A2 applies unless the causes of decline are understood, have ceased and are "
                              "reversible (A1). An aid to an assessment, not one itself.");
  tabs_->add("Red List", list, [=, this] {
    if (lacks_projection()) return;
    const std::optional<RedList>& status = assessment().scenarios[scenario_of(assessment())].red_list;
    sentence().say(red_list_in_words(results(), assessment(), scenario_of(assessment())));
    list->show_table(status ? readable_red_list(*status) : ResultTable{});
  });
}

void AdvisePage::refresh() {
  form_->refresh();
  if (lacks_dynamics()) return;
  show_content();
  warn_about(assessment());
  tabs_->refresh();
}

}  // namespace rookery::ui
