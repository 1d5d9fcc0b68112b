#include "output/basis.hpp"

#include <climits>

#include "base/text.hpp"
#include "inference/checklist.hpp"
#include "output/headline.hpp"
#include "output/words.hpp"

namespace rookery {
namespace {

using enum BasisTopic;

/// What failing that check means, without statistics.
std::string_view failure_in_words(std::string_view check) {
  if (check == "predictive") return "data simulated from it do not look like the real ones";
  if (check == "residuals")
    return "the counts stay above or below it for long stretches, so its intervals are too narrow";
  if (check == "retrospective") return "its estimates of past sizes shift as years are added";
  return "it would often have missed the last years' counts";
}

class BasisWriter {
 public:
  BasisWriter(const Results& results, const Assessment& assessment)
      : results_(results), assessment_(assessment), posterior_(assessment.posterior) {}

  std::vector<BasisNote> write() {
    add_models();
    if (const Cells& late = assessment_.past.cast_back; !late.empty()) {
      caution(past, fmt::format("{} {} first counted late. Earlier sizes there are cast back from later "
                                "trends, which adds uncertainty to the changes and the Red List.",
                                listed(late, 5), late.size() == 1 ? "was" : "were"));
    }
    if (!assessment_.scenarios.empty()) {
      add_future();
      add_fading_decline();
      add_runaway_populations();
      add_thresholds();
      add_measures();
    }
    std::stable_partition(notes_.begin(), notes_.end(), [](const BasisNote& one) { return one.is_caution; });
    return std::move(notes_);
  }

 private:
  void note(BasisTopic topic, std::string text) { notes_.push_back({topic, std::move(text)}); }
  void caution(BasisTopic topic, std::string text) { notes_.push_back({topic, std::move(text), true}); }

  void add_models() {
    constexpr double negligible = 0.01;
    Cells used;
    for (std::size_t i = 0; i < results_.fits.size(); ++i) {
      const NamedFit& named = results_.fits[i];
      const auto member = std::ranges::find(posterior_.members(), named.fit, &Posterior::Member::fit);
      if (posterior_.is_average() ? member == posterior_.members().end() : named.name != assessment_.name()) {
        add_left_out(named, results_.model_weights[i]);
        continue;
      }
      used.push_back(in_quotes(named.name) +
                     (posterior_.is_average() ? " (" + percent_text(member->weight) + ")" : ""));
      if (!named.fit->verdict.trusted) {
        caution(checks, fmt::format("Do not rely on these results: {}. {}",
                                    named.fit->superseded
                                        ? "Rookery has been corrected since they were made"
                                        : "the fit of " + in_quotes(named.name) + " did not converge",
                                    named.fit->verdict.remedy));
      }
      add_failed_checks(named, member->weight >= negligible);
    }
    const ModelWords words = posterior_.leading_model().words();
    if (!words.caution.empty()) caution(models, words.caution);
    if (words.are_species && posterior_.is_sum())
      caution(models,
              "These populations interact, and their total adds up different species. Judge the options for "
              "each on its own.");
    add_vague_parameters();
    if (!posterior_.leading_model().has_data())
      caution(models,
              "Nothing is fitted to data: every figure follows from the rates that were stated, and is no "
              "better than they are.");
    note(models, posterior_.is_average()
                     ? fmt::format("The results average {}, each weighted by {}.", listed(used, 6),
                                   results_.settings.advice.weights == AdviceWeights::forecast
                                       ? "how well it forecast the counts"
                                       : "its probability")
                     : fmt::format("The results come from the model {} alone.", listed(used)));
  }

  void add_left_out(const NamedFit& named, const ModelWeight& weight) {
    const bool is_leading = assessment_.name() == results_.leading()->name();
    if (!is_leading) return;
    const std::string why =
        !weight.set_apart.empty() ? weight.set_apart : why_no_average(results_.fits, results_.model_weights);
    caution(models,
            std::string(trimmed(fmt::format("The model {} is left out. {}", in_quotes(named.name), why))));
  }

  void add_failed_checks(const NamedFit& named, bool has_weight) {
    Cells failures;
    for (const ChecklistItem& item : checklist_of(named)) {
      if (item.grade == Grade::fail && item.name != "convergence")
        failures.emplace_back(failure_in_words(item.name));
    }
    if (failures.empty()) return;
    const std::string text =
        fmt::format("The model {} fails {}", in_quotes(named.name),
                    failures.size() == 1 ? "a check" : counted(failures.size(), "check"));
    if (has_weight) return caution(checks, fmt::format("{}: {}.", text, join(failures, "; ")));
    note(checks, text + ", but has next to no weight.");
  }

