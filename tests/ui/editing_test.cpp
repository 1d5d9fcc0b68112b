#include <QApplication>
#include <QClipboard>
#include <QTableView>

#include "document/qt_text.hpp"
#include "support/testing.hpp"
#include "ui/driver.hpp"

namespace rookery::testing {

TEST_CASE("text that is refused leaves the value from before the typing", "[ui]") {
  Driver driver;
  driver.open_example("A recovering seal colony");
  driver.go_to(ui::Step::project);
  driver.type("Take each step", "1,500");
  driver.press(QKeySequence("Tab"));
  CHECK(driver.document().project().projection->scenarios[0].harvest == 0);
  CHECK(driver.find<QLineEdit>("Take each step").text() == "1,500");
}

TEST_CASE("a table of several populations is imported whole", "[ui]") {
  Driver driver;
  QApplication::clipboard()->setText(ui::qt(three_sites_csv));
  driver.click("Paste a table");
  driver.click("Use this table");
  CHECK(driver.document().validation().data.levels(Role::population).size() == 3);
}

TEST_CASE("a paste starts at the top of the selection, wherever the drag ended", "[ui]") {
  Driver driver;
  driver.document().open({project_of(counts_csv({10, 12, 15, 14}),
                                     R"("growth": "ricker", "observation": {"error": "lognormal"})")},
                         {});
  driver.go_to(ui::Step::data);
  auto& grid = driver.find<QTableView>("Data table");
  grid.setCurrentIndex(grid.model()->index(2, 2));
  grid.selectionModel()->select({grid.model()->index(1, 2), grid.model()->index(2, 2)},
                                QItemSelectionModel::ClearAndSelect);
  QApplication::clipboard()->setText("21\n22\n");
  QTest::keySequence(&grid, QKeySequence::Paste);
  CHECK(*driver.document().project().data.table.columns[1].cells == Cells{"10", "21", "22", "14"});
}

TEST_CASE("a model keeps its fit while its new name passes through another's", "[ui]") {
  Project project = project_of(sample_csv, R"("growth": "logistic", "observation": {"error": "lognormal"})");
  project.models.push_back(
      project_of(sample_csv, R"("growth": "ricker", "observation": {"error": "lognormal"})").models[0]);
  project.models[1].name = "other";
  const std::vector fits{fit_of(project, 0), fit_of(project, 1)};
  Driver driver;
  driver.document().open({project, fits}, {});
  driver.document().set_focus({1});
  driver.go_to(ui::Step::models);
  driver.type("Name", "more");
  for (std::size_t m = 0; m < fits.size(); ++m) CHECK(driver.document().models()[m].fit == fits[m].fit);
  driver.wait_for_results();
  CHECK(driver.document().account().has_value());
}

TEST_CASE("an export says which models it leaves out, and waits for a fit that is out of date", "[ui]") {
  Driver driver;
  driver.open_example("A recovering seal colony");
  driver.go_to(ui::Step::fit);
  driver.click("Fit this model");
  driver.wait_for_results();
  CHECK_THAT(driver.document().account().value().problems.back().text(),
             says("leave out what is not fitted"));
  driver.type("Seed", "2");
  CHECK_FALSE(driver.document().account().has_value());
}

}  // namespace rookery::testing
