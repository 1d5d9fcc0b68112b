#pragma once

#include <QElapsedTimer>
#include <QUndoStack>

#include "document/background.hpp"
#include "document/fit_cache.hpp"
#include "inference/saved_work.hpp"
#include "management/results.hpp"

namespace rookery::ui {

enum class Change { opened, project, fits, results, focus, file };

/// What the pages are looking at. It is shared among them, and neither saved nor undone.
struct Focus {
  std::size_t model = 0;
  /// A model's name or the average's; empty for the one that leads.
  std::string posterior{};
  std::size_t scenario = 0;
  /// The pages that go by `model` show the average instead.
  bool on_average = false;
  /// Empty for all of them.
  std::string population{};
  /// Among those of the scenario.
  std::size_t measure = 0;
};

/// What a report or an export says beside the results.
struct Account {
  /// Without a decision that cannot be worked out.
  Project project;
  Problems problems;
};

/// The open project with its undo stack, its validation and its results. Every edit goes through `edit`.
class Document : public QObject {
  Q_OBJECT

 public:
  Document();
  ~Document() override;

  /// `path` is empty for work that has no file yet.
  void open(Work work, Path path);
  /// Throws InputError.
  void save(const Path& path);
  [[nodiscard]] bool is_open() const { return is_open_; }
  [[nodiscard]] const Path& path() const { return path_; }
  [[nodiscard]] bool is_modified() const { return unsaved_ || !undo_stack_.isClean(); }
  /// For work that is in no file, as after an import or a recovery.
  void mark_unsaved();

  [[nodiscard]] const Project& project() const { return project_; }
  /// Edits that follow each other quickly under one `merge_key` are undone together.
  void edit(const QString& description, const std::function<void(Project&)>& change,
            const QString& merge_key = {});
  /// The same, but in place of the edits just made under that key: for a value whose first digits would
  /// discard what the whole of it keeps.
  void amend(const QString& description, const std::function<void(Project&)>& change,
             const QString& merge_key);
  /// Keeps the further tables, and the conditions that still have a column. `notes` are from reading the
  /// file.
  void replace_data(const DataSpec& data, Problems notes);
  [[nodiscard]] QUndoStack& undo_stack() { return undo_stack_; }

  [[nodiscard]] const Validation& validation() const { return *validation_; }
  /// The validator's, then the notes from reading the file.
  [[nodiscard]] Problems problems() const;
  /// The project's decision, if it has one that can be worked out.
  [[nodiscard]] std::optional<DecisionSettings> sound_decision() const;

  [[nodiscard]] const std::vector<ModelState>& models() const { return fit_cache_.states(); }
  /// Stale ones included.
  [[nodiscard]] std::vector<NamedFit> fits() const;
  [[nodiscard]] std::vector<std::string> stale_models() const;
  void add_fit(const std::string& name, std::shared_ptr<const Fit> fit);
  void add_hindcast(const std::shared_ptr<const Fit>& fit, const Hindcast& hindcast);

  /// From the fits and the settings; it lags behind them while `is_analysing`.
  [[nodiscard]] const Results& results() const { return *results_; }
  [[nodiscard]] bool is_analysing() const { return analyst_.busy(); }
  /// That fit is stale, or its model has had another since.
  [[nodiscard]] bool is_outdated(const NamedFit& named) const;
  /// Nothing unless there are results, and they rest on the project as it stands.
  [[nodiscard]] std::optional<Account> account() const;

  [[nodiscard]] const Focus& focus() const { return focus_; }
  void set_focus(Focus focus);
  void refocus(const std::function<void(Focus&)>& change);
  /// Null if the project has no model, or nothing is fitted.
  [[nodiscard]] const ModelSpec* focused_model() const;
  [[nodiscard]] const Assessment* focused_whole() const;
  /// The population in focus, or else the whole.
  [[nodiscard]] const Assessment* focused_assessment() const;
  /// Of the model or average that the pages which go by `model` show; null until they have been worked out.
  [[nodiscard]] const Assessment* focused_model_results() const;
  [[nodiscard]] const Assessment* focused_average() const {
    return focus_.on_average ? results_->find(averaged_model_name) : nullptr;
  }

 signals:
  void changed(rookery::ui::Change change);
  void failed(const QString& message);

 private:
  class Edit;

  void adopt(const Project& project);
  void analyse_if_needed();

  bool is_open_ = false;
  Path path_;
  bool unsaved_ = false;
  Project project_;
  /// Before the edits under `last_merge_key_`.
  Project before_merging_;
  /// For each file that the data have come from, so that an undo brings its notes back.
  std::map<std::string, Problems> notes_;
  QUndoStack undo_stack_;
  QString last_merge_key_;
  QElapsedTimer since_last_edit_;
  bool merging_ = false;
  std::unique_ptr<Validation> validation_;
  FitCache fit_cache_;
  Focus focus_;
  std::shared_ptr<const Results> results_;
  /// What `results_` will rest on once the analyst is done.
  std::vector<NamedFit> analysed_fits_;
  ManagementSettings analysed_settings_;
  Background analyst_;
};

}  // namespace rookery::ui
