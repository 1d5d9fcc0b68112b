#include "pages/fit_page.hpp"

#include <fmt/format.h>

#include "analysis/output/draw_files.hpp"
#include "analysis/output/readable.hpp"
#include "analysis/output/tables.hpp"
#include "analysis/output/words.hpp"
#include "base/text.hpp"
#include "pages/exhibit_view.hpp"
#include "plots/fit_figures.hpp"
#include "plots/layers.hpp"
#include "widgets/dialogs.hpp"

namespace rookery::ui {
namespace {

std::string run_in_words(const Fit& fit) {
  const SamplerReport& report = fit.draws.report;
  return fmt::format("{} of {} draws, after {} iterations of burn-in{}; {} proposals; {}; {:.1f} s.",
                     counted(report.chains, "chain"), fit.draws.size() / report.chains, report.burn_in,
                     report.thin > 1 ? fmt::format(", keeping one in {}", report.thin) : "", report.proposals,
                     counted(report.divergences, "divergence"), fit.seconds);
}

}  // namespace

FitPage::FitPage(Document& document, Fitter& fitter)
    : Page("Fit", document, fitter),
      tabs_(new Tabs("Fit views", [this] { refresh_soon(); })),
      live_(new PlotView("Live traces")),
      form_(new Form) {
  add_population_chooser();
  add_model_chooser();
  add_tabs();
  add_buttons();
  add_condition_fields();
  add_allee_costs();
  add_sampler_fields();
  set_content(column_of({{live_, 1}, {tabs_, 1}}), form_, 226);
  live_timer_.setSingleShot(true);
  live_timer_.setInterval(150);
  connect(&live_timer_, &QTimer::timeout, this, &FitPage::refresh_soon);
  connect(&fitter, &Fitter::progressed, this, [this] {
    if (!live_timer_.isActive() && (this->fitter().is_fitting() || !this->fitter().busy()))
      live_timer_.start();
  });
}

void FitPage::add_tabs() {
  using OfFit = std::function<Plot(const Fit&, const std::string& population)>;
  using OfAverage = std::function<Plot(const SubjectResults&, const std::string& population)>;
  const auto add_plot = [this](const QString& title, const OfFit& of_fit, const OfAverage& of_average = {}) {
    auto* view = new PlotView(title + " plot");
    tabs_->add(title, view, [=, this] {
      const SubjectResults* average = document().focused_average();
      const std::string& population = document().focus().population;
      if (average == nullptr) return view->show_plot(of_fit(*state().fit, population));
      view->show_plot(
          of_average
              ? of_average(*average, population)
              : Plot{{message_figure("", "An average has no chains of its own. Choose one of its models.")}});
    });
  };
  add_plot(
      "Fit",
      [this](const Fit& fit, const std::string& population) {
        return fit_plot(fit, state().ghost.get(), population);
      },
      average_plot);
  add_findings();
  add_plot(
      "Posteriors",
      [this](const Fit& fit, const std::string& population) {
        return posteriors_plot(fit, state().ghost.get(), population);
      },
      [](const SubjectResults& average, const std::string& /*population*/) {
        return average_posteriors_plot(average);
      });
  add_plot("Traces",
           [](const Fit& fit, const std::string& population) { return traces_plot(fit, population); });
  add_plot("Autocorrelation", autocorrelation_plot);
  add_plot("Pairs", pairs_plot);

  auto* summary = new ResultView(
      "Summary", "To the digits that Monte Carlo error supports. HPD is the shortest 95% interval.");
  auto* convergence = new ResultView(
      "Convergence",
      "R-hat must be at most 1.01, and both effective sample sizes (ESS) must reach the target.");
  tabs_->add("Summary", column_of({{summary, 1}, {convergence, 1}}), [=, this] {
    const SubjectResults* average = document().focused_average();
    const ResultTable all =
        readable_summary(average != nullptr ? average->summary : state().fit->whole_summary());
    summary->show_table(all.with_columns(
        {"parameter", "q50", "q2.5", "q97.5", "mean", "sd", "mode", "hpd_lower", "hpd_upper"}));
    convergence->setVisible(average == nullptr);
    const ResultTable table = all.with_columns({"parameter", "rhat", "ess_bulk", "ess_tail", "mcse_mean"});
    convergence->show_table(table, [&](std::size_t row, std::size_t column) {
      const std::string& name = table.columns[column].name;
      const bool weak =
          (name == "rhat" && table.number(row, name) > rhat_limit) ||
          (name.starts_with("ess") && table.number(row, name) < state().fit->inputs.sampler.target_ess);
      return Highlight{Tone::bad, weak ? 0.5 : 0};
    });
  });
  auto* diagnostics = new ResultView("Diagnostics",
                                     "Geweke's and Heidelberger and Welch's tests for each chain. About one "
                                     "test in twenty fails by chance.");
  tabs_->add("Diagnostics", diagnostics, [this, diagnostics] {
    Results one;
    if (document().focused_average() == nullptr) one.fits = {{state().name, state().fit}};
    diagnostics->show_table(diagnostics_table(one).with_columns(
        {"parameter", "chain", "geweke_z", "stationary", "stationary_from", "stationary_p", "half_width",
         "half_width_passed"}));
  });
  auto* states = new ResultView("States", "The real population at each time.");
  tabs_->add("States", states, [this, states] {
    if (subject() == nullptr) return states->show_table({});
    states->show_table(
        rows_of(states_table(document().results()), subject()->part(document().focus().population))
            .with_columns({"time", "mean", "q2.5", "q50", "q97.5"}));
  });
}

const SubjectResults* FitPage::subject() const {
  if (document().focused_average() != nullptr) return document().focused_average();
  return document().focused_model() == nullptr ? nullptr : document().results().find(state().name);
}

void FitPage::add_findings() {
  for (const FindingView& finding : finding_views()) {
    auto* view = new ExhibitView(finding);
    const auto refresh = [this, view, &finding] {
      Exhibit exhibit = finding.make(document().results(), *subject(), document().focus().population);
      // A verdict against the fit must stay in sight.
      if (subject()->subject.trusted() && !exhibit.sentence.empty()) sentence().say(exhibit.sentence);
      view->show_exhibit(std::move(exhibit));
    };
    tabs_->add(qt(finding.title), view, refresh,
               [this, &finding] { return subject() != nullptr && finding.applies(*subject()); });
  }
}

void FitPage::add_condition_fields() {
  constexpr std::size_t most_fields = 12;
  const auto conditions = [this] {
    const SubjectResults* shown = subject();
    return shown != nullptr && shown->sites ? shown->sites->conditions : Conditions{};
  };
  form_->only_if([conditions] { return !conditions().empty(); });
  form_->add_heading("Totals at");
  for (std::size_t i = 0; i < most_fields; ++i) {
    const auto name = [conditions, i] {
      const Conditions all = conditions();
      return std::next(all.begin(), static_cast<std::ptrdiff_t>(i))->first;
    };
    form_->only_if([conditions, i] { return i < conditions().size(); });
    condition_fields_.push_back(form_->add_number(
        {"Covariate", "conditions",
         "The value of this covariate at which the yearly totals are given. It needs no refit.",
         "Its centre"},
        {[=, this]() -> std::optional<double> {
           form_->relabel(condition_fields_[i], fontMetrics().elidedText(qt(name()), Qt::ElideMiddle, 110));
           const Conditions& chosen = document().project().conditions;
           return chosen.contains(name()) ? std::optional(chosen.at(name())) : std::nullopt;
         },
         [=, this](const std::optional<double>& value) {
           document().edit(
               "Change the conditions",
               [&](Project& project) {
                 project.conditions.erase(name());
                 if (value) project.conditions[name()] = *value;
               },
               "conditions");
         }}));
  }
  form_->always();
}

void FitPage::add_allee_costs() {
  const auto cost = [this](double AdviceSettings::*member) {
    return bound(
        document(),
        "Change the cost of a mistake", [member](auto& project) -> auto& { return project.advice.*member; });
  };
  form_->only_if([this] { return subject() != nullptr && subject()->curves && subject()->curves->allee; });
  form_->add_heading("The cost of");
  form_->add_number({"A missed effect", "advice.missed_allee_cost",
                     "Managing as if there is no Allee effect when there is one, which risks extinction."},
                    cost(&AdviceSettings::missed_allee_cost));
  form_->add_number({"A false alarm", "advice.false_alarm_cost",
                     "Holding the harvest back for an Allee effect that is not there."},
                    cost(&AdviceSettings::false_alarm_cost));
  form_->always();
}

void FitPage::add_buttons() {
  const auto model = [this] { return document().focus().model; };
  const auto can_fit = [=, this] {
    return document().focused_model() != nullptr && document().focused_average() == nullptr &&
           document().validation().can_fit(model());
  };
  QPushButton* one = make_button("Fit this model", "Fit the model that is shown (Ctrl+R).",
                                 [=, this] { fitter().fit(model()); });
  QPushButton* all = make_button(
      "Fit all", "Fit every model that has no current fit (F5).",
      [this] { fit_everything(document(), fitter()); }, Look::primary);
  QPushButton* longer = make_button("Run longer", "Ask for more draws, and fit this model again.",
                                    [=, this] { fitter().run_longer(model()); });
  QPushButton* stop =
      make_button("Stop", "Stop, and keep the draws so far (Esc).", [this] { fitter().stop(); });
  QPushButton* csv = make_button(
      "Draws as CSV…", "Export this model's draws, for R's posterior package or a spreadsheet.",
      [this] { export_draws(false); }, Look::quiet);
  QPushButton* coda = make_button(
      "As CODA…", "Export this model's draws as CODA files.", [this] { export_draws(true); }, Look::quiet);
  form_->add_wide(row_of({all, one}));
  form_->add_wide(row_of({longer, stop}));
  auto* exports = new QWidget;
  exports->setLayout(row_of({csv, coda, nullptr}));
  form_->add_wide(exports, [=, this] {
    const bool fitted =
        document().focused_model() != nullptr && state().fit && document().focused_average() == nullptr;
    one->setEnabled(can_fit() &&
                    (!state().fit || state().stale || state().fit->draws.report.ending == Ending::stopped));
    longer->setEnabled(can_fit() && fitted);
    stop->setEnabled(fitter().busy());
    csv->setEnabled(fitted);
    coda->setEnabled(fitted);
  });
  form_->add_note([this] {
    return document().focused_model() != nullptr && state().fit && document().focused_average() == nullptr
               ? run_in_words(*state().fit)
               : "";
  });
}

void FitPage::add_sampler_fields() {
  const auto setting = [this](auto SamplerSettings::*member) {
    return bound(
        document(),
        "Change the sampler", [member](auto& project) -> auto& { return project.sampler.*member; });
  };
  form_->add_heading("Sampler");
  form_->add_number({"Effective draws", "sampler.target_ess",
                     "A fit runs until every parameter has this many effectively independent draws."},
                    setting(&SamplerSettings::target_ess));
  form_->add_whole({"Seed", "sampler.seed", "The same seed gives the same numbers."},
                   setting(&SamplerSettings::seed));
  form_->add_number({"Time limit (s)", "sampler.time_limit",
                     "For each model. A fit that reaches it is marked as not converged.", "300"},
                    setting(&SamplerSettings::time_limit));
  form_->add_heading("By hand");
  form_->add_enum<Method>(
      {"Proposals", "sampler.method", "How the chains move. Automatic suits nearly every model."},
      setting(&SamplerSettings::method));
  form_->add_whole({"Chains", "sampler.chains", "Independent runs, whose agreement shows convergence."},
                   setting(&SamplerSettings::chains));
  form_->add_whole(
      {"Burn-in", "sampler.burn_in", "Iterations that each chain discards at its start.", "Automatic"},
      setting(&SamplerSettings::burn_in));
  form_->add_whole({"Thinning", "sampler.thin", "Keep one iteration in this many.", "Automatic"},
                   setting(&SamplerSettings::thin));
  form_->add_whole(
      {"Draws", "sampler.draws", "Save exactly this many from each chain, converged or not.", "Automatic"},
      setting(&SamplerSettings::draws));
}

void FitPage::export_draws(bool as_coda) {
  const std::string stem = safe_file_name(state().name);
  const std::shared_ptr<const Fit> fit = state().fit;
  if (!as_coda) {
    ask_to_save(this, "Export the draws", qt(stem + ".csv"),
                [fit](const Path& path) { write_file_atomically(path, draws_csv(*fit)); });
    return;
  }
  ask_to_save(this, "Export the draws as CODA: name the index, and the chains go beside it",
              qt(stem + "_index.txt"), [fit](const Path& path) {
                std::string chosen = to_utf8(path.stem());
                if (chosen.ends_with("_index")) chosen.resize(chosen.size() - 6);
                for (const OutputFile& file : coda_files(*fit, chosen))
                  write_file_atomically(path.parent_path() / path_from_utf8(file.name), file.contents);
              });
}

bool FitPage::shows_live_traces() const {
  const bool current = state().fit && !state().stale && state().fit->draws.report.ending != Ending::stopped;
  const bool was_quick = state().fit && state().inputs && state().fit->seconds < 1 &&
                         state().fit->inputs.sampler == state().inputs->sampler;
  return fitter().is_fitting() && !current && !was_quick;
}

void FitPage::refresh() {
  form_->refresh();
  if (document().focused_model() == nullptr || (!state().fit && !fitter().is_fitting())) {
    const bool possible =
        document().focused_model() == nullptr || document().validation().can_fit(document().focus().model);
    show_empty(possible ? "This model is not fitted yet."
                        : "This model cannot be fitted until its problems, listed below, are mended.",
               possible ? "Fit the models" : "", [this] { fit_everything(document(), fitter()); });
    return;
  }
  show_content();
  const bool live = shows_live_traces();
  live_->setVisible(live);
  tabs_->setVisible(!live);
  if (!live) {
    refresh_verdict();
    tabs_->refresh();
    return;
  }
  const Progress& progress = fitter().progress();
  warning().say("");
  sentence().say(fmt::format("Fitting {}. Chains that have converged overlap like a hairy caterpillar.",
                             in_quotes(fitter().model_at_work())));
  live_->show_plot(progress.traces.empty() ? Plot{{message_figure("", progress.activity + "…")}}
                                           : traces_plot(progress.traces, fitter().traced_names()));
}

void FitPage::refresh_verdict() {
  if (const SubjectResults* average = document().focused_average()) {
    warn_about(*average);
    sentence().say("The models, mixed by their probabilities. " + population_in_words(*average));
    return;
  }
  const Verdict& verdict = state().fit->verdict;
  warning().say(
      state().stale ? "Out of date: the data or settings changed after this fit. Fit again (F5)." : "",
      Tone::caution);
  sentence().say(verdict.trusted ? "Trustworthy draws. " + verdict.reason +
                                       " The Check page asks whether the model suits the data."
                                 : "Not to be trusted. " + verdict.reason + " " + verdict.remedy,
                 verdict.trusted ? Tone::good : Tone::bad);
}

}  // namespace rookery::ui
