#include <QApplication>
#include <QClipboard>
#include <QComboBox>

#include "inference/saved_work.hpp"
#include "plots/plot_view.hpp"
#include "report/report.hpp"
#include "support/tables.hpp"
#include "ui/driver.hpp"
#include "widgets/result_view.hpp"

namespace rookery::testing {
namespace {

void begin_import(Driver& driver, const std::string& text) {
  QApplication::clipboard()->setText(ui::qt(text));
  driver.click("Paste a table");
}

bool can_use_table(Driver& driver) { return driver.find<QPushButton>("Use this table").isEnabled(); }

std::string wolves_and_moose() {
  return rows_of_text("year,wolves,moose,snow depth", 10, [](int k) {
    return fmt::format("{},{},{},{}", 2001 + k, count_near(20, k), count_near(800, k), 30 + k % 4);
  });
}

}  // namespace

TEST_CASE("a table of two species is used only once one is chosen, as a species or as the count",
          "[ui][import]") {
  const bool as_count = GENERATE(false, true);
  Driver driver;
  begin_import(driver, wolves_and_moose());
  CHECK_THAT(driver.text_of("verdict").toStdString(), says("2 species"));
  CHECK_FALSE(can_use_table(driver));
  CHECK(driver.find<ui::PlotView>("Preview plot").plot().panels.size() == 2);
  driver.choose(as_count ? "Count or index" : "Species to fit", "moose");
  driver.click("Use this table");
  const Dataset& data = driver.document().validation().data;
  REQUIRE(data.size() == 10);
  CHECK(data.number(Role::count, 0) == count_near(800, 0));
  CHECK_FALSE(has_error(driver.document().problems()));
}

TEST_CASE("species can be sent to a batch from the import", "[ui][import]") {
  Driver driver;
  begin_import(driver, wolves_and_moose());
  driver.click("Fit each as a batch…");
  const QList<QDialog*> dialogs = driver.window().findChildren<QDialog*>();
  const auto batch = std::ranges::find(dialogs, "Fit each series", &QDialog::windowTitle);
  REQUIRE(batch != dialogs.end());
  CHECK((*batch)->findChild<QComboBox*>()->currentText() == "population");
}

TEST_CASE("a question is answered with a click, and a series that is set aside is listed", "[ui][import]") {
  Driver driver;
  begin_import(driver, rows_of_text("year,site,count", 12, [](int k) {
                 return fmt::format("{},{},{}", 2001 + k % 6, k < 6 ? "Fen" : "Moor",
                                    k < 6 ? (k == 2 ? -9 : 50 + k) : 0);
               }));
  CHECK_FALSE(can_use_table(driver));
  driver.click("-9 means no value");
  CHECK(can_use_table(driver));
  driver.show_tab("Series");
  const ResultTable series = driver.find<ui::ResultView>("Series").table();
  CHECK(series.number(0, "counts") == 5);
  CHECK(series.where("status", "set aside").rows.size() == 1);
}

TEST_CASE("a doubtful guess stays a warning, through saving and into the report, until it is checked",
          "[ui][import]") {
  Driver driver;
  begin_import(driver, rows_of_text("year,count,hours", 10, [](int k) {
                 return fmt::format("{},{},{}", 2001 + k, count_near(10 * (5 + k), k), 5 + k);
               }));
  CHECK_THAT(driver.text_of("verdict").toStdString(), says("one thing to check"));
  driver.click("Use this table");
  driver.click("Fit and decide");
  driver.wait_for_results();
  const ScratchFolder scratch;
  driver.document().save(scratch / "saved.rookery");
  driver.document().open(load_work(scratch / "saved.rookery"), scratch / "saved.rookery");
  driver.wait_for_results();
  const auto report_warnings = [&] {
    const ui::Account account = driver.document().account().value();
    std::string text;
    for (const auto& block :
         ui::compose_report(account.project, driver.document().results(), account.problems).blocks) {
      const auto* words = std::get_if<ui::TextBlock>(&block);
      if (words != nullptr && words->kind == ui::TextKind::warning) text += words->text;
    }
    return text;
  };
  CHECK_THAT(report_warnings(), says("\"hours\" is taken as the effort"));
  driver.go_to(ui::Step::data);
  driver.click("I have checked the guesses");
  driver.wait_for_results();
  CHECK_THAT(report_warnings(), !says("effort"));
}

}  // namespace rookery::testing
