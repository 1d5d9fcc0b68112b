#include "output/headline.hpp"

#include "base/text.hpp"
#include "output/choice_details.hpp"
#include "output/words.hpp"

namespace rookery {
namespace {

TimeWords time_words(const Assessment& assessment) { return TimeWords(assessment.posterior.leading_model()); }

/// In a year; NaN if none is recorded.
double present_take(const Assessment& assessment) {
  const Timeline& timeline = assessment.posterior.timeline();
  return recent_take(timeline.harvest, timeline.step) / timeline.step;
}

std::string take_in_words(const Assessment& assessment) {
  const Timeline& timeline = assessment.posterior.timeline();
  if (std::isnan(present_take(assessment))) return "";
  std::size_t last = timeline.harvest.size() - 1;
  while (std::isnan(timeline.harvest[last])) --last;
  return fmt::format("The present take is {} {}, as the mean of the last three {}; in {} it was {}.",
                     rounded_text(present_take(assessment)), time_words(assessment).per_year,
                     time_words(assessment).years, time_text(timeline.times[last]),
                     rounded_text(timeline.harvest[last]));
}

std::string size_in_words(const Assessment& assessment) {
  const Model& model = assessment.posterior.leading_model();
  const Band& size = assessment.states.back();
  const Extinction& extinction = assessment.extinction;
  const std::string today = time_text(model.timeline().times.back());
  if (!model.has_data())
    return fmt::format("Today {} is {}, as stated.", part_in_words(assessment), band_in_words(size));
  const bool is_lost = extinction.is_defined() && !extinction.of_adults && extinction.is_reached_by(size.q50);
  if (is_lost && extinction.kind == Extinction::Kind::last_animal)
    return fmt::format("In {} {} had {} died out.", today, part_in_words(assessment),
                       extinction.is_reached_by(size.q97_5) ? "almost surely" : "probably");
  return fmt::format("In {} {} was {}{}.", today, part_in_words(assessment), band_in_words(size),
                     is_lost ? fmt::format(", which is already at or below the threshold of {}",
                                           rounded_text(extinction.level, 6))
                             : "");
}

/// The project's own window comes first, and takes the place of the recent one.
std::string past_trends_in_words(const Assessment& assessment) {
  if (!assessment.family_results->in_place_of_trends.empty())
    return assessment.family_results->in_place_of_trends;
  const Past& past = assessment.past;
  if (past.trends.empty()) return "";
  const Trend& first = past.chosen ? *past.chosen : past.trends.front();
  const Trend& second = past.chosen ? past.trends.front() : past.trends.back();
  return trend_in_words(first) + (second.window == first.window ? "" : " " + trend_in_words(second));
}

std::string limit_in_words(const Limit& limit) {
  if (limit.at_most && limit.at_least)
    return fmt::format("from {} to {}", performance_text(limit.of, *limit.at_least),
                       performance_text(limit.of, *limit.at_most));
  const double bound = limit.at_most.value_or(limit.at_least.value_or(0));
  return fmt::format(
      "at {} {}", limit.at_most ? "most" : "least",
      is_chance(limit.of) ? rounded_text(100 * bound) + "%" : performance_text(limit.of, bound));
}

std::string limits_in_words(const Assessment& assessment, const std::vector<Limit>& limits) {
  return join(mapped(limits,
                     [&](const Limit& own) {
                       return fmt::format("{} must be {}", performance_in_words(assessment, own.of),
                                          limit_in_words(own));
                     }),
              "; ");
}

std::string goals_in_words(const Assessment& assessment, const std::vector<Goal>& goals) {
  return listed(mapped(goals, [&](const Goal& goal) {
    return fmt::format("{} as {} as possible{}", performance_in_words(assessment, goal.of),
                       goal.direction() == Direction::greatest ? "great" : "small",
                       goals.size() > 1 ? fmt::format(" (weight {})", goal.weight) : "");
  }));
}

std::string breach_in_words(const Assessment& assessment, const Choice& choice, std::size_t s) {
  const Limit& limit = choice.options[s].broken.front();
  return fmt::format("{} is {}, where it must be {}", performance_in_words(assessment, limit.of),
                     performance_text(limit.of, assessment.scenarios[s].consequences[limit.of]),
                     limit_in_words(limit));
}

std::string name_of_option(const Assessment& assessment, std::size_t s) {
  return in_quotes(assessment.scenarios[s].projection.scenario.name);
}

std::string choice_in_words(const Results& results, const Assessment& assessment, const Choice& choice) {
  if (!choice.unknown.empty()) {
    const Performance of = choice.unknown.front();
    return fmt::format(
        "No option is named as the best, since the objectives need {}, which cannot be had. {}",
        performance_in_words(assessment, of),
        of == Performance::p_overfished ? "That needs a maximum sustainable yield." : why_no_risk);
  }
  const std::string nearest = name_of_option(assessment, choice.nearest);
  if (choice.options.size() == 1) {
    const bool has_limits = !results.objectives.limits.empty();
    return fmt::format(
        "Only one option, {}, has been tried{}.", nearest,
        !has_limits ? ""
                    : (choice.best ? ", and it keeps within the limits"
                                   : ", and it breaks a limit: " + breach_in_words(assessment, choice, 0)));
  }
  if (!choice.best)
    return fmt::format("No option keeps within the limits. {} comes nearest, but {}.", nearest,
                       breach_in_words(assessment, choice, choice.nearest));
  const std::vector<Goal>& goals = results.objectives.goals;
  const bool is_alone =
      std::ranges::count_if(choice.options, [](const Appraisal& own) { return own.broken.empty(); }) == 1;
  std::string text =
      is_alone
          ? fmt::format("The best option is {}: it is the only one that keeps within the limits.", nearest)
          : fmt::format(
                "The best option is {}: {}it {}.", nearest,
                results.objectives.limits.empty() ? "" : "of those that keep within the limits, ",
                goals.size() > 1
                    ? "does best on the weighted goals"
                    : fmt::format("makes {} {} ({})", performance_in_words(assessment, goals.front().of),
                                  name_of(goals.front().direction()),
                                  performance_text(
                                      goals.front().of,
                                      assessment.scenarios[choice.nearest].consequences[goals.front().of])));
  Cells breaking;
  for (std::size_t s = 0; s < choice.options.size(); ++s) {
    if (!choice.options[s].broken.empty()) breaking.push_back(name_of_option(assessment, s));
  }
  return breaking.empty() ? text
                          : fmt::format("{} {} {} a limit.", text, listed(breaking, 5),
                                        breaking.size() == 1 ? "breaks" : "break");
}

std::string heading_of(const Assessment& assessment, Performance of) {
  const std::string end = time_in_words(assessment, assessment.scenarios.front().projection.times.back());
  const std::string far = fmt::format("in {} {}", rounded_text(assessment.harvest_limits.long_term_years),
                                      time_words(assessment).years);
  const std::array<std::string, performance_count> headings{
      fmt::format("Yield\n{}", time_words(assessment).per_year),
      "Variation\nin yield",
      fmt::format("Cost\n{}", time_words(assessment).per_year),
      fmt::format("Size in {}\n(95% interval)", end),
      "Expected\nminimum",
      "Chance of\ndecline",
      "Risk of loss\nby " + end,
      "Overfished\nin " + end,
      "Risk of loss\n" + far,
      "Depleted\n" + far};
  return headings.at(static_cast<std::size_t>(of));
}

bool is_worth_a_column(const Results& results, const Assessment& assessment, Performance of) {
  using enum Performance;
  const auto any = [&](const auto& holds) {
    return std::ranges::any_of(assessment.scenarios,
                               [&](const ScenarioResults& own) { return holds(own.consequences[of]); });
  };
  if (any([](double value) { return std::isnan(value); })) return false;
  if (std::ranges::count(results.objectives.limits, of, &Limit::of) +
          std::ranges::count(results.objectives.goals, of, &Goal::of) >
      0)
    return true;
  if (of == yield || of == cost) return any([](double value) { return value != 0; });
  if (of == yield_variation) return any([](double value) { return value >= 0.005; });
  if (of == p_overfished) return !std::isnan(present_take(assessment));
  return of == final_size || of == p_decline || of == p_quasi_extinct;
}

}  // namespace

std::string performance_in_words(const Assessment& assessment, Performance of) {
  const std::string end = time_in_words(assessment, assessment.scenarios.front().projection.times.back());
  const std::string far = fmt::format("{} {}", rounded_text(assessment.harvest_limits.long_term_years),
                                      time_words(assessment).years);
  const std::string falling = "the chance of " + falling_in_words(assessment.extinction);
  const std::array<std::string, performance_count> phrases{"the yield",
                                                           "the variation in yield",
                                                           "the cost",
                                                           "the size in " + end,
                                                           "the expected minimum size",
                                                           "the chance of decline by " + end,
                                                           fmt::format("{} by {}", falling, end),
                                                           "the chance of being overfished in " + end,
                                                           fmt::format("{} within {}", falling, far),
                                                           "the chance of being depleted after " + far};
  return phrases.at(static_cast<std::size_t>(of));
}

std::string performance_text(Performance of, double value) {
  if (std::isnan(value)) return "";
  if (of == Performance::yield_variation) return fmt::format("{:.0f}%", 100 * value);
  return is_chance(of) ? percent_text(value) : rounded_text(value);
}

std::string objectives_in_words(const Assessment& assessment, const Objectives& objectives) {
  return fmt::format("The aim is to make {}.{}", goals_in_words(assessment, objectives.goals),
                     objectives.limits.empty() ? ""
                                               : fmt::format(" The limits are these: {}.",
                                                             limits_in_words(assessment, objectives.limits)));
}

std::string status_in_words(const Assessment& assessment) {
  if (assessment.posterior.leading_model().dynamics() == nullptr)
    return assessment.family_results->in_place_of_sizes;
  if (assessment.posterior.leading_model().words().are_species && !assessment.populations.empty())
    return join(mapped(assessment.populations, status_in_words), " ");
  Cells sentences{size_in_words(assessment)};
  sentences.push_back(past_trends_in_words(assessment));
  const std::optional<RedList>& list =
      assessment.scenarios.empty() ? std::nullopt : assessment.scenarios.front().red_list;
  // Without a generation time, ten years may be far from the Red List's window.
  if (list && list->generation_time > 0 && list->reductions.front().criterion == CriterionA::a2 &&
      list->reductions.front().likely_category().first != Category::not_threatened)
    sentences.push_back(
        fmt::format("On the IUCN Red List, {}.", reduction_in_words(list->reductions.front())));
  sentences.push_back(take_in_words(assessment));
  const bool is_harvested = !std::isnan(present_take(assessment)) ||
                            std::ranges::any_of(assessment.scenarios, [](const ScenarioResults& own) {
                              return own.projection.scenario.takes_anything();
                            });
  if (is_harvested && assessment.productivity.reference.share >= 0.5)
    sentences.push_back(reference_points_in_words(assessment));
  std::erase(sentences, "");
  return join(sentences, " ");
}

ResultTable options_table(const Results& results, const Assessment& assessment) {
  const Choice choice = assessment.choice(results.objectives);
  ResultTable table{"options", {{"scenario", "Option"}}};
  for (const ScenarioResults& own : assessment.scenarios)
    table.rows.push_back({own.projection.scenario.name});
  for (const auto& named : names_of(Performance{})) {
    if (!is_worth_a_column(results, assessment, named.value)) continue;
    const bool is_text =
        named.value == Performance::final_size || named.value == Performance::yield_variation;
    table.columns.push_back({std::string(named.name), heading_of(assessment, named.value),
                             is_chance(named.value) ? NumberStyle::probability : NumberStyle::general});
    for (std::size_t s = 0; s < table.rows.size(); ++s) {
      const double value = assessment.scenarios[s].consequences[named.value];
      const Band& last = assessment.scenarios[s].projection.bands.back();
      const std::string interval =
          named.value == Performance::final_size
              ? fmt::format(" ({} to {})", rounded_text(last.q2_5), rounded_text(last.q97_5))
              : "";
      table.rows[s].push_back(is_text ? ResultCell(performance_text(named.value, value) + interval)
                                      : ResultCell(value));
    }
  }
  table.columns.push_back({"verdict", "Verdict"});
  for (std::size_t s = 0; s < table.rows.size(); ++s) {
    const Appraisal& own = choice.options[s];
    std::string verdict = choice.unknown.empty() && !results.objectives.limits.empty() ? "within limits" : "";
    if (own.is_dominated) verdict = "another is better";
    if (choice.best == s && table.rows.size() > 1) verdict = "best";
    if (!own.broken.empty()) verdict = "breaks a limit";
    table.rows[s].emplace_back(verdict);
  }
  return table;
}

std::string conclusion_in_words(const Results& results, const Assessment& assessment) {
  const Choice choice = assessment.choice(results.objectives);
  Cells sentences{
      choice_in_words(results, assessment, choice) + projection_caveat(results, assessment, choice.nearest),
      dissent_in_words(results, assessment)};
  if (!assessment.posterior.trusted())
    sentences.insert(sentences.begin(), "Do not act on this, since the fit did not converge.");
  const double take = present_take(assessment);
  if (take > 0 || std::ranges::any_of(assessment.scenarios, [](const ScenarioResults& own) {
        return own.projection.scenario.takes_anything();
      })) {
    sentences.push_back(sustainable_harvest_in_words(results, assessment));
    const double sustainable =
        assessment.harvest_limits.sustainable.take / assessment.posterior.timeline().step;
    if (sustainable > 0 && take > 1.05 * sustainable)
      sentences.push_back(fmt::format("The present take is {} times that constant take.",
                                      rounded_text(take / sustainable, 2)));
  }
  std::erase(sentences, "");
  return join(sentences, " ");
}

std::string tuning_in_words(const Results& results, const std::string& scenario) {
  const auto tuned =
      std::ranges::find(results.tuned, scenario, [](const TunedScenario& own) { return own.found.name; });
  if (tuned == results.tuned.end() || results.leading()->scenarios.empty()) return "";
  const TunedNumber which = tuned->asked.tune.value().number;
  const bool is_rate = which == TunedNumber::harvest_rate || which == TunedNumber::rule_rate;
  const std::string value =
      is_rate ? rounded_text(100 * tuned->value()) + "%"
              : fmt::format("{} {}", tuned->value(), time_words(*results.leading()).per_step);
  const std::string_view what =
      which == TunedNumber::released ? "release" : (is_rate ? "harvest rate" : "take");
  const std::string limits =
      tuned->asked.tune->limits.empty()
          ? "the limits"
          : fmt::format("its limit ({})", limits_in_words(*results.leading(), tuned->limits));
  if (tuned->ending == TunedScenario::Ending::never_kept)
    return fmt::format("In {}, no {} keeps {}, so it is shown at {}.", in_quotes(scenario), what, limits,
                       value);
  if (tuned->ending == TunedScenario::Ending::always_kept)
    return fmt::format("In {}, every {} keeps {}, so it is shown at {}.", in_quotes(scenario), what, limits,
                       value);
  return fmt::format("In {}, the {} is tuned to {}, which just keeps {}.", in_quotes(scenario), what, value,
                     limits);
}

}  // namespace rookery
