#include "model/family.hpp"

#include "model/abundance/build.hpp"
#include "model/recruitment/build.hpp"
#include "model/site_trend/build.hpp"
#include "model/structured/build.hpp"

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

}  // namespace

BuiltModel build_model(const ModelSpec& spec, const Dataset& data, const std::string& path) {
  BuiltModel built;
  if (data.size() == 0) return built;
  try {
    std::visit([&](const auto& options) { build(options, spec.parameters, data, path, built); },
               spec.options);
    if (built.model) check_can_run(*built.model, path + ".parameters");
  } catch (const InputError& error) {
    merge(built.problems, error.problems());
    built.model.reset();
  }
  return built;
}

}  // namespace rookery
