#include "families/abundance/abundance_model.hpp"

#include "model/data_sheet.hpp"

namespace rookery::abundance {
namespace {

/// Without observation error, the first count is given.
std::span<const Count> scored_counts(const CountLayout& layout) {
  return std::span(layout.series.counts)
      .subspan(layout.errors.observation || layout.series.counts.empty() ? 0 : 1);
}

}  // namespace

AbundanceModel::AbundanceModel(AbundanceSpec spec, Layout layout, ParameterTable table)
    : Model(std::move(spec), std::move(table)), layout_(std::move(layout)) {
  std::vector<Population> populations;
  std::vector<Observation> observations;
  for (const CountLayout& own : layout_.counts) {
    for (const Count& count : scored_counts(own))
      observations.push_back({count.step, count.size.value, populations.size(),
                              own.series.surveys[count.survey].name, own.is_on_another_scale(count)});
    populations.push_back(
        {own.series.name, own.series.timeline, 0, own.series.weight, own.series.first_informed()});
  }
  lay_out(std::move(populations), std::move(observations));
  state_meaning_.are_known = !layout_.errors().observation;
  if (has_data()) set_up_density();
}

ModelWords AbundanceModel::words() const {
  if (layout_.process.competition.empty()) return {};
  return {.why_no_msy =
              "A maximum sustainable yield needs density dependence, and no competitor whose own harvest "
              "would change it."};
}

std::vector<double> AbundanceModel::follow(Process<double>& process, const auto& state_at) const {
  std::vector<double> expected(state_count());
  const auto arrive = [&](std::size_t p, std::size_t t, double size, const ProcessNoise<double>* noise) {
    const std::size_t index = populations()[p].first_state + t;
    process[p].sizes[t] = logged(state_at(index, expected[index] = size, noise));
    return true;
  };
  for (std::size_t p = 0; p < process.end(); ++p) {
    const Growth<double>& growth = process[p].growth;
    process[p].sizes.resize(layout_.counts[p].series.steps());
    ProcessNoise<double> at_start = growth.regime(0).noise;
    at_start.has_catastrophes = false;
    arrive(p, 0, growth.expected_first(), growth.layout().depletion ? &at_start : nullptr);
  }
  process.run([&](std::size_t p, std::size_t t) { return layout_.counts[p].series.covariates.row(t); },
              [&](std::size_t p, std::size_t t, double grown) {
                const double size =
                    process[p].sizes[t].value > 0 ? viable(grown - layout_.counts[p].series.harvest(t)) : 0;
                return arrive(p, t + 1, size, &process[p].growth.regime(t).noise);
              });
  return expected;
}

void AbundanceModel::for_each_count(const Draw& draw, const auto& visit) const {
  const ErrorStructure& errors = layout_.errors();
  const std::vector<double> values = table_.expanded(draw.parameters);
  std::optional<Process<double>> process;
  std::vector<double> expected;
  if (!errors.observation || !errors.process) {
    process.emplace(layout_.process).set(values);
    // Where states follow from the parameters they are worked out anew, as DIC needs at the posterior means.
    expected = follow(*process, [&](std::size_t index, double size, auto /*noise*/) {
      return errors.process ? draw.states[index] : size;
    });
  }
  std::size_t i = 0;
  for (std::size_t p = 0; p < populations().size(); ++p) {
    CountModel<double> counts(layout_.counts[p]);
    counts.set(values);
    const Values centres = populations()[p].among(process ? Values(expected) : draw.states);
    for (const Count& count : scored_counts(layout_.counts[p])) {
      const ProcessNoise<double>* noise =
          process && !errors.observation ? &(*process)[p].growth.regime(count.step - 1).noise : nullptr;
      visit(i++, count, counts.catchability(count).value * centres[count.step],
            noise == nullptr ? counts.spread_of(count) : noise->spread, noise);
    }
  }
}

void AbundanceModel::log_likelihoods(const Draw& draw, std::span<double> pointwise) const {
  const ErrorForm& form = *layout_.errors().scoring().form;
  for_each_count(draw, [&](std::size_t i, const Count& count, double location, const Spread<double>& spread,
                           const ProcessNoise<double>* noise) {
    pointwise[i] = noise == nullptr ? form.log_density(count.size, logged(location), spread)
                                    : noise->log_density(count.size, logged(location));
  });
}

void AbundanceModel::predict(const Draw& draw, Random& random, std::span<Prediction> predictions) const {
  const ErrorForm& form = *layout_.errors().scoring().form;
  for_each_count(draw, [&](std::size_t i, const Count& count, double location, const Spread<double>& spread,
                           const ProcessNoise<double>* noise) {
    const double replicate =
        noise == nullptr ? form.draw(location, spread, random) : noise->draw(location, random);
    predictions[i] = {location, form.residual(count.size.value, location, spread), replicate,
                      form.residual(replicate, location, spread)};
  });
}

void AbundanceModel::simulate_states(Values parameters, Random& random, std::span<double> states) const {
  Process<double> process(layout_.process);
  process.set(table_.expanded(parameters));
  follow(process, [&](std::size_t index, double expected, const ProcessNoise<double>* noise) {
    return states[index] = noise == nullptr ? expected : viable(noise->draw(expected, random));
  });
}

void AbundanceModel::simulate_data(Values parameters, std::span<double> states, Random& random,
                                   DataSheet& sheet) const {
  const ErrorChoice& observation = layout_.errors().observation;
  const std::vector<Prediction> predictions = predictions_at({parameters, states}, random);
  auto next = predictions.begin();
  for (std::size_t p = 0; p < populations().size(); ++p) {
    for (const Count& count : layout_.counts[p].series.counts) {
      sheet.set_count("", sheet.data(), count.row,
                      observation ? next++->replicate : populations()[p].among(states)[count.step],
                      observation && observation.form->scale == ScaleKind::additive);
    }
  }
}

void AbundanceModel::expected_counts(const Draw& draw, std::span<double> counts) const {
  const std::vector<double> values = table_.expanded(draw.parameters);
  for (std::size_t p = 0; p < populations().size(); ++p) {
    CountModel<double> own(layout_.counts[p]);
    own.set(values);
    const Values states = populations()[p].among(draw.states);
    for (std::size_t t = 0; t < states.size(); ++t)
      populations()[p].among(counts)[t] = own.q(t).value * states[t];
  }
}

std::vector<Catastrophe> AbundanceModel::catastrophes(const Draw& draw) const {
  if (!layout_.errors().catastrophes) return {};
  Process<double> process(layout_.process);
  process.set(table_.expanded(draw.parameters));
  std::vector<Catastrophe> result(draw.states.size());
  follow(process, [&](std::size_t index, double expected, const ProcessNoise<double>* noise) {
    if (noise != nullptr && noise->has_catastrophes)
      result[index] = noise->catastrophe_at(draw.states[index], expected);
    return draw.states[index];
  });
  return result;
}

}  // namespace rookery::abundance
