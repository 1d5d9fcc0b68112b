#include <numeric>

#include "families/site_trend/intercepts.hpp"
#include "math/partial_centring.hpp"
#include "model/recorded_density.hpp"

namespace rookery::site_trend {
namespace {

struct SiteOutputs {
  /// For each cell, and for each count, of all the sites.
  std::vector<double> levels, rates;
};

/// How many shifts a site's density takes. One for each step adds the year's effect and the changes of slope.
std::size_t shifts_in(const SiteModel& model) {
  return model.has_year_effects() || !model.visits().change_steps.empty() ? model.visits().steps() : 0;
}

/// The log density of one site's latent coordinates and counts, less its constants. Each level is partly
/// centred on what that year's counts and the later ones suggest, and each count's log rate on the count.
/// Counts far outnumber parameters, so the gradient is worked by hand in the same sweep, which costs a third
/// more than the density.
class SiteDensity {
 public:
  /// The inputs are the intercept, slope and quadratic, sigma_year, sigma_count, rho_year, the coefficients,
  /// the shifts and then the latent coordinates.
  static constexpr std::size_t first_coefficient = 6;

  /// `gradient` may be empty, and `outputs` null.
  SiteDensity(const SiteModel& model, std::size_t site, Values inputs, std::span<double> gradient,
              SiteOutputs* outputs = nullptr)
      : visits_(model.visits()),
        slots_(model.slots()[site]),
        first_cell_(site * visits_.steps()),
        inputs_(inputs),
        coefficients_(inputs.subspan(first_coefficient, visits_.features.columns())),
        shifts_(inputs.subspan(first_coefficient + coefficients_.size(), shifts_in(model))),
        gradient_(gradient),
        outputs_(outputs),
        next_(first_coefficient + coefficients_.size() + shifts_.size()) {}

  double evaluate() {
    if (!gradient_.empty()) std::ranges::fill(gradient_.first(next_), 0);
    const SiteProcess process{inputs_[0], inputs_[1], inputs_[2], inputs_[3], 0, inputs_[5]};
    Input sigma_count{inputs_[4]};
    if (slots_.sigma_year) {
      // One allocation for each site and gradient would cost as much as the sums.
      thread_local std::vector<Level> levels;
      levels.resize(visits_.steps());
      filter_backwards(process, sigma_count.value, levels);
      place_levels(process.rho, sigma_count, levels);
      if (!gradient_.empty()) pull_back(process, sigma_count, levels);
    } else {
      for (std::size_t t = 0; t < visits_.steps(); ++t)
        pull_on_trend(t, add_counts(first_cell_ + t, trend_at(process, t), sigma_count));
    }
    if (!gradient_.empty()) gradient_[4] = sigma_count.slope;
    return log_density_ + jacobian_.value();
  }

 private:
  /// An input, and the derivative of the log density along it.
  struct Input {
    double value = 0;
    double slope = 0;
  };

  [[nodiscard]] double effect_of(Values features) const {
    return std::inner_product(features.begin(), features.end(), coefficients_.begin(), 0.0);
  }

  void pull_on_coefficients(Values features, double by_effect) {
    for (std::size_t j = 0; j < features.size() && !gradient_.empty(); ++j)
      gradient_[first_coefficient + j] += by_effect * features[j];
  }

  /// A year's departure from the trend, in the symbols of the smoother in docs/algorithms.md.
  struct Level {
    double trend, spread;
    /// What its own counts say of the departure.
    double own_precision, suggested;
    /// What they and all later counts say of it.
    double precision, information, shrinkage;
    /// The input that is its latent coordinate.
    std::size_t own;
    double expected, width, score, departure;
    /// Derivatives of the log density.
    double by_trend, by_spread, by_precision, by_information, by_shrinkage;
  };

  [[nodiscard]] double trend_at(const SiteProcess& process, std::size_t t) const {
    return process.expected_level(visits_.offsets[t]) + (shifts_.empty() ? 0 : shifts_[t]);
  }

  void pull_on_trend(std::size_t t, double by_trend) {
    if (gradient_.empty()) return;
    const double offset = visits_.offsets[t];
    gradient_[0] += by_trend;
    gradient_[1] += by_trend * offset;
    gradient_[2] += by_trend * offset * offset;
    if (!shifts_.empty()) gradient_[first_coefficient + coefficients_.size() + t] = by_trend;
  }

