#include "inference/checklist.hpp"

#include "base/text.hpp"

namespace rookery {
namespace {

struct Finding {
  Grade grade;
  std::string text;
};

Grade graded(bool fails, bool cautions) {
  return fails ? Grade::fail : (cautions ? Grade::caution : Grade::pass);
}

std::string p_text(double p) {
  return p < 0.001 ? "p < 0.001" : (p > 0.999 ? "p > 0.999" : fmt::format("p = {:.3f}", p));
}

Finding convergence(const Verdict& verdict) {
  return {graded(!verdict.trusted, false), std::string(trimmed(verdict.reason + " " + verdict.remedy))};
}

Finding predictions(const PredictiveChecks& checks) {
  const auto tail = [](const PredictiveStatistic& s) { return std::min(s.p_value, 1 - s.p_value); };
  const PredictiveStatistic& worst = *std::ranges::min_element(checks.statistics, {}, tail);
  const Grade grade = graded(tail(worst) < 0.005, tail(worst) < 0.025);
  if (grade == Grade::pass)
    return {grade, "Data simulated from the fit look like yours in every way that was tested."};
  return {grade, fmt::format("The {} is {} in your data than the model would make it ({}). Try another error "
                             "form or growth law.",
                             ascii_lower(worst.label), worst.p_value < 0.5 ? "greater" : "less",
                             p_text(worst.p_value))};
}

Finding residuals(const PredictiveChecks& checks, const Model& model) {
  const double p = checks.runs_p_value;
  if (std::isnan(p))
    return {Grade::caution, "There are no counts on both sides of the fit, so this could not be tested."};
  const Grade grade = graded(p < 0.005, p < 0.05);
  if (grade == Grade::pass)
    return {grade,
            fmt::format("The counts fall above and below the fit in no suspicious order (runs test, {}).",
                        p_text(p))};
  return {
      grade,
      fmt::format(
          "The counts stay above or below the fit for long stretches (runs test, {}), so its intervals are "
          "too narrow.{}{}",
          p_text(p), model.words().remedy_for_runs.empty() ? "" : " ", model.words().remedy_for_runs)};
}

/// Adds the populations that stand out, allowing for how many were tested. `p_of` gives one's p-value.
Finding with_outliers(Finding overall, const Fit& fit, const PredictiveChecks& checks,
                      double (*p_of)(const PredictiveChecks&)) {
  std::vector<std::string> names;
  for (std::size_t p = 0; p < checks.populations.size(); ++p) {
    if (p_of(checks.populations[p]) * static_cast<double>(checks.populations.size()) < 0.025)
      names.push_back(fit.model->name_of(p));
  }
  if (names.empty()) return overall;
  return {std::max(overall.grade, Grade::caution),
          overall.grade == Grade::pass
              ? fmt::format("The populations pass together, but not {} alone.", listed(names, 5))
              : fmt::format("{} It shows most at {}.", overall.text, listed(names, 5))};
}

/// Adds the tables of an integrated model that are fitted badly.
Finding with_sources(Finding overall, const Fit& fit) {
  for (const SourceFit& source : fit.sources) {
    if (source.p_value >= 0.025 || fit.sources.size() == 1) continue;
    if (overall.grade == Grade::pass) overall.text.clear();
    overall.grade = std::max(overall.grade, source.p_value < 0.005 ? Grade::fail : Grade::caution);
    overall.text =
        trimmed(fmt::format("{} The table {} strays further from the fit than the model allows ({}).",
                            overall.text, in_quotes(source.name()), p_text(source.p_value)));
  }
  return overall;
}

double least_tail(const PredictiveChecks& checks) {
  double least = 1;
  for (const PredictiveStatistic& statistic : checks.statistics)
    least = std::min({least, statistic.p_value, 1 - statistic.p_value});
  return least;
}

Finding influence(const Loo& loo, const Model& model) {
  if (loo.unreliable_counts() == 0)
    return {Grade::pass, "No single count has undue weight (every Pareto k is at most 0.7)."};
  std::vector<std::string> times;
  for (std::size_t j = 0; j < loo.pareto_k.size(); ++j) {
    if (loo.pareto_k[j] > pareto_k_limit) {
      const Observation& count = model.observations()[j];
      times.emplace_back(
          trimmed(model.name_of(count.population) + count.source + " " + time_text(model.time_of(count))));
    }
  }
  return {Grade::caution,
          fmt::format(
              "Pareto k is above 0.7 for {}, so LOO and WAIC are unreliable. {}", listed(distinct(times), 5),
              model.has_latent_states()
                  ? "That is common with latent states, as each count is the main witness of its own state."
                  : "Check those counts: the fit leans on them.")};
}

Finding priors(const Fit& fit, const std::vector<Sensitivity>& sensitivities) {
  std::vector<std::string> sentences;
  for (std::size_t j = 0; j < sensitivities.size(); ++j) {
    const Source source = sensitivities[j].source;
    if (source == Source::prior || source == Source::conflict)
      sentences.push_back(fmt::format("{} {}.", fit.summary[j].title(), entry_of(source).label));
  }
  if (sentences.empty()) return {Grade::pass, "The data inform every parameter, and contradict no prior."};
  constexpr std::size_t most = 6;
  if (sentences.size() > most + 1) {
    sentences[most] = fmt::format("So it is with {} more.", sentences.size() - most);
    sentences.resize(most + 1);
  }
  return {Grade::caution, join(sentences, " ")};
}

Finding retrospective(const Model& model, double rho) {
  if (model.state_meaning().are_known)
    return {Grade::not_run, "This model takes the counts for the true sizes, so no refit could move them."};
  if (std::isnan(rho)) return {Grade::not_run, "The series is too short, or no refit converged."};
  // The limits for long- and for short-lived species of Hurtado-Ferro and others (2015).
  const Grade grade = graded(!Interval{-0.22, 0.30}.contains(rho), !Interval{-0.15, 0.20}.contains(rho));
  const std::string gap = abs(rho) < 0.01
                              ? "within 1% of"
                              : fmt::format("{:.0f}% {}", 100 * abs(rho), rho > 0 ? "above" : "below");
  return {grade, fmt::format("Earlier fits put the then current size {} where the full data put it, on "
                             "average (Mohn's rho {:.2f}).",
                             gap, rho)};
}

Finding forecasts(const Hindcast& hindcast, const HindcastSkill& skill) {
  if (skill.forecasts == 0)
    return {Grade::not_run, "No refit that converged had a count one step later to forecast."};
  const auto missed = static_cast<double>(skill.forecasts - skill.covered);
  const auto count = static_cast<double>(skill.forecasts);
  std::string text = fmt::format("{} of {} fell inside the 95% forecast interval.", skill.covered,
                                 counted(skill.forecasts, "count"));
  if (!std::isnan(skill.mase)) {
    text += fmt::format(" The forecasts were {} than \"same as last time\" (MASE {:.2f}).",
                        skill.mase < 1 ? "better" : "no better", skill.mase);
  }
  if (const auto lost = std::ranges::count(hindcast.peels, false, &Peel::converged); lost > 0)
    text += fmt::format(" Of {} refits, {} did not converge and so made no forecast.", hindcast.peels.size(),
                        lost);
  return {
      graded(missed >= 3 && missed >= 0.5 * count, (missed >= 2 && missed >= 0.2 * count) || skill.mase >= 1),
      text};
}

}  // namespace

std::vector<ChecklistItem> checklist_of(const NamedFit& named) {
  const Fit& fit = *named.fit;
  if (!fit.model->has_data()) return {};
  const std::optional<Checks>& checks = fit.checks;
  const Finding too_few{Grade::not_run, "The fit has too few draws."};
  const Finding no_hindcast{Grade::not_run, "The hindcast has not been run."};
  const HindcastSkill skill = named.hindcast ? skill_of(*named.hindcast, fit.states) : HindcastSkill{};
  std::vector<ChecklistItem> items;
  const auto add = [&](std::string name, std::string question, Finding finding) {
    items.push_back({std::move(name), std::move(question), finding.grade, std::move(finding.text)});
  };
  add("convergence", "Did the sampler converge?", convergence(fit.verdict));
  add("predictive", "Could the model have made these data?",
      checks ? with_sources(
                   with_outliers(predictions(checks->predictive), fit, checks->predictive, least_tail), fit)
             : too_few);
  add("residuals", "Are the errors free of pattern?",
      checks ? with_outliers(residuals(checks->predictive, *fit.model), fit, checks->predictive,
                             [](const PredictiveChecks& own) { return own.runs_p_value; })
             : too_few);
  add("influence", "Does no single count dominate?", checks ? influence(checks->loo, *fit.model) : too_few);
  add("priors", "Do the data, not the priors, decide?", checks ? priors(fit, checks->sensitivity) : too_few);
  add("retrospective", "Do estimates hold as years are added?",
      named.hindcast ? retrospective(*fit.model, skill.mohns_rho) : no_hindcast);
  add("hindcast", "Would it have forecast the last years?",
      named.hindcast ? forecasts(*named.hindcast, skill) : no_hindcast);
  return items;
}

}  // namespace rookery