  /// Of the model that weighs most.
  void add_vague_parameters() {
    const Fit& fit = *std::ranges::max_element(posterior_.members(), {}, &Posterior::Member::weight)->fit;
    for (const Source source : {Source::prior, Source::conflict}) {
      Cells names;
      for (std::size_t j = 0; fit.checks && j < fit.summary.size(); ++j) {
        if (fit.checks->sensitivity[j].source == source) names.push_back(fit.summary[j].title());
      }
      if (names.empty()) continue;
      caution(
          checks,
          source == Source::prior
              ? fmt::format(
                    "The data say little about these, so the results rest on what was assumed of them: {}.",
                    listed(names, 4))
              : fmt::format("The data contradict what was assumed of these: {}.", listed(names, 4)));
    }
  }

  void add_future() {
    Cells covariates;
    bool has_trends = false;
    for (const Posterior::Member& member : posterior_.members()) {
      std::ranges::move(names_in(member.fit->model->dynamics()->covariates()),
                        std::back_inserter(covariates));
      has_trends = has_trends || member.fit->model->dynamics()->has_trending_rates();
    }
    if (!covariates.empty())
      note(future, fmt::format("Unless an option sets its future, {} is drawn each step from the years that "
                               "were recorded, with no trend.",
                               listed(distinct(covariates))));
    if (has_trends)
      caution(future,
              "Unless an option lets them go on, the trends in vital rates stop, and each rate stays as it "
              "ended.");
    const Timeline& timeline = posterior_.timeline();
    if (timeline.harvest.back() > 0)
      note(
          future,
          fmt::format("Every option begins with the take recorded for {}, which is not counted in its yield.",
                      time_text(timeline.times.back())));
  }

  /// Most real declines level off, and so do the default forecasts. One whose cause remains does not.
  void add_fading_decline() {
    const std::vector<Trend>& trends = assessment_.past.trends;
    const Projection& projection = assessment_.scenarios.front().projection;
    // A harvest or a measure gives the forecast a reason to differ from the past.
    if (trends.empty() || !projection.scenario.measures.empty() ||
        std::ranges::any_of(posterior_.timeline().harvest, [](double take) { return take > 0; }))
      return;
    constexpr double notable_fall = -0.3;
    const Trend& whole = trends.front();
    const bool has_lasted = std::ranges::all_of(trends, [](const Trend& own) { return own.p_decline > 0.5; });
    if (whole.change.q50 > notable_fall || whole.p_decline < 0.95 || !has_lasted) return;
    const double now = projection.bands.front().q50;
    const double share_left =
        std::pow(whole.multiplier.q50, projection.times.back() - projection.times.front());
    if (!(projection.bands.back().q50 > now * sqrt(share_left))) return;
    caution(
        future,
        fmt::format("The population has been falling by {} a year since {}, but the forecast has that fall "
                    "slow or stop. If its cause remains, expect a further fall of about {} by {}. To plan "
                    "for that, base the advice on a model with the exponential law.",
                    percent_text(1 - whole.multiplier.q50), time_text(whole.window.lower),
                    percent_text(1 - share_left), time_text(projection.times.back())));
  }

  /// Growth that compounds in a few populations can hide the decline of all the others.
  void add_runaway_populations() {
    Cells growing;
    std::array<double, 2> all{};
    std::array<double, 2> rest{};
    for (const Assessment& own : assessment_.populations) {
      const std::vector<Band>& bands = own.scenarios.front().projection.bands;
      const bool doubles =
          bands.back().mean > 2 * bands.front().mean && bands.back().q50 > 1.5 * bands.front().q50;
      if (doubles) growing.push_back(own.posterior.population());
      all = {all[0] + bands.front().q50, all[1] + bands.back().q50};
      if (!doubles) rest = {rest[0] + bands.front().q50, rest[1] + bands.back().q50};
    }
    constexpr double notable_gap = 1.25;
    if (growing.empty() || rest[1] >= rest[0] || all[1] / all[0] < notable_gap * rest[1] / rest[0]) return;
    caution(
        future,
        fmt::format("The total's future rests on {} going on growing. The other populations, which hold {} "
                    "of it now, are projected to fall by {}.",
                    listed(growing, 4), percent_text(rest[0] / all[0]), percent_text(1 - rest[1] / rest[0])));
  }

