#include "families/structured/sites_model.hpp"

#include <deque>

#include "families/structured/pass.hpp"
#include "model/recorded_density.hpp"

namespace rookery::structured {
namespace {

template <class T>
class SitesPass {
 public:
  explicit SitesPass(const SitesModel& model) : model_(model) {
    for (const Site& site : model.sites()) {
      passes_.emplace_back(*site.model);
      values_.emplace_back(site.value_indices.size());
    }
  }

  T run(std::span<T> values, std::span<const T> latents) {
    T total = 0;
    for (std::size_t p = 0; p < passes_.size(); ++p) {
      const Site& site = model_.sites()[p];
      std::ranges::transform(site.value_indices, values_[p].begin(),
                             [&](std::size_t index) { return values[index]; });
      total +=
          passes_[p].run(values_[p], latents.subspan(site.first_latent, site.model->coordinates().latents));
    }
    return total;
  }

  void write(Values /*values*/, std::span<double> states) {
    for (std::size_t p = 0; p < passes_.size(); ++p) {
      std::vector<double> own(model_.sites()[p].model->state_count());
      passes_[p].write(values_[p], own);
      model_.set_states(p, own, states);
    }
  }

 private:
  const SitesModel& model_;
  std::deque<StructuredPass<T>> passes_;
  std::vector<std::vector<T>> values_;
};

std::size_t observations_of(const Model& model) { return model.observations().size(); }

}  // namespace

SitesModel::SitesModel(FamilySpec options, std::vector<Site> sites, ParameterTable table)
    : Model(std::move(options), std::move(table)), sites_(std::move(sites)) {
  std::vector<Population> populations;
  std::vector<Observation> observations;
  std::size_t totals = 0;
  for (const Site& site : sites_) totals += site.model->design().steps();
  std::size_t further = 0;
  for (Site& site : sites_) {
    for (Observation own : site.model->observations()) {
      own.population = populations.size();
      observations.push_back(std::move(own));
    }
    Population& population = populations.emplace_back(site.model->populations().front());
    population.name = site.name;
    population.weight = site.weight;
    site.first_further = totals + std::exchange(further, further + site.model->design().layout.end);
    site.first_latent =
        std::exchange(coordinates_.latents, coordinates_.latents + site.model->coordinates().latents);
  }
  lay_out(std::move(populations), std::move(observations), further);
  state_meaning_ = sites_.front().model->state_meaning();
  JointDensity<SitesPass<double>> joint(*this);
  find_starts(state_count() * state_meaning_.classes.size(),
              [&](Values point) { return joint.is_possible(point); });
}

SitesModel::SiteDraw SitesModel::at_site(std::size_t p, const Draw& draw) const {
  const Site& site = sites_[p];
  const std::vector<double> values = table_.expanded(draw.parameters);
  SiteDraw own{
      mapped(site.model->parameters().reported(),
             [&](const ParameterTable::Estimated& one) { return values[site.value_indices[one.index]]; }),
      {}};
  for (const Values part : {populations()[p].among(draw.states),
                            draw.states.subspan(site.first_further, site.model->design().layout.end)})
    own.states.insert(own.states.end(), part.begin(), part.end());
  return own;
}

void SitesModel::set_states(std::size_t p, Values own, std::span<double> states) const {
  const std::span<double> totals = populations()[p].among(states);
  std::ranges::copy(own.first(totals.size()), totals.begin());
  std::ranges::copy(own.subspan(totals.size()), states.subspan(sites_[p].first_further).begin());
}

void SitesModel::for_each_site(const Draw& draw, auto results, const auto& count, const auto& visit) const {
  for (std::size_t p = 0; p < sites_.size(); ++p) {
    const StructuredModel& model = *sites_[p].model;
    visit(model, at_site(p, draw).draw(), results.first(count(model)));
    results = results.subspan(count(model));
  }
}

std::unique_ptr<Evaluator> SitesModel::evaluator() const {
  return std::make_unique<PassEvaluator<SitesPass<double>, SitesPass<Traced>>>(*this);
}

ModelWords SitesModel::words() const {
  ModelWords words = sites_.front().model->words();
  const StructuredSpec& spec = sites_.front().model->design().spec;
  if (words.caution.empty() &&
      (spec.process || std::ranges::count(spec.influences, InfluenceKind::random, &Influence::kind) > 0))
    words.caution =
        "Each site is taken to have good and bad years of its own. If they share them, the total's risk is "
        "understated.";
  return words;
}

std::vector<Derived> SitesModel::derived() const {
  std::vector<Derived> all;
  for (const Site& site : sites_) {
    for (const Derived& own : site.model->derived())
      all.push_back({own.name + "[" + site.name + "]", own.label});
  }
  return all;
}

void SitesModel::derive(const Draw& draw, std::span<double> derived) const {
  for_each_site(
      draw, derived, [](const Model& model) { return model.derived_count(); },
      [](const Model& model, const Draw& own, std::span<double> values) { model.derive(own, values); });
}

void SitesModel::log_likelihoods(const Draw& draw, std::span<double> pointwise) const {
  for_each_site(draw, pointwise, observations_of,
                [](const Model& model, const Draw& own, std::span<double> terms) {
                  model.log_likelihoods(own, terms);
                });
}

void SitesModel::predict(const Draw& draw, Random& random, std::span<Prediction> predictions) const {
  for_each_site(draw, predictions, observations_of,
                [&](const Model& model, const Draw& own, std::span<Prediction> terms) {
                  model.predict(own, random, terms);
                });
}

void SitesModel::expected_counts(const Draw& draw, std::span<double> counts) const {
  for_each_site(
      draw, counts, [](const StructuredModel& model) { return model.design().steps(); },
      [](const Model& model, const Draw& own, std::span<double> values) {
        model.expected_counts(own, values);
      });
}

void SitesModel::simulate_states(Values parameters, Random& random, std::span<double> states) const {
  for (std::size_t p = 0; p < sites_.size(); ++p) {
    SiteDraw own = at_site(p, {parameters, states});
    sites_[p].model->simulate_states(own.parameters, random, own.states);
    set_states(p, own.states, states);
  }
}

void SitesModel::simulate_data(Values parameters, std::span<double> states, Random& random,
                               DataSheet& sheet) const {
  for (std::size_t p = 0; p < sites_.size(); ++p) {
    const Site& site = sites_[p];
    SiteDraw own = at_site(p, {parameters, states});
    sheet.within(site.data->value(), site.rows,
                 [&] { site.model->simulate_data(own.parameters, own.states, random, sheet); });
    set_states(p, own.states, states);
  }
}

void SitesModel::class_history(const Draw& draw, ClassGroup group, Part part, std::span<double> sizes) const {
  std::ranges::fill(sizes, 0);
  std::vector<double> own(sizes.size());
  for (std::size_t p = part.value_or(0); p <= part.value_or(sites_.size() - 1); ++p) {
    sites_[p].model->class_history(at_site(p, draw).draw(), group, {}, own);
    for (std::size_t t = 0; t < own.size(); ++t) sizes[t] += (part ? 1 : sites_[p].weight) * own[t];
  }
}

std::vector<Production> SitesModel::productions(const Draw& draw) const {
  std::vector<Production> all(sites_.size());
  for (std::size_t p = 0; p < all.size(); ++p)
    all[p] = sites_[p].model->productions(at_site(p, draw).draw()).front();
  return all;
}

}  // namespace rookery::structured
