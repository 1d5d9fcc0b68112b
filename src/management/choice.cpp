#include "management/choice.hpp"

namespace rookery {
namespace {

double sign_of(Direction direction) { return direction == Direction::greatest ? 1 : -1; }

/// For each measure that matters: 1 if more is better, −1 if less, and 0 if neither.
std::map<Performance, double> preferences_in(const Objectives& objectives) {
  using enum Performance;
  std::map<Performance, double> signs;
  for (const Performance of : {yield, cost, final_size, p_quasi_extinct})
    signs[of] = sign_of(usual_direction(of));
  std::map<Performance, double> of_limits;
  for (const Limit& limit : objectives.limits)
    of_limits[limit.of] += (limit.at_least ? 1 : 0) - (limit.at_most ? 1 : 0);
  for (const auto& [of, sign] : of_limits) signs[of] = sign;
  for (const Goal& goal : objectives.goals) signs[goal.of] = sign_of(goal.direction());
  return signs;
}

bool dominates(const Consequences& one, const Consequences& other,
               const std::map<Performance, double>& signs) {
  bool is_better = false;
  for (const auto& [of, sign] : signs) {
    const double gain = sign * (one[of] - other[of]);
    // A measure that is bounded on both sides makes two options alike only if it is the same.
    if (gain < 0 || (sign == 0 && one[of] != other[of])) return false;
    is_better = is_better || gain > 0;
  }
  return is_better;
}

/// How far the limits are broken in all: a chance by its difference, and anything else in proportion.
double excess_of(const Consequences& option, const std::vector<Limit>& broken) {
  double total = 0;
  for (const Limit& limit : broken) {
    const double value = option[limit.of];
    const double kept =
        std::clamp(value, limit.at_least.value_or(-infinity), limit.at_most.value_or(infinity));
    total += abs(value - kept) / (is_chance(limit.of) ? 1 : std::max(abs(value), abs(kept)));
  }
  return total;
}

void add_scores(Choice& choice, const std::vector<Consequences>& options, const std::vector<Goal>& goals) {
  const double weights = sum(mapped(goals, &Goal::weight));
  for (const Goal& goal : goals) {
    const auto merits =
        mapped(options, [&](const Consequences& own) { return sign_of(goal.direction()) * own[goal.of]; });
    const auto [worst, best] = std::ranges::minmax(merits);
    for (std::size_t i = 0; i < options.size(); ++i)
      choice.options[i].score +=
          goal.weight / weights * (best > worst ? (merits[i] - worst) / (best - worst) : 1);
  }
}

}  // namespace

Consequences consequences_over(const Matrix& by_path, std::span<const std::size_t> rows) {
  Consequences result{};
  std::vector<double> values;
  for (std::size_t j = 0; j < result.size(); ++j) {
    values.clear();
    for (const std::size_t row : rows) {
      if (!std::isnan(by_path(row, j))) values.push_back(by_path(row, j));
    }
    const bool is_constant = std::ranges::adjacent_find(values, std::not_equal_to{}) == values.end();
    result.at(j) =
        values.empty()
            ? no_value
            : (is_constant ? values.front()
                           : (static_cast<Performance>(j) == Performance::final_size ? median(values)
                                                                                     : mean(values)));
  }
  return result;
}

Choice choose(const std::vector<Consequences>& options, const Objectives& objectives) {
  Choice choice{std::vector<Appraisal>(options.size()), {}, {}};
  const auto check_known = [&](Performance of) {
    const bool is_unknown =
        std::ranges::any_of(options, [&](const Consequences& own) { return std::isnan(own[of]); });
    if (is_unknown && !contains(choice.unknown, of)) choice.unknown.push_back(of);
  };
  for (const Limit& limit : objectives.limits) check_known(limit.of);
  for (const Goal& goal : objectives.goals) check_known(goal.of);
  const std::map<Performance, double> signs = preferences_in(objectives);
  for (std::size_t i = 0; i < options.size(); ++i) {
    for (const Limit& limit : objectives.limits) {
      if (!std::isnan(options[i][limit.of]) && !limit.is_kept_by(options[i][limit.of]))
        choice.options[i].broken.push_back(limit);
    }
    choice.options[i].is_dominated = std::ranges::any_of(
        options, [&](const Consequences& other) { return dominates(other, options[i], signs); });
  }
  if (options.empty() || !choice.unknown.empty()) return choice;
  add_scores(choice, options, objectives.goals);
  const auto merit = [&](std::size_t i) {
    const Appraisal& own = choice.options[i];
    return std::tuple(-excess_of(options[i], own.broken), own.score, !own.is_dominated);
  };
  for (std::size_t i = 1; i < options.size(); ++i) {
    if (merit(i) > merit(choice.nearest)) choice.nearest = i;
  }
  if (choice.options[choice.nearest].broken.empty()) choice.best = choice.nearest;
  return choice;
}

Objectives default_objectives(const std::vector<Scenario>& scenarios, double risk_limit, bool has_risk) {
  using enum Performance;
  Objectives objectives;
  if (has_risk) objectives.limits.push_back({p_quasi_extinct, risk_limit});
  if (std::ranges::any_of(scenarios, &Scenario::takes_anything)) {
    if (has_risk) objectives.limits.push_back({p_quasi_extinct_long, risk_limit});
    objectives.limits.push_back({p_depleted, risk_limit});
    objectives.goals = {{yield}};
  } else if (has_risk && std::ranges::any_of(scenarios, [](const Scenario& own) { return own.cost > 0; })) {
    objectives.goals = {{cost}};
  } else {
    objectives.goals = {{has_risk ? p_quasi_extinct : final_size}};
  }
  return objectives;
}

}  // namespace rookery
