#include <QTabBar>
#include <QTableWidget>

#include "document/class_edits.hpp"
#include "document/edits.hpp"
#include "support/testing.hpp"
#include "ui/driver.hpp"
#include "widgets/result_view.hpp"

namespace rookery::testing {
namespace {

void turn_to_part(Driver& driver, int part) {
  driver.find<QTabBar>("Parts of the model").setCurrentIndex(part);
}

void tick_class(Driver& driver, const QString& field, const QString& name) {
  driver.find<QListWidget>(field).findItems(name, Qt::MatchExactly).at(0)->setCheckState(Qt::Checked);
}

}  // namespace

TEST_CASE("a stage model with a table of marks is built by clicking, and reaches every page", "[ui]") {
  const ScratchFolder folder;
  Driver driver;
  Project project = project_of(counts_csv({210, 235, 262, 270, 301, 322, 318, 350, 361, 355}),
                               R"("growth": "ricker", "observation": {"error": "lognormal"})");
  project.sampler.target_ess = 100;
  project.checks.hindcast_years = 1;
  driver.document().open({project}, {});
  driver.go_to(ui::Step::models);
  driver.choose("Kind", "Stages");
  driver.choose("Stages", "4");
  driver.click("Edit the matrix…");
  auto& rates = driver.find<QTableWidget>("Rates");
  rates.item(0, 2)->setText("0.5");
  rates.item(2, 2)->setText("subadult");
  rates.item(1, 0)->setText("yearling");
  rates.item(2, 3)->setText("");
  rates.item(2, 1)->setCheckState(Qt::Checked);
  rates.item(2, 4)->setText("many");
  CHECK(driver.text_of("Matrix problem").contains("neither a number"));
  auto& matrix = driver.find<QTableWidget>("Projection matrix");
  CHECK(matrix.item(1, 0)->text() == "0.5");
  CHECK(matrix.item(2, 2)->text() == "s3(1−a3)");
  driver.click("Done");

  turn_to_part(driver, 1);
  const auto add_to = [&](const QString& list) {
    QTest::mouseClick(driver.find<QListWidget>(list).parentWidget()->findChild<QPushButton*>(),
                      Qt::LeftButton);
  };
  add_to("influences");
  driver.choose("Cause", "Density, Beverton-Holt");
  driver.choose("Acts on", "Fecundity");
  turn_to_part(driver, 2);
  driver.choose("Counting error", "Lognormal");
  add_to("sources");
  driver.click("In another file…");
  driver.pick_file(
      folder.write("rings.csv", "age,release,released,r2,r3,never\nold,1,40,18,6,16\nold,2,50,0,24,26\n"));
  driver.type("Occasion 1 is", "2003");
  tick_class(driver, "Stands for", "adult");
  turn_to_part(driver, 3);
  tick_class(driver, "Harvest from", "adult");
  const Project expected =
      project_of(sample_csv,
                 R"("stages": [{"name": "juvenile"}, {"name": "yearling"}, {"name": "stage 3", "adult": true},
    {"name": "adult", "adult": true}], "observation": {"error": "lognormal"}, "harvested": ["adult"],
    "influences": [{"on": "fecundity", "kind": "beverton_holt"}],
    "sources": [{"name": "rings", "kind": "m_array", "table": "rings", "first_time": 2003, "labels": {"old": ["adult"]}}],
    "parameters": {"survival[juvenile]": {"fixed": 0.5}, "survival[stage 3]": {"same_as": "survival[yearling]"}, "advance[stage 3]": {}})",
                 "stage");
  REQUIRE(driver.document().project().models == expected.models);

  driver.click("Fit this model");
  driver.wait_for_results();
  driver.go_to(ui::Step::fit);
  driver.show_tab("Sources");
  const ResultTable& sources = driver.find<ui::ResultView>("Sources").table();
  REQUIRE(sources.rows.size() == 2);
  CHECK(sources.number(0, "share") + sources.number(1, "share") == about(1, 1e-9));
  QStringList visited;
  driver.tour([&](const QString& name) { visited << name; });
  CHECK(visited.join(" ").contains("life", Qt::CaseInsensitive));
}

TEST_CASE("renaming a stage, a source or a column leaves the same model", "[ui]") {
  Project project = project_of(
      "year,count,rain,a,b\n2001,50,1,9,20\n2002,55,0,12,21\n2003,61,-1,10,25\n",
      R"("stages": [{"name": "a"}, {"name": "b", "adult": true}], "observation": {"error": "lognormal"}, "counted": ["a", "b"],
    "influences": [{"on": "survival", "kind": "covariate", "column": "rain", "classes": ["a"]}],
    "sources": [{"name": "s", "kind": "composition"}, {"name": "a", "kind": "counts", "columns": {"count": "b"}}],
    "parameters": {"beta[survival of a: rain]": {"fixed": 0.3}, "q[a]": {"fixed": 0.4}, "survival[a]": {"fixed": 0.6}})",
      "stage");
  const auto height = [&] {
    const auto model = model_of(project);
    return model->evaluator()->density(model->starting_points().row(0)).total;
  };
  const double before = height();
  ui::rename_stage(project, 0, 0, "chick");
  ui::rename_source(project.models[0], 1, "index");
  ui::rename_column(project, 2, "wet");
  ui::rename_column(project, 4, "grown");
  CHECK(names_in(project.models[0].parameters) ==
        Cells{"beta[survival of chick: wet]", "q[index]", "survival[chick]"});
  CHECK(height() == about(before, 1e-12));
}

}  // namespace rookery::testing
