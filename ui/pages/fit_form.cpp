#include "pages/fit_form.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "families/recruitment/findings.hpp"
#include "families/site_trend/findings.hpp"
#include "output/draw_files.hpp"
#include "pages/trend_fields.hpp"
#include "widgets/dialogs.hpp"

namespace rookery::ui {
namespace {

std::string run_in_words(const Fit& fit) {
  const SamplerReport& report = fit.draws.report;
  return fmt::format("{} of {} draws, after {} iterations of burn-in{}, in {} seconds. Proposals: {}.{}",
                     counted(report.chains, "chain"), fit.draws.size() / report.chains, report.burn_in,
                     report.thin > 1 ? fmt::format(", keeping one in {}", report.thin) : "",
                     rounded_text(fit.seconds, 2), report.proposals,
                     report.divergences > 0 ? " " + counted(report.divergences, "divergence") + "." : "");
}

}  // namespace

FitForm::FitForm(Document& document, Fitter& fitter) : document_(document), fitter_(fitter) {
  add_buttons();
  add_index_fields();
  add_condition_fields();
  add_allee_costs();
  add_sampler_fields();
}

void FitForm::add_index_fields() {
  only_if([this] { return assessment() != nullptr && site_findings(*assessment()) != nullptr; });
  add_heading("Index");
  add_number(
      {"Base year", "trends.base", "The time at which the index is 1. It needs no refit.", "The first"},
      bound(
          document(), "Change the base year", [](auto& project) -> auto& { return project.trends.base; }));
  add_trend_window_fields(*this, document());
  always();
}

void FitForm::add_condition_fields() {
  constexpr std::size_t most_fields = 12;
  const auto conditions = [this] {
    const Assessment* shown = assessment();
    return shown != nullptr && site_findings(*shown) != nullptr ? site_findings(*shown)->conditions
                                                                : Conditions{};
  };
  only_if([conditions] { return !conditions().empty(); });
  add_heading("Totals at");
  for (std::size_t i = 0; i < most_fields; ++i) {
    const auto name = [conditions, i] {
      const Conditions all = conditions();
      return std::next(all.begin(), static_cast<std::ptrdiff_t>(i))->first;
    };
    only_if([conditions, i] { return i < conditions().size(); });
    condition_fields_.push_back(add_number(
        {"Covariate", "conditions",
         "The value of this covariate at which the yearly totals are given. It needs no refit.",
         "Its centre"},
        {[=, this]() -> std::optional<double> {
           relabel(condition_fields_[i], fontMetrics().elidedText(qt(name()), Qt::ElideMiddle, 110));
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
  always();
}

void FitForm::add_allee_costs() {
  const auto cost = [this](double AdviceSettings::*member) {
    return bound(
        document(),
        "Change the cost of a mistake", [member](auto& project) -> auto& { return project.advice.*member; });
  };
  only_if([this] {
    return assessment() != nullptr && curve_findings(*assessment()) != nullptr &&
           curve_findings(*assessment())->allee;
  });
  add_heading("The cost of");
  add_number({"A missed effect", "advice.missed_allee_cost",
              "Managing as if there is no Allee effect when there is one, which risks extinction."},
             cost(&AdviceSettings::missed_allee_cost));
  add_number({"A false alarm", "advice.false_alarm_cost",
              "Holding the harvest back for an Allee effect that is not there."},
             cost(&AdviceSettings::false_alarm_cost));
  always();
}

void FitForm::add_buttons() {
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
  add_wide(row_of({all, one}));
  add_wide(row_of({longer, stop}));
  QPushButton* sizes = make_button(
      "Past sizes…", "Export the draws of the size at every past time.",
      [this] {
        ask_to_save(this, "Export the draws of past sizes", qt(safe_file_name(state().name) + "_sizes.csv"),
                    [fit = state().fit](const Path& path) { write_file_atomically(path, sizes_csv(*fit)); });
      },
      Look::quiet);
  auto* exports = new QWidget;
  auto* rows = new QVBoxLayout(exports);
  rows->setContentsMargins({});
  rows->addLayout(row_of({csv, coda, nullptr}));
  rows->addLayout(row_of({sizes, nullptr}));
  add_wide(exports, [=, this] {
    const bool fitted =
        document().focused_model() != nullptr && state().fit && document().focused_average() == nullptr;
    one->setEnabled(can_fit() && !state().is_finished());
    longer->setEnabled(can_fit() && fitted);
    stop->setEnabled(fitter().busy());
    csv->setEnabled(fitted);
    coda->setEnabled(fitted);
    sizes->setEnabled(fitted);
  });
  add_note([this] {
    return document().focused_model() != nullptr && state().fit && document().focused_average() == nullptr
               ? run_in_words(*state().fit)
               : "";
  });
}

void FitForm::add_sampler_fields() {
  const auto setting = [this](auto SamplerSettings::*member) {
    return bound(
        document(),
        "Change the sampler", [member](auto& project) -> auto& { return project.sampler.*member; });
  };
  add_heading("Sampler");
  add_number({"Effective draws", "sampler.target_ess",
              "A fit runs until every parameter has this many effectively independent draws."},
             setting(&SamplerSettings::target_ess));
  add_whole({"Seed", "sampler.seed", "The same seed gives the same numbers."},
            setting(&SamplerSettings::seed));
  add_number({"Time limit (s)", "sampler.time_limit",
              "For each model. A fit that reaches it is marked as not converged.", "300"},
             setting(&SamplerSettings::time_limit));
  add_heading("By hand");
  add_enum<Method>(
      {"Proposals", "sampler.method", "How the chains move. Automatic suits nearly every model."},
      setting(&SamplerSettings::method));
  add_whole({"Chains", "sampler.chains", "Independent runs, whose agreement shows convergence."},
            setting(&SamplerSettings::chains));
  add_whole({"Burn-in", "sampler.burn_in", "Iterations that each chain discards at its start.", "Automatic"},
            setting(&SamplerSettings::burn_in));
  add_whole({"Thinning", "sampler.thin", "Keep one iteration in this many.", "Automatic"},
            setting(&SamplerSettings::thin));
  add_whole(
      {"Draws", "sampler.draws", "Save exactly this many from each chain, converged or not.", "Automatic"},
      setting(&SamplerSettings::draws));
}

void FitForm::export_draws(bool as_coda) {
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
                write_files_together(path.parent_path(), coda_files(*fit, chosen));
              });
}

}  // namespace rookery::ui