  void filter_backwards(const SiteProcess& process, double sigma_count, std::span<Level> levels) const {
    double precision = 0;
    double information = 0;
    for (std::size_t t = levels.size(); t-- > 0;) {
      const Cell& cell = visits_.cells[first_cell_ + t];
      Level& level = levels[t];
      level.trend = trend_at(process, t);
      level.spread = t == 0 ? process.first_spread() : process.sigma_year;
      const bool is_counted = cell.first != cell.end;
      level.own_precision =
          is_counted ? 1 / (cell.overdispersion_share * square(sigma_count) + cell.noise) : 0;
      level.suggested =
          is_counted ? cell.log_count - effect_of(visits_.cell_features.row(first_cell_ + t)) - level.trend
                     : 0;
      level.precision = level.own_precision + precision;
      level.information = level.own_precision * level.suggested + information;
      level.shrinkage = 1 / (1 + square(level.spread) * level.precision);
      precision = square(process.rho) * level.precision * level.shrinkage;
      information = process.rho * level.information * level.shrinkage;
    }
  }

  void place_levels(double rho, Input& sigma_count, std::span<Level> levels) {
    for (std::size_t t = 0; t < levels.size(); ++t) {
      Level& level = levels[t];
      level.own = next_++;
      level.expected = t == 0 ? 0 : rho * levels[t - 1].departure;
      level.width = sqrt(level.shrinkage);
      level.score = level.spread * level.shrinkage * (level.information - level.precision * level.expected) +
                    level.width * inputs_[level.own];
      level.departure = level.expected + level.spread * level.score;
      jacobian_.multiply(level.width);
      log_density_ -= 0.5 * square(level.score);
      level.by_trend = add_counts(first_cell_ + t, level.trend + level.departure, sigma_count);
    }
  }

  /// Back through `place_levels`. Returns its part of the derivative along rho.
  double pull_back_levels(double rho, std::span<Level> levels) {
    double by_rho = 0;
    double by_expected = 0;
    for (std::size_t t = levels.size(); t-- > 0;) {
      Level& level = levels[t];
      by_rho += by_expected * level.departure;
      const double by_departure = level.by_trend + rho * by_expected;
      const double by_score = by_departure * level.spread - level.score;
      const double pull = level.information - level.precision * level.expected;
      gradient_[level.own] = by_score * level.width;
      level.by_spread = by_departure * level.score + by_score * level.shrinkage * pull;
      level.by_information = by_score * level.spread * level.shrinkage;
      level.by_precision = -level.by_information * level.expected;
      level.by_shrinkage =
          by_score * level.spread * pull + 0.5 * (1 + square(level.spread) * level.precision) *
                                               (1 + gradient_[level.own] * inputs_[level.own]);
      by_expected = by_departure - level.by_information * level.precision;
    }
    return by_rho;
  }

  /// Back through both sweeps.
  void pull_back(const SiteProcess& process, Input& sigma_count, std::span<Level> levels) {
    const double rho = process.rho;
    double by_rho = pull_back_levels(rho, levels);
    double by_sigma_year = 0;
    // Those of the year before, to which this one passed its information.
    double by_precision = 0;
    double by_information = 0;
    for (std::size_t t = 0; t < levels.size(); ++t) {
      const Level& level = levels[t];
      by_rho +=
          level.shrinkage * (2 * rho * by_precision * level.precision + by_information * level.information);
      const double by_divisor =
          -square(level.shrinkage) * (level.by_shrinkage + rho * (rho * by_precision * level.precision +
                                                                  by_information * level.information));
      by_precision = level.by_precision + by_precision * square(rho) * level.shrinkage +
                     by_divisor * square(level.spread);
      by_information = level.by_information + by_information * rho * level.shrinkage;
      const double by_spread = level.by_spread + 2 * by_divisor * level.spread * level.precision;
      by_sigma_year += t == 0 ? by_spread / sqrt(1 - square(rho)) : by_spread;
      if (t == 0) by_rho += by_spread * level.spread * rho / (1 - square(rho));
      const double by_suggested = by_information * level.own_precision;
      pull_on_trend(t, level.by_trend - by_suggested);
      pull_on_coefficients(visits_.cell_features.row(first_cell_ + t), -by_suggested);
      sigma_count.slope -= (by_precision + by_information * level.suggested) * square(level.own_precision) *
                           2 * visits_.cells[first_cell_ + t].overdispersion_share * sigma_count.value;
    }
    gradient_[3] = by_sigma_year;
    gradient_[5] = by_rho;
  }

