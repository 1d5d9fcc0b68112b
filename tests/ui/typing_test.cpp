#include <QApplication>
#include <QTableView>

#include "document/edits.hpp"
#include "inference/saved_work.hpp"
#include "support/testing.hpp"
#include "table/file_grid.hpp"
#include "ui/driver.hpp"

namespace rookery::testing {
namespace {

/// To whatever has the focus at each key. "\n" is Enter, "\t" Tab and "\x1b" Esc.
void type_keys(Driver& driver, std::string_view keys) {
  driver.window().activateWindow();
  Driver::wait_until([&] { return driver.window().isActiveWindow(); });
  for (const char key : keys) {
    QWidget* focus = QApplication::focusWidget();
    REQUIRE(focus != nullptr);
    if (key == '\n') {
      QTest::keyClick(focus, Qt::Key_Return);
    } else {
      QTest::keyClick(focus, key);
    }
    QCoreApplication::processEvents();
  }
}

void click_cell(QTableView& grid, int row, int column) {
  QTest::mouseClick(grid.viewport(), Qt::LeftButton, {},
                    grid.visualRect(grid.model()->index(row, column)).center());
}

Cells typed_column(Driver& driver, std::size_t column) {
  return *driver.document().project().data.table.columns.at(column).cells;
}

/// Empty if none is shown.
std::string refusal_shown(Driver& driver) {
  for (const QLabel* label : driver.front().findChildren<QLabel*>("refusal")) {
    if (label->isVisible()) return label->text().toStdString();
  }
  return "";
}

}  // namespace

TEST_CASE("years and counts typed into a blank sheet lead to a decision and a workbook", "[ui][typing]") {
  Driver driver;
  driver.click("Type in a blank sheet");
  type_keys(driver, "2001\t10\n2002\t12\n2003\t15\t2004\t14\n2005\t18\n2006\t21\n2007\t20\n2008\t26\n");
  REQUIRE(typed_column(driver, 0) == Cells{"2001", "2002", "2003", "2004", "2005", "2006", "2007", "2008"});
  REQUIRE(typed_column(driver, 1) == Cells{"10", "12", "15", "14", "18", "21", "20", "26"});
  driver.click("Fit and decide");
  driver.wait_for_results();
  CHECK(driver.window().step() == ui::Step::decide);
  CHECK_FALSE(has_error(driver.document().account().value().problems));

  const ScratchFolder scratch;
  driver.go_to(ui::Step::report);
  driver.click("Export as a workbook…");
  driver.pick_file(scratch / "all.xlsx");
  const std::string bytes = contents_of(scratch / "all.xlsx");
  ReadOptions options;
  Problems notes;
  CHECK(contains(read_grid(bytes, "all.xlsx", options, notes).sheets, "decision"));
}

TEST_CASE("Enter goes down a column, and the years of new rows follow the last", "[ui][typing]") {
  Driver driver;
  driver.press(QKeySequence::New);
  type_keys(driver, "1990\n1992\n");
  auto& grid = driver.find<QTableView>("Data table");
  click_cell(grid, 0, 2);
  type_keys(driver, "5\n6\n7\n8,5\n\n\n");
  CHECK(typed_column(driver, 0) == Cells{"1990", "1992", "1993", "1994"});
  CHECK(typed_column(driver, 1) == Cells{"5", "6", "7", "8.5"});
  driver.press(QKeySequence::Undo);
  CHECK(typed_column(driver, 1) == Cells{"5", "6", "7"});
  grid.selectAll();
  QTest::keySequence(&grid, QKeySequence::Delete);
  CHECK(typed_column(driver, 1) == Cells(3));
}

TEST_CASE("a blank sheet can be saved, and every page shown, before anything is typed", "[ui][typing]") {
  Driver driver;
  driver.click("Type in a blank sheet");
  driver.tour([](const QString& /*page*/) {});
  driver.press(QKeySequence("Ctrl+Shift+E"));
  CHECK(&driver.front() != &driver.window());
  const ScratchFolder scratch;
  driver.document().save(scratch / "blank.rookery");
  CHECK(ui::is_blank_sheet(load_work(scratch / "blank.rookery").project));
}

TEST_CASE("a refused count stays in its cell and says why, however the cell is left", "[ui][typing]") {
  Driver driver;
  driver.click("Type in a blank sheet");
  type_keys(driver, "2001\t10\n2002\t1,500\n\t");
  auto& grid = driver.find<QTableView>("Data table");
  driver.press(QKeySequence("Up"));
  click_cell(grid, 0, 1);
  driver.find("Title").setFocus();
  driver.document().set_focus({});
  CHECK(driver.find<QLineEdit>("Cell").text() == "1,500");
  CHECK_THAT(refusal_shown(driver), says("could mean 1500 or 1.5"));
  CHECK(typed_column(driver, 1) == Cells{"10", ""});

  driver.type("Cell", "1 500");
  type_keys(driver, "\n2003\tmany\n");
  CHECK_THAT(refusal_shown(driver), says("is not a number"));
  type_keys(driver, "\x1b");
  CHECK(refusal_shown(driver).empty());
  CHECK(typed_column(driver, 1) == Cells{"10", "1500", ""});
}

TEST_CASE("a refused cost stays in its cell", "[ui][typing]") {
  Driver driver;
  driver.open_example("A recovering seal colony");
  driver.click("Fit and decide");
  driver.wait_for_results();
  driver.show_tab("Cost matrix");
  auto& grid = driver.find<QTableView>("Cost matrix");
  grid.setFocus();
  click_cell(grid, 2, 1);
  type_keys(driver, "7\n2,000\n");
  CHECK(driver.document().project().decision->actions[0].costs[0] == 7);
  CHECK(driver.find<QLineEdit>("Cell").text() == "2,000");
  CHECK_THAT(refusal_shown(driver), says("could mean 2000 or 2"));
}

TEST_CASE("a refused field says why and keeps its text, while the project keeps its value", "[ui][typing]") {
  const auto [step, field, reason] = GENERATE(table<ui::Step, std::string, std::string>(
      {{ui::Step::project, "Take each step", "could mean 1500 or 1.5"},
       {ui::Step::project, "projection.bins", "one number or several"},
       {ui::Step::fit, "Seed", "whole number"}}));
  Driver driver;
  driver.open_example("A recovering seal colony");
  driver.go_to(step);
  const Project before = driver.document().project();
  auto& box = driver.find<QLineEdit>(ui::qt(field));
  const QString shown = box.text();
  driver.type(ui::qt(field), "1,500");
  CHECK(driver.document().project() == before);
  type_keys(driver, "\n\t");
  driver.document().edit("Retitle", [](Project& project) { project.title = "other"; });
  driver.window().page(step).refresh_now();
  CHECK(box.text() == "1,500");
  CHECK_THAT(refusal_shown(driver), says(reason));
  box.setFocus();
  type_keys(driver, "\x1b");
  CHECK(box.text() == shown);
  CHECK(refusal_shown(driver).empty());
}

TEST_CASE("a refused entry does not follow the field to another scenario", "[ui][typing]") {
  Driver driver;
  driver.open_example("A recovering seal colony");
  driver.go_to(ui::Step::project);
  driver.click("Duplicate");
  driver.type("Take each step", "lots");
  driver.click_row(driver.find<QListWidget>("scenarios"), 0);
  CHECK(driver.find<QLineEdit>("Take each step").text() == "0");
  CHECK(refusal_shown(driver).empty());
}

}  // namespace rookery::testing
