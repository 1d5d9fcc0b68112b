#include "document/document.hpp"

#include <utility>

#include "base/text.hpp"
#include "document/qt_text.hpp"

namespace rookery::ui {
namespace {

bool are_the_same(const NamedFit& a, const NamedFit& b) {
  const auto extent = [](const NamedFit& named) {
    return named.hindcast ? std::pair(named.hindcast->years, named.hindcast->score.has_value())
                          : std::pair(-1, false);
  };
  return a.name == b.name && a.fit == b.fit && a.prior_weight == b.prior_weight && extent(a) == extent(b);
}

}  // namespace

/// The one command: a project before and after. Tables are shared between copies, so this is cheap.
class Document::Edit : public QUndoCommand {
 public:
  Edit(Document& document, const QString& description, Project after)
      : QUndoCommand(description),
        document_(document),
        before_(document.project_),
        after_(std::move(after)) {}

  void undo() override { document_.adopt(before_); }
  void redo() override { document_.adopt(after_); }
  [[nodiscard]] int id() const override { return 1; }

  bool mergeWith(const QUndoCommand* next) override {
    const auto* edit = dynamic_cast<const Edit*>(next);
    if (edit == nullptr || !document_.merging_) return false;
    after_ = edit->after_;
    setObsolete(after_ == before_);
    return true;
  }