  /// Returns the derivative along the level.
  double add_counts(std::size_t index, double level, Input& sigma_count) {
    const Cell& cell = visits_.cells[index];
    if (outputs_ != nullptr) outputs_->levels[index] = level;
    double by_level = 0;
    for (std::size_t k = cell.first; k < cell.end; ++k) {
      const Values features = visits_.features.row(k);
      const double meanlog = level + effect_of(features);
      const double by_meanlog =
          slots_.sigma_count ? add_overdispersed(k, meanlog, sigma_count) : add_poisson(k, meanlog);
      pull_on_coefficients(features, by_meanlog);
      by_level += by_meanlog;
    }
    return by_level;
  }

  /// Like the next, returns the derivative along its second argument.
  double add_poisson(std::size_t k, double log_rate) {
    const double rate = exp(log_rate);
    if (outputs_ != nullptr) outputs_->rates[k] = rate;
    log_density_ += visits_.counts[k].value * log_rate - rate;
    return visits_.counts[k].value - rate;
  }

  double add_overdispersed(std::size_t k, double meanlog, Input& sigma) {
    const double count = visits_.counts[k].value;
    const std::size_t own = next_++;
    const double z = inputs_[own];
    const auto finish = [&](double score, double jacobian) {
      jacobian_.multiply(jacobian);
      log_density_ -= 0.5 * square(score);
      const double by_log_rate = add_poisson(k, meanlog + sigma.value * score);
      const double by_score = by_log_rate * sigma.value - score;
      if (!gradient_.empty()) gradient_[own] = by_score * jacobian;
      sigma.slope += by_log_rate * score;
      return std::pair(by_log_rate, by_score);
    };
    if (count > 0) {
      const PartlyCentredScore centred_score(z, meanlog, sigma.value, {count, count * visits_.log_counts[k]});
      const auto [by_log_rate, by_score] = finish(centred_score.score, centred_score.by_z);
      sigma.slope += by_score * centred_score.by_spread + centred_score.log_jacobian_by_spread;
      return by_log_rate + by_score * centred_score.by_centre;
    }
    // A zero has no log to aim at. Its log rate has its mode ω below the mean, where ω exp(ω) is `pressure`.
    constexpr double lambert_over_log = 0.78;
    const double pressure = square(sigma.value) * exp(meanlog);
    const double omega = lambert_over_log * log1p(pressure);
    const double width = 1 / sqrt(1 + omega);
    const auto [by_log_rate, by_score] = finish(width * z - omega / sigma.value, width);
    const double by_omega = -by_score * (1 / sigma.value + 0.5 * z * width / (1 + omega)) - 0.5 / (1 + omega);
    const double by_log_pressure = by_omega * lambert_over_log * pressure / (1 + pressure);
    sigma.slope += (2 * by_log_pressure + by_score * omega / sigma.value) / sigma.value;
    return by_log_rate + by_log_pressure;
  }

  const Visits& visits_;
  const SiteSlots& slots_;
  std::size_t first_cell_;
  Values inputs_;
  Values coefficients_;
  Values shifts_;
  std::span<double> gradient_;
  SiteOutputs* outputs_;
  /// The input that is the next latent coordinate.
  std::size_t next_;
  double log_density_ = 0;
  LogProduct jacobian_;
};

std::size_t latents_of(const SiteModel& model, std::size_t site) {
  const SiteSlots& slots = model.slots()[site];
  return (slots.sigma_year ? model.visits().steps() : 0) +
         (slots.sigma_count ? model.visits().counts_of(site).size() : 0);
}

template <class T>
class SitePass {
 public:
  explicit SitePass(const SiteModel& model)
      : model_(model),
        intercepts_(model),
        outputs_{std::vector<double>(model.visits().cells.size()),
                 std::vector<double>(model.visits().counts.size())},
        amplitudes_(model.years().size()),
        years_(shifts_in(model)) {
    for (const Observation& count : model.visits().counts) log_factorials_ += log_gamma(count.value + 1);
  }

