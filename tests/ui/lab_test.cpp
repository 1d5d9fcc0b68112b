#include <QTableWidget>

#include "plots/plot_view.hpp"
#include "support/testing.hpp"
#include "ui/driver.hpp"
#include "widgets/result_view.hpp"

namespace rookery::testing {
namespace {

void open_lab(Driver& driver) {
  Project project = project_of(counts_csv({100, 112, 88, 104, 85, 92}),
                               R"("growth": "exponential", "observation": {"error": "lognormal"})");
  project.checks.hindcast_years = 0;
  driver.document().open({project}, {});
  driver.go_to(ui::Step::lab);
}

void run_the_study(Driver& driver, const Path& folder) {
  std::filesystem::create_directory(folder);
  driver.click("Run…");
  driver.pick_file(folder);
  Driver::wait_until([&] { return driver.text_of("Study state").contains(ui::qt_path(folder)); });
}

}  // namespace

TEST_CASE("a teacher makes data, and a class reveals their truth over its fit", "[ui]") {
  const ScratchFolder scratch;
  {
    Driver teacher;
    open_lab(teacher);
    teacher.find<QTableWidget>("True values").item(0, 1)->setText("0,07");
    teacher.type("Time steps", "15");
    teacher.click("Make data");
    CHECK(teacher.find<ui::ResultView>("The truth").table().where("parameter", "r").number(0, "truth") ==
          0.07);
    teacher.click("Save for a class…");
    teacher.pick_file(scratch.path());
    CHECK_FALSE(teacher.document().is_modified());
  }
  Driver student;
  student.window().open(scratch / "exercise.rookery");
  REQUIRE(student.document().validation().data.size() == 15);
  student.press(QKeySequence("F5"));
  student.wait_for_results();
  student.go_to(ui::Step::lab);
  student.show_tab("Reveal the truth");
  student.click("Open the truth…");
  student.pick_file(scratch / "truth.json");
  CHECK(student.text_of("sentence").contains("of 3 true values"));
  for (const ui::Figure& panel : student.find<ui::PlotView>("The truth over the fit").plot().panels)
    CHECK(panel.layers.back().name == "Truth");
}

TEST_CASE("studies run from the window: the preset, and one of crossed values", "[ui]") {
  const ScratchFolder scratch;
  Driver driver;
  open_lab(driver);
  driver.show_tab("Studies");
  driver.type("Data sets for each cell", "4");
  run_the_study(driver, scratch / "years");
  CHECK(driver.text_of("Study state").contains("of surveys would show it"));
  CHECK_FALSE(driver.find<ui::PlotView>("Power plot").plot().panels.empty());

  driver.choose("Study", "Data from this model, fitted by all the project's models");
  driver.find<QTableWidget>("True values").item(0, 1)->setText("-0.3; 0.3");
  driver.choose("Detect that", "r");
  run_the_study(driver, scratch / "own");
  const ResultTable table = driver.find<ui::ResultView>("Study results").table();
  CHECK(table.where("setting", "r = -0.3").where("kind", "power").number(0, "rate") > 0.5);
  CHECK(table.where("setting", "r = 0.3").where("kind", "false detection").number(0, "rate") == 0);
  CHECK(to_csv(table) == contents_of(scratch / "own/detections.csv"));
}

}  // namespace rookery::testing
