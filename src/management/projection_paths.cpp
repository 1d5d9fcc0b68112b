#include "management/projection_paths.hpp"

#include "base/limits.hpp"
#include "project/settings_checks.hpp"

namespace rookery {
namespace {

/// The median over the members that have one, if they hold most of the probability.
double estimated_generation(const Posterior& posterior) {
  constexpr double longest = 100;
  double weight = 0;
  for (const Posterior::Member& member : posterior.members())
    weight += member.fit->column_of("generation_time") ? member.weight : 0;
  return weight > 0.5
             ? std::min(longest, median(posterior.draws_of("generation_time")) * posterior.timeline().step)
             : 0;
}

}  // namespace

ProjectionPaths::ProjectionPaths(Posterior whole, ManagementSettings settings)
    : whole_(std::move(whole)),
      settings_(std::move(settings)),
      extinction_(extinction_for(whole_, settings_)) {
  const ProjectionSettings projection = settings_.projection.value_or(ProjectionSettings{});
  steps_ = projection_steps(projection, step());
  generation_time_ =
      settings_.advice.generation_time ? *settings_.advice.generation_time : estimated_generation(whole_);
  // Each draw is carried on equally often, and often enough that process error adds little Monte Carlo error.
  constexpr std::size_t enough = 8000;
  constexpr std::size_t most_sizes = 20'000'000;
  const std::size_t draws = whole_.most_draws();
  const std::size_t wanted = std::min<std::size_t>((enough + draws - 1) / draws * draws, 40'000);
  const std::size_t sets =
      std::max<std::size_t>(1, projection.scenarios.size()) * (whole_.is_sum() ? 4 * (populations() + 1) : 1);
  paths_ = std::min(wanted, std::max<std::size_t>(2000, most_sizes / (sets * (steps_ + 1))));
  stride_ = std::max<std::size_t>(1, paths_ / (whole_.is_sum() ? 2000 : 4000));
  settings_.objectives.reset();
  if (settings_.projection) settings_.projection->scenarios.clear();
}

std::size_t ProjectionPaths::long_term_steps() const {
  constexpr std::size_t least = 50;
  return std::clamp<std::size_t>(steps_in(5 * generation_time_), least, limits::projection_steps);
}

ScenarioPaths::ScenarioPaths(const ProjectionPaths& paths, const Scenario& scenario)
    : paths_(paths), plans_(mapped(paths.whole().members(), [&](const Posterior::Member& member) {
        return plan_scenario(*member.fit->model, scenario);
      })) {}

PathRecord ScenarioPaths::make_record(std::size_t steps) const {
  PathRecord record(paths_.populations(), steps);
  if (paths_.whole().has_classes()) record.adults = record.harvestable = record.sizes;
  return record;
}

const Model& ScenarioPaths::run(std::size_t path, std::size_t steps, PathRecord& record, Part only) const {
  const Posterior::Pick start = paths_.start(path);
  const std::optional<ProjectionSettings>& projection = paths_.settings().projection;
  PathRandom random = paths_.random(path);
  project_path(*std::ranges::find(plans_, &start.model, &ScenarioPlan::model), start.draw,
               {steps, projection && projection->demographic, only}, random, record);
  return start.model;
}

}  // namespace rookery