  void add_thresholds() {
    const ProjectionSettings& projection = results_.settings.projection.value();
    const Extinction& extinction = assessment_.extinction;
    const std::string loss = fmt::format("Loss means {}.", falling_in_words(extinction));
    if (!extinction.is_defined()) {
      caution(thresholds, std::string(why_no_risk));
    } else if (extinction.kind == Extinction::Kind::threshold &&
               projection.guessed_threshold == projection.quasi_extinction) {
      caution(
          thresholds,
          loss + " That threshold is only Rookery's guess, about a fifth of the last counts; set your own.");
    } else {
      note(thresholds, loss);
    }
    const Objectives& aims = results_.objectives;
    if (std::ranges::count(aims.limits, Performance::p_depleted, &Limit::of) +
            std::ranges::count(aims.goals, Performance::p_depleted, &Goal::of) >
        0)
      note(thresholds,
           fmt::format(
               "Depleted means below {}% of what the population would be without "
               "harvest, if the option is kept up.{}",
               rounded_text(100 * results_.settings.advice.least_share),
               posterior_.is_sum() ? " The total counts as depleted if any of its populations is." : ""));
    note(objectives,
         (results_.settings.objectives ? ""
                                       : "No objectives are set, so Rookery's cautious defaults are used. ") +
             objectives_in_words(assessment_, aims));
  }

  void add_measures() {
    for (const ScenarioResults& own : assessment_.scenarios) {
      const Scenario& scenario = own.projection.scenario;
      if (std::string words = tuning_in_words(results_, scenario.name); !words.empty())
        note(measures, std::move(words));
      add_timing(scenario, own.projection);
      for (std::size_t m = 0; m < scenario.measures.size(); ++m) {
        const auto* change = std::get_if<ParameterChange>(&scenario.measures[m].what);
        constexpr double notable = 0.05;
        const double held =
            change == nullptr ? 0 : share_held_at_bound(scenario, m, own.projection.times.size() - 1);
        if (held >= notable)
          caution(measures, fmt::format("In {}, the change would take {} beyond what is possible in {} of "
                                        "the futures. There it is held at its bound.",
                                        in_quotes(scenario.name), change->parameter, percent_text(held)));
      }
    }
  }

  void add_timing(const Scenario& scenario, const Projection& projection) {
    const std::size_t steps = projection.times.size() - 1;
    const std::size_t last = scenario.last_arrival(steps, posterior_.is_sum() ? "" : posterior_.population());
    if (last > 1 && assessment_.extinction.is_reached_by(projection.bands.front().q2_5))
      note(measures, fmt::format("In {}, a population that starts at or below the threshold counts as lost "
                                 "only from step {}, when the last animals have come.",
                                 in_quotes(scenario.name), last));
    const auto ends_early = [&](const Measure& own) {
      return own.until && static_cast<std::size_t>(*own.until) < steps;
    };
    if (scenario.cost > 0 && !scenario.measures.empty() && std::ranges::all_of(scenario.measures, ends_early))
      note(measures, fmt::format("The measures of {} end early, so its cost is taken to be an average over "
                                 "the whole projection.",
                                 in_quotes(scenario.name)));
  }

  /// By the last step in which that change acts.
  [[nodiscard]] double share_held_at_bound(const Scenario& scenario, std::size_t m, std::size_t steps) const {
    constexpr std::size_t draws = 200;
    double held = 0;
    for (const Posterior::Member& member : posterior_.members()) {
      const Fit& fit = *member.fit;
      const ScenarioPlan plan = plan_scenario(*fit.model, scenario);
      const MeasurePlan& own = plan.measures[m];
      Random random(1);
      for (std::size_t i = 0; i < draws; ++i) {
        const std::vector<double> values =
            fit.model->parameters().expanded(fit.draws[i * fit.draws.size() / draws].parameters);
        const int last = std::min(own.measure.until.value_or(INT_MAX), static_cast<int>(steps));
        const auto is_held = [&](const Alteration& one) {
          return !one.domain.contains(one.unbounded(values[one.lever->slot]));
        };
        held += std::ranges::any_of(own.alterations(own.draw_amount(random), last), is_held)
                    ? member.weight / draws
                    : 0;
      }
    }
    return held;
  }

  const Results& results_;
  const Assessment& assessment_;
  const Posterior& posterior_;
  std::vector<BasisNote> notes_;
};

}  // namespace

std::vector<BasisNote> basis_of(const Results& results, const Assessment& assessment) {
  return BasisWriter(results, assessment).write();
}

}  // namespace rookery
