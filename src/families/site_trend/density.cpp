#include <numeric>

#include "families/site_trend/site_model.hpp"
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

/// The log density of one site's latent coordinates and counts, less its constants. Each level, and each
/// count's log rate, is partly centred on what the counts there suggest. Counts far outnumber parameters, so
/// the gradient is worked by hand in the same sweep, which costs a third more than the density.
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
    Input sigma_year{process.sigma_year};
    Input sigma_count{inputs_[4]};
    if (slots_.rho) {
      add_correlated_cells(process, sigma_year, sigma_count);
    } else {
      for (std::size_t t = 0; t < visits_.steps(); ++t)
        pull_on_trend(t, add_cell(first_cell_ + t, trend_at(process, t), sigma_year, sigma_count));
    }
    if (!gradient_.empty())
      std::tie(gradient_[3], gradient_[4]) = std::pair(sigma_year.slope, sigma_count.slope);
    return log_density_;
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

  /// A level as it was placed about its centre, with all that the derivatives then need.
  struct Level {
    std::size_t index;
    /// The input that is its latent coordinate.
    std::size_t own;
    double centre, spread, precision, suggested;
    PartlyCentredScore centred_score;
    /// Of the density of its own counts.
    double by_level = 0;

    [[nodiscard]] double value() const { return centre + spread * centred_score.score; }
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

  /// Returns the derivative along the trend.
  double add_cell(std::size_t index, double trend, Input& sigma_year, Input& sigma_count) {
    if (!slots_.sigma_year) return add_counts(index, trend, sigma_count);
    return pull_back(add_level(index, trend, sigma_year.value, sigma_count), 0, sigma_year.slope,
                     sigma_count);
  }

  /// Each level's centre rests on the level before, so the derivatives need a second sweep, backwards.
  void add_correlated_cells(const SiteProcess& process, Input& sigma_year, Input& sigma_count) {
    std::vector<Level> levels;
    levels.reserve(visits_.steps());
    double departure = 0;
    for (std::size_t t = 0; t < visits_.steps(); ++t) {
      const double trend = trend_at(process, t);
      levels.push_back(add_level(first_cell_ + t, trend + process.rho * departure,
                                 t == 0 ? process.first_spread() : process.sigma_year, sigma_count));
      departure = levels.back().value() - trend;
    }
    if (gradient_.empty()) return;
    double by_next_centre = 0;
    double by_first_spread = 0;
    for (std::size_t t = levels.size(); t-- > 0;) {
      gradient_[5] += by_next_centre * (levels[t].value() - trend_at(process, t));
      const double by_departure = process.rho * by_next_centre;
      by_next_centre =
          pull_back(levels[t], by_departure, t == 0 ? by_first_spread : sigma_year.slope, sigma_count);
      pull_on_trend(t, by_next_centre - by_departure);
    }
    const double fresh_share = 1 - square(process.rho);
    sigma_year.slope += by_first_spread / sqrt(fresh_share);
    gradient_[5] += by_first_spread * process.first_spread() * process.rho / fresh_share;
  }

  Level add_level(std::size_t index, double centre, double spread, Input& sigma_count) {
    const Cell& cell = visits_.cells[index];
    const double precision =
        cell.first == cell.end ? 0 : 1 / (cell.overdispersion_share * square(sigma_count.value) + cell.noise);
    const double suggested = cell.log_count - effect_of(visits_.cell_features.row(index));
    const std::size_t own = next_++;
    Level level{index,
                own,
                centre,
                spread,
                precision,
                suggested,
                PartlyCentredScore(inputs_[own], centre, spread, {precision, precision * suggested})};
    log_density_ += log(level.centred_score.by_z) - 0.5 * square(level.centred_score.score);
    level.by_level = add_counts(index, level.value(), sigma_count);
    return level;
  }

  /// `by_later` is the derivative of the later levels' density along this one. Returns that along its centre.
  double pull_back(const Level& level, double by_later, double& by_spread, Input& sigma_count) {
    const PartlyCentredScore& centred_score = level.centred_score;
    const double by_level = level.by_level + by_later;
    const double by_score = by_level * level.spread - centred_score.score;
    if (!gradient_.empty()) gradient_[level.own] = by_score * centred_score.by_z;
    by_spread += by_level * centred_score.score + by_score * centred_score.by_spread +
                 centred_score.log_jacobian_by_spread;
    // The centring itself moves with the coefficients and with sigma_count.
    pull_on_coefficients(visits_.cell_features.row(level.index), by_score * centred_score.by_centre);
    const double shrinkage = square(centred_score.by_z);
    const double half_shrinkage = 0.5 * square(level.spread) * shrinkage;
    const double by_precision =
        by_score * (level.spread * (level.suggested - level.centre) * square(shrinkage) -
                    half_shrinkage * centred_score.by_z * inputs_[level.own]) -
        half_shrinkage;
    sigma_count.slope -= by_precision * square(level.precision) * 2 *
                         visits_.cells[level.index].overdispersion_share * sigma_count.value;
    return by_level + by_score * centred_score.by_centre;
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
      log_density_ += log(jacobian) - 0.5 * square(score);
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
        outputs_{std::vector<double>(model.visits().cells.size()),
                 std::vector<double>(model.visits().counts.size())},
        amplitudes_(model.years().size()),
        years_(shifts_in(model)) {
    for (const Observation& count : model.visits().counts) log_factorials_ += log_gamma(count.value + 1);
  }

  T run(std::span<T> values, std::span<const T> latents) {
    T total = -log_factorials_ - log_sqrt_two_pi * static_cast<double>(latents.size());
    if (model_.has_year_effects()) total += place_years(values, latents.first(amplitudes_.size()));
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
  double log_factorials_ = 0;
  std::vector<T> inputs_;
  SiteOutputs outputs_;
  std::vector<T> amplitudes_;
  /// The effect of each year, or 0, wherever there are shifts.
  std::vector<T> years_;
};

}  // namespace

void SiteModel::set_up_density() {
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
