#include <QAbstractSlider>
#include <QApplication>
#include <QClipboard>
#include <QHeaderView>
#include <QScrollBar>
#include <QTableWidget>
#include <nlohmann/json.hpp>

#include "document/examples.hpp"
#include "families/abundance/growth_laws.hpp"
#include "families/recruitment/curves.hpp"
#include "model/validator.hpp"
#include "output/draw_files.hpp"
#include "plots/plot_view.hpp"
#include "report/report_file.hpp"
#include "support/command_line.hpp"
#include "support/every_model.hpp"
#include "support/testing.hpp"
#include "ui/driver.hpp"
#include "widgets/result_view.hpp"

namespace rookery::testing {
namespace {

bool is_a_control(const QWidget* widget) {
  const bool is_part = qobject_cast<const QScrollBar*>(widget) != nullptr ||
                       qobject_cast<const QHeaderView*>(widget) != nullptr ||
                       qobject_cast<QAbstractItemView*>(widget->parent()) != nullptr ||
                       qobject_cast<QTabBar*>(widget->parent()) != nullptr;
  return !is_part && std::ranges::any_of(std::array{"QAbstractButton", "QLineEdit", "QComboBox",
                                                    "QAbstractSlider", "QAbstractItemView"},
                                         [&](const char* type) { return widget->inherits(type); });
}

/// Every value of `part` stands at the same place in `whole`.
bool holds_all_of(const nlohmann::json& whole, const nlohmann::json& part) {
  const nlohmann::json flat = whole.flatten();
  const nlohmann::json wanted = part.flatten();
  return std::ranges::all_of(wanted.items(), [&](const auto& item) {
    return flat.contains(item.key()) && flat[item.key()] == item.value();
  });
}

std::string visible_text(Driver& driver) {
  QString text;
  for (const QLabel* label : driver.window().findChildren<QLabel*>())
    text += label->isVisible() ? label->text() + "\n" : "";
  return text.toStdString();
}

}  // namespace

TEST_CASE("every page fits a small screen, and every control has a name and help", "[ui]") {
  Driver driver;
  driver.open_example("Deer and hard winters");
  const auto inspect = [&](const QString& page) {
    CAPTURE(page.toStdString());
    CHECK(driver.window().minimumSizeHint().width() <= 1280);
    CHECK(driver.window().minimumSizeHint().height() <= 640);
    for (const QWidget* widget : driver.window().findChildren<QWidget*>()) {
      if (!widget->isVisible() || !is_a_control(widget)) continue;
      const QWidget* helped = widget->whatsThis().isEmpty() ? widget->parentWidget() : widget;
      if (widget->accessibleName().isEmpty() || helped->whatsThis().isEmpty())
        FAIL_CHECK(widget->metaObject()->className());
    }
  };
  driver.tour(inspect);
  driver.press(QKeySequence("F5"));
  driver.wait_for_results();
  driver.tour(inspect);
}

TEST_CASE("a long heading leaves the table's numbers in view", "[ui]") {
  Driver driver;
  driver.window().resize(1280, 720);
  driver.open_example("South Atlantic albacore");
  const auto& grid = driver.find<QTableView>("Data table");
  CHECK(grid.horizontalHeader()->length() <= grid.viewport()->width());
}

TEST_CASE("Tab goes through a form from top to bottom", "[ui]") {
  Driver driver;
  driver.open_example("A rare shorebird");
  driver.go_to(ui::Step::fit);
  driver.find<QLineEdit>("Effective draws").setFocus();
  for (const char* next : {"Seed", "Time limit (s)", "Proposals", "Chains"}) {
    driver.press(QKeySequence("Tab"));
    CHECK(driver.window().focusWidget()->accessibleName() == next);
  }
}

TEST_CASE("every example fits on its own settings", "[ui]") {
  for (const ui::Example& example : ui::examples()) {
    CAPTURE(example.file);
    const Project project = ui::load_example(example).project;
    for (const Problem& problem : Validation(project).all_problems()) {
      CAPTURE(problem.text());
      CHECK(problem.severity == Severity::note);
    }
    for (std::size_t i = 0; i < project.models.size(); ++i) CHECK(fit_of(project, i).fit->verdict.trusted);
  }
}

TEST_CASE("every growth law and error mode reaches every page and the report", "[ui]") {
  const std::size_t law = GENERATE(range(std::size_t{0}, abundance::growth_laws().size()));
  CAPTURE(abundance::growth_laws()[law].name);
  const Project project = project_with_every_mode(law);
  const Results results = results_of(project);
  Driver driver;
  driver.document().open({project, results.fits}, {});
  driver.wait_for_results();
  // The laws take turns at the three modes and the average, which keeps the tour short.
  driver.document().set_focus({law % 3, results.assessments.at(law % 4).name(), law % 2, law % 4 == 3});
  driver.tour([&](const QString& page) {
    if (page != "Start" && page != "Report") CHECK_FALSE(driver.text_of("sentence").isEmpty());
  });
  const ScratchFolder scratch;
  ui::Report report = ui::compose_report(project, results, {});
  std::erase_if(report.blocks,
                [](const ui::Block& block) { return std::holds_alternative<ui::PlotBlock>(block); });
  ui::write_report(scratch / "r.html", report);
  CHECK_THAT(contents_of(scratch / "r.html"), says("Methods") && !says(">nan") && !says(" nan"));
}

TEST_CASE("plots zoom, give values and export; tables copy and export; the question box answers", "[ui]") {
  const ScratchFolder scratch;
  Driver driver;
  driver.open_example("A recovering seal colony");
  auto& plot = driver.find<ui::PlotView>("Data plot");
  QTest::qWait(20);
  const QPoint first_count = plot.canvas()
                                 ->spot_at(plot.rect().center())
                                 ->to_pixels(1995, driver.document().validation().data.number(Role::count, 0))
                                 .toPoint();
  CHECK_THAT(plot.value_at(first_count), says("year: 1995"));
  const Interval whole = plot.canvas()->x_range(0);
  QWheelEvent wheel(plot.rect().center(), {}, {}, {0, 240}, Qt::NoButton, {}, Qt::NoScrollPhase, false);
  QApplication::sendEvent(plot.canvas()->widget(), &wheel);
  CHECK(plot.canvas()->x_range(0).lower > whole.lower + 2);
  QTest::mouseDClick(plot.canvas()->widget(), Qt::LeftButton);
  CHECK(plot.canvas()->x_range(0) == whole);
  for (const auto& [name, mark] : {std::pair("p.png", "PNG"), {"p.svg", "<svg"}, {"p.pdf", "%PDF"}}) {
    plot.export_to(scratch / name);
    CHECK_THAT(contents_of(scratch / name).substr(0, 200), says(mark));
  }

  driver.click("Fit and decide");
  driver.wait_for_results();
  driver.click("Copy");
  CHECK(QApplication::clipboard()->text().contains("\ntake 150\t"));
  driver.click("Export CSV…");
  driver.pick_file(scratch / "decision");
  CHECK_THAT(contents_of(scratch / "decision.csv"), Catch::Matchers::StartsWith("scenario,yield"));
  driver.go_to(ui::Step::fit);
  driver.click("As CODA…");
  driver.pick_file(scratch / "seals_index.txt");
  CHECK(exists(scratch / "seals_chain4.txt"));

  driver.go_to(ui::Step::project);
  driver.type("Question years", "5");
  const double median = driver.document().focused_assessment()->scenarios[0].projection.bands[5].q50;
  driver.type("Question size", ui::qt(exact_text(rounded(median, 7))));
  CHECK(driver.text_of("answer").startsWith("50%"));
  driver.click("Paths as CSV…");
  driver.pick_file(scratch / "paths.csv");
  CHECK(contents_of(scratch / "paths.csv") == paths_csv(*driver.document().focused_whole()));
}

TEST_CASE("the report is one file, with warnings first and odd names as text", "[ui]") {
  const ScratchFolder scratch;
  Project project = project_of(sample_csv, R"("growth": "logistic", "observation": {"error": "lognormal"})");
  project.title = "<b>gulls</b> & \"terns\"";
  project.models[0].name = "=<script>/";
  project.sampler.draws = 30;
  const std::string file = scratch.write("p.rookery", work_text(project, {}));
  const cli::FrontEnd front_end{
      {}, [](const Path& path, const Project& fitted, const Results& results, const Problems& problems) {
        ui::write_report(path, ui::compose_report(fitted, results, problems));
      }};
  CHECK(
      run_command({"report", file, "--out", to_utf8(scratch / "r.html"), "--seed", "42"}, front_end).status ==
      3);
  const std::string html = contents_of(scratch / "r.html");
  CHECK_THAT(html, says("&lt;b&gt;gulls") && says("=&lt;script&gt;/") && !says("<script>") &&
                       says("src=\"data:image/png") && says("seed 42"));
  CHECK(html.find("not to be trusted") < html.find("Summary"));
  CHECK(run_command({"report", file, "--out", to_utf8(scratch / "r.pdf")}, front_end).status == 3);
  CHECK(contents_of(scratch / "r.pdf").starts_with("%PDF"));
  CHECK(run_command({"report", file, "--out", to_utf8(scratch / "r.doc")}, front_end).status == 2);
}

TEST_CASE("every reference project opens, shows its settings and saves with nothing lost", "[shared]") {
  const ScratchFolder scratch;
  for (const auto& entry : std::filesystem::directory_iterator(shared_folder().value() / "reference")) {
    if (entry.path().extension() != ".rookery") continue;
    CAPTURE(entry.path().filename());
    Driver driver;
    driver.window().open(entry.path());
    const Project project = driver.document().project();
    driver.tour([](const QString& /*page*/) {});
    driver.go_to(ui::Step::models);
    for (std::size_t m = 0; m < project.models.size(); ++m) {
      driver.document().set_focus({m});
      auto& list = driver.find<QTableWidget>("Parameters");
      QString listed;
      for (int row = 0; row < list.rowCount(); ++row) {
        list.setCurrentCell(row, 0);
        listed += driver.find<QTableWidget>("Parameters").item(row, 0)->toolTip();
      }
      for (const auto& [name, rule] : project.models[m].parameters)
        CHECK(listed.contains(ui::qt(describe(rule)).toHtmlEscaped()));
      if (const auto* spec = std::get_if<StockRecruitSpec>(&project.models[m].options))
        CHECK_THAT(visible_text(driver),
                   says(std::string(find_named(recruitment::curve_forms(), spec->curve)->formula)));
    }
    CHECK_FALSE(driver.document().is_modified());
    driver.document().save(scratch / "saved.rookery");
    CHECK(load_work(scratch / "saved.rookery").project == project);
    CHECK(holds_all_of(nlohmann::json::parse(contents_of(scratch / "saved.rookery")),
                       nlohmann::json::parse(contents_of(entry.path()))));
  }
}

}  // namespace rookery::testing
