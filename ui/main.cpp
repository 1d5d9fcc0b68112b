#include <QApplication>

#include "cli/process.hpp"
#include "report/report_file.hpp"
#include "window/application.hpp"
#include "window/main_window.hpp"

namespace {

using rookery::Path;

int open_window(char* program, const std::optional<Path>& file) {
  if (!rookery::ui::has_display()) {
    throw rookery::InputError(
        "", "there is no display to open the window on. The commands need none; see rookery --help.");
  }
  int count = 1;
  const QApplication application(count, &program);
  rookery::ui::set_up_application();
  rookery::ui::MainWindow window;
  window.show();
  if (file) window.open(*file);
  return QApplication::exec();
}

}  // namespace

int main(int argc, char** argv) {
  rookery::cli::keep_freed_memory();
  const rookery::cli::FrontEnd front_end{
      [&](const std::optional<Path>& file) { return open_window(argv[0], file); },
      [&](const Path& path, const rookery::Project& project, const rookery::Results& results,
          const rookery::Problems& problems) {
#if !defined(Q_OS_WIN) && !defined(Q_OS_MACOS)
        // A report needs no display. On those two there always is one, and their fonts come with it.
        qputenv("QT_QPA_PLATFORM", "offscreen");
#endif
        int count = 1;
        const QApplication application(count, argv);
        rookery::ui::set_up_application();
        rookery::ui::write_report(path, rookery::ui::compose_report(project, results, problems));
      }};
  return rookery::cli::run({argv + 1, argv + argc}, rookery::cli::standard_console(), front_end);
}
