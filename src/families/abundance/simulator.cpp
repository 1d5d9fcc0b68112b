#include "families/abundance/abundance_model.hpp"

namespace rookery::abundance {
namespace {

class AbundanceSimulator final : public Simulator {
 public:
  AbundanceSimulator(const AbundanceModel& model, const Draw& draw, const SimulatorOptions& options)
      : counts_(model.layout().counts),
        process_(model.layout().process, options.only),
        values_(model.parameters().expanded(draw.parameters)),
        factors_(model.layout().process.factors.count) {
    const ErrorChoice& error = model.layout().errors().process;
    // A process error that draws whole animals has their luck in it already.
    adds_poisson_ = options.demographic && !(error && error.form->support == Support::whole);
    process_.set(values_);
    for (std::size_t p = process_.first(); p < process_.end(); ++p) {
      const Values past = model.populations()[p].among(draw.states);
      process_[p].anomalies = model.anomalies_of(draw.states, p);
      process_[p].first_step = process_[p].growth.regulating_step(past.size() - 1);
      for (const double size : past.subspan(process_[p].first_step))
        process_[p].sizes.push_back(logged(size));
    }
  }

  [[nodiscard]] std::pair<std::size_t, std::size_t> populations() const override {
    return {process_.first(), process_.end()};
  }
  [[nodiscard]] Values numbers(std::size_t population) const override {
    return {&process_[population].sizes.back().value, 1};
  }
  void set_numbers(std::size_t population, Values numbers) override {
    process_[population].sizes.back() = logged(numbers.front());
  }

  [[nodiscard]] double count(std::size_t population, Random& random) const override {
    const CountLayout& layout = counts_[population];
    if (!layout.errors.observation) return size(population);
    if (layout.series.counts.empty() && layout.series.largest_harvest > 0) return no_value;
    if (counting_.empty()) {
      for (const CountLayout& own : counts_) counting_.emplace_back(own).set(values_);
    }
    return counting_[population].new_count(layout.series.steps() - 1 + steps_, size(population), random);
  }

  void alter(std::span<const Alteration> alterations) override {
    for (std::size_t p = process_.first(); p < process_.end(); ++p)
      process_[p].growth.set(altered(values_, alterations, p));
  }

  void step(const Controls& controls, PathRandom& random, std::span<double> taken) override {
    const std::size_t age = covariate_age(random);
    for (std::size_t factor = 0; factor < factors_.size(); ++factor)
      factors_[factor] = random.of(Purpose::environment, factor).normal();
    const auto covariates_of = [&](std::size_t p) -> Values {
      const Series& series = counts_[p].series;
      const Values recorded = series.covariates.row(series.steps() - 1 - age);
      if (controls.covariates.empty()) return recorded;
      covariates_.assign(recorded.begin(), recorded.end());
      for (std::size_t c = 0; c < recorded.size(); ++c) {
        const double given = controls.covariates[p * recorded.size() + c];
        if (!std::isnan(given)) covariates_[c] = given - series.centres[c];
      }
      return covariates_;
    };
    for (std::size_t group = process_.first(); group < process_.end(); group += process_.group_size()) {
      const std::size_t t = counts_[group].series.steps() - 1 + steps_;
      process_.expected_step(group, t, covariates_of, [&](std::size_t p, double expected) {
        const double grown = viable(expected);
        const double recorded = counts_[p].series.timeline.harvest.back();
        taken[p] = std::min(grown, steps_ == 0 && !std::isnan(recorded) ? recorded : controls.takes[p]);
        const double next = viable(process_[p].growth.draw_next(t, grown - taken[p], process_[p].anomalies,
                                                                factors_, random.of(Purpose::process, p)));
        add_state(process_[p], t + 1,
                  adds_poisson_ && next > 0 ? random.of(Purpose::demography, p).poisson(next) : next);
        return true;
      });
    }
    ++steps_;
  }

 private:
  /// Only the states that can still regulate growth are kept.
  static void add_state(Process<double>::Member& member, std::size_t t, double size) {
    if (member.growth.regulating_step(t) > member.first_step) {
      member.sizes.erase(member.sizes.begin());
      ++member.first_step;
    }
    member.sizes.push_back(logged(size));
  }

  /// How many steps before the last time the covariates were recorded that this step takes.
  [[nodiscard]] std::size_t covariate_age(PathRandom& random) const {
    if (counts_.front().series.covariates.columns() == 0) return 0;
    std::size_t rows = counts_.front().series.steps();
    bool last_is_whole = true;
    for (const CountLayout& own : counts_) {
      rows = std::min(rows, own.series.steps());
      last_is_whole = last_is_whole && !std::isnan(sum(own.series.covariates.row(own.series.steps() - 1)));
    }
    if (steps_ == 0 && last_is_whole) return 0;
    // The future is unknown, so each step takes the covariates of a recorded time, picked at random. It is
    // the same time for every population, so that they go on sharing their weather.
    return rows - 1 - random.of(Purpose::covariates).index(rows - (last_is_whole ? 0 : 1));
  }

  const std::vector<CountLayout>& counts_;
  Process<double> process_;
  std::vector<double> values_;
  std::vector<double> factors_;
  std::vector<double> covariates_;
  /// Made when a count is first asked for.
  mutable std::vector<CountModel<double>> counting_;
  bool adds_poisson_ = false;
  std::size_t steps_ = 0;
};

}  // namespace

std::unique_ptr<Simulator> AbundanceModel::simulator(const Draw& draw,
                                                     const SimulatorOptions& options) const {
  return std::make_unique<AbundanceSimulator>(*this, draw, options);
}

std::vector<Lever> AbundanceModel::levers() const {
  std::vector<Lever> all;
  for (std::size_t p = 0; p < layout_.counts.size(); ++p) {
    const GrowthLayout& growth = layout_.process.populations[p];
    const DependenceLayout& own = growth.dependence;
    std::vector<RegimeSlots> of_dependence{own.sigma_capacity, own.sigma_trend, own.phi_trend, own.phi};
    if (own.has_rho) of_dependence.push_back(own.loadings.front().by_regime);
    of_dependence.push_back(growth.emigration);
    for (const Partner& partner : growth.partners) of_dependence.push_back(partner.coefficient);
    for (const auto& group : {growth.rates, growth.betas, growth.noise.all(), of_dependence}) {
      for (const RegimeSlots& regimes : group) add_levers(table_, regimes, p, all);
    }
  }
  return all;
}

std::vector<RecordedCovariate> AbundanceModel::covariates() const {
  std::vector<RecordedCovariate> all;
  for (const std::string& name : std::get<AbundanceSpec>(options()).covariates) {
    const std::size_t c = all.size();
    all.push_back({name, {}, {}});
    for (const CountLayout& own : layout_.counts)
      all.back().add(own.series.covariates.column(c), own.series.centres[c]);
  }
  return all;
}

}  // namespace rookery::abundance
