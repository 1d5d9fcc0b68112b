#include "families/site_trend/site_model.hpp"

namespace rookery::site_trend {
namespace {

class SiteSimulator final : public Simulator {
 public:
  SiteSimulator(const SiteModel& model, const Draw& draw, const SimulatorOptions& options)
      : model_(model),
        values_(model.parameters().expanded(draw.parameters)),
        first_(options.only.value_or(0)),
        demographic_(options.demographic) {
    for (std::size_t p = first_; p <= options.only.value_or(model.slots().size() - 1); ++p) {
      const SiteProcess process = model.slots()[p].process(values_);
      sites_.push_back({process, growth_of(process),
                        viable(exp(process.expected_level(model.visits().offsets.back()))),
                        model.populations()[p].among(draw.states).back()});
    }
  }

  [[nodiscard]] std::pair<std::size_t, std::size_t> populations() const override {
    return {first_, first_ + sites_.size()};
  }
  [[nodiscard]] Values numbers(std::size_t population) const override {
    return {&sites_[population - first_].size, 1};
  }

  /// A gain adds to the trend's level as it is, and a loss takes the same share of it.
  void set_numbers(std::size_t population, Values numbers) override {
    Site& site = sites_[population - first_];
    const double size = numbers.front();
    site.expected = size < site.size ? site.expected * size / site.size : site.expected + size - site.size;
    site.size = size;
  }

  [[nodiscard]] double count(std::size_t population, Random& random) const override {
    const auto sigma = SiteSlots::at<double>(values_, model_.slots()[population].sigma_count);
    return random.poisson(viable(size(population) * exp(sigma * random.normal())));
  }

  void alter(std::span<const Alteration> alterations) override {
    for (std::size_t p = first_; Site & site : sites_) {
      site.process = model_.slots()[p].process(altered(values_, alterations, p));
      site.growth = growth_of(site.process);
      ++p;
    }
  }

  void step(const Controls& controls, PathRandom& random, std::span<double> taken) override {
    for (std::size_t p = first_; Site & site : sites_) {
      const double grown = viable(site.expected * site.growth);
      taken[p] = std::min(grown, controls.takes[p]);
      site.expected =
          demographic_ ? random.of(Purpose::demography, p).poisson(grown - taken[p]) : grown - taken[p];
      site.size = site.process.draw_size(site.expected, random.of(Purpose::process, p));
      ++p;
    }
  }

 private:
  struct Site {
    SiteProcess process;
    double growth, expected, size;
  };

  /// A parabola soon leaves all reason behind, so a bent trend goes on along its last tangent.
  [[nodiscard]] double growth_of(const SiteProcess& process) const {
    return exp(process.trend_at(model_.visits().offsets.back()) * model_.timeline().step);
  }

  const SiteModel& model_;
  std::vector<double> values_;
  std::size_t first_;
  bool demographic_;
  std::vector<Site> sites_;
};

}  // namespace

std::unique_ptr<Simulator> SiteModel::simulator(const Draw& draw, const SimulatorOptions& options) const {
  return std::make_unique<SiteSimulator>(*this, draw, options);
}

std::vector<Lever> SiteModel::levers() const {
  std::vector<Lever> all;
  for (std::size_t p = 0; p < slots_.size(); ++p) {
    for (const Slot slot : {slots_[p].slope, slots_[p].quadratic, slots_[p].sigma_year})
      add_levers(table_, {slot}, p, all);
  }
  return all;
}

}  // namespace rookery::site_trend
