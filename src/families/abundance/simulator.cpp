#include "families/abundance/abundance_model.hpp"

namespace rookery::abundance {
namespace {

class AbundanceSimulator final : public Simulator {
 public:
  AbundanceSimulator(const AbundanceModel& model, const Draw& draw, const SimulatorOptions& options)
      : counts_(model.layout().counts), process_(model.layout().process, options.only) {
    const ErrorChoice& error = model.layout().errors().process;
    // A process error that draws whole animals has their luck in it already.
    adds_poisson_ = options.demographic && !(error && error.form->support == Support::whole);
    process_.set(model.parameters().expanded(draw.parameters));
    for (std::size_t p = process_.first(); p < process_.end(); ++p) {
      const Values past = model.populations()[p].among(draw.states);
      process_[p].first_step = process_[p].growth.regulating_step(past.size() - 1);
      for (const double size : past.subspan(process_[p].first_step))
        process_[p].sizes.push_back(logged(size));
    }
  }

  [[nodiscard]] std::pair<std::size_t, std::size_t> populations() const override {
    return {process_.first(), process_.end()};
  }
  [[nodiscard]] double size(std::size_t population) const override {
    return process_[population].sizes.back().value;
  }

  void step(const Controls& controls, Random& random, std::span<double> taken) override {
    const std::size_t age = covariate_age(random);
    const auto covariates_of = [&](std::size_t p) {
      return counts_[p].series.covariates.row(counts_[p].series.steps() - 1 - age);
    };
    for (std::size_t group = process_.first(); group < process_.end(); group += process_.group_size()) {
      const std::size_t t = counts_[group].series.steps() - 1 + steps_;
      process_.expected_step(group, t, covariates_of, [&](std::size_t p, double expected) {
        const double grown = size(p) > 0 ? viable(expected) : 0;
        const double recorded = counts_[p].series.timeline.harvest.back();
        taken[p] = std::min(grown, steps_ == 0 && !std::isnan(recorded) ? recorded : controls.takes[p]);
        const double next = viable(process_[p].growth.regime(t).noise.draw(grown - taken[p], random));
        add_state(process_[p], t + 1, adds_poisson_ && size(p) > 0 ? random.poisson(next) : next);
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
  [[nodiscard]] std::size_t covariate_age(Random& random) const {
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
    return rows - 1 - random.index(rows - (last_is_whole ? 0 : 1));
  }

  const std::vector<CountLayout>& counts_;
  Process<double> process_;
  bool adds_poisson_ = false;
  std::size_t steps_ = 0;
};

}  // namespace

std::unique_ptr<Simulator> AbundanceModel::simulator(const Draw& draw,
                                                     const SimulatorOptions& options) const {
  return std::make_unique<AbundanceSimulator>(*this, draw, options);
}

}  // namespace rookery::abundance
