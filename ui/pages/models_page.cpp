#include "pages/models_page.hpp"

#include <fmt/format.h>

#include <QHeaderView>

#include "base/text.hpp"
#include "document/edits.hpp"
#include "inference/elicitation.hpp"
#include "output/words.hpp"
#include "pages/classes/template_dialog.hpp"
#include "pages/cross_dialog.hpp"
#include "plots/findings.hpp"
#include "plots/layers.hpp"
#include "plots/model_figures.hpp"

namespace rookery::ui {
namespace {

std::string range_in_words(const Prior& prior) {
  const Interval range = belief_range(prior);
  const int digits = prior.discrete() ? 10 : 3;
  return fmt::format("{} to {}", rounded_text(range.lower, digits), rounded_text(range.upper, digits));
}

/// Short enough for a list.
std::string entry_in_brief(const ParameterInfo* info, const ParameterEntry& entry) {
  if (const auto* fixed = std::get_if<Fixed>(&entry.rule); fixed != nullptr && entry.by.empty())
    return "= " + exact_text(fixed->value);
  if (const auto* same = std::get_if<SameAs>(&entry.rule)) return "= " + same->name;
  const auto* spec = std::get_if<PriorSpec>(&entry.rule);
  if (!entry.by.empty()) return (is_random_effect(entry) ? "random by " : "by ") + entry.by;
  if (info == nullptr || spec == nullptr || is_random_effect(entry))
    return spec == nullptr ? "default" : spec->distribution;
  try {
    return range_in_words(make_prior(*spec, info->domain));
  } catch (const std::domain_error&) {
    return "not usable";
  }
}

}  // namespace

ModelsPage::ModelsPage(Document& document, Fitter& fitter)
    : Page("Models", document, fitter),
      list_(new ItemList("model", "models", list_actions())),
      structure_(new StructureForm(document)),
      parameters_(new QTableWidget(0, 2)),
      editor_(new ParameterEditor(document, [this] { refresh_soon(); })),
      density_(new PlotView("Prior")),
      trajectories_(new PlotView("Prior trajectories")) {
  auto* live = new QCheckBox("Live refit");
  describe(live, "Live refit", "When a model fits in under a second, refit it as soon as a prior changes.");
  live->setChecked(fitter.live());
  connect(live, &QCheckBox::toggled, this, [&fitter](bool on) { fitter.set_live(on); });
  add_to_header(live);
  add_to_header(make_button(
      "Fit this model", "Fit the selected model, to see its posteriors over its priors.",
      [&] {
        if (document.focused_model() != nullptr) fitter.fit(document.focus().model);
      },
      Look::primary));

  parameters_->setObjectName("models.parameters");
  describe(parameters_, "Parameters",
           "The model's parameters, with the central 95% of each prior. Select one to change it.");
  parameters_->setHorizontalHeaderLabels({"Parameter", "Prior, 95%"});
  parameters_->horizontalHeader()->setDefaultAlignment(Qt::AlignLeft);
  parameters_->horizontalHeader()->setSectionResizeMode(0, QHeaderView::Stretch);
  parameters_->horizontalHeader()->setSectionResizeMode(1, QHeaderView::ResizeToContents);
  parameters_->horizontalHeader()->setHighlightSections(false);
  parameters_->verticalHeader()->hide();
  parameters_->verticalHeader()->setDefaultSectionSize(23);
  parameters_->setSelectionBehavior(QAbstractItemView::SelectRows);
  parameters_->setSelectionMode(QAbstractItemView::SingleSelection);
  parameters_->setEditTriggers(QAbstractItemView::NoEditTriggers);
  parameters_->setTabKeyNavigation(false);
  parameters_->setShowGrid(false);
  parameters_->setWordWrap(false);
  connect(parameters_, &QTableWidget::currentCellChanged, this, [this](int row) {
    drop_refused_entries(*this);
    if (row >= 0) place_ = places_.at(static_cast<std::size_t>(row));
    refresh_soon();
  });

  QPushButton* usual =
      make_button("Add the usual candidates", "Add a few sensible models for these data, to compare.",
                  [&document] { document.edit("Add the usual candidates", add_usual_candidates); });
  QPushButton* cross = make_button(
      "Cross options…", "Build every combination of chosen options on the selected model, and fit them all.",
      [this] { (new CrossDialog(this, this->document(), this->fitter()))->open(); });
  auto* builders = new QWidget;
  QPushButton* integrated = make_button(
      "From a template…",
      "An integrated model of counts, marked animals and broods, for a songbird, a seabird or a deer.",
      [this] { (new TemplateDialog(this, this->document()))->open(); });
  auto* rows = new QVBoxLayout(builders);
  rows->setContentsMargins({});
  rows->addLayout(row_of({usual, nullptr}));
  rows->addLayout(row_of({integrated, cross, nullptr}));
  auto* content = new QWidget;
  content->setLayout(
      row_of({scrolling(column_of({{list_, 0}, {builders, 0}, {structure_, 0}, {nullptr, 1}}), 324),
              scrolling(column_of({{parameters_, 0}, {editor_, 0}, {nullptr, 1}}), 345),
              column_of({{density_, 1}, {trajectories_, 1}})}));
  content->layout()->setSpacing(10);
  set_content(content);
}

ItemList::Actions ModelsPage::list_actions() {
  const auto select_last = [this] { select_model(document().project().models.size() - 1); };
  return {[this](std::size_t model) { select_model(model); },
          [=, this] {
            document().edit("Add a model", add_model);
            select_last();
          },
          [=, this] {
            document().edit("Duplicate a model", [this](Project& project) {
              ModelSpec copy = *document().focused_model();
              copy.name = unused_name(copy.name, names_in(project.models));
              project.models.push_back(std::move(copy));
            });
            select_last();
          },
          [this] {
            document().edit("Remove a model", [this](Project& project) {
              if (project.advice.model == document().focused_model()->name) project.advice.model.clear();
              project.models.erase(project.models.begin() +
                                   static_cast<std::ptrdiff_t>(document().focus().model));
            });
          }};
}

void ModelsPage::select_model(std::size_t model) {
  document().refocus([model](Focus& focus) {
    focus.model = model;
    focus.on_average = false;
  });
}

void ModelsPage::reveal(const Problem& problem) {
  constexpr std::string_view marker = ".parameters.";
  const std::size_t at = problem.place.find(marker);
  if (at == std::string::npos) {
    structure_->turn_to(problem.place);
    Page::reveal(problem);
    return;
  }
  const std::string path = problem.place.substr(at + marker.size());
  refresh_now();
  for (const ParameterPlace& place : places_) {
    if (path == place.listed_name() || path.starts_with(place.listed_name() + ".levels.")) place_ = place;
  }
  refresh_now();
  parameters_->setFocus();
}

void ModelsPage::refresh() {
  const ModelSpec* model = document().focused_model();
  if (model == nullptr) {
    show_empty("The project has no model yet.", "Add the usual candidates",
               [this] { document().edit("Add the usual candidates", add_usual_candidates); });
    return;
  }
  show_content();
  refresh_list();
  structure_->refresh();
  refresh_parameters();
  refresh_plots();
  const Problems& problems = document().validation().models[document().focus().model].problems;
  const auto fault = std::ranges::find(problems, Severity::error, &Problem::severity);
  const ModelState& state = document().models()[document().focus().model];
  if (fault != problems.end()) {
    sentence().say(as_sentence(fault->message).toStdString(), Tone::bad);
  } else if (state.fit && !state.stale && !state.fit->verdict.trusted) {
    sentence().say("Do not rely on the posterior that is shown. " + state.fit->verdict.reason, Tone::bad);
  } else {
    sentence().say(model_in_words(*model) + ".");
  }
}

void ModelsPage::refresh_list() {
  std::vector<ItemList::Item> items;
  for (const ModelState& state : document().models()) {
    ItemList::Item& item = items.emplace_back(ItemList::Item{state.name});
    if (state.fit) item.status = state.fit->model->has_data() ? "fitted" : "as stated";
    if (state.fit && !state.fit->verdict.trusted)
      item = {state.name, state.fit->superseded ? "fit again" : "not converged", Tone::bad};
    if (state.stale) item = {state.name, "out of date", Tone::caution};
    if (!state.inputs) item = {state.name, "has a problem", Tone::bad};
  }
  list_->show_items(items, document().focus().model);
}

void ModelsPage::refresh_parameters() {
  const Entries& entries = document().focused_model()->parameters;
  const std::vector<ParameterInfo>& infos =
      document().validation().models[document().focus().model].parameters;
  places_ = listed_places(infos, entries);
  if (!contains(places_, place_)) place_ = places_.empty() ? ParameterPlace{} : places_.front();
  const QSignalBlocker quiet(parameters_);
  parameters_->setRowCount(static_cast<int>(places_.size()));
  for (int row = 0; row < parameters_->rowCount(); ++row) {
    const ParameterPlace& place = places_[static_cast<std::size_t>(row)];
    const std::optional<ParameterInfo> info = info_at(place, infos, entries, document().validation().data);
    const NamedEntry* own = find_named(entries, place.name);
    ParameterEntry entry = info ? entry_at(place, *find_named(infos, place.name), entries) : own->entry;
    const bool by_default = own == nullptr || entry == ParameterEntry{};
    if (info && std::holds_alternative<DefaultPrior>(entry.rule)) entry.rule = info->default_prior;
    const std::string title = info && place.argument.empty() ? info->title() : place.listed_name();
    const std::array texts{(place.argument.empty() ? "" : "    ") + title,
                           entry_in_brief(info ? &*info : nullptr, entry)};
    for (int column = 0; column < 2; ++column) {
      auto* item = new QTableWidgetItem(qt(texts.at(static_cast<std::size_t>(column))));
      item->setToolTip(as_tip(texts[0] + ": " + describe(entry) + (by_default ? " (the default)" : "")));
      if (column == 1 && by_default) item->setForeground(colours().muted);
      parameters_->setItem(row, column, item);
    }
    if (place == place_) parameters_->setCurrentCell(row, 0);
  }
  parameters_->ensurePolished();
  parameters_->setFixedHeight(parameters_->horizontalHeader()->sizeHint().height() + 4 +
                              parameters_->verticalHeader()->defaultSectionSize() *
                                  std::clamp(parameters_->rowCount(), 1, 8));
  editor_->show_parameter(place_);
}

void ModelsPage::refresh_plots() {
  const ModelState& state = document().models()[document().focus().model];
  const bool has_levels = editor_->info() != nullptr && !editor_->entry().by.empty();
  if (has_levels && ((state.fit && !state.stale) || !editor_->prior())) {
    density_->show_figure(state.fit && !state.stale
                              ? forest_figure(*state.fit, place_.name)
                              : message_figure("", "Its levels appear here once the model is fitted."));
  } else if (const std::optional<Prior> prior = editor_->prior()) {
    // A posterior of other priors is shown only as the ghost that it is about to become.
    const Fit* former = state.stale && (!state.previous_fit || !fitter().is_fitting())
                            ? state.fit.get()
                            : state.previous_fit.get();
    const bool has_data = document().validation().data.has_data();
    const bool shows_fit = !state.stale || (fitter().is_fitting() && state.previous_fit);
    Figure figure = prior_figure(*editor_->info(), *prior, shows_fit && has_data ? state.fit.get() : nullptr,
                                 has_data ? former : nullptr);
    const double middle = prior->quantile(0.5);
    const bool is_zero = abs(middle) < 1e-9 * (prior->quantile(0.9) - prior->quantile(0.1));
    figure.title =
        fmt::format("Prior median {}; 95% from {}",
                    rounded_text(is_zero ? 0 : middle, prior->discrete() ? 10 : 3), range_in_words(*prior));
    density_->show_figure(std::move(figure));
  } else {
    density_->show_figure(message_figure("", editor_->info() == nullptr
                                                 ? "The prior appears here\nonce the model has no problem."
                                                 : "Select an estimated parameter\nto see its prior."));
  }
  const std::shared_ptr<const Model>& model = document().validation().models[document().focus().model].model;
  if (!document().validation().data.has_data())
    return trajectories_->show_figure(
        message_figure("", "There are no data to fit. The Project page\nshows where these rates lead."));
  trajectories_->show_figure(
      model ? prior_trajectories(*model, document().validation().data)
            : message_figure("", "What the priors expect appears here\nonce the model has no problem."));
}

}  // namespace rookery::ui
