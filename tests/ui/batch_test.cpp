#include <QDialog>
#include <QTableWidget>

#include "support/testing.hpp"
#include "ui/driver.hpp"
#include "widgets/result_view.hpp"

namespace rookery::testing {

TEST_CASE("a batch runs from the window, sorts its series, and opens one as a project", "[ui]") {
  const ScratchFolder scratch;
  Driver driver;
  Project project =
      project_of(three_sites_csv, R"("growth": "exponential", "observation": {"error": "lognormal"})");
  project.sampler.target_ess = 200;
  driver.document().open({project}, {});
  driver.press(QKeySequence("Ctrl+B"));
  driver.click("Start…");
  driver.pick_file(scratch.path());
  Driver::wait_until([&] { return driver.text_of("Batch state").contains("The tables are in"); });
  CHECK(driver.text_of("Batch state").startsWith("3 of 3 series: 3 fits converged"));
  CHECK_THAT(contents_of(scratch / "batch.csv"), Catch::Matchers::ContainsSubstring("South,m,ok"));

  driver.show_tab("Multi-species index");
  CHECK_THAT(driver.text_of("Index in words").toStdString(), says("the trend of the multi-species index"));
  driver.choose("Sum up by", "coast");
  Driver::wait_until([&] { return driver.find<ui::ResultView>("Groups").table().rows.size() == 3; });
  CHECK(driver.find<ui::ResultView>("Groups").table().number(0, "series_used") == 3);
  CHECK(std::ranges::count(contents_of(scratch / "groups.csv"), '\n') == 4);
  driver.show_tab("Each series");

  auto& table = driver.find<QTableWidget>("Series");
  int rate = 0;
  while (table.horizontalHeaderItem(rate)->text() != "r") ++rate;
  table.sortByColumn(rate, Qt::DescendingOrder);
  CHECK(table.item(0, rate)->text().toDouble() > table.item(2, rate)->text().toDouble());
  driver.choose("Histogram of", "r");
  const std::string first = table.item(0, 0)->text().toStdString();
  QTest::mouseClick(table.viewport(), Qt::LeftButton, {}, table.visualItemRect(table.item(0, 0)).center());
  CHECK(distinct(*driver.document().project().data.table.columns.front().cells) == Cells{first});
  CHECK(driver.document().validation().can_fit(0));
}

}  // namespace rookery::testing
