#include <QApplication>
#include <iostream>

#include "support/catch_session.hpp"
#include "ui/driver.hpp"

int main(int argc, char** argv) try {
  if (qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM")) qputenv("QT_QPA_PLATFORM", "offscreen");
  const QApplication application(argc, argv);
  const rookery::testing::ScratchFolder scratch;
  rookery::testing::set_up_isolated(scratch.path());
  return rookery::testing::run_tests(argc, argv);
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
