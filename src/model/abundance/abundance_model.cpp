#include "model/abundance/abundance_model.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "model/abundance/outlook.hpp"
#include "model/abundance/posterior.hpp"

namespace rookery::abundance {
namespace {

class AbundanceModel final : public Model {
 public:
  AbundanceModel(Blueprint blueprint, ParameterTable table)
      : posterior_(std::move(blueprint), std::move(table)), starts_(posterior_.find_starts()) {
    for (const Count& count : scored_counts()) observations_.push_back({count.step, count.size.value});
  }

  [[nodiscard]] std::optional<std::size_t> collapse() const { return starts_.collapse; }

  [[nodiscard]] Coordinates coordinates() const override { return posterior_.coordinates(); }
  [[nodiscard]] std::unique_ptr<Evaluator> evaluator() const override { return posterior_.evaluator(); }
  void draw_from_base(Random& random, std::span<double> point) const override {
    posterior_.draw_from_base(random, point);
  }
  [[nodiscard]] const Matrix& starting_points() const override { return starts_.points; }
  [[nodiscard]] const ParameterTable& parameters() const override { return posterior_.table(); }
  [[nodiscard]] const Timeline& timeline() const override { return blueprint().series.timeline; }
  [[nodiscard]] const std::vector<Observation>& observations() const override { return observations_; }

  void log_likelihoods(const Draw& draw, std::span<double> pointwise) const override {
    for_each_count(draw,
                   [&](std::size_t i, const Count& count, double location, const Spread<double>& spread) {
                     pointwise[i] = scoring().log_density(count.size, logged(location), spread);
                   });
  }

  void predict(const Draw& draw, Random& random, std::span<Prediction> predictions) const override {
    for_each_count(draw,
                   [&](std::size_t i, const Count& count, double location, const Spread<double>& spread) {
                     const double replicate = scoring().draw(location, spread, random);
                     predictions[i] = {location, scoring().residual(count.size.value, location, spread),
                                       replicate, scoring().residual(replicate, location, spread)};
                   });
  }

  void simulate_states(Values parameters, Random& random, std::span<double> states) const override {
    const std::vector<double> values = expanded(parameters);
    simulate_history(blueprint(), dynamics_at(values), values, random, states);
  }

  void expected_counts(const Draw& draw, std::span<double> counts) const override {
    const Dynamics<double> dynamics = dynamics_at(expanded(draw.parameters));
    for (std::size_t t = 0; t < counts.size(); ++t) counts[t] = dynamics.regime(t).q.value * draw.states[t];
  }

  void project(const Draw& draw, const Scenario& scenario, bool demographic, Random& random,
               Future future) const override {
    Projector(blueprint(), dynamics_at(expanded(draw.parameters)), demographic)
        .run(draw.states, scenario, random, future);
  }

  [[nodiscard]] Production production(const Draw& draw) const override {
    return production_of(blueprint(), dynamics_at(expanded(draw.parameters)));
  }

 private:
  [[nodiscard]] const Blueprint& blueprint() const { return posterior_.blueprint(); }
  [[nodiscard]] const ErrorForm& scoring() const { return *blueprint().structure.scoring().form; }

  [[nodiscard]] std::span<const Count> scored_counts() const {
    return std::span(blueprint().series.counts).subspan(blueprint().structure.observation ? 0 : 1);
  }

  [[nodiscard]] std::vector<double> expanded(Values reported) const {
    std::vector<double> values(parameters().infos().size());
    parameters().expand(reported, values);
    return values;
  }

  [[nodiscard]] Dynamics<double> dynamics_at(Values values) const {
    Dynamics<double> dynamics(blueprint());
    dynamics.set(values);
    return dynamics;
  }

  /// Gives each scored count its location and spread.
  void for_each_count(const Draw& draw, const auto& visit) const {
    const std::vector<double> values = expanded(draw.parameters);
    const Dynamics<double> dynamics = dynamics_at(values);
    // Where states follow from the parameters they are worked out anew, as DIC needs at the posterior means.
    std::vector<double> states(draw.states.begin(), draw.states.end());
    if (!blueprint().structure.process) follow_growth_law(dynamics, values, states);
    std::size_t i = 0;
    for (const Count& count : scored_counts()) {
      const std::size_t t = count.step;
      if (blueprint().structure.observation) {
        visit(i++, count, dynamics.regime(t).q.value * states[t],
              dynamics.spread_of(count, dynamics.regime(t)));
      } else {
        const double expected =
            dynamics.expected_next(t - 1, states[t - 1], logged(states[dynamics.regulating_step(t - 1)]));
        visit(i++, count, expected, dynamics.regime(t - 1).process);
      }
    }
  }

  Posterior posterior_;
  Posterior::Starts starts_;
  std::vector<Observation> observations_;
};

Problem no_start(const AbundanceModel& model, const std::string& path) {
  const Timeline& timeline = model.timeline();
  std::string cause =
      "the counts are impossible at every value tried. Check that the priors and fixed values are in the "
      "counts' units.";
  if (const std::optional<std::size_t> t = model.collapse()) {
    const std::string time = rounded_text(timeline.times[*t], 8);
    cause = timeline.harvest[*t] > 0 ? fmt::format(
                                           "no population that the priors allow survives the harvest of {} "
                                           "in {}. Check that harvest and counts "
                                           "are in the same units; estimate q if the counts are an index; or "
                                           "widen the priors on K, N0 and r.",
                                           timeline.harvest[*t], time)
                                     : fmt::format(
                                           "every population that the priors allow has collapsed after {}. "
                                           "Check the priors on r and K.",
                                           time);
  }
  return {Severity::error, path + ".parameters", cause};
}

/// Whether every count has a standard error depends on the rows in use, so this entry's being idle is no
/// error.
Entries without_idle_sigma_obs(Entries entries, const Structure& structure, const ParameterPlan& plan,
                               const std::string& path, Problems& problems) {
  if (structure.se == SeMode::ignore || find_named(plan.infos, "sigma_obs") != nullptr) return entries;
  if (std::erase_if(entries, [](const NamedEntry& entry) { return entry.name == "sigma_obs"; }) > 0) {
    problems.push_back({Severity::note, path + ".parameters.sigma_obs",
                        "is not used, since every count has its own standard error."});
  }
  return entries;
}

}  // namespace

BuiltModel build(const ModelSpec& model, const AbundanceSpec& spec, const Dataset& data,
                 const std::string& path) {
  BuiltModel built;
  Problems& problems = built.problems;
  const Structure structure = resolve_structure(spec, data, path, problems);
  if (has_error(problems)) return built;
  Series series = make_series(data, spec, structure, path, problems);
  if (has_error(problems)) return built;
  ParameterPlan plan = plan_parameters(spec, model.parameters, structure, series, path, problems);
  built.parameters = plan.infos;
  built.changeable = plan.changeable;
  if (has_error(problems)) return built;
  ParameterTable table(plan.infos, without_idle_sigma_obs(model.parameters, structure, plan, path, problems),
                       path + ".parameters", problems);
  if (has_error(problems)) return built;

  auto result = std::make_shared<AbundanceModel>(Blueprint{structure, std::move(series), std::move(plan)},
                                                 std::move(table));
  if (result->coordinates().dimension() == 0) {
    problems.push_back(
        {Severity::error, path + ".parameters",
         "every parameter is fixed, so there is nothing to estimate. Give at least one a prior."});
  } else if (result->starting_points().rows() == 0) {
    problems.push_back(no_start(*result, path));
  } else {
    built.model = std::move(result);
  }
  return built;
}

}  // namespace rookery::abundance
