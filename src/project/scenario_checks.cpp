#include "project/scenario_checks.hpp"

#include "base/text.hpp"

namespace rookery {
namespace {

/// Checks the keys under one path.
struct KeyChecker {
  std::string path;
  Problems& problems;

  void require(bool holds, std::string_view key, std::string message) const {
    if (!holds) problems.error(key.empty() ? path : fmt::format("{}.{}", path, key), std::move(message));
  }
  void not_negative(std::optional<double> value, std::string_view key) const {
    require(value.value_or(0) >= 0, key, "must not be negative.");
  }
  void share(std::optional<double> value, std::string_view key) const {
    require(unit_interval.contains(value.value_or(0)), key, "must be from 0 to 1; 5% is 0.05.");
  }
  [[nodiscard]] KeyChecker item(std::string_view key, std::size_t index) const {
    return {fmt::format("{}.{}[{}]", path, key, index), problems};
  }

  void operator()(const Release& freed) const {
    not_negative(freed.number, "number");
    share(freed.survival, "survival");
  }
  void operator()(const Translocation& move) const {
    require(move.number.has_value() != move.share.has_value(), "number",
            R"(a move needs exactly one of "number" and "share".)");
    not_negative(move.number, "number");
    share(move.share, "share");
    share(move.survival, "survival");
    require(move.source != move.target, "target", "must be another population than the source.");
  }
  void operator()(const ParameterChange& change) const {
    const auto* amount = std::get_if<double>(&change.amount);
    if (amount != nullptr && change.by == ChangeBy::times) not_negative(*amount, "times");
    require(!change.each_step || change.by != ChangeBy::to, "each_step",
            R"(goes only with "times" or "add".)");
  }
  void operator()(const CovariateFuture& future) const {
    const std::array given{future.value.has_value(), !future.schedule.empty(),
                           future.change_per_step.has_value()};
    require(std::ranges::count(given, true) == 1, "value",
            R"(a covariate's future needs exactly one of "value", "schedule" and "change_per_step".)");
  }
  void operator()(const ContinuedTrends& /*trends*/) const {}
  void operator()(const Ceiling& ceiling) const { require(ceiling.size > 0, "size", "must be above 0."); }
  void operator()(const HarvestRule& rule) const {
    share(rule.rate, "rate");
    not_negative(rule.limit, "limit");
    require(rule.trigger >= rule.limit, "trigger", "must be at least the limit.");
    require(Interval{0, 10}.contains(rule.survey_cv), "survey_cv", "must be from 0 to 10; 20% is 0.2.");
    require(Interval{0, 10}.contains(rule.take_cv), "take_cv", "must be from 0 to 10; 20% is 0.2.");
    not_negative(rule.delay, "delay");
    require(rule.every >= 1, "every", "must be 1 or more.");
    not_negative(rule.max_change, "max_change");
  }
  void operator()(const Limit& limit) const {
    require(limit.at_most || limit.at_least, "", R"(needs "at_most" or "at_least".)");
    require(limit.at_least.value_or(-infinity) <= limit.at_most.value_or(infinity), "at_least",
            R"(must not be above "at_most".)");
    if (!is_chance(limit.of)) return;
    share(limit.at_most, "at_most");
    share(limit.at_least, "at_least");
  }
};

void check_measure(const Measure& measure, std::size_t steps, const KeyChecker& check) {
  std::visit(check, measure.what);
  check.require(measure.from >= 1 && static_cast<std::size_t>(measure.from) <= steps, "from",
                fmt::format("must be one of the projected steps, from 1 to {}. It is not a year.", steps));
  check.require(measure.until.value_or(measure.from) >= measure.from, "until",
                R"(must not come before "from".)");
  const bool is_move = std::holds_alternative<Translocation>(measure.what);
  check.require(!is_move || measure.populations.empty(), "populations",
                R"(a move names its own, as "source" and "target".)");
  const bool is_for_all = std::holds_alternative<CovariateFuture>(measure.what) ||
                          std::holds_alternative<ContinuedTrends>(measure.what);
  check.require(!is_for_all || measure.classes.empty(), "classes",
                "this kind of measure acts on all classes alike.");
}

}  // namespace

Problems check_scenario(const Scenario& scenario, std::size_t steps, const std::string& path) {
  constexpr std::size_t most_measures = 50;
  Problems problems;
  const KeyChecker check{path, problems};
  check.not_negative(scenario.harvest, "harvest");
  check.share(scenario.harvest_rate, "harvest_rate");
  check.not_negative(scenario.recent_harvest, "recent_harvest");
  check.require(std::ranges::none_of(scenario.schedule, [](double take) { return take < 0; }), "schedule",
                "must not hold a negative take.");
  check.not_negative(scenario.threshold, "threshold");
  check.require(scenario.measures.size() <= most_measures, "measures",
                fmt::format("may hold at most {} measures.", most_measures));
  for (std::size_t i = 0; i < scenario.measures.size(); ++i)
    check_measure(scenario.measures[i], steps, check.item("measures", i));
  if (!scenario.tune) return problems;
  check.require(Scenario(scenario).number(scenario.tune->number) != nullptr, "tune.number",
                fmt::format("the scenario has no {} to tune.",
                            scenario.tune->number == TunedNumber::released ? "release" : "harvest rule"));
  for (std::size_t i = 0; i < scenario.tune->limits.size(); ++i)
    check.item("tune.limits", i)(scenario.tune->limits[i]);
  return problems;
}

Problems check_objectives(const Objectives& objectives) {
  Problems problems;
  const KeyChecker check{"objectives", problems};
  for (std::size_t i = 0; i < objectives.limits.size(); ++i) check.item("limits", i)(objectives.limits[i]);
  check.require(!objectives.goals.empty(), "goals", "needs something to make greatest or least.");
  for (std::size_t i = 0; i < objectives.goals.size(); ++i)
    check.item("goals", i).require(objectives.goals[i].weight > 0, "weight", "must be above 0.");
  return problems;
}

}  // namespace rookery
