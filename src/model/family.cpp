#include "model/family.hpp"

#include "base/text.hpp"
#include "project/data_review.hpp"

namespace rookery {
namespace {

void check_can_run(const Model& model, const std::string& place) {
  if (model.coordinates().dimension() == 0)
    throw InputError(place,
                     "every parameter is fixed, so there is nothing to estimate. Give at least one a prior.");
  if (model.starting_points().rows() == 0)
    throw InputError(place,
                     "the data are impossible at every value tried. Check the priors and fixed values.");
}

/// Default priors are scaled to counts. Without any they would be invented numbers that look like results.
void check_all_stated(const std::vector<ParameterInfo>& declared, const Entries& entries,
                      const std::string& place) {
  Problems problems;
  for (const ParameterInfo& info : declared) {
    const ParameterEntry entry = stated_entry(info, entries);
    if (std::holds_alternative<DefaultPrior>(entry.rule))
      problems.error(fmt::format("{}.{}", place, info.name),
                     "the project has no data, so this needs a fixed value or a prior of your own.");
  }
  throw_on_error(problems);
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
    problems.warn(
        fmt::format("{}.{}", place, table.infos()[i].name),
        "{} not lie between the first and last times, {} and {}, so the values {} it rest on their priors.",
        prior == nullptr ? "does" : "need", first, last, time(0.99) < last ? "before" : "after");
  }
}

}  // namespace

void Family::check_classes(const ProjectionSettings& projection, const ModelSpec& model,
                           Problems& problems) const {
  const auto warn = [&](std::string place, std::string_view outcome) {
    problems.warn(std::move(place), "the model {} has no classes, so {} its whole population.",
                  in_quotes(model.name), outcome);
  };
  for (std::size_t s = 0; s < projection.scenarios.size(); ++s) {
    if (!projection.scenarios[s].classes.empty())
      warn(fmt::format("projection.scenarios[{}].classes", s), "it takes from");
  }
  if (projection.adults_only) warn("projection.adults_only", "the threshold is for");
}

const std::vector<const Family*>& families() {
  static const auto all = []<class... Specs>(const std::variant<Specs...>& /*any*/) {
    return std::vector{&Specs::implementation()...};
  }(FamilySpec{});
  return all;
}

const Family& family_of(const FamilySpec& options) { return *families()[options.index()]; }

std::vector<ModelSpec> usual_candidates(const Dataset& data) {
  std::vector<ModelSpec> models;
  for (auto family = families().rbegin(); family != families().rend() && models.empty(); ++family)
    models = (*family)->defaults_for(data);
  return models;
}

std::optional<ModelSpec> candidate_named(const std::string& name, const Dataset& data) {
  if (!data.has(Role::count) || !data.has(Role::time)) return std::nullopt;
  for (const Family* family : families()) {
    if (std::optional<ModelSpec> model = family->default_named(name, data)) return model;
  }
  return std::nullopt;
}

BuiltModel build_model(const ModelSpec& spec, const Dataset& data, const std::string& path) {
  BuiltModel built;
  if (data.size() == 0) return built;
  try {
    if (const std::optional<Problem> question = species_question(data)) throw InputError({*question});
    const Family& family = family_of(spec.options);
    if (!data.has_data() && !family.works_without_data())
      throw InputError(path + ".family", "{} needs a table, and the project has no data.",
                       in_quotes(family.name));
    if (data.has_times_between_steps() && !family.takes_times_between_steps())
      throw InputError(
          path + ".family",
          "only population dynamics can fit counts that lie between the steps. Round their times.");
    family.build(spec, data, path, built);
    if (!built.model) return built;
    if (!data.has_data()) {
      check_all_stated(built.parameters, spec.parameters, path + ".parameters");
      return built;
    }
    check_can_run(*built.model, path + ".parameters");
    warn_of_unseen_changes(*built.model, path + ".parameters", built.problems);
  } catch (const InputError& error) {
    merge(built.problems, error.problems());
    built.model.reset();
  }
  return built;
}

}  // namespace rookery
