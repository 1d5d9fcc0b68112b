#include "model/validator.hpp"

#include "base/limits.hpp"
#include "base/text.hpp"
#include "model/by_step.hpp"
#include "model/populations.hpp"
#include "model/scenario_plan.hpp"
#include "project/data_review.hpp"
#include "project/settings_checks.hpp"

namespace rookery {
namespace {

void check_sampler_suits(BuiltModel& built, const SamplerSettings& sampler, const std::string& path) {
  const Model& model = *built.model;
  const std::size_t width = model.coordinates().dimension() + model.parameter_count() + model.state_count();
  const double values =
      static_cast<double>(sampler.draws.value_or(0)) * sampler.chains * static_cast<double>(width);
  if (values > limits::stored_values) {
    built.problems.error("sampler.draws",
                         "{} would hold more than {} numbers. Save fewer draws, and thin more.", path,
                         limits::stored_values);
  }
  if (sampler.method == Method::hamiltonian && !model.coordinates().smooth) {
    built.problems.error("sampler.method",
                         "{} has whole-number states, which Hamiltonian proposals cannot move. Use \"auto\".",
                         path);
  }
  if (has_error(built.problems)) built.model.reset();
}

void check_scenarios_suit(const ProjectionSettings& projection, const Dataset& data, Problems& problems) {
  for (std::size_t s = 0; s < projection.scenarios.size(); ++s) {
    try {
      for (const std::string& name : projection.scenarios[s].populations)
        check_population_name(data, name, fmt::format("projection.scenarios[{}].populations", s));
    } catch (const InputError& error) {
      merge(problems, error.problems());
    }
  }
  const std::size_t populations = data.levels(Role::population).size();
  if (populations > 1 && populations * projection_steps(projection, data.time_step()) *
                                 std::max<std::size_t>(1, projection.scenarios.size()) >
                             limits::projected_sizes) {
    problems.error("projection.years",
                   "populations × steps × scenarios may be at most {}. Project fewer of them.",
                   limits::projected_sizes);
  }
}

void check_measures_suit(const ProjectionSettings& projection, const Model& model, const std::string& name,
                         Problems& problems) {
  for (std::size_t s = 0; s < projection.scenarios.size() && model.dynamics() != nullptr; ++s) {
    try {
      plan_scenario(model, projection.scenarios[s], fmt::format("projection.scenarios[{}]", s));
    } catch (const InputError& error) {
      for (const Problem& problem : error.problems())
        problems.error(problem.place, "in the model {}, {}", in_quotes(name), problem.message);
    }
  }
}

/// A covariate or a trend may be in only some of the models, but a measure that acts in none is a mistake.
void check_measures_act(const ProjectionSettings& projection, const std::vector<BuiltModel>& models,
                        Problems& problems) {
  Cells covariates;
  bool has_trends = false;
  for (const BuiltModel& built : models) {
    if (!built.model) return;
    if (built.model->dynamics() == nullptr) continue;
    std::ranges::move(names_in(built.model->dynamics()->covariates()), std::back_inserter(covariates));
    has_trends = has_trends || built.model->dynamics()->has_trending_rates();
  }
  for (std::size_t s = 0; s < projection.scenarios.size(); ++s) {
    for (std::size_t m = 0; const Measure& measure : projection.scenarios[s].measures) {
      const std::string path = fmt::format("projection.scenarios[{}].measures[{}]", s, m++);
      const auto* future = std::get_if<CovariateFuture>(&measure.what);
      if (future != nullptr && !contains(covariates, future->column))
        problems.error(path + ".column", "no covariate {} acts on the population in any model.{}",
                       in_quotes(future->column), suggestion(future->column, distinct(covariates)));
      if (std::holds_alternative<ContinuedTrends>(measure.what) && !has_trends)
        problems.error(
            path + ".kind",
            R"(no vital rate has a fitted trend. To make a parameter trend, use a change with "each_step".)");
    }
  }
}

void check_conditions(const Project& project, const Dataset& data, Problems& problems) {
  for (const auto& [name, value] : project.conditions) {
    const std::string place = "conditions." + name;
    try {
      std::vector<double> recorded = covariate_values(data, {}, name, place);
      std::erase_if(recorded, [](double x) { return std::isnan(x); });
      if (recorded.empty() ||
          Interval{std::ranges::min(recorded), std::ranges::max(recorded)}.contains(value))
        continue;
      problems.warn(place, "{} lies outside what was recorded ({} to {}), so the totals are extrapolated.",
                    value, std::ranges::min(recorded), std::ranges::max(recorded));
    } catch (const InputError& error) {
      merge(problems, error.problems());
    }
  }
}

/// A time that a series lacks is only a warning, since the series of a batch differ in their years.
void check_trend_times(const TrendSettings& trends, const Model& model, Problems& problems) {
  const Timeline& timeline = model.timeline();
  for (const auto& [key, time] : {std::pair("from", trends.from), {"to", trends.to}, {"base", trends.base}}) {
    if (!time || step_at(timeline, *time)) continue;
    problems.warn(fmt::format("trends.{}", key),
                  "{} is not one of the times, which run from {} to {}, so it is not used.", time_text(*time),
                  time_text(timeline.times.front()), time_text(timeline.times.back()));
  }
  if (trends.from.value_or(timeline.times.front()) >= trends.to.value_or(timeline.times.back()) &&
      trends.from.has_value() != trends.to.has_value())
    problems.warn("trends", "the window holds fewer than two of the times, so it is not used.");
}

}  // namespace

Validation::Validation(const Project& project) : data(data_or_stand_in(project), problems) {
  if (data.size() > 0 && data.has_data()) merge(problems, review(project.data, data));
  merge(problems, check_settings(project, data.time_step()));
  if (project.is_without_data() && !project.projection)
    problems.error("projection", "a project without data needs a projection, since there is nothing to fit.");
  if (data.size() > 0 && project.projection) check_scenarios_suit(*project.projection, data, problems);
  if (data.size() > 0) check_conditions(project, data, problems);
  if (project.trends.from.value_or(-infinity) >= project.trends.to.value_or(infinity))
    problems.error("trends.to", "must be later than the start of the window.");
  if (!project.advice.model.empty() && find_named(project.models, project.advice.model) == nullptr)
    problems.warn("advice.model",
                  "no model is called {}, so the advice is from the largest set that can be compared.",
                  in_quotes(project.advice.model));
  Problems unsuited;
  for (std::size_t i = 0; i < project.models.size(); ++i) {
    const std::string path = fmt::format("models[{}]", i);
    BuiltModel& built = models.emplace_back(build_model(project.models[i], data, path));
    if (built.model && i == 0) check_trend_times(project.trends, *built.model, problems);
    if (built.model && project.projection)
      family_of(project.models[i].options).check_classes(*project.projection, project.models[i], problems);
    if (built.model && project.projection && built.model->dynamics() == nullptr) {
      problems.warn("projection",
                    "the model {} is not projected: spawners and recruits do not say when recruits spawn.",
                    in_quotes(project.models[i].name));
    }
    if (built.model && project.projection && is_sound("projection"))
      check_measures_suit(*project.projection, *built.model, project.models[i].name, unsuited);
    if (built.model && built.model->has_data()) check_sampler_suits(built, project.sampler, path);
  }
  if (project.projection && !models.empty()) check_measures_act(*project.projection, models, unsuited);
  merge(problems, unsuited);
}

bool Validation::is_sound(std::string_view key) const {
  return std::ranges::none_of(problems, [&](const Problem& problem) {
    return problem.severity == Severity::error && !problem.cell && problem.place.starts_with(key);
  });
}

Problems Validation::all_problems() const {
  Problems all = problems;
  for (const BuiltModel& built : models) merge(all, built.problems);
  return all;
}

}  // namespace rookery
