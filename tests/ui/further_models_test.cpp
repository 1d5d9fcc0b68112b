#include "plots/plot_view.hpp"
#include "support/testing.hpp"
#include "ui/driver.hpp"

namespace rookery::testing {
namespace {

void open_at_models(Driver& driver, Project project) {
  project.sampler.target_ess = 200;
  project.checks.hindcast_years = 0;
  driver.document().open({std::move(project)}, {});
  driver.go_to(ui::Step::models);
}

const AbundanceSpec& first_spec(Driver& driver) {
  return std::get<AbundanceSpec>(driver.document().project().models[0].options);
}

}  // namespace

TEST_CASE("a formula is checked as it is typed, and has a curve, parameters and profiles", "[ui][further]") {
  Driver driver;
  open_at_models(driver,
                 project_of(sample_csv, R"("growth": "ricker", "observation": {"error": "lognormal"})"));
  driver.choose("Growth law", "Your own formula");
  driver.type("Next N =", "N * exp(r * (1 - D / K)");
  CHECK_THAT(driver.text_of("sentence").toStdString(), says("character 24"));
  driver.type("Next N =", "N * exp(r * (1 - D / K)) + influx");
  CHECK(contains(names_in(driver.document().validation().models[0].parameters), "influx"));
  CHECK(driver.find<ui::PlotView>("Typed growth curve").plot().panels.front().layers.back().x.size() == 60);
  driver.click("Fit this model");
  driver.wait_for_results();
  driver.go_to(ui::Step::check);
  driver.show_tab("Profiles");
  Driver::wait_until([&] { return driver.find<ui::PlotView>("Profiles plot").plot().panels.size() == 5; });
}

TEST_CASE("a catch-only fit is made by clicking, and every page shows it", "[ui][further]") {
  Driver driver;
  Project project = project_of(
      sample_csv,
      R"("growth": "fox", "observation": {"error": "lognormal"}, "process": {"error": "lognormal"})");
  project.projection.emplace();
  open_at_models(driver, project);
  driver.type("Harvest CV (%)", "10");
  driver.type("Depletion in", "2010");
  driver.type("Year 1: to", "0.9");
  driver.click("Use the counts");
  CHECK(first_spec(driver).depletion_priors == std::vector<DepletionPrior>{{2010, 0.2, 0.9}});
  CHECK(first_spec(driver).harvest_cv == 0.1);
  driver.press(QKeySequence("F5"));
  driver.wait_for_results();
  CHECK_FALSE(driver.document().models()[0].fit->model->fits_main_counts());
  driver.tour([](const QString& /*name*/) {});
}

TEST_CASE("dispersal and the grouping of series are chosen by clicking", "[ui][further]") {
  Driver driver;
  open_at_models(driver, project_of(three_sites_csv,
                                    R"("growth": "exponential", "observation": {"error": "lognormal"})"));
  driver.choose("Dispersal", "Within each coast");
  CHECK(contains(names_in(driver.document().validation().models[0].parameters), "emigration"));
  driver.choose("Dispersal", "None");
  driver.choose("Populations", "One for each coast");
  driver.press(QKeySequence("F5"));
  driver.wait_for_results();
  CHECK(driver.document().models()[0].fit->model->populations().size() == 2);
  driver.tour([](const QString& /*name*/) {});
}

TEST_CASE("a template shows which class each table speaks of, and its model gives the advice",
          "[ui][further]") {
  const ScratchFolder scratch;
  Driver driver;
  Project project = project_of(
      "year,count,fledglings,broods\n2001,30,150,25\n2002,34,170,30\n2003,31,160,26\n2004,36,180,31\n",
      R"("growth": "exponential", "observation": {"error": "lognormal"})");
  project.models.push_back({"twin", project.models[0].options});
  open_at_models(driver, project);
  driver.click("From a template…");
  driver.click("Add a table…");
  driver.pick_file(scratch.write(
      "rings.csv",
      "age,release,released,r2,r3,r4\njuvenile,1,300,25,3,0\njuvenile,2,300,0,26,2\nadult,1,100,30,4,1\n"));
  CHECK_THAT(driver.text_of("How the tables are read").toStdString(),
             says("\"juvenile\" is the young of the year") && says("occasion 1 is taken to be 2001"));
  driver.click("Add this model");
  driver.press(QKeySequence("F5"));
  driver.wait_for_results();
  const Assessment& leading = *driver.document().results().leading();
  CHECK(leading.name() == "songbird");
  CHECK(summary_of(leading.posterior.only_fit(), "survival[young]").band.q50 == near(0.12, 0.04));
}

TEST_CASE("the obvious clicks give the hoopoe's young their published survival", "[shared]") {
  const Path data = shared_folder().value() / "data";
  Driver driver;
  open_at_models(driver, project_of(contents_of(data / "ipm_hoopoe_counts.csv"),
                                    R"("growth": "exponential", "observation": {"error": "lognormal"})"));
  driver.click("From a template…");
  driver.click("Add a table…");
  driver.pick_file(data / "ipm_hoopoe_marray.csv");
  driver.click("Add this model");
  driver.press(QKeySequence("F5"));
  driver.wait_for_results();
  const Assessment& leading = *driver.document().results().leading();
  CHECK(leading.name() == "songbird");
  CHECK(leading.posterior.trusted());
  CHECK(summary_of(leading.posterior.only_fit(), "survival[young]").band.q50 == near(0.12, 0.015));
}

TEST_CASE("the ungulate's template fits counts at several sites, and every page shows it", "[ui][further]") {
  Driver driver;
  Project project =
      project_of(three_sites_csv, R"("growth": "exponential", "observation": {"error": "lognormal"})");
  project.projection = {.years = 3};
  open_at_models(driver, project);
  driver.click("From a template…");
  driver.choose("Animal", "A hunted deer or other ungulate");
  driver.click("Add this model");
  driver.click("Edit the matrix…");
  driver.click("Done");
  driver.click("Fit this model");
  driver.wait_for_results();
  CHECK(driver.document().models()[1].fit->column_of("lambda[North]").has_value());
  driver.tour([](const QString& /*name*/) {});
}

}  // namespace rookery::testing
