#include "pages/status_page.hpp"

#include "base/text.hpp"
#include "output/headline.hpp"
#include "output/readable.hpp"
#include "output/tables.hpp"
#include "output/words.hpp"
#include "pages/trend_fields.hpp"
#include "plots/management_figures.hpp"
#include "plots/plot_view.hpp"
#include "widgets/result_view.hpp"

namespace rookery::ui {

StatusPage::StatusPage(Document& document, Fitter& fitter)
    : Page("Status", document, fitter),
      tabs_(new Tabs("Status views", [this] { refresh_soon(); })),
      form_(new Form) {
  add_population_chooser();
  add_scenario_chooser();
  add_assessment_chooser();
  add_tabs();
  add_settings();
  set_content(tabs_, form_, 250);
}

void StatusPage::add_settings() {
  const auto setting = [this](auto AdviceSettings::*member) {
    return bound(
        document(), "Change the advice", [member](auto& project) -> auto& { return project.advice.*member; });
  };
  add_trend_window_fields(*form_, document());
  form_->add_heading("Sustainable harvest");
  form_->add_number({"Risk limit (%)", "advice.risk_limit",
                     "The chance of quasi-extinction, and of depletion, that a harvest may run. The "
                     "threshold is on the Project page."},
                    setting(&AdviceSettings::risk_limit), 100);
  form_->add_number({"Depleted below (%)", "advice.least_share",
                     "Of the size that the population would have had without any harvest."},
                    setting(&AdviceSettings::least_share), 100);
  form_->add_heading("Potential biological removal");
  form_->add_number({"Recovery factor", "advice.recovery_factor",
                     "From 0.1 for an endangered stock to 1 for a healthy one."},
                    setting(&AdviceSettings::recovery_factor));
  form_->add_number({"Rmax", "advice.r_max",
                     "The greatest rate of increase in a year. A fitted one is used only if the data set it.",
                     "From the fit"},
                    setting(&AdviceSettings::r_max));
  const auto wade = [this](const QString& animals, double r_max) {
    return make_button(
        animals, fmt::format("Wade's (1998) default Rmax, {}.", r_max),
        [this, r_max] {
          document().edit("Change the advice", [&](Project& project) { project.advice.r_max = r_max; });
        },
        Look::quiet);
  };
  form_->add_wide(
      row_of({wade("Whales: 0.04", cetacean_r_max), wade("Seals: 0.12", pinniped_r_max), nullptr}));
  form_->add_heading("Red List");
  form_->add_number(
      {"Generation (years)", "advice.generation_time",
       "The mean age of parents. The criteria look over three generations or ten years, whichever is longer.",
       "Not set"},
      setting(&AdviceSettings::generation_time));
}

void StatusPage::add_tabs() {
  auto* sizes = new PlotView("Size plot");
  auto* trends = new ResultView("Trends",
                                "A change of −0.3 is a fall of 30%. The class is TRIM's, from the 95% "
                                "interval of the yearly multiplier.");
  trends->fit_height(5);
  tabs_->add(
      "Trends", column_of({{sizes, 1}, {trends, 0}}),
      [=, this] {
        sentence().say(status_in_words(assessment()));
        sizes->show_figure(past_figure(assessment()));
        trends->show_table(readable_trends(results(), assessment()));
      },
      [this] { return !assessment().past.trends.empty(); });
  auto* kobe = new PlotView("Kobe plot");
  auto* points = new ResultView("Reference points",
                                "Yields and rates are for a year. In the Kobe plot, green is above the most "
                                "productive size and below the harvest rate that holds it there.");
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
                                "For a year. The short-term take and rate only stay above the threshold "
                                "until the projection ends, and are empty where no harvest does.");
  tabs_->add("Harvest limits", limits, [=, this] {
    Cells lines{sustainable_harvest_in_words(results(), assessment()),
                short_term_limit_in_words(results(), assessment()), removal_in_words(results(), assessment()),
                assessment().productivity.reference.share > 0 ? "" : reference_points_in_words(assessment())};
    std::erase(lines, "");
    sentence().say(join(lines, "\n"));
    if (!assessment().posterior.is_sum()) warn_about(results().fits);
    limits->show_table(readable_harvest_limits(results(), assessment()));
  });
  auto* list = new ResultView("Red List",
                              "A2 applies unless the causes of decline are understood, have ceased and are "
                              "reversible (A1). An aid to an assessment, not one itself.");
  tabs_->add("Red List", list, [=, this] {
    if (assessment().scenarios.empty()) {
      list->show_table({});
      return sentence().say("This needs a projection. Add one on the Project page.", Tone::caution);
    }
    const std::optional<RedList>& status = assessment().scenarios[scenario_of(assessment())].red_list;
    sentence().say(red_list_in_words(results(), assessment(), scenario_of(assessment())));
    list->show_table(status ? readable_red_list(*status) : ResultTable{});
  });
}

void StatusPage::refresh() {
  form_->refresh();
  if (lacks_dynamics()) return;
  show_content();
  warn_about(assessment());
  show_basis(assessment());
  tabs_->refresh();
}

}  // namespace rookery::ui
