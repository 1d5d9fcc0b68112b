#include "model/simulated_data.hpp"

#include "families/abundance/abundance_model.hpp"
#include "families/recruitment/curve_model.hpp"
#include "families/site_trend/site_model.hpp"
#include "families/structured/simulated_sources.hpp"

namespace rookery {
namespace {

std::vector<Prediction> predictions_of(const Model& model, const Draw& draw, Random& random) {
  std::vector<Prediction> predictions(model.observations().size());
  model.predict(draw, random, predictions);
  return predictions;
}

void simulate_counts(const abundance::AbundanceModel& model, const Draw& draw, Random& random,
                     DataSheet& sheet) {
  const abundance::ErrorChoice& observation = model.community().structure().observation;
  const std::vector<Prediction> predictions = predictions_of(model, draw, random);
  auto next = predictions.begin();
  for (std::size_t p = 0; p < model.populations().size(); ++p) {
    for (const abundance::Count& count : model.community().populations[p].series.counts) {
      sheet.set_count("", sheet.data(), count.row,
                      observation ? next++->replicate : model.populations()[p].among(draw.states)[count.step],
                      observation && observation.form->scale == ScaleKind::additive);
    }
  }
}

void simulate_visits(const site_trend::SiteModel& model, const Draw& draw, Random& random, DataSheet& sheet) {
  const std::vector<Prediction> predictions = predictions_of(model, draw, random);
  auto next = predictions.begin();
  for (const PopulationRows& site : model.visits().sites) {
    for (const std::size_t i : site.rows) {
      if (!std::isnan(sheet.data().number(Role::count, i)))
        sheet.set_count("", sheet.data(), i, next++->replicate, false);
    }
  }
}

void simulate_pairs(const recruitment::CurveModel& model, const Draw& draw, Random& random,
                    DataSheet& sheet) {
  const Dataset& data = sheet.data();
  const std::vector<Prediction> predictions = predictions_of(model, draw, random);
  auto next = predictions.begin();
  for (std::size_t i = 0; i < data.size(); ++i) {
    if (!model.pairs().are_counts) {
      if (!std::isnan(data.number(Role::spawners, i) + data.number(Role::recruits, i)))
        sheet.set(Role::recruits, i, next == predictions.end() ? no_value : next++->replicate);
    } else if (!std::isnan(data.number(Role::count, i))) {
      sheet.set_count("", data, i, draw.states[step_in(model.timeline(), data, i)], false);
    }
  }
}

}  // namespace

void simulate_data(const Model& model, Values parameters, std::span<double> states, Random& random,
                   DataSheet& sheet) {
  const Draw draw{parameters, states};
  if (const auto* counted = dynamic_cast<const abundance::AbundanceModel*>(&model))
    return simulate_counts(*counted, draw, random, sheet);
  if (const auto* sites = dynamic_cast<const site_trend::SiteModel*>(&model))
    return simulate_visits(*sites, draw, random, sheet);
  if (const auto* curve = dynamic_cast<const recruitment::CurveModel*>(&model))
    return simulate_pairs(*curve, draw, random, sheet);
  structured::simulate_sources(dynamic_cast<const structured::StructuredModel&>(model), parameters, states,
                               random, sheet);
}

}  // namespace rookery
