#include "families/abundance/abundance_model.hpp"

#include "model/latent/pseudo_marginal.hpp"
#include "families/abundance/production.hpp"

namespace rookery::abundance {
namespace {

/// Without observation error, the first count is given.
std::span<const Count> scored_counts(const PopulationLayout& population) {
  return std::span(population.series.counts).subspan(population.structure.observation ? 0 : 1);
}

}  // namespace

AbundanceModel::AbundanceModel(AbundanceSpec spec, Community community, ParameterTable table)
    : options_(std::move(spec)),
      joint_(std::move(community), std::move(table)),
      starts_(joint_.find_starts()) {
  std::vector<Population> populations;
  std::vector<Observation> observations;
  for (const PopulationLayout& own : joint_.community().populations) {
    const std::vector<MethodSlots>& methods = own.regimes.front().methods;
    for (const Count& count : scored_counts(own)) {
      observations.push_back({count.step, count.size.value, populations.size(),
                              own.series.surveys[count.survey].name,
                              methods[count.method].q != methods.front().q || own.series.has_effort});
    }
    populations.push_back({own.series.name, own.series.timeline, 0, own.series.weight});
  }
  lay_out(std::move(populations), std::move(observations));
}

std::shared_ptr<const Target> AbundanceModel::filtered(std::size_t effort) const {
  return marginal_of(*this, joint_, effort);
}

std::shared_ptr<const Target> AbundanceModel::marginal(std::size_t effort) const {
  // With lognormal errors the smoother is nearly exact, and an evaluation costs a tenth of a filter's.
  const ErrorStructure& structure = community().structure();
  const auto is_lognormal = [](const ErrorChoice& error) {
    return error && error.form->scale == ScaleKind::log_sd;
  };
  const bool is_guided =
      is_lognormal(structure.observation) && is_lognormal(structure.process) && !structure.catastrophes;
  return is_guided ? nullptr : filtered(effort);
}

void AbundanceModel::for_each_count(const Outlook& outlook, const Draw& draw, const auto& visit) const {
  const ErrorStructure& structure = community().structure();
  std::vector<double> centres = structure.observation ? std::vector(draw.states.begin(), draw.states.end())
                                                      : outlook.expected_states(draw.states);
  // Where states follow from the parameters they are worked out anew, as DIC needs at the posterior means.
  if (!structure.process) outlook.follow(nullptr, centres);
  std::size_t i = 0;
  for (std::size_t p = 0; p < populations().size(); ++p) {
    const Dynamics<double>& dynamics = outlook.dynamics(p);
    for (const Count& count : scored_counts(community().populations[p]))
      visit(i++, dynamics, count,
            dynamics.method_of(count).catchability(count).value *
                centres[populations()[p].first_state + count.step]);
  }
}

void AbundanceModel::log_likelihoods(const Draw& draw, std::span<double> pointwise) const {
  const ErrorChoice& observation = community().structure().observation;
  for_each_count(
      outlook_at(draw.parameters), draw,
      [&](std::size_t i, const Dynamics<double>& dynamics, const Count& count, double location) {
        pointwise[i] =
            observation ? observation.form->log_density(count.size, logged(location),
                                                        dynamics.spread_of(count, dynamics.method_of(count)))
                        : dynamics.log_process(dynamics.regime(count.step - 1), count.size, logged(location));
      });
}

void AbundanceModel::predict(const Draw& draw, Random& random, std::span<Prediction> predictions) const {
  const ErrorStructure& structure = community().structure();
  const ErrorForm& form = *structure.scoring().form;
  const Outlook outlook = outlook_at(draw.parameters);
  for_each_count(outlook, draw,
                 [&](std::size_t i, const Dynamics<double>& dynamics, const Count& count, double location) {
                   const Spread<double> spread = structure.observation
                                                     ? dynamics.spread_of(count, dynamics.method_of(count))
                                                     : dynamics.regime(count.step - 1).process;
                   const double replicate =
                       structure.observation
                           ? form.draw(location, spread, random)
                           : dynamics.draw_state(dynamics.regime(count.step - 1), location, random);
                   predictions[i] = {location, form.residual(count.size.value, location, spread), replicate,
                                     form.residual(replicate, location, spread)};
                 });
}

void AbundanceModel::simulate_states(Values parameters, Random& random, std::span<double> states) const {
  outlook_at(parameters).follow(&random, states);
}

void AbundanceModel::expected_counts(const Draw& draw, std::span<double> counts) const {
  const Outlook outlook = outlook_at(draw.parameters);
  for (std::size_t p = 0; p < populations().size(); ++p) {
    const Values states = populations()[p].among(draw.states);
    for (std::size_t t = 0; t < states.size(); ++t)
      populations()[p].among(counts)[t] = outlook.dynamics(p).regime(t).q().value * states[t];
  }
}

void AbundanceModel::project(const Draw& draw, const Scenario& scenario, bool demographic, Random& random,
                             ProjectedPath projected) const {
  outlook_at(draw.parameters, projected.only).project(draw.states, scenario, demographic, random, projected);
}

std::vector<Production> AbundanceModel::productions(const Draw& draw) const {
  std::vector<Production> result(populations().size());
  const Outlook outlook = outlook_at(draw.parameters);
  const CompetitionMatrix& competition = community().competition;
  for (std::size_t p = 0; p < result.size(); ++p) {
    // What a competitor can yield depends on what is taken from the others, so it has no one MSY.
    if (competition.empty() || (competition.members[competition.row_of[p]].size() == 1 && competition.own_weights[p] == 1))
      result[p] = production_of(outlook.dynamics(p));
  }
  return result;
}

std::vector<Catastrophe> AbundanceModel::catastrophes(const Draw& draw) const {
  if (!community().structure().catastrophes) return {};
  const Outlook outlook = outlook_at(draw.parameters);
  const std::vector<double> expected = outlook.expected_states(draw.states);
  std::vector<Catastrophe> result(draw.states.size());
  for (std::size_t p = 0; p < populations().size(); ++p) {
    const Dynamics<double>& dynamics = outlook.dynamics(p);
    for (std::size_t t = 1; t < populations()[p].timeline.times.size(); ++t) {
      const std::size_t at = populations()[p].first_state + t;
      result[at] = dynamics.catastrophe_at(dynamics.regime(t - 1), draw.states[at], expected[at]);
    }
  }
  return result;
}

}  // namespace rookery::abundance