  T run(std::span<T> values, std::span<const T> latents) {
    T total = -log_factorials_ - log_sqrt_two_pi * static_cast<double>(latents.size());
    if (model_.has_year_effects()) total += place_years(values, latents.first(amplitudes_.size()));
    total += intercepts_.place<T>(values, years_);
    latents = latents.subspan(amplitudes_.size());
    for (std::size_t site = 0; site < model_.slots().size(); ++site) {
      const SiteSlots& slots = model_.slots()[site];
      inputs_.clear();
      for (const Slot slot :
           {slots.intercept, slots.slope, slots.quadratic, slots.sigma_year, slots.sigma_count, slots.rho})
        inputs_.push_back(SiteSlots::at<T>(values, slot));
      if (slots.group_slope || slots.size_slope) inputs_[1] += slots.extra_slope<T>(values);
      slots.add_coefficients<T>(values, inputs_);
      for (std::size_t t = 0; t < years_.size(); ++t)
        inputs_.push_back(years_[t] + slots.bend_at<T>(values, model_.visits().offsets[t]));
      const std::span<const T> own = latents.first(latents_of(model_, site));
      inputs_.insert(inputs_.end(), own.begin(), own.end());
      latents = latents.subspan(own.size());
      SiteOutputs* outputs = std::is_same_v<T, double> ? &outputs_ : nullptr;
      total += external(
          [&model = model_, site, outputs](Values at, std::span<double> gradient) {
            return SiteDensity(model, site, at, gradient, outputs).evaluate();
          },
          inputs_);
    }
    return total;
  }

  void write(Values values, std::span<double> states) const {
    const auto& [levels, rates] = outputs_;
    std::ranges::transform(levels, states.begin(),
                           [](double level) { return exp(std::clamp(level, -300.0, 300.0)); });
    model_.write_projection_start(values, amplitudes_, states);
    const std::span<double> discrepancies = states.last(model_.slots().size());
    std::ranges::fill(discrepancies, 0);
    for (std::size_t k = 0; k < rates.size(); ++k) {
      const Observation& count = model_.visits().counts[k];
      discrepancies[count.population] +=
          square(count.value - rates[k]) / std::max(rates[k], 1e-100) /
          static_cast<double>(model_.visits().counts_of(count.population).size());
    }
  }

 private:
  /// Returns the log density of their latent coordinates.
  T place_years(std::span<const T> values, std::span<const T> latents) {
    T site_variance = 0;
    for (const SiteSlots& site : model_.slots())
      site_variance +=
          square(SiteSlots::at(values, site.sigma_year)) / static_cast<double>(model_.slots().size());
    const T log_density =
        model_.years().place<T>(model_.year_spreads(values), site_variance, latents, amplitudes_);
    for (std::size_t t = 0; t < years_.size(); ++t) years_[t] = model_.years().at<T>(t, amplitudes_);
    return log_density;
  }

  const SiteModel& model_;
  InterceptPlacer intercepts_;
  double log_factorials_ = 0;
  std::vector<T> inputs_;
  SiteOutputs outputs_;
  std::vector<T> amplitudes_;
  /// The effect of each year, or 0, wherever there are shifts.
  std::vector<T> years_;
};

}  // namespace

void SiteModel::set_up_density() {
  // Given the spreads, the log posterior is that of a Poisson regression, which is concave.
  coordinates_.may_have_modes = false;
  coordinates_.latents += years_.size();
  for (std::size_t site = 0; site < slots_.size(); ++site) coordinates_.latents += latents_of(*this, site);
  JointDensity<SitePass<double>> joint(*this);
  find_starts(visits_.counts.size() + visits_.cells.size(),
              [&](Values point) { return joint.is_possible(point); });
}

std::unique_ptr<Evaluator> SiteModel::evaluator() const {
  return std::make_unique<PassEvaluator<SitePass<double>, SitePass<Traced>>>(*this);
}

}  // namespace rookery::site_trend
