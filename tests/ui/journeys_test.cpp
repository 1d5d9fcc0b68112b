#include <QApplication>
#include <QClipboard>
#include <QMessageBox>
#include <QMimeData>
#include <QSlider>
#include <QTableWidget>

#include "output/tables.hpp"
#include "plots/plot_view.hpp"
#include "support/command_line.hpp"
#include "support/testing.hpp"
#include "ui/driver.hpp"
#include "widgets/result_view.hpp"

namespace rookery::testing {
namespace {

using ui::Step;

void paste_table(Driver& driver, std::string_view text) {
  QApplication::clipboard()->setText(ui::qt(text));
  driver.click("Paste a table");
  driver.click("Use this table");
}

const ui::ModelState& first_model(Driver& driver) { return driver.document().models().front(); }

void start_an_endless_fit(Driver& driver) {
  driver.go_to(Step::fit);
  driver.type("Effective draws", "900000");
  driver.click("Fit this model");
  Driver::wait_until([&] { return !driver.window().fitter().progress().traces.empty(); });
}

}  // namespace

TEST_CASE("from a CSV file to a decision table in five clicks, with the command's numbers", "[ui]") {
  const ScratchFolder scratch;
  const std::string csv = scratch.write("counts.csv", sample_csv);
  Driver driver;
  driver.click("Open a table or project…");
  driver.pick_file(csv);
  CHECK_THAT(driver.text_of("verdict").toStdString(), says("14 rows understood"));
  driver.click("Use this table");
  driver.click("Fit and decide");
  driver.wait_for_results();
  CHECK(driver.clicks() == 5);
  CHECK(driver.window().step() == Step::decide);
  CHECK_THAT(driver.text_of("conclusion").toStdString(), says("The best option is"));
  driver.show_tab("Cost matrix");
  CHECK_THAT(driver.text_of("sentence").toStdString(), says("example"));
  const ResultTable shown = driver.find<ui::ResultView>("Decision table").table();
  REQUIRE(shown.rows.size() == 3);

  REQUIRE(run_command({"fit", csv, "--out", to_utf8(scratch / "command")}).status == 0);
  const std::string cost = exact_text(shown.number(2, "cost_monitor"));
  CHECK_THAT(contents_of(scratch / "command/decision.csv"),
             says("model average,half the recent harvest,,monitor," + cost + ","));
  create_directory(scratch / "window");
  driver.press(QKeySequence("Ctrl+E"));
  driver.pick_file(scratch / "window");
  int compared = 0;
  for (const auto& entry : std::filesystem::recursive_directory_iterator(scratch / "command")) {
    if (entry.path().extension() != ".csv") continue;
    CHECK(contents_of(scratch / "window" / relative(entry.path(), scratch / "command")) ==
          contents_of(entry.path()));
    ++compared;
  }
  CHECK(compared == 34);

  // A cost changes the decision at once, and nothing is refitted.
  const auto fit = first_model(driver).fit;
  driver.find<QTableWidget>("Cost matrix").item(3, 2)->setText("40");
  CHECK(driver.find<ui::ResultView>("Decision table").table().number(2, "cost_monitor") >
        shown.number(2, "cost_monitor") + 1);
  CHECK_FALSE(driver.window().fitter().busy());
  CHECK(first_model(driver).fit == fit);
}

TEST_CASE("editing a prior refits, leaves a ghost, and can be undone", "[ui]") {
  Driver driver;
  driver.open_example("A recovering seal colony");
  driver.go_to(Step::models);
  driver.click("Fit this model");
  driver.wait_for_results();
  const Project before = driver.document().project();
  // The rule for a live refit reads the fit's time, which a busy machine must not be able to spoil.
  Fit quick = *first_model(driver).fit;
  quick.seconds = 0.1;
  const auto original = std::make_shared<const Fit>(quick);
  driver.document().add_fit("logistic", original);
  const ui::Plot trajectories = driver.find<ui::PlotView>("Prior trajectories").plot();

  driver.type("Belief from", "0.4");
  driver.type("Belief to", "0.45");
  driver.click("Set from 95% between");
  CHECK_FALSE(driver.find<ui::PlotView>("Prior trajectories").plot() == trajectories);
  driver.wait_for_results();
  CHECK_FALSE(first_model(driver).stale);
  CHECK(first_model(driver).previous_fit == original);
  CHECK(summary_of(*first_model(driver).fit, "r").band.q50 > summary_of(*original, "r").band.q97_5);
  const ui::Figure figure = driver.find<ui::PlotView>("Prior").plot().panels.at(0);
  CHECK_THAT(figure.title, says("0.4 to 0.45"));
  CHECK(find_named(figure.layers, "Former posterior") != nullptr);

  driver.press(QKeySequence::Undo);
  CHECK(driver.document().project() == before);
  CHECK(first_model(driver).fit == original);
  driver.press(QKeySequence("Ctrl+Shift+Z"));
  CHECK(first_model(driver).previous_fit == original);
  driver.press(QKeySequence::Undo);

  // A whole drag is one step of undo; and without live refits the result is marked as stale.
  driver.click("Live refit");
  for (const int position : {3, 6, 9}) driver.find<QSlider>("Move").setValue(position);
  CHECK(first_model(driver).stale);
  driver.go_to(Step::decide);
  CHECK_THAT(driver.text_of("warning").toStdString(), says("Out of date"));
  driver.press(QKeySequence::Undo);
  CHECK(driver.document().project() == before);
}

TEST_CASE("a fit can be stopped, and the window closed during another", "[ui]") {
  auto driver = std::make_unique<Driver>();
  driver->open_example("Deer and hard winters");
  start_an_endless_fit(*driver);
  Driver::wait_until([&] { return driver->find<ui::PlotView>("Live traces").plot().panels.size() > 1; });
  CHECK_THAT(driver->text_of("activity").toStdString(), says("s left"));
  driver->click("Stop");
  driver->wait_for_results();
  CHECK(first_model(*driver).fit->draws.report.ending == Ending::stopped);
  CHECK_THAT(driver->text_of("sentence").toStdString(), says("Not to be trusted") && says("stopped"));
  driver->go_to(Step::decide);
  CHECK_THAT(driver->text_of("warning").toStdString(), says("Do not rely"));

  start_an_endless_fit(*driver);
  driver->window().close();
  driver->click("Cancel");
  CHECK(driver->window().fitter().busy());
  driver->window().close();
  driver->click("Do not save");
  CHECK_FALSE(driver->window().isVisible());
  driver.reset();
  CHECK(ui::Autosave::abandoned().empty());
}

TEST_CASE("saved work reopens with its results, and unsaved work is offered after a crash", "[ui]") {
  const ScratchFolder scratch;
  std::string summary;
  Path left_behind;
  {
    Driver driver;
    driver.window().autosave().set_delay(1);
    driver.open_example("When did the terns turn?");
    driver.press(QKeySequence("F5"));
    driver.wait_for_results();
    summary = to_csv(summary_table(driver.document().results()));
    driver.press(QKeySequence::Save);
    driver.pick_file(scratch / "terns");
    CHECK_FALSE(driver.document().is_modified());
    CHECK_FALSE(exists(driver.window().autosave().file()));

    driver.type("Title", "x");
    Driver::wait_until([&] { return exists(driver.window().autosave().file()); });
    CHECK(ui::Autosave::abandoned().empty());
    // What a crash leaves is a copy that no living window holds.
    left_behind = driver.window().autosave().file().parent_path() / "crashed.rookery";
    copy_file(driver.window().autosave().file(), left_behind);
  }
  Driver driver;
  driver.click("Recover");
  CHECK(driver.document().project().title == "x");
  CHECK(driver.document().is_modified());
  CHECK(ui::Autosave::abandoned().empty());

  driver.go_to(Step::start);
  driver.click_row(driver.find<QListWidget>("Recent files"), 0);
  driver.click("Do not save");
  CHECK(driver.document().path() == scratch / "terns.rookery");
  CHECK_FALSE(driver.window().fitter().busy());
  driver.wait_for_results();
  CHECK(driver.document().stale_models().empty());
  CHECK(to_csv(summary_table(driver.document().results())) == summary);
}

TEST_CASE("the import dialog asks about what is ambiguous, for a dropped file too", "[ui]") {
  const ScratchFolder scratch;
  Driver driver;
  QMimeData dropped;
  dropped.setUrls({QUrl::fromLocalFile(ui::qt(
      scratch.write("t.csv", "site;year;count\nA;2001;1,234\nA;2002;2,345\nB;2001;3,456\nB;2002;4,567\n")))});
  QDragEnterEvent enter({400, 300}, Qt::CopyAction, &dropped, Qt::LeftButton, {});
  QDropEvent drop({400, 300}, Qt::CopyAction, &dropped, Qt::LeftButton, {});
  QApplication::sendEvent(&driver.window(), &enter);
  QApplication::sendEvent(&driver.window(), &drop);
  CHECK_THAT(driver.text_of("verdict").toStdString(), says("\"1,234\" on line 2"));
  CHECK_FALSE(driver.find<QPushButton>("Use this table").isEnabled());
  driver.choose("Decimal mark", "Point (1,234.5)");
  driver.choose("Keep", "B");
  driver.click("Use this table");
  CHECK(driver.document().validation().data.number(Role::count, 0) == 3456);
  CHECK(driver.document().project().data.table.rows() == 4);
}

TEST_CASE("the table can be edited, pasted into and have rows left out; problems lead to their cell",
          "[ui]") {
  Driver driver;
  paste_table(driver, "year\tcount\n2001\t10\n2002\t12\n2003\t15\n2004\t14\n2005\t18\n");
  const Project before = driver.document().project();
  auto& grid = driver.find<QTableView>("Data table");
  const auto data = [&]() -> const Dataset& { return driver.document().validation().data; };
  grid.setCurrentIndex(grid.model()->index(4, 1));
  QApplication::clipboard()->setText("2005\t19,5\n2006\t21\n");
  QTest::keySequence(&grid, QKeySequence::Paste);
  CHECK(data().size() == 6);
  CHECK(data().number(Role::count, 4) == 19.5);
  grid.model()->setData(grid.model()->index(0, 0), Qt::Unchecked, Qt::CheckStateRole);
  CHECK(data().number(Role::time, 0) == 2002);
  CHECK(driver.document().project().data.table.rows() == 6);

  grid.model()->setData(grid.model()->index(2, 2), "0");
  driver.go_to(Step::report);
  driver.click_row(driver.find<QListWidget>("Problems"), 0);
  CHECK(driver.window().step() == Step::data);
  CHECK(grid.currentIndex() == grid.model()->index(2, 2));
  for (int edit = 0; edit < 3; ++edit) driver.press(QKeySequence::Undo);
  CHECK(driver.document().project() == before);

  driver.go_to(Step::fit);
  driver.type("Chains", "0");
  driver.go_to(Step::data);
  driver.click_row(driver.find<QListWidget>("Problems"), 0);
  CHECK(driver.window().focusWidget() == &driver.find<QLineEdit>("Chains"));
}

TEST_CASE("every option of a model, a scenario and the sampler is reached without JSON", "[ui]") {
  Driver driver;
  paste_table(driver, sample_csv);
  driver.go_to(Step::models);
  for (int removed = 0; removed < 2; ++removed) driver.click("Remove");
  driver.type("Name", "m");
  driver.choose("Growth law", "Theta-logistic");
  driver.choose("Standard errors", "Multiply by an estimated factor");
  driver.type("models.observation.robust", "2");
  driver.choose("Process error", "Log Student t");
  driver.choose("First size", "A fraction of K");
  driver.type("Lag", "2");
  driver.find<QListWidget>("Covariates").item(0)->setCheckState(Qt::Checked);
  driver.click("Take off the recorded harvest");
  driver.choose("Change points", "2");
  driver.choose("At", "Change 2");
  driver.find<QListWidget>("What changes").item(1)->setCheckState(Qt::Checked);
  const auto select = [&](const QString& symbol) {
    auto& list = driver.find<QTableWidget>("Parameters");
    list.setCurrentItem(list.findItems("(" + symbol + ")", Qt::MatchEndsWith).at(0));
  };
  select("theta");
  driver.choose("It is", "Fixed");
  driver.type("Value", "2.5");
  select("r_3");
  driver.choose("It is", "The same as another");
  driver.choose("Same as", "Growth rate (r)");
  select("sigma_proc");
  driver.choose("Prior", "Gamma");
  driver.choose("Stated for", "One over its square (precision)");
  driver.type("Shape", "4");
  driver.type("Rate", "0.01");
  driver.type("Not below", "1");
  driver.type("Not above", "9000");
  driver.go_to(Step::compare);
  driver.type("m", "3");

  Project expected = project_of(
      sample_csv,
      R"("growth": "theta_logistic", "lag": 2, "harvest": false, "covariates": ["rain"], "prior_weight": 3,
      "observation": {"error": "lognormal", "se": "proportional", "robust": 0.02}, "process": {"error": "log_student_t"}, "change_points": [["r"], ["r", "K"]],
      "parameters": {"depletion": {}, "theta": {"fixed": 2.5}, "r_3": {"same_as": "r"},
                     "sigma_proc": {"prior": "gamma", "shape": 4, "rate": 0.01, "on": "precision", "lower": 1, "upper": 9000}})");
  CHECK(driver.document().project().models == expected.models);

  driver.go_to(Step::fit);
  driver.choose("Proposals", "Random walk");
  for (const auto& [field, text] : {std::pair("Seed", "7"),
                                    {"Time limit (s)", "9"},
                                    {"Chains", "2"},
                                    {"Burn-in", "30"},
                                    {"Thinning", "4"},
                                    {"Draws", "50"}})
    driver.type(field, text);
  CHECK(driver.document().project().sampler ==
        SamplerSettings{7, 1000, Method::random_walk, 2, 30, 4, 50, 9});
  driver.go_to(Step::project);
  driver.click("Add");
  for (const auto& [field, text] : {std::pair("Name", "plan"),
                                    {"Take each step", "3"},
                                    {"Plus a share (%)", "2,5"},
                                    {"First takes", "9, 6"},
                                    {"Only above", "40"},
                                    {"Size classes", "50 100"}}) {
    driver.type(field, text);
  }
  CHECK(driver.document().project().projection->scenarios.back() == Scenario{"plan", 3, 0.025, {9, 6}, 40});
  CHECK(driver.document().project().projection->bins == std::vector<double>{50, 100});
  CHECK_FALSE(has_error(driver.document().problems()));
}

}  // namespace rookery::testing
