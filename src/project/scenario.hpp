#pragma once

#include "project/objectives.hpp"
#include "project/parameter_entry.hpp"
#include "project/structured_spec.hpp"

namespace rookery {

struct Release {
  static constexpr std::string_view kind = "release";
  double number = 0;
  /// The share that lives through the release.
  double survival = 1;

  bool operator==(const Release&) const = default;
};

struct Translocation {
  static constexpr std::string_view kind = "move";
  std::optional<double> number{};
  std::optional<double> share{};
  std::string source{};
  std::string target{};
  double survival = 1;

  bool operator==(const Translocation&) const = default;
};

enum class ChangeBy { times, add, to };

constexpr auto names_of(ChangeBy /*tag*/) {
  return std::to_array<Named<ChangeBy>>({{ChangeBy::times, "times", "Multiply it by"},
                                         {ChangeBy::add, "add", "Add to it"},
                                         {ChangeBy::to, "to", "Set it to"}});
}

/// A prior is drawn from once for each path.
using Amount = std::variant<double, PriorSpec>;

struct ParameterChange {
  static constexpr std::string_view kind = "change";
  std::string parameter{};
  ChangeBy by = ChangeBy::times;
  Amount amount = 1.0;
  /// It is made again in every step, so that the parameter keeps trending.
  bool each_step = false;

  bool operator==(const ParameterChange&) const = default;
};

/// One of the last three is set.
struct CovariateFuture {
  static constexpr std::string_view kind = "covariate";
  std::string column{};
  std::optional<double> value{};
  /// Its last value stands once it has run out.
  std::vector<double> schedule{};
  std::optional<double> change_per_step{};

  bool operator==(const CovariateFuture&) const = default;
};

/// The fitted trends in vital rates go on, where otherwise they would stay as they ended.
struct ContinuedTrends {
  static constexpr std::string_view kind = "trend";

  bool operator==(const ContinuedTrends&) const = default;
};

struct Ceiling {
  static constexpr std::string_view kind = "ceiling";
  double size = 0;

  bool operator==(const Ceiling&) const = default;
};

/// A harvest control rule, which sets a quota from an estimate of the size.
struct HarvestRule {
  static constexpr std::string_view kind = "rule";
  double rate = 0;
  /// Nothing is taken below the first, and the full rate above the second.
  double limit = 0;
  double trigger = 0;
  double survey_cv = 0;
  int delay = 0;
  int every = 1;
  double take_cv = 0;
  /// As a share of the last quota.
  std::optional<double> max_change{};

  bool operator==(const HarvestRule&) const = default;
};

using Intervention = std::variant<Release, Translocation, ParameterChange, CovariateFuture, ContinuedTrends,
                                  Ceiling, HarvestRule>;

struct Measure {
  Intervention what{};
  /// Projected steps, counted from 1, with both included.
  int from = 1;
  std::optional<int> until{};
  /// All if there are none.
  std::vector<std::string> populations{};
  ClassNames classes{};

  [[nodiscard]] std::string_view kind() const {
    return std::visit([](const auto& own) { return own.kind; }, what);
  }
  [[nodiscard]] bool acts_in(int step) const { return step >= from && step <= until.value_or(step); }
  bool operator==(const Measure&) const = default;
};

enum class TunedNumber { harvest, harvest_rate, rule_rate, released };

constexpr auto names_of(TunedNumber /*tag*/) {
  return std::to_array<Named<TunedNumber>>({{TunedNumber::harvest, "harvest", "The largest take"},
                                            {TunedNumber::harvest_rate, "harvest_rate", "The largest share"},
                                            {TunedNumber::rule_rate, "rule_rate", "The rule's largest rate"},
                                            {TunedNumber::released, "release", "The smallest release"}});
}

/// A search that sets one number of a scenario so that limits are just kept.
struct Tuning {
  TunedNumber number = TunedNumber::harvest;
  /// Those of the objectives if there are none.
  std::vector<Limit> limits{};

  bool operator==(const Tuning&) const = default;
};

/// An option that a manager has.
struct Scenario {
  std::string name;
  double harvest = 0;
  double harvest_rate = 0;
  /// Stands in for `harvest` in the first steps.
  std::vector<double> schedule{};
  /// Only what the population has above this size may be taken.
  std::optional<double> threshold{};

  /// Of several populations, each of these is harvested as described; every one if there are none.
  std::vector<std::string> populations{};
  /// The stages or ages that it takes from; the model's harvested ones if there are none.
  ClassNames classes{};
  /// It also takes this multiple of each population's own mean take over the last three years.
  std::optional<double> recent_harvest{};
  /// Money in each step.
  std::optional<double> cost{};
  std::vector<Measure> measures{};
  std::optional<Tuning> tune{};

  /// The same with nothing taken.
  [[nodiscard]] Scenario unharvested() const;
  [[nodiscard]] bool takes_anything() const;
  /// The last of that many steps in which animals come to that population, or to the total if it is not
  /// named; 0 if there is none.
  [[nodiscard]] std::size_t last_arrival(std::size_t steps, const std::string& population) const;
  /// Null if it lacks the measure that has that number.
  [[nodiscard]] double* number(TunedNumber which);
  bool operator==(const Scenario&) const = default;
};

}  // namespace rookery
