#include "families/structured/build.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "families/structured/slots.hpp"
#include "families/structured/structured_model.hpp"

namespace rookery::structured {
namespace {

template <class Spec>
void build_either(const Spec& spec, const Entries& entries, const Dataset& data, const std::string& path,
                  BuiltModel& built) {
  Problems& problems = built.problems;
  Design design = make_design(spec, classes_of(spec, path), data, path, problems);
  const abundance::ParameterPlan plan = declare_parameters(design, entries, data, path, problems);
  built.parameters = plan.infos;
  built.changeable = plan.changeable;
  if (has_error(problems)) return;
  ParameterTable table(plan.infos, entries, data, path + ".parameters", problems);
  if (has_error(problems)) return;
  bind_parameters(design, plan, table, data);
  if (spec.constant_recruitment) {
    problems.push_back(
        {Severity::note, path + ".constant_recruitment",
         "recruits keep coming however few adults there are, so the risk of extinction is understated."});
  }
  auto model = std::make_shared<StructuredModel>(spec, std::move(design), std::move(table));
  if (model->observations().empty()) throw InputError(path + ".until", "leaves no data.");
  if (const std::optional<std::size_t> t = model->collapse(); t && model->starting_points().rows() == 0) {
    throw InputError(path + ".parameters",
                     fmt::format("no population that the priors allow has enough in the right classes for "
                                 "what was removed in {}. Check the "
                                 "harvested classes and the units, or widen the priors.",
                                 time_text(model->timeline().times[*t])));
  }
  built.model = std::move(model);
}

}  // namespace

void build(const StageSpec& spec, const Entries& entries, const Dataset& data, const std::string& path,
           BuiltModel& built) {
  build_either(spec, entries, data, path, built);
}

void build(const AgeSpec& spec, const Entries& entries, const Dataset& data, const std::string& path,
           BuiltModel& built) {
  build_either(spec, entries, data, path, built);
}

}  // namespace rookery::structured
