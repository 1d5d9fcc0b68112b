#include "families/site_trend/site_model.hpp"

namespace rookery::site_trend {
namespace {

class SiteSimulator final : public Simulator {
 public:
  SiteSimulator(const SiteModel& model, const Draw& draw, const SimulatorOptions& options)
      : model_(model),
        values_(model.parameters().expanded(draw.parameters)),
        years_(model.years_so_far(draw)),
        spreads_(model.year_spreads<double>(values_)),
        fade_(std::pow(model.spec().damping.value_or(0), model.timeline().step)),
        first_(options.only.value_or(0)),
        demographic_(options.demographic) {
    for (std::size_t p = first_; p <= options.only.value_or(model.slots().size() - 1); ++p) {
      Site& site = sites_.emplace_back(Site{model.slots()[p].process(values_)});
      site.expected = viable(exp(site.process.expected_level(today()) + years_.last));
      site.size = model.populations()[p].among(draw.states).back();
      if (model.slots()[p].rho) {
        site.carried = log(std::max(site.size, 1e-300)) - site.process.expected_level(today()) - years_.last;
        site.expected = site.size;
      }
      site.correction = -years_.tilt;
      if (!model.spec().damping) continue;
      const GroupTrend group = model.trend_of_group(draw, model.visits().group_of[p]);
      site.correction += group.slope - site.process.trend_at(today());
      site.own_slope = site.process.trend_at(today()) - group.centre;
      site.own_slope_sd = group.spread;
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
      site.kept = 1;
      for (const Alteration& change : alterations) {
        if (change.lever->population == p && change.lever->slot == model_.slots()[p].slope)
          site.kept *= change.unbounded(1) - change.unbounded(0);
      }
      ++p;
    }
  }

  void step(const Controls& controls, PathRandom& random, std::span<double> taken) override {
    const YearSpreads<double> year = draw_year(random);
    const double passing = exp(year.passing);
    for (std::size_t p = first_; Site & site : sites_) {
      if (is_first_step_ && site.own_slope_sd > 0)
        site.own_slope += site.own_slope_sd * random.of(Purpose::environment, 1 + p).normal();
      site.own_slope *= fade_;
      double change = slope_of(site) * model_.timeline().step + year.lasting;
      if (site.carried) {
        const double next = site.process.next_departure(*site.carried, random.of(Purpose::process, p));
        change += next - *std::exchange(site.carried, next);
      }
      const double grown = viable(site.expected * exp(change));
      taken[p] = std::min(grown, controls.takes[p]);
      site.expected =
          demographic_ ? random.of(Purpose::demography, p).poisson(grown - taken[p]) : grown - taken[p];
      const double own = site.carried ? 0 : site.process.next_departure(0, random.of(Purpose::process, p));
      site.size = viable(site.expected * passing * exp(own));
      ++p;
    }
    is_first_step_ = false;
  }

 private:
  struct Site {
    SiteProcess process;
    double expected = 0;
    double size = 0;
    /// What is added to its fitted slope: for good, and for a while.
    double correction = 0;
    double own_slope = 0;
    double own_slope_sd = 0;
    /// The factor by which the changes in force multiply its slope; 0 if they set it.
    double kept = 1;
    /// With serial correlation, its departure from its trend. That lasts, so it is then part of `expected`,
    /// which takes come from.
    std::optional<double> carried{};
  };

  [[nodiscard]] double today() const { return model_.visits().offsets.back(); }

  /// A parabola soon leaves all reason behind, so a bent trend goes on along its last tangent. A change to
  /// the slope acts on all that is added to it too, so that a slope that is set to 0 is 0.
  [[nodiscard]] double slope_of(const Site& site) const {
    return site.process.trend_at(today()) + site.kept * (site.correction + site.own_slope) -
           (1 - site.kept) * site.process.added_slope(today());
  }

  /// The two effects of the next year. The first step also undoes what was passing in the last fitted one.
  [[nodiscard]] YearSpreads<double> draw_year(PathRandom& random) const {
    if (!model_.has_year_effects()) return {0, 0};
    Random& shared = random.of(Purpose::environment);
    YearSpreads<double> year{spreads_.passing * shared.normal(), spreads_.lasting * shared.normal()};
    if (is_first_step_) year.lasting -= years_.passing_mean + years_.passing_sd * shared.normal();
    return year;
  }

  const SiteModel& model_;
  std::vector<double> values_;
  YearsSoFar years_;
  YearSpreads<double> spreads_;
  /// The share of a site's own slope that is left after a step.
  double fade_;
  std::size_t first_;
  bool demographic_;
  bool is_first_step_ = true;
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
