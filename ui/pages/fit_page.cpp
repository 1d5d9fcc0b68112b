#include "pages/fit_page.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "output/readable.hpp"
#include "output/tables.hpp"
#include "output/words.hpp"
#include "pages/fit_form.hpp"
#include "pages/result_panel_view.hpp"
#include "plots/fit_figures.hpp"
#include "plots/layers.hpp"

namespace rookery::ui {

FitPage::FitPage(Document& document, Fitter& fitter)
    : Page("Fit", document, fitter),
      tabs_(new Tabs("Fit views", [this] { refresh_soon(); })),
      live_(new PlotView("Live traces")),
      form_(new FitForm(document, fitter)) {
  add_population_chooser();
  add_model_chooser();
  add_tabs();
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
  using OfAverage = std::function<Plot(const Assessment&, const std::string& population)>;
  const auto add_plot = [this](const QString& title, const OfFit& of_fit, const OfAverage& of_average = {}) {
    auto* view = new PlotView(title + " plot");
    tabs_->add(title, view, [=, this] {
      const Assessment* average = document().focused_average();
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
        return fit_plot(fit, state().previous_fit.get(), population);
      },
      average_plot);
  add_findings();
  add_plot(
      "Posteriors",
      [this](const Fit& fit, const std::string& population) {
        return posteriors_plot(fit, state().previous_fit.get(), population);
      },
      [](const Assessment& average, const std::string& /*population*/) {
        return average_posteriors_plot(average);
      });
  add_plot("Traces",
           [](const Fit& fit, const std::string& population) { return traces_plot(fit, population); });
  add_plot("Autocorrelation", autocorrelation_plot);
  add_plot("Pairs", pairs_plot);

  auto* summary = new ResultView("Summary",
                                 "To the digits that Monte Carlo error supports. HPD is the shortest 95% "
                                 "interval; an MLE is where the likelihood is greatest.");
  auto* convergence = new ResultView(
      "Convergence",
      "R-hat must be at most 1.01, and both effective sample sizes (ESS) must reach the target.");
  tabs_->add("Summary", column_of({{summary, 1}, {convergence, 1}}), [=, this] {
    const Assessment* average = document().focused_average();
    const ResultTable all =
        readable_summary(average != nullptr ? average->summary : state().fit->whole_summary());
    Cells shown{"parameter", "q50", "q2.5", "q97.5", "mean", "sd", "mode", "hpd_lower", "hpd_upper"};
    if (average == nullptr && !state().fit->criteria.maximum.empty()) shown.emplace_back("mle");
    summary->show_table(all.with_columns(shown));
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
  auto* diagnostics =
      new ResultView("Diagnostics",
                     "Geweke's and Heidelberger and Welch's tests for each chain. About one "
                     "test in twenty fails by chance, and the half-width test whenever a mean is near 0.");
  tabs_->add("Diagnostics", diagnostics, [this, diagnostics] {
    Results one;
    if (document().focused_average() == nullptr) one.fits = {{state().name, state().fit}};
    diagnostics->show_table(diagnostics_table(one).with_columns(
        {"parameter", "chain", "geweke_z", "stationary", "stationary_from", "stationary_p", "half_width",
         "half_width_passed"}));
  });
  auto* states = new ResultView("States", "The estimated size of the population at each time.");
  tabs_->add(
      "States", states,
      [this, states] {
        if (assessment() == nullptr) return states->show_table({});
        states->show_table(
            rows_of(states_table(document().results()), assessment()->part(document().focus().population))
                .with_columns({"time", "mean", "q2.5", "q50", "q97.5"}));
      },
      [this] {
        return assessment() == nullptr || assessment()->posterior.leading_model().dynamics() != nullptr;
      });
}

void FitPage::add_findings() {
  for (const FindingView& finding : finding_views()) {
    auto* view = new ResultPanelView(finding);
    const auto refresh = [this, view, &finding] {
      ResultPanel result_panel =
          finding.make(document().results(), *assessment(), document().focus().population);
      // A verdict against the fit must stay in sight.
      if (assessment()->posterior.trusted() && !result_panel.sentence.empty())
        sentence().say(result_panel.sentence);
      view->show_panel(std::move(result_panel));
    };
    tabs_->add(qt(finding.title), view, refresh,
               [this, &finding] { return assessment() != nullptr && finding.applies(*assessment()); });
  }
}

bool FitPage::shows_live_traces() const {
  const bool was_quick = state().fit && state().inputs && state().fit->seconds < quick_fit_seconds &&
                         state().fit->inputs.sampler == state().inputs->sampler;
  return fitter().is_fitting() && !state().is_finished() && !was_quick;
}

void FitPage::refresh() {
  if (lacks_data()) return;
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
  if (const Assessment* average = document().focused_average()) {
    warn_about(*average);
    sentence().say("The models, mixed by their probabilities. " + population_in_words(*average));
    return;
  }
  const Verdict& verdict = state().fit->verdict;
  const bool lags = assessment() != nullptr && assessment()->posterior.members().front().fit != state().fit;
  warning().say(state().stale ? "Out of date: the data or settings changed after this fit. Fit again (F5)."
                              : (lags ? "Out of date: some tabs still show the fit before this one." : ""),
                Tone::caution);
  sentence().say(verdict.trusted ? "Trustworthy draws. " + verdict.reason +
                                       " The Check page asks whether the model suits the data. " +
                                       changes_in_words(*state().fit)
                                 : "Not to be trusted. " + verdict.reason + " " + verdict.remedy,
                 verdict.trusted ? Tone::good : Tone::bad);
}

}  // namespace rookery::ui
