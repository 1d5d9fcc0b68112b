#include "output/scenario_words.hpp"

#include "base/text.hpp"
#include "table/table.hpp"

namespace rookery {
namespace {

std::string share_text(double share) { return rounded_text(100 * share, 6) + "%"; }

struct InterventionWords {
  std::string_view per_step;

  static std::string surviving(double survival) {
    return survival < 1 ? fmt::format(", of which {} survive it", share_text(survival)) : "";
  }

  std::string operator()(const Release& freed) const {
    return fmt::format("Release {} {}{}", freed.number, per_step, surviving(freed.survival));
  }
  std::string operator()(const Translocation& move) const {
    return fmt::format("Move {} {} from {} to {}{}",
                       move.share ? share_text(*move.share) : exact_text(move.number.value_or(0)), per_step,
                       move.source, move.target, surviving(move.survival));
  }
  std::string operator()(const ParameterChange& change) const {
    const auto* prior = std::get_if<PriorSpec>(&change.amount);
    const std::string amount = prior != nullptr ? "an uncertain amount, " + describe({*prior})
                                                : exact_text(std::get<double>(change.amount));
    const std::string_view again = change.each_step ? ", again in every step" : "";
    if (change.by == ChangeBy::add) return fmt::format("Raise {} by {}{}", change.parameter, amount, again);
    if (change.by == ChangeBy::times)
      return fmt::format("Multiply {} by {}{}", change.parameter, amount, again);
    return fmt::format("Set {} to {}", change.parameter, amount);
  }
  std::string operator()(const CovariateFuture& future) const {
    if (future.change_per_step)
      return fmt::format("Let {} change by {} {} from its last value", future.column, *future.change_per_step,
                         per_step);
    if (future.value) return fmt::format("Hold {} at {}", future.column, *future.value);
    return fmt::format("Let {} be {} in turn, and stay at the last", future.column,
                       listed(mapped(future.schedule, exact_text)));
  }
  std::string operator()(const ContinuedTrends& /*trends*/) const {
    return "Let the fitted trends in the vital rates go on";
  }
  std::string operator()(const Ceiling& ceiling) const {
    return fmt::format("Let there be no more than {}", ceiling.size);
  }
  std::string operator()(const HarvestRule& rule) const {
    Cells terms;
    if (rule.trigger > rule.limit) terms.push_back(fmt::format("less below {}", rule.trigger));
    if (rule.limit > 0) terms.push_back(fmt::format("nothing below {}", rule.limit));
    Cells flaws;
    if (rule.survey_cv > 0) flaws.push_back("a survey CV of " + share_text(rule.survey_cv));
    if (rule.delay > 0)
      flaws.push_back("a delay of " + counted(static_cast<std::size_t>(rule.delay), "step"));
    if (rule.every > 1) flaws.push_back(fmt::format("a new quota every {} steps", rule.every));
    if (rule.max_change) flaws.push_back(fmt::format("changes of at most {}", share_text(*rule.max_change)));
    if (rule.take_cv > 0)
      flaws.push_back(fmt::format("a CV of {} in what is really taken", share_text(rule.take_cv)));
    return fmt::format("Take {} of the estimated size{}{}", share_text(rule.rate),
                       terms.empty() ? "" : ", but " + listed(terms),
                       flaws.empty() ? "" : ", with " + listed(flaws));
  }
};

std::string harvest_in_words(const Scenario& scenario, std::string_view per_step, bool several_populations) {
  Cells parts;
  const Cells takes = mapped(scenario.schedule, exact_text);
  if (!takes.empty())
    parts.push_back(
        fmt::format("{} in turn, then {} {}", listed(takes), exact_text(scenario.harvest), per_step));
  if (takes.empty() && scenario.harvest > 0)
    parts.push_back(fmt::format("{} {}", scenario.harvest, per_step));
  if (scenario.harvest_rate > 0) parts.push_back(share_text(scenario.harvest_rate) + " of the population");
  if (const double multiple = scenario.recent_harvest.value_or(0); multiple > 0)
    parts.push_back((multiple == 1 ? "" : share_text(multiple) + " of ") +
                    "its mean take of the last three years");
  if (parts.empty()) return "";
  const std::string from =
      scenario.populations.empty()
          ? "each population"
          : (scenario.populations.size() > 1 ? "each of " : "") + listed(scenario.populations);
  return fmt::format(
      "{} {}{}.", several_populations ? fmt::format("From {}, take", from) : "Take",
      join(parts, " plus ") + (scenario.classes.empty() ? "" : ", of " + listed(scenario.classes)),
      scenario.threshold ? ", but only from what there is above " + exact_text(*scenario.threshold) : "");
}

}  // namespace

std::string measure_in_words(const Measure& measure, std::string_view per_step) {
  Cells scope;
  if (!measure.classes.empty()) scope.push_back("for " + listed(measure.classes));
  if (!measure.populations.empty()) scope.push_back("at " + listed(measure.populations));
  if (measure.until)
    scope.push_back(measure.until == measure.from
                        ? fmt::format("in step {}", measure.from)
                        : fmt::format("in steps {} to {}", measure.from, *measure.until));
  if (!measure.until && measure.from > 1) scope.push_back(fmt::format("from step {} on", measure.from));
  return std::visit(InterventionWords{per_step}, measure.what) +
         (scope.empty() ? "" : " (" + join(scope, ", ") + ")") + ".";
}

std::string scenario_in_words(const Scenario& scenario, std::string_view per_step, bool several_populations) {
  Cells sentences =
      mapped(scenario.measures, [&](const Measure& own) { return measure_in_words(own, per_step); });
  sentences.insert(sentences.begin(), harvest_in_words(scenario, per_step, several_populations));
  std::erase(sentences, "");
  return sentences.empty() ? "Nothing is taken." : join(sentences, " ");
}

}  // namespace rookery
