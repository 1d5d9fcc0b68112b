#include <QComboBox>
#include <QTableWidget>
#include <QTest>
#include <QTreeWidget>

#include "plots/plot_view.hpp"
#include "report/report.hpp"
#include "support/testing.hpp"
#include "ui/driver.hpp"
#include "widgets/result_view.hpp"

namespace rookery::testing {
namespace {

void open_quickly(Driver& driver, Project project) {
  project.sampler.target_ess = 100;
  project.checks.hindcast_years = 1;
  driver.document().open({std::move(project)}, {});
  driver.go_to(ui::Step::models);
}

void select_parameter(Driver& driver, const QString& title) {
  auto& list = driver.find<QTableWidget>("Parameters");
  list.setCurrentItem(list.findItems(title, Qt::MatchContains).value(0));
  QTest::qWait(5);
}

void tick(QTreeWidget& tree, const QString& heading, const QStringList& options) {
  const QTreeWidgetItem* parent = tree.findItems(heading, Qt::MatchExactly).at(0);
  for (int i = 0; i < parent->childCount(); ++i) {
    if (options.contains(parent->child(i)->text(0))) parent->child(i)->setCheckState(0, Qt::Checked);
  }
}

}  // namespace

TEST_CASE("a hierarchy with competition and catastrophes is built by clicking, and reaches every page",
          "[ui]") {
  Driver driver;
  open_quickly(driver,
               project_of(three_sites_csv, R"("growth": "ricker", "observation": {"error": "lognormal"})"));
  driver.click("A growth law for each population");
  driver.choose("For", "South");
  driver.choose("Growth law", "Gompertz");
  driver.choose("Process error", "Gamma");
  driver.click("Catastrophes");
  driver.choose("Competition", "Between neighbours");
  driver.find<QTableWidget>("Competition grid").item(1, 0)->setCheckState(Qt::Checked);
  driver.click("Apply");
  select_parameter(driver, "(r)");
  driver.choose("Values", "One for each population");
  driver.click("A random effect");
  driver.choose("Prior for", "South");
  driver.choose("It is", "Fixed");
  driver.type("Value", "0.3");
  select_parameter(driver, "r.sdlog");
  driver.type("Standard deviation", "0.4");
  select_parameter(driver, "(p_cat)");
  driver.choose("Values", "One for each coast");
  const Project expected =
      project_of(three_sites_csv, R"("growth": {"North": "ricker", "Middle": "ricker", "South": "gompertz"},
    "observation": {"error": "lognormal"}, "process": {"error": "gamma", "catastrophes": true},
    "competition": {"neighbours": [["North", "Middle"]]}, "parameters": {"r": {"by": "population", "prior": "lognormal",
    "meanlog": {"prior": "normal", "mean": -1.386, "sd": 1.2}, "sdlog": {"prior": "half_normal", "sd": 0.4},
    "levels": {"South": {"fixed": 0.3}}}, "p_cat": {"by": "coast"}})");
  REQUIRE(driver.document().project().models == expected.models);

  driver.click("Fit this model");
  driver.wait_for_results();
  driver.go_to(ui::Step::decide);
  driver.click("Add a decision");
  driver.wait_for_results();
  QStringList pages;
  driver.tour([&](const QString& page) { pages << page; });
  for (const char* page : {"Fit Levels", "Fit Catastrophes", "Project Populations", "Decide By population"})
    CHECK(pages.contains(page));
  CHECK_FALSE(pages.contains("Fit Trends"));
  driver.go_to(ui::Step::fit);
  CHECK(driver.find<ui::PlotView>("Fit plot").plot().panels.size() == 4);
  driver.choose("Population", "Middle");
  CHECK(driver.find<ui::PlotView>("Fit plot").plot().panels.front().title == "Middle");
  driver.tour([](const QString& /*page*/) {});
  driver.go_to(ui::Step::decide);
  CHECK_THAT(driver.text_of("sentence").toStdString(), says("In 2008 Middle was"));
}

TEST_CASE("crossed options are fitted in turn into one comparison", "[ui]") {
  Driver driver;
  Project project =
      project_of(three_sites_csv, R"("growth": "exponential", "observation": {"error": "lognormal"})");
  open_quickly(driver, project);
  driver.click("Cross options…");
  auto& tree = driver.find<QTreeWidget>("Options to cross");
  tick(tree, "Growth law of North", {"Exponential", "Decay to a level"});
  tick(tree, "Observation error (sigma_obs)", {"Shared", "By coast", "By population"});
  CHECK(driver.text_of("crossed models") == "2 × 3 = 6 models.");
  driver.click("Add and fit");
  driver.wait_for_results();
  driver.go_to(ui::Step::compare);
  const ResultTable& table = driver.find<ui::ResultView>("Evidence").table();
  REQUIRE(table.rows.size() == 7);
  CHECK(table.shown(6, 0) == "North decay, sigma_obs by coast");
  double total = 0;
  for (std::size_t row = 0; row < table.rows.size(); ++row) total += table.number(row, "probability");
  CHECK(total == near(1, 1e-9));
  driver.press(QKeySequence::Undo);
  CHECK(driver.document().project().models == project.models);
}

TEST_CASE("site trends are set up by clicking, and their totals follow the conditions without a refit",
          "[ui]") {
  Driver driver;
  driver.open_example("Counts at many haul-outs");
  Project project = driver.document().project();
  project.models = {{"sites", AbundanceSpec{.observation = ObservationSpec{"poisson"}}}};
  open_quickly(driver, project);
  driver.choose("Kind", "Trends at many sites");
  driver.find<QListWidget>("Covariates").item(0)->setCheckState(Qt::Checked);
  QTest::qWait(5);
  driver.choose("Shape", "Peaked");
  driver.type("Centre", "230");
  CHECK(driver.document().project().models[0].options ==
        FamilySpec(SiteTrendSpec{.covariates = {{"day", CovariateShape::peak, 230}},
                                 .year_effects = true,
                                 .damping = 0.8,
                                 .serial_correlation = true,
                                 .slope_by_size = true}));
  driver.click("Fit this model");
  driver.wait_for_results();
  driver.go_to(ui::Step::fit);
  driver.show_tab("Trends");
  CHECK_THAT(driver.text_of("sentence").toStdString(), says("Weighted by abundance") && says("decline"));
  driver.show_tab("Totals");
  const double at_peak = driver.find<ui::ResultView>("Totals").table().number(0, "q50");
  const auto fit = driver.document().models()[0].fit;
  driver.type("day", "255");
  driver.wait_for_results();
  // The simulated counts fall to exp(−1) of their peak 25 days after it.
  CHECK(driver.find<ui::ResultView>("Totals").table().number(0, "q50") / at_peak == near(exp(-1), 0.07));
  CHECK(driver.document().models()[0].fit == fit);
  const ui::Report report = ui::compose_report(driver.document().project(), driver.document().results(), {});
  for (const std::string heading : {"Trends", "Covariates", "Populations"}) {
    CHECK(std::ranges::any_of(report.blocks, [&](const ui::Block& block) {
      return std::holds_alternative<ui::TextBlock>(block) && std::get<ui::TextBlock>(block).text == heading;
    }));
  }
}

}  // namespace rookery::testing
