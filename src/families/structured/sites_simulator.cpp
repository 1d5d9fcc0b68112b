#include "base/text.hpp"
#include "families/structured/sites_model.hpp"

namespace rookery::structured {
namespace {

class SitesSimulator final : public Simulator {
 public:
  SitesSimulator(const SitesModel& model, const Draw& draw, const SimulatorOptions& options)
      : sites_(model.sites()),
        first_(options.only.value_or(0)),
        end_(options.only ? first_ + 1 : sites_.size()) {
    draws_.reserve(end_ - first_);
    for (std::size_t p = first_; p < end_; ++p)
      simulators_.push_back(sites_[p].model->dynamics()->simulator(
          draws_.emplace_back(model.at_site(p, draw)).draw(), options));
  }

  [[nodiscard]] std::pair<std::size_t, std::size_t> populations() const override { return {first_, end_}; }
  [[nodiscard]] Values numbers(std::size_t population) const override { return at(population).numbers(0); }
  void set_numbers(std::size_t population, Values numbers) override {
    at(population).set_numbers(0, numbers);
  }
  [[nodiscard]] double size(std::size_t population) const override { return at(population).size(0); }
  [[nodiscard]] double adults(std::size_t population) const override { return at(population).adults(0); }
  [[nodiscard]] double harvestable(std::size_t population) const override {
    return at(population).harvestable(0);
  }
  [[nodiscard]] double count(std::size_t population, Random& random) const override {
    return at(population).count(0, random);
  }

  void alter(std::span<const Alteration> alterations) override {
    for (std::size_t p = first_; p < end_; ++p) {
      const std::vector<std::size_t>& indices = sites_[p].value_indices;
      std::vector<Lever> levers;
      levers.reserve(alterations.size());
      std::vector<Alteration> own;
      for (const Alteration& one : alterations) {
        if (one.lever->population != p) continue;
        const auto slot =
            static_cast<std::size_t>(std::ranges::find(indices, one.lever->slot) - indices.begin());
        own.emplace_back(one).lever = &levers.emplace_back(Lever{{}, 0, slot, one.lever->rate_of_class});
      }
      at(p).alter(own);
    }
  }

  void step(const Controls& controls, PathRandom& random, std::span<double> taken) override {
    const std::size_t covariates = controls.covariates.size() / sites_.size();
    for (std::size_t p = first_; p < end_; ++p) {
      random.turn_to_site(p);
      at(p).step({controls.takes.subspan(p, 1),
                  {},
                  controls.covariates.subspan(p * covariates, covariates),
                  controls.trend_steps},
                 random, taken.subspan(p, 1));
    }
    random.turn_to_site(0);
  }

 private:
  [[nodiscard]] Simulator& at(std::size_t population) const { return *simulators_[population - first_]; }

  const std::vector<Site>& sites_;
  std::size_t first_, end_;
  /// The simulators read these.
  std::vector<SitesModel::SiteDraw> draws_;
  std::vector<std::unique_ptr<Simulator>> simulators_;
};

}  // namespace

std::unique_ptr<Simulator> SitesModel::simulator(const Draw& draw, const SimulatorOptions& options) const {
  return std::make_unique<SitesSimulator>(*this, draw, options);
}

std::vector<Lever> SitesModel::levers() const {
  std::vector<Lever> all;
  for (std::size_t p = 0; p < sites_.size(); ++p) {
    for (Lever own : sites_[p].model->dynamics()->levers()) {
      own.population = p;
      own.slot = sites_[p].value_indices[own.slot];
      own.names.push_back(table_.infos()[own.slot].name);
      own.names = distinct(own.names);
      all.push_back(std::move(own));
    }
  }
  return all;
}

std::vector<RecordedCovariate> SitesModel::covariates() const {
  std::vector<RecordedCovariate> all = sites_.front().model->dynamics()->covariates();
  for (const Site& site : std::span(sites_).subspan(1)) {
    const std::vector<RecordedCovariate> own = site.model->dynamics()->covariates();
    for (std::size_t c = 0; c < all.size(); ++c) {
      all[c].last.push_back(own[c].last.front());
      all[c].usual.push_back(own[c].usual.front());
    }
  }
  return all;
}

}  // namespace rookery::structured
