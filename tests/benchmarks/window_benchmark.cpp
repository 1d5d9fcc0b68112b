#include <fmt/format.h>

#include <QApplication>
#include <QElapsedTimer>
#include <QSlider>
#include <iostream>
#include <utility>

#include "ui/driver.hpp"

namespace {

using namespace rookery;

/// The longest time for which the window could not have answered the user.
class StallMeter {
 public:
  StallMeter() {
    QObject::connect(&timer_, &QTimer::timeout, [this] { longest_ = std::max(longest_, clock_.restart()); });
    timer_.start(1);
    clock_.start();
  }

  qint64 take() {
    QTest::qWait(60);
    return std::exchange(longest_, 0);
  }

 private:
  QTimer timer_;
  QElapsedTimer clock_;
  qint64 longest_ = 0;
};

void measure(const QElapsedTimer& since_start) {
  testing::Driver driver;
  QCoreApplication::processEvents();
  fmt::print("window shown, from the start of main: {} ms\n", since_start.elapsed());

  driver.open_example("South Atlantic albacore");
  driver.go_to(ui::Step::models);
  driver.click("Fit this model");
  driver.wait_for_results();
  QElapsedTimer refit;
  refit.start();
  driver.find<QSlider>("Move").setValue(5);
  testing::Driver::wait_until([&] { return driver.document().stale_models().empty(); });
  QCoreApplication::processEvents();
  fmt::print("live refit of the albacore model on screen: {} ms\n", refit.elapsed());
  driver.wait_for_results();

  driver.go_to(ui::Step::project);
  QElapsedTimer edit;
  edit.start();
  driver.type("Take each step", "12");
  testing::Driver::wait_until([&] { return !driver.document().is_analysing(); });
  QCoreApplication::processEvents();
  fmt::print("an edit to a scenario on screen: {} ms\n", edit.elapsed());

  driver.go_to(ui::Step::fit);
  driver.type("Draws", "25000");
  StallMeter meter;
  driver.click("Fit all");
  testing::Driver::wait_until(
      [&] { return !driver.window().fitter().is_fitting() && !driver.document().is_analysing(); });
  fmt::print("longest stall during two fits of 100,000 draws: {} ms\n", meter.take());
  driver.window().fitter().stop();
  driver.wait_for_results();
  meter.take();
  driver.tour([&](const QString& page) {
    fmt::print("longest stall on opening {}: {} ms\n", page.toStdString(), meter.take());
  });
}

}  // namespace

int main(int argc, char** argv) try {
  QElapsedTimer since_start;
  since_start.start();
  const QApplication application(argc, argv);
  const testing::ScratchFolder scratch;
  testing::set_up_isolated(scratch.path());
  measure(since_start);
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
