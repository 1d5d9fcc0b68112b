#include "model/validator.hpp"

#include <fmt/format.h>

#include "base/limits.hpp"
#include "project/settings_checks.hpp"

namespace rookery {
namespace {

void check_sampler_suits(BuiltModel& built, const SamplerSettings& sampler, const std::string& path) {
  const Model& model = *built.model;
  const std::size_t width = model.coordinates().dimension() + model.parameter_count() + model.state_count();
  const double values =
      static_cast<double>(sampler.draws.value_or(0)) * sampler.chains * static_cast<double>(width);
  if (values > limits::stored_values) {
    built.problems.push_back(
        {Severity::error, "sampler.draws",
         fmt::format("{} would hold more than {} numbers. Save fewer draws, and thin more.", path,
                     limits::stored_values)});
  }
  if (sampler.method == Method::hamiltonian && !model.coordinates().smooth) {
    built.problems.push_back(
        {Severity::error, "sampler.method",
         fmt::format("{} has whole-number states, which Hamiltonian proposals cannot move. Use \"auto\".",
                     path)});
  }
  if (has_error(built.problems)) built.model.reset();
}

}  // namespace

Validation::Validation(const Project& project) : data(project.data, problems) {
  merge(problems, check_settings(project, data.time_step()));
  for (std::size_t i = 0; i < project.models.size(); ++i) {
    const std::string path = fmt::format("models[{}]", i);
    BuiltModel& built = models.emplace_back(build_model(project.models[i], data, path));
    if (built.model) check_sampler_suits(built, project.sampler, path);
  }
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