 private:
  Document& document_;
  Project before_;
  Project after_;
};

Document::Document()
    : validation_(std::make_unique<Validation>(project_)),
      results_(std::make_shared<Results>()),
      analyst_([this](const std::string& message) { emit failed(qt(message)); }) {
  connect(&undo_stack_, &QUndoStack::cleanChanged, this, [this] { emit changed(Change::file); });
}

Document::~Document() { undo_stack_.disconnect(this); }

void Document::open(Work work, Path path) {
  is_open_ = true;
  path_ = std::move(path);
  unsaved_ = false;
  project_ = std::move(work.project);
  notes_ = {{project_.data.file, std::move(work.notes)}};
  last_merge_key_.clear();
  validation_ = std::make_unique<Validation>(project_);
  focus_ = {};
  results_ = std::make_shared<Results>();
  analyst_.abandon();
  analysed_fits_.clear();
  analysed_settings_ = {};
  fit_cache_ = {};
  fit_cache_.match(project_, *validation_);
  for (const NamedFit& named : work.fits) {
    fit_cache_.add(named.name, named.fit);
    if (named.hindcast) fit_cache_.add_hindcast(named.fit, *named.hindcast);
  }
  undo_stack_.clear();
  analyse_if_needed();
  emit changed(Change::opened);
}

void Document::save(const Path& path) {
  save_work(path, project_, fits());
  path_ = path;
  unsaved_ = false;
  undo_stack_.setClean();
  emit changed(Change::file);
}

void Document::mark_unsaved() {
  unsaved_ = true;
  emit changed(Change::file);
}

void Document::edit(const QString& description, const std::function<void(Project&)>& change,
                    const QString& merge_key) {
  constexpr qint64 pause_that_ends_an_edit = 1500;
  Project after = project_;
  change(after);
  if (after == project_) return;
  if (merge_key != last_merge_key_) before_merging_ = project_;
  merging_ = !merge_key.isEmpty() && merge_key == last_merge_key_ &&
             since_last_edit_.elapsed() < pause_that_ends_an_edit;
  undo_stack_.push(new Edit(*this, description, std::move(after)));
  merging_ = false;
  last_merge_key_ = merge_key;
  since_last_edit_.start();
}

void Document::amend(const QString& description, const std::function<void(Project&)>& change,
                     const QString& merge_key) {
  const auto from_the_start = [&](Project& project) {
    if (merge_key == last_merge_key_) project = before_merging_;
    change(project);
  };
  edit(description, from_the_start, merge_key);
}

void Document::replace_data(const DataSpec& data, Problems notes) {
  notes_[data.file] = std::move(notes);
  edit("Replace the data", [&](Project& project) {
    project.data.tables = std::exchange(project.data, data).tables;
    std::erase_if(project.conditions,
                  [&](const auto& condition) { return !data.table.index_of(condition.first); });
  });
}

void Document::adopt(const Project& project) {
  last_merge_key_.clear();
  if (!merging_) fit_cache_.expect_change();
  project_ = project;
  validation_ = std::make_unique<Validation>(project_);
  fit_cache_.match(project_, *validation_);
  focus_.model = std::min(focus_.model, std::max<std::size_t>(1, project_.models.size()) - 1);
  analyse_if_needed();
  emit changed(Change::project);
}

Problems Document::problems() const {
  if (!is_open_) return {};
  Problems all = validation_->all_problems();
  if (notes_.contains(project_.data.file)) merge(all, notes_.at(project_.data.file));
  return all;
}

std::optional<DecisionSettings> Document::sound_decision() const {
  return validation_->is_sound("decision") ? project_.decision : std::nullopt;
}

std::vector<NamedFit> Document::fits() const {
  std::vector<NamedFit> named;
  for (std::size_t i = 0; i < models().size(); ++i) {
    const ModelState& state = models()[i];
    const bool hindcast_is_current =
        state.hindcast && state.hindcast->years == project_.checks.hindcast_years;
    if (state.fit)
      named.push_back({state.name, state.fit, project_.models[i].prior_weight,
                       hindcast_is_current ? state.hindcast : std::nullopt});
  }
  return named;
}

std::vector<std::string> Document::stale_models() const {
  std::vector<std::string> names;
  for (const ModelState& state : models()) {
    if (state.stale) names.push_back(state.name);
  }
  return names;
}

bool Document::is_outdated(const NamedFit& named) const {
  const ModelState* state = find_named(models(), named.name);
  return state != nullptr && (state->stale || state->fit != named.fit);
}

std::optional<Account> Document::account() const {
  if (results_->fits.empty() || is_analysing() || !stale_models().empty() ||
      results_->settings != management_settings(project_) ||
      !std::ranges::equal(fits(), results_->fits, are_the_same))
    return std::nullopt;
  Account account{project_, problems()};
  account.project.decision = sound_decision();
  Cells unfitted;
  for (const ModelState& state : models()) {
    if (!state.fit) unfitted.push_back(in_quotes(state.name));
  }
  if (!unfitted.empty())
    account.problems.warn("models", "these results leave out what is not fitted: " + listed(unfitted) + ".");
  return account;
}

void Document::add_fit(const std::string& name, std::shared_ptr<const Fit> fit) {
  fit_cache_.add(name, std::move(fit));
  // That a saved result could not be restored no longer matters once every model has a fit.
  if (fits().size() == models().size())
    std::erase_if(notes_[project_.data.file],
                  [](const Problem& note) { return note.place.starts_with("results"); });
  unsaved_ = true;
  analyse_if_needed();
  emit changed(Change::fits);
}

void Document::add_hindcast(const std::shared_ptr<const Fit>& fit, const Hindcast& hindcast) {
  fit_cache_.add_hindcast(fit, hindcast);
  unsaved_ = true;
  analyse_if_needed();
  emit changed(Change::fits);
}

void Document::analyse_if_needed() {
  ManagementSettings settings = management_settings(project_);
  // While a setting is at fault, as it is half-way through typing, the last sound one stands.
  if (!validation_->is_sound("projection")) settings.projection = analysed_settings_.projection;
  if (!validation_->is_sound("objectives")) settings.objectives = analysed_settings_.objectives;
  if (!validation_->is_sound("advice")) settings.advice = analysed_settings_.advice;
  if (!validation_->is_sound("conditions")) settings.conditions = analysed_settings_.conditions;
  if (!validation_->is_sound("trends")) settings.trends = analysed_settings_.trends;
  std::vector<NamedFit> named = fits();
  if (settings == analysed_settings_ && std::ranges::equal(named, analysed_fits_, are_the_same)) return;
  analysed_settings_ = settings;
  analysed_fits_ = named;
  analyst_.start([this, named = std::move(named), settings, earlier = results_](const std::stop_token& stop) {
    return [this, results = std::make_shared<const Results>(analyse(named, settings, {0, stop}, *earlier))] {
      results_ = results;
      emit changed(Change::results);
    };
  });
}

void Document::set_focus(Focus focus) {
  focus_ = std::move(focus);
  emit changed(Change::focus);
}

const ModelSpec* Document::focused_model() const {
  return focus_.model < project_.models.size() ? &project_.models[focus_.model] : nullptr;
}

void Document::refocus(const std::function<void(Focus&)>& change) {
  change(focus_);
  emit changed(Change::focus);
}

const Assessment* Document::focused_assessment() const {
  return focused_whole() == nullptr ? nullptr : &focused_whole()->part(focus_.population);
}

const Assessment* Document::focused_model_results() const {
  if (focused_average() != nullptr) return focused_average();
  return focused_model() == nullptr ? nullptr : results_->find(focused_model()->name);
}

const Assessment* Document::focused_whole() const {
  const Assessment* chosen = results_->find(focus_.posterior);
  return chosen != nullptr ? chosen : results_->leading();
}

}  // namespace rookery::ui
