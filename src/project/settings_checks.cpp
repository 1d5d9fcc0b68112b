#include "project/settings_checks.hpp"

#include <set>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "project/scenario_checks.hpp"

namespace rookery {
namespace {

class SettingsChecker {
 public:
  Problems check(const Project& project, double time_step) {
    check_models(project.models);
    check_sampler(project.sampler);
    if (project.projection) check_projection(*project.projection, time_step);
    if (project.objectives) merge(problems_, check_objectives(*project.objectives));
    require(project.is_without_data() || !project.projection || !project.projection->start,
            "projection.start", "is only for a project without data. With a table, today is its last time.");
    if (project.decision) check_decision(*project.decision);
    require(!project.decision || project.projection, "decision",
            "needs a \"projection\", whose trends it weighs.");
    const AdviceSettings& advice = project.advice;
    require(advice.recovery_factor > 0 && advice.recovery_factor <= 1, "advice.recovery_factor",
            "must be above 0 and at most 1.");
    require(unit_interval.surrounds(advice.least_share), "advice.least_share",
            "must lie between 0 and 1; half is 0.5.");
    require(advice.missed_allee_cost > 0, "advice.missed_allee_cost", "must be above 0.");
    require(advice.false_alarm_cost > 0, "advice.false_alarm_cost", "must be above 0.");
    require(advice.r_max.value_or(1) > 0, "advice.r_max", "must be above 0.");
    require(unit_interval.surrounds(advice.risk_limit), "advice.risk_limit",
            "must lie between 0 and 1; 5% is 0.05.");
    require(Interval{0, 1000}.surrounds(advice.generation_time.value_or(1)), "advice.generation_time",
            "must be above 0 and below 1000.");
    require(Interval{0, 20}.contains(project.checks.hindcast_years), "checks.hindcast_years",
            "must be from 0 to 20.");
    return std::move(problems_);
  }

 private:
  void require(bool holds, std::string place, std::string message) {
    if (!holds) problems_.error(std::move(place), std::move(message));
  }

  /// Results are looked up by name, so names must tell things apart.
  void check_names(const std::vector<std::string>& names, std::string_view path, std::string_view key) {
    std::set<std::string> seen;
    for (std::size_t i = 0; i < names.size(); ++i) {
      const std::string place = fmt::format("{}[{}]{}", path, i, key);
      require(!trimmed(names[i]).empty(), place, "must not be empty.");
      require(seen.insert(names[i]).second, place,
              fmt::format("{} is used twice; give each its own name.", in_quotes(names[i])));
    }
  }

  void check_rising(const std::vector<double>& limits, std::string place) {
    require(std::ranges::adjacent_find(limits, std::greater_equal{}) == limits.end(), std::move(place),
            "must rise from each limit to the next.");
  }

  void check_models(const std::vector<ModelSpec>& models) {
    require(!models.empty(), "models", "the project has no model yet; add one.");
    check_names(names_in(models), "models", ".name");
    for (std::size_t i = 0; i < models.size(); ++i) {
      require(models[i].name != averaged_model_name, fmt::format("models[{}].name", i),
              "is kept for the average of the models; choose another.");
      require(models[i].prior_weight >= 0, fmt::format("models[{}].prior_weight", i),
              "must not be negative.");
    }
    require(
        models.empty() || std::ranges::any_of(models, [](const ModelSpec& m) { return m.prior_weight > 0; }),
        "models[0].prior_weight", "at least one model needs a weight above 0.");
  }

  void check_sampler(const SamplerSettings& sampler) {
    require(Interval{10, 1e6}.contains(sampler.target_ess), "sampler.target_ess",
            "must be from 10 to 1,000,000.");
    require(sampler.chains >= 1 && sampler.chains <= limits::chains, "sampler.chains",
            fmt::format("must be from 1 to {}.", limits::chains));
    require(sampler.thin.value_or(1) >= 1 && sampler.thin.value_or(1) <= 1'000'000, "sampler.thin",
            "must be from 1 to 1,000,000.");
    require(sampler.burn_in.value_or(0) <= 1'000'000'000, "sampler.burn_in",
            "must be at most 1,000,000,000.");
    require(sampler.draws.value_or(10) >= 10 && sampler.draws.value_or(10) <= 10'000'000, "sampler.draws",
            "must be from 10 to 10,000,000.");
    require(sampler.time_limit.value_or(1) > 0, "sampler.time_limit", "must be above 0 seconds.");
  }

  void check_projection(const ProjectionSettings& projection, double time_step) {
    const double steps = projection.years / time_step;
    require(
        Interval{0.999, limits::projection_steps + 0.001}.contains(steps) &&
            std::abs(steps - std::round(steps)) < 0.01,
        "projection.years",
        fmt::format("must be a whole number of time steps, from 1 to {} of them.", limits::projection_steps));
    require(projection.scenarios.size() <= 50, "projection.scenarios", "may hold at most 50 scenarios.");
    check_names(names_in(projection.scenarios), "projection.scenarios", ".name");
    for (std::size_t i = 0; i < projection.scenarios.size(); ++i)
      merge(problems_, check_scenario(projection.scenarios[i], projection_steps(projection, time_step),
                                      fmt::format("projection.scenarios[{}]", i)));
    check_rising(projection.bins, "projection.bins");
    require(projection.bins.size() <= 100, "projection.bins", "may hold at most 100 limits.");
    require(projection.quasi_extinction.value_or(0) >= 0, "projection.quasi_extinction",
            "must not be negative.");
  }

  void check_decision(const DecisionSettings& decision) {
    check_rising(decision.trend_limits, "decision.trend_limits");
    require(decision.states.size() == decision.trend_limits.size() + 1, "decision.states",
            fmt::format("{} make {}, but there are {}.", counted(decision.trend_limits.size(), "trend limit"),
                        counted(decision.trend_limits.size() + 1, "state"), decision.states.size()));
    require(!decision.actions.empty(), "decision.actions", "needs at least one action.");
    check_names(decision.states, "decision.states", "");
    check_names(names_in(decision.actions), "decision.actions", ".name");
    for (std::size_t i = 0; i < decision.actions.size(); ++i) {
      const std::size_t costs = decision.actions[i].costs.size();
      require(costs == decision.states.size(), fmt::format("decision.actions[{}].costs", i),
              fmt::format("needs a cost for each of the {}, but has {}.",
                          counted(decision.states.size(), "state"), costs));
    }
  }

  Problems problems_;
};

}  // namespace

Problems check_settings(const Project& project, double time_step) {
  return SettingsChecker().check(project, time_step);
}

std::size_t projection_steps(const ProjectionSettings& projection, double time_step) {
  return static_cast<std::size_t>(
      std::clamp<double>(std::round(projection.years / time_step), 1, limits::projection_steps));
}

}  // namespace rookery
