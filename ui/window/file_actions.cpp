#include "window/file_actions.hpp"

#include <QApplication>
#include <QClipboard>

#include <utility>

#include "output/run_files.hpp"

#include "document/recent_files.hpp"
#include "model/starter.hpp"
#include "project/project_file.hpp"
#include "widgets/dialogs.hpp"
#include "window/batch_dialog.hpp"

namespace rookery::ui {
namespace {

ImportDialog::Reader reader_of(const Path& path) {
  return [path](const TableChoices& choices) { return read_table(path, choices); };
}

}  // namespace

void FileActions::browse() {
  ask_to_open(&window_, "Open a table or a project",
              QString("Tables and projects (*.rookery %1)").arg(table_patterns),
              [this](const Path& path) { open(path); });
}

void FileActions::open(const Path& path) {
  if (!is_project_file(path)) {
    remember_file(path);
    import_table(to_utf8(path.filename()), reader_of(path));
    return;
  }
  when_safe([this, path] {
    attempt(&window_, "The project could not be opened.", [&] {
      Work work = load_work(path);
      remember_file(path);
      document_.open(std::move(work), path);
    });
  });
}

void FileActions::open_text(const QString& text) {
  import_table("", [bytes = text.toStdString()](const TableChoices& choices) {
    return read_table(bytes, "the pasted table", choices);
  });
}

void FileActions::paste() { open_text(QApplication::clipboard()->text()); }

void FileActions::import_table(std::string file, ImportDialog::Reader reader) {
  const auto receive = [this](const DataSpec& data, const Problems& notes) {
    when_safe([this, data, notes] {
      Work work{{}, {}, notes};
      work.project = starter_project(data, work.notes);
      work.project.title = to_utf8(path_from_utf8(data.file).stem());
      document_.open(std::move(work), {});
      document_.mark_unsaved();
    });
  };
  const auto fit_each = [this](const DataSpec& data, const Problems& /*notes*/) {
    fit_each_series({.data = data});
  };
  (new ImportDialog(&window_, std::move(file), std::move(reader), receive, fit_each))->open();
}

void FileActions::fit_each_series(Project project) {
  (new BatchDialog(&window_, std::move(project), [this](Project series) {
    open_example({std::move(series)});
  }))->show();
}

void FileActions::open_example(const Work& work) {
  when_safe([this, work] { document_.open(work, {}); });
}

void FileActions::recover(const Path& copy) {
  when_safe([this, copy] {
    attempt(&window_, "The work could not be recovered.", [&] {
      document_.open(load_work(copy), {});
      document_.mark_unsaved();
      autosave_.take_over(copy);
    });
  });
}

void FileActions::replace_data() {
  ask_to_open(&window_, "Replace the data", QString("Tables (%1)").arg(table_patterns),
              [this](const Path& path) {
                const auto receive = [this](const DataSpec& data, const Problems& notes) {
                  document_.replace_data(data, notes);
                };
                (new ImportDialog(&window_, to_utf8(path.filename()), reader_of(path), receive))->open();
              });
}

void FileActions::save(const std::function<void()>& then) {
  if (document_.path().empty()) {
    save_as(then);
    return;
  }
  if (attempt(&window_, "The project could not be saved. The old file is unchanged.",
              [this] { document_.save(document_.path()); }) &&
      then)
    then();
}

void FileActions::save_as(const std::function<void()>& then) {
  const QString name = document_.path().empty()
                           ? qt(safe_file_name(document_.project().title)) + qt(project_extension)
                           : qt_path(document_.path());
  ask_to_save(&window_, "Save the project", name, [this, then](const Path& path) {
    document_.save(path);
    remember_file(path);
    if (then) then();
  });
}

void FileActions::export_tables() {
  ask_for_folder(&window_, "Choose a folder for the results", [this](const Path& folder) {
    const Results& results = document_.results();
    const std::optional<Account> account = document_.account();
    if (!account) {
      throw InputError("",
                       "The results are out of date, or still being worked out. Fit the models, and export "
                       "when they are done.");
    }
    double seconds = 0;
    for (const NamedFit& named : results.fits) seconds += named.fit->seconds;
    write_output_folder(folder, run_files(account->project, results, account->problems, seconds));
  });
}

void FileActions::when_safe(const std::function<void()>& then) {
  if (!document_.is_modified()) {
    then();
    return;
  }
  ask(&window_, "Save the changes to this project?", "If you do not, they will be lost.",
      {{"Save", [this, then] { save(then); }}, {"Do not save", then}});
}

}  // namespace rookery::ui
