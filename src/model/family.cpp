#include "model/family.hpp"

#include <fmt/format.h>

#include "families/abundance/build.hpp"
#include "families/recruitment/build.hpp"
#include "families/site_trend/build.hpp"
#include "families/structured/build.hpp"
#include "project/data_review.hpp"

namespace rookery {
namespace {

using abundance::build;
using recruitment::build;
using site_trend::build;
using structured::build;

void check_can_run(const Model& model, const std::string& place) {
  if (model.coordinates().dimension() == 0)
    throw InputError(place,
                     "every parameter is fixed, so there is nothing to estimate. Give at least one a prior.");
  if (model.starting_points().rows() == 0)
    throw InputError(place,
                     "the data are impossible at every value tried. Check the priors and fixed values.");
}

/// Values that hold only before the first time, or only after the last, are informed by their priors alone.
void warn_of_unseen_changes(const Model& model, const std::string& place, Problems& problems) {
  double first = infinity;
  for (const Population& population : model.populations())
    first = std::min(first, population.timeline.times.front());
  const double last = model.timeline().times.back();
  const ParameterTable& table = model.parameters();
  for (std::size_t i = 0; i < table.infos().size(); ++i) {
    if (!table.infos()[i].ordered_time) continue;
    const Prior* prior = table.prior_of(i);
    const auto time = [&](double p) { return prior == nullptr ? table.fixed_value(i) : prior->quantile(p); };
    if (time(0.01) > first && time(0.99) < last) continue;
    problems.push_back({Severity::warning, fmt::format("{}.{}", place, table.infos()[i].name),
                        fmt::format("{} not lie between the first and last times, {} and {}, so the values "
                                    "{} it rest on their priors.",
                                    prior == nullptr ? "does" : "need", first, last,
                                    time(0.99) < last ? "before" : "after")});
  }
}

}  // namespace

BuiltModel build_model(const ModelSpec& spec, const Dataset& data, const std::string& path) {
  BuiltModel built;
  if (data.size() == 0) return built;
  try {
    if (const std::optional<Problem> question = species_question(data)) throw InputError({*question});
    std::visit([&](const auto& options) { build(options, spec.parameters, data, path, built); },
               spec.options);
    if (!built.model) return built;
    check_can_run(*built.model, path + ".parameters");
    warn_of_unseen_changes(*built.model, path + ".parameters", built.problems);
  } catch (const InputError& error) {
    merge(built.problems, error.problems());
    built.model.reset();
  }
  return built;
}

}  // namespace rookery
