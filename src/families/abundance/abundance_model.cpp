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
  for (const DepletionReading& reading : layout_.depletions)
    observations.push_back(
        {.step = reading.step, .value = exp(reading.meanlog), .source = "depletion", .is_count = false});
  const std::size_t anomalies =
      layout_.process.has_dependence() ? Anomalies<double>::count * populations.size() : 0;
  lay_out(std::move(populations), std::move(observations), anomalies);
  if (anomalies > 0) first_anomaly_ = state_count() - anomalies;
  state_meaning_.are_known = !layout_.errors().observation;
  if (has_data()) set_up_density();
}

Anomalies<double> AbundanceModel::anomalies_of(Values states, std::size_t population) const {
  if (!first_anomaly_) return {};
  const Values own = states.subspan(*first_anomaly_ + Anomalies<double>::count * population);
  return {own[0], own[1], own[2]};
}

void AbundanceModel::set_anomalies(std::span<double> states, std::size_t population,
                                   const Anomalies<double>& anomalies) const {
  if (first_anomaly_)
    std::ranges::copy(std::array{anomalies.capacity, anomalies.trend, anomalies.error},
                      states.subspan(*first_anomaly_ + Anomalies<double>::count * population).begin());
}

std::vector<Derived> AbundanceModel::derived() const {
  std::vector<Derived> all;
  for (std::size_t p = 0; p < populations().size() && has_data(); ++p) {
    const DependenceLayout& own = layout_.process.populations[p].dependence;
    const std::string level = has_several_populations() ? "[" + populations()[p].name + "]" : "";
    if (own.moves_capacity()) all.push_back({"K_now" + level, "Capacity today"});
    if (own.has_trend())
      all.push_back({"trend_now" + level,
                     own.trend_is_of_capacity ? "Trend in the capacity today" : "Extra growth today"});
  }
  for (const GrowthLayout& own : layout_.process.populations) {
    for (const Partner& partner : own.partners)
      all.push_back({"scaled_" + partner.parameter, "Effect in standard deviations"});
  }
  return all;
}

void AbundanceModel::derive(const Draw& draw, std::span<double> values) const {
  if (values.empty()) return;
  const std::vector<double> all = table_.expanded(draw.parameters);
  auto next = values.begin();
  for (std::size_t p = 0; p < populations().size(); ++p) {
    const GrowthLayout& own = layout_.process.populations[p];
    const Anomalies<double> now = anomalies_of(draw.states, p);
    if (own.dependence.moves_capacity()) {
      Growth<double> growth(own);
      growth.set(all);
      *next++ = exp(now.capacity - growth.regime(timeline(p).times.size() - 1).inverse_capacity.log);
    }
    if (own.dependence.has_trend()) *next++ = now.trend;
  }
  for (const GrowthLayout& own : layout_.process.populations) {
    for (const Partner& partner : own.partners)
      *next++ = all[partner.coefficient.front().value()] * partner.relative_spread;
  }
}

/// Data that continue a fit are made without a record of their anomalies, and new counts have other SDs.
bool AbundanceModel::is_recoverable(const std::string& name) const {
  return !name.starts_with("K_now") && !name.starts_with("trend_now") && !name.starts_with("scaled_b[");
}

ModelWords AbundanceModel::words() const {
  ModelWords words;
  if (layout_.process.are_coupled())
    words.why_no_msy =
        "A maximum sustainable yield needs density dependence, and no other population whose own harvest "
        "would change it.";
  if (has_data() && !fits_main_counts())
    words.caution =
        "Nothing was counted. The status is what was assumed of the depletion, and the harvests cannot "
        "confirm it. "
        "The yield follows from that assumption and from the prior on r.";
  words.are_species = layout_.process.has_interactions;
  return words;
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
                const double size = viable(grown - layout_.counts[p].series.harvest(t));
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
      const double size =
          count.offset == 0
              ? centres[count.step]
              : count.size_among<double>([&](std::size_t t) { return logged(centres[t]); }).value;
      visit(i++, count, counts.catchability(count).value * size,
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
  const std::vector<double> scores = depletion_scores(draw);
  for (std::size_t k = 0; k < scores.size(); ++k)
    pointwise.last(scores.size())[k] =
        -0.5 * square(scores[k]) - log(layout_.depletions[k].sdlog) - log_sqrt_two_pi;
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
  const std::vector<double> scores = depletion_scores(draw);
  for (std::size_t k = 0; k < scores.size(); ++k) {
    const DepletionReading& reading = layout_.depletions[k];
    const double expected = exp(reading.meanlog - reading.sdlog * scores[k]);
    const double error = random.normal();
    predictions.last(scores.size())[k] = {expected, scores[k], expected * exp(reading.sdlog * error), error};
  }
}

std::vector<double> AbundanceModel::depletion_scores(const Draw& draw) const {
  if (layout_.depletions.empty()) return {};
  Growth<double> growth(layout_.process.populations.front());
  growth.set(table_.expanded(draw.parameters));
  return mapped(layout_.depletions,
                [&](const DepletionReading& own) { return own.score(log(draw.states[own.step]), growth); });
}

void AbundanceModel::simulate_states(Values parameters, Random& random, std::span<double> states) const {
  Process<double> process(layout_.process);
  process.set(table_.expanded(parameters));
  const auto set_size = [&](std::size_t p, std::size_t t, double size) {
    process[p].sizes[t] = logged(populations()[p].among(states)[t] = viable(size));
    return true;
  };
  for (std::size_t p = 0; p < process.end(); ++p) {
    const Growth<double>& growth = process[p].growth;
    process[p].sizes.resize(layout_.counts[p].series.steps());
    const ProcessNoise<double>& noise = growth.regime(0).noise;
    const bool is_noisy = growth.layout().depletion && noise.form != nullptr;
    set_size(
        p, 0,
        is_noisy ? noise.form->draw(growth.expected_first(), noise.spread, random) : growth.expected_first());
    process[p].anomalies =
        growth.regime(0).dependence.first(growth.layout().dependence, [&] { return random.normal(); });
  }
  Matrix factors(process[0].sizes.size(), layout_.process.factors.count);
  for (double& score : factors.values()) score = random.normal();
  process.run([&](std::size_t p, std::size_t t) { return layout_.counts[p].series.covariates.row(t); },
              [&](std::size_t p, std::size_t t, double grown) {
                const double factor = layout_.harvest_sdlog > 0 ? layout_.harvest_factor(random.normal()) : 1;
                const double expected = viable(grown - factor * layout_.counts[p].series.harvest(t));
                return set_size(
                    p, t + 1,
                    process[p].growth.draw_next(t, expected, process[p].anomalies,
                                                factors.columns() > 0 ? factors.row(t) : Values(), random));
              });
  for (std::size_t p = 0; p < process.end(); ++p) set_anomalies(states, p, process[p].anomalies);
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
