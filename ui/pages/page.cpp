#include "pages/page.hpp"

#include <fmt/format.h>

#include <QRegularExpression>
#include <QScrollArea>

#include <utility>

#include "base/text.hpp"

namespace rookery::ui {

Page::Page(const QString& title, Document& document, Fitter& fitter)
    : document_(document),
      fitter_(fitter),
      header_(row_of({make_label(title, Look::title), nullptr})),
      warning_(new Banner("warning")),
      sentence_(new Banner("sentence")),
      basis_(new Banner("basis")),
      body_(new QHBoxLayout),
      stack_(new QStackedWidget),
      empty_message_(make_label({}, Look::empty)),
      empty_button_(make_button(
          {}, "The next step.",
          [this] {
            const auto action = empty_action_;  // it may be replaced while it runs
            action();
          },
          Look::primary)) {
  setObjectName(title + " page");
  empty_message_->setAlignment(Qt::AlignCenter);
  QWidget* empty = column_of({{nullptr, 2}, {empty_message_, 0}, {empty_button_, 0}, {nullptr, 3}});
  empty->layout()->setSpacing(14);
  empty->layout()->setAlignment(empty_button_, Qt::AlignHCenter);
  empty->setContentsMargins(80, 0, 80, 0);
  stack_->addWidget(empty);
  body_->setSpacing(12);
  body_->addWidget(column_of({{warning_, 0}, {sentence_, 0}, {stack_, 1}, {basis_, 0}}), 1);
  auto* layout = new QVBoxLayout(this);
  layout->setContentsMargins(16, 10, 12, 8);
  layout->setSpacing(8);
  layout->addLayout(header_);
  layout->addLayout(body_, 1);

  timer_.setSingleShot(true);
  connect(&timer_, &QTimer::timeout, this, &Page::refresh_now);
  connect(&document, &Document::changed, this, [this](Change change) {
    if (change != Change::file) refresh_soon();
  });
  connect(&fitter, &Fitter::progressed, this, [this, was_fitting = false]() mutable {
    if (std::exchange(was_fitting, fitter_.is_fitting()) != fitter_.is_fitting()) refresh_soon();
  });
}

void Page::refresh_soon() {
  outdated_ = true;
  if (isVisible()) timer_.start();
}

void Page::refresh_now() {
  timer_.stop();
  outdated_ = false;
  for (const auto& refresh_chooser : header_refreshes_) refresh_chooser();
  refresh();
}

void Page::showEvent(QShowEvent* /*event*/) {
  if (outdated_) refresh_now();
}

void Page::reveal(const Problem& problem) {
  static const QRegularExpression index(R"(\[\d+\])");
  for (QString key = qt(problem.place).remove(index); !key.isEmpty(); key = key.section('.', 0, -2)) {
    for (QWidget* field : findChildren<QWidget*>(key)) {
      if (!field->isVisibleTo(this)) continue;
      field->setFocus();
      for (QScrollArea* area : findChildren<QScrollArea*>()) {
        if (area->isAncestorOf(field)) area->ensureWidgetVisible(field);
      }
      return;
    }
  }
}

void Page::set_content(QWidget* centre, QWidget* side, int side_width) {
  stack_->addWidget(centre);
  if (side != nullptr) body_->addWidget(side_ = scrolling(column_of({{side, 0}, {nullptr, 1}}), side_width));
}

void Page::add_to_header(QWidget* widget) { header_->addWidget(widget); }

void Page::show_content() { stack_->setCurrentIndex(1); }

void Page::show_empty(const QString& message, const QString& button, std::function<void()> action) {
  warning_->say("");
  sentence_->say("");
  basis_->say("");
  empty_message_->setText(message);
  empty_button_->setText(button);
  empty_button_->setAccessibleName(button.isEmpty() ? "Next step" : button);
  empty_button_->setVisible(!button.isEmpty());
  empty_action_ = std::move(action);
  stack_->setCurrentIndex(0);
}

bool Page::lacks_results() {
  if (document_.focused_assessment() != nullptr) return false;
  if (fitter_.is_fitting() || (document_.is_analysing() && !document_.fits().empty())) {
    show_empty("Working. The results appear here as soon as the first model is fitted.");
  } else if (!document_.project().models.empty() && has_error(document_.problems())) {
    show_empty("Nothing is fitted yet. Mend the problems listed below, then fit the models.",
               "Fit what can be fitted", [this] { fitter_.fit_all(); });
  } else {
    show_empty("Nothing is fitted yet.", "Fit the models", [this] { fit_everything(document_, fitter_); });
  }
  return true;
}

bool Page::lacks_data() {
  const bool lacks = document_.project().is_without_data();
  if (side_ != nullptr) side_->setVisible(!lacks);
  if (lacks)
    show_empty(
        "This is a viability analysis without data, so nothing is fitted or checked. State the rates on the "
        "Models page, and the options on the Project page.");
  return lacks;
}

bool Page::lacks_dynamics() {
  const bool has_no_future = document_.focused_assessment() != nullptr &&
                             document_.focused_assessment()->posterior.leading_model().dynamics() == nullptr;
  if (side_ != nullptr) side_->setVisible(!has_no_future || document_.project().projection);
  if (!has_no_future) return lacks_results();
  show_empty(
      "Spawners and recruits alone cannot be projected. The Fit page has the replacement and MSY levels "
      "under Curves, and weighs a missed Allee effect against a false alarm.");
  return true;
}

ChoiceField* Page::add_chooser(const QString& label, std::string_view help,
                               const std::function<void(const std::string&)>& choose) {
  auto* chooser = new ChoiceField(choose);
  chooser->setFixedWidth(190);
  describe(chooser, label, help);
  header_->addSpacing(8);
  add_to_header(make_label(label));
  add_to_header(chooser);
  return chooser;
}

void Page::add_assessment_chooser() {
  ChoiceField* chooser = add_chooser(
      "Model",
      "The model whose results are shown. The model average mixes the models by their probabilities.",
      [this](const std::string& name) { document_.refocus([&](Focus& focus) { focus.posterior = name; }); });
  header_refreshes_.emplace_back([this, chooser] {
    std::vector<std::string> names;
    for (const Assessment& assessment : document_.results().assessments) names.push_back(assessment.name());
    chooser->show_value(options_from(names), names.empty() ? "" : document_.focused_assessment()->name());
    chooser->setEnabled(!names.empty());
  });
}

void Page::add_model_chooser(bool with_average) {
  ChoiceField* chooser =
      add_chooser("Model", "The model whose fit is shown.", [this](const std::string& name) {
        const std::vector<std::string> names = names_in(document_.models());
        const auto model = static_cast<std::size_t>(std::ranges::find(names, name) - names.begin());
        document_.refocus([&](Focus& focus) {
          focus.on_average = model == names.size();
          if (!focus.on_average) focus.model = model;
        });
      });
  header_refreshes_.emplace_back([this, chooser, with_average] {
    std::vector<std::string> names = names_in(document_.models());
    const ModelSpec* model = document_.focused_model();
    if (with_average && document_.results().find(averaged_model_name) != nullptr)
      names.emplace_back(averaged_model_name);
    chooser->show_value(options_from(names), with_average && document_.focused_average() != nullptr
                                                 ? names.back()
                                                 : (model == nullptr ? "" : model->name));
  });
}

void Page::add_scenario_chooser(const std::function<bool()>& is_needed) {
  ChoiceField* chooser =
      add_chooser("Scenario", "The scenario that the details are for.", [this](const std::string& number) {
        document_.refocus([&](Focus& focus) {
          focus.scenario = static_cast<std::size_t>(parse_number(number).value_or(0));
        });
      });
  header_refreshes_.emplace_back(
      [this, chooser, is_needed, label = header_->itemAt(header_->count() - 2)->widget()] {
        Options options;
        const Assessment* assessment = document_.focused_assessment();
        for (std::size_t s = 0; assessment != nullptr && s < assessment->scenarios.size(); ++s)
          options.push_back({std::to_string(s), assessment->scenarios[s].projection.scenario.name});
        const bool is_shown = !options.empty() && (!is_needed || is_needed());
        chooser->setVisible(is_shown);
        label->setVisible(is_shown);
        chooser->show_value(options, options.empty() ? "" : std::to_string(scenario_of(*assessment)));
      });
}

void Page::add_population_chooser() {
  ChoiceField* chooser = add_chooser(
      "Population", "One population, or all of them with their total.",
      [this](const std::string& name) { document_.refocus([&](Focus& focus) { focus.population = name; }); });
  chooser->setFixedWidth(150);
  header_refreshes_.emplace_back([this, chooser, label = header_->itemAt(header_->count() - 2)->widget()] {
    Cells names;
    for (const NamedFit& named : document_.fits()) {
      if (named.fit->model->has_several_populations())
        std::ranges::move(names_in(named.fit->model->populations()), std::back_inserter(names));
    }
    const std::string& chosen = document_.focus().population;
    chooser->show_value(with_blank("All", options_from(distinct(names))),
                        contains(names, chosen) ? chosen : "");
    chooser->setVisible(!names.empty());
    label->setVisible(!names.empty());
  });
}

std::size_t Page::scenario_of(const Assessment& assessment) const {
  return std::min(document_.focus().scenario, std::max<std::size_t>(1, assessment.scenarios.size()) - 1);
}

std::vector<BasisNote> Page::basis_for(const Assessment& assessment) const {
  std::vector<BasisNote> notes = basis_of(document_.results(), assessment);
  for (const ModelState& state : document_.models()) {
    if (!state.fit && !fitter_.is_fitting())
      notes.insert(
          notes.begin(),
          {BasisTopic::models,
           fmt::format("The model {} is left out, since it is not fitted.", in_quotes(state.name)), true});
  }
  return notes;
}

void Page::show_basis(const Assessment& assessment) {
  constexpr std::size_t most_letters = 330;
  const std::vector<BasisNote> notes = basis_for(assessment);
  std::string text = "Basis:";
  std::size_t shown = 0;
  for (; shown < notes.size() && (shown == 0 || text.size() + notes[shown].text.size() <= most_letters);
       ++shown)
    text += " " + notes[shown].text;
  const auto cautions = static_cast<std::size_t>(
      std::ranges::count(std::span(notes).subspan(shown), true, &BasisNote::is_caution));
  if (shown < notes.size())
    text += fmt::format(" The Decide page has {} under Basis.",
                        cautions > 0 ? counted(cautions, "more caution") : "the rest");
  basis_->say(text, notes.front().is_caution ? Tone::caution : Tone::plain);
}

void Page::warn_about(const Assessment& assessment) {
  std::vector<NamedFit> members;
  for (const NamedFit& named : document_.results().fits) {
    const bool is_member =
        std::ranges::count(assessment.posterior.members(), named.fit, &Posterior::Member::fit) > 0;
    if (assessment.posterior.is_average() ? is_member : named.name == assessment.name())
      members.push_back(named);
  }
  warn_about(members);
}

void Page::warn_about(const std::vector<NamedFit>& fits) {
  std::vector<std::string> untrusted;
  std::vector<std::string> stale;
  for (const NamedFit& named : fits) {
    if (!named.fit->verdict.trusted) untrusted.push_back(in_quotes(named.name));
    if (document_.is_outdated(named)) stale.push_back(in_quotes(named.name));
  }
  if (std::ranges::any_of(fits, [](const NamedFit& named) { return named.fit->superseded; })) {
    warning_->say(
        "Do not rely on these results: Rookery has been corrected since they were made. Fit again (F5).",
        Tone::bad);
  } else if (!untrusted.empty()) {
    warning_->say(
        fmt::format("Do not rely on these results: {} did not converge. The Fit page says what to try.",
                    listed(untrusted)),
        Tone::bad);
  } else if (!stale.empty()) {
    warning_->say(
        fmt::format(
            "Out of date: the data or settings of {} changed after the fit. {}", listed(stale),
            fitter_.is_fitting() || document_.stale_models().empty() ? "Fitting again…" : "Fit again (F5)."),
        Tone::caution);
  } else if (!document_.validation().is_sound("projection") || !document_.validation().is_sound("advice") ||
             !document_.validation().is_sound("objectives")) {
    warning_->say("Out of date: a setting has a problem, so these results are for the last sound one.",
                  Tone::caution);
  } else {
    warning_->say(fitter_.is_fitting() ? "Models are still being fitted, so these results will change." : "",
                  Tone::caution);
  }
}

}  // namespace rookery::ui
