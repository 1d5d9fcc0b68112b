#include <QApplication>
#include <QTextBrowser>
#include <iostream>

#include "document/examples.hpp"
#include "ui/driver.hpp"
#include "window/application.hpp"
#include "window/manual.hpp"

namespace {

using namespace rookery;

constexpr const char* default_example = "South Atlantic albacore";

/// The lab's tabs are empty on a tour.
void take_lab(const QString& folder) {
  const testing::ScratchFolder scratch;
  ui::choose_theme(ui::Theme::light);
  testing::Driver driver;
  const auto take = [&](const QString& name) {
    QTest::qWait(40);
    driver.window().grab().save(QString("%1/lab-%2.png").arg(folder, name));
  };
  driver.open_example("A rare shorebird");
  driver.go_to(ui::Step::lab);
  driver.show_tab("Studies");
  driver.type("Data sets for each cell", "5");
  driver.click("Run…");
  driver.pick_file(scratch.path());
  testing::Driver::wait_until([&] { return driver.text_of("Study state").contains("The tables are in"); });
  take("study");
  driver.show_tab("Make data");
  driver.click("Make data");
  take("data");
  driver.click("Open as a project");
  driver.press(QKeySequence("F5"));
  driver.wait_for_results();
  driver.go_to(ui::Step::lab);
  driver.show_tab("Reveal the truth");
  take("truth");
}

void take_dialogs(const QString& folder) {
  testing::Driver driver;
  const auto take = [&](const QString& button, const QString& name) {
    driver.click(button);
    QTest::qWait(40);
    driver.front().grab().save(QString("%1/dialog-%2.png").arg(folder, name));
    driver.front().close();
  };
  take("Viability analysis without data…", "viability");
  driver.open_example("Seals in six bays");
  driver.go_to(ui::Step::models);
  take("Cross options…", "cross");
  driver.document().set_focus({2});
  take("Edit the grid…", "competition");
  driver.open_example("Geese in three stages");
  driver.go_to(ui::Step::models);
  take("Edit the matrix…", "matrix");
  take("From a template…", "template");
}

/// The manual's pictures are of a project that nobody has changed.
void take_tutorial(const QString& folder) {
  ui::choose_theme(ui::Theme::light);
  testing::Driver driver;
  const auto take = [&](QWidget& widget, const QString& name) {
    QTest::qWait(60);
    widget.grab().save(QString("%1/%2.png").arg(folder, name));
  };
  driver.open_example("A recovering seal colony");
  take(driver.window(), "tutorial-data");
  driver.click("Fit and decide");
  driver.wait_for_results();
  for (const auto& [step, name] :
       {std::pair(ui::Step::fit, "fit"), std::pair(ui::Step::compare, "compare"),
        std::pair(ui::Step::project, "project"), std::pair(ui::Step::decide, "decide")}) {
    driver.go_to(step);
    take(driver.window(), QString("tutorial-") + name);
  }
  driver.press(QKeySequence("F1"));
  auto& manual = dynamic_cast<ui::Manual&>(*driver.find("Manual page").window());
  take(manual, "manual");
  manual.go_to("tutorial.md");
  take(manual, "manual-tutorial");
}

void take_all(const QString& folder, const QString& example) {
  for (const ui::Theme theme : {ui::Theme::light, ui::Theme::dark}) {
    if (theme == ui::Theme::dark && example != default_example) return;
    ui::choose_theme(theme);
    testing::Driver driver;
    const auto lab = std::ranges::find(ui::teaching_labs(), example.toStdString(), &ui::Example::title);
    if (lab == ui::teaching_labs().end()) {
      driver.open_example(example);
    } else {
      driver.document().open(ui::load_example(*lab), {});
      driver.go_to(ui::Step::data);
    }
    // A project without data has no such button.
    if (driver.document().validation().data.has_data()) driver.click("Fit and decide");
    driver.wait_for_results();
    // A changed prior, so that the ghost of the former posterior shows.
    driver.go_to(ui::Step::models);
    if (example == default_example) driver.find<QSlider>("Move").setValue(12);
    driver.wait_for_results();
    driver.press(QKeySequence("F5"));
    driver.wait_for_results();
    driver.tour([&](const QString& name) {
      if (name == "Report")
        testing::Driver::wait_until(
            [&] { return !driver.find<QTextBrowser>("Report preview").document()->isEmpty(); });
      QTest::qWait(40);
      driver.window().grab().save(QString("%1/%2-%3.png")
                                      .arg(folder, theme == ui::Theme::light ? "light" : "dark",
                                           name.toLower().remove(',').replace(' ', '-')));
    });
  }
}

}  // namespace

/// screenshots FOLDER [EXAMPLE]: every tab of every page at 1280 × 720; for the default example, in both
/// themes. With "dialogs" for an example, only those.
int main(int argc, char** argv) try {
  const QApplication application(argc, argv);
  const QStringList arguments = QApplication::arguments();
  const testing::ScratchFolder scratch;
  testing::set_up_isolated(scratch.path());
  if (arguments.value(2) == "dialogs") {
    take_dialogs(arguments.value(1));
    return 0;
  }
  take_all(arguments.value(1, "."), arguments.value(2, default_example));
  if (arguments.size() > 2) return 0;
  take_lab(arguments.value(1, "."));
  take_tutorial(arguments.value(1, "."));
  take_dialogs(arguments.value(1, "."));
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
