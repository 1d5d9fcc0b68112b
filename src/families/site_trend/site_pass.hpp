#pragma once

#include <numeric>

#include "math/partial_centring.hpp"
#include "model/pass_evaluator.hpp"
#include "families/site_trend/site_model.hpp"

namespace rookery::site_trend {

/// One evaluation of a site model. Each level, and each count's log rate, is a score about what the counts
/// there suggest. Counts far outnumber parameters, so a site is worked through in plain numbers with its
/// derivatives by hand, and only its sums join the chain.
template <class T>
class SitePass {
 public:
  explicit SitePass(const SiteModel& model)
      : model_(model),
        visits_(model.visits()),
        values_(model.parameters().infos().size()),
        levels_(visits_.cells.size()),
        rates_(visits_.counts.size()) {
    for (const Observation& count : visits_.counts) log_factorials_ += log_gamma(count.value + 1);
  }

  Density run(std::span<const T> point) {
    total = model_.parameters().template constrain<T>(point, values_);
    if (!std::isfinite(value_of(total))) return {};
    latents_ = point.subspan(model_.coordinates().parameters);
    const double base = value_of(total) + log_density_of_scores(latents_);
    log_density_ = -log_factorials_ - log_sqrt_two_pi * static_cast<double>(latents_.size());
    for (std::size_t site = 0; site < model_.slots().size(); ++site) add_site(site);
    total = total + log_density_;
    return std::isfinite(value_of(total)) ? Density{base, value_of(total)} : Density{};
  }

  void write(std::span<double> parameters, std::span<double> states) const {
    model_.parameters().report(values_, parameters);
    std::ranges::transform(levels_, states.begin(),
                           [](double level) { return exp(std::clamp(level, -300.0, 300.0)); });
    const std::span<double> discrepancies = states.subspan(levels_.size());
    std::ranges::fill(discrepancies, 0);
    for (std::size_t k = 0; k < rates_.size(); ++k) {
      const Observation& count = visits_.counts[k];
      discrepancies[count.population] += square(count.value - rates_[k]) / std::max(rates_[k], 1e-100) /
                                         static_cast<double>(visits_.counts_of(count.population).size());
    }
  }

  T total{};

 private:
  /// A quantity of the site in hand, and the derivative of the log density along it.
  struct Input {
    double value = 0;
    double slope = 0;
  };

  void attach(const T& input, double derivative) {
    if constexpr (std::is_same_v<T, Dual>) total = Chain::join(total.value, total, 1, input, derivative);
  }

  const T& next_latent() {
    const T& z = latents_.front();
    latents_ = latents_.subspan(1);
    return z;
  }

  void add_site(std::size_t site) {
    const SiteSlots& slots = model_.slots()[site];
    slots.coefficients<T>(values_, coefficients_);
    plain_coefficients_.resize(coefficients_.size());
    std::ranges::transform(coefficients_, plain_coefficients_.begin(),
                           [](const T& c) { return value_of(c); });
    by_coefficients_.assign(coefficients_.size(), 0);
    const std::array inputs{slots.intercept, slots.slope, slots.quadratic, slots.sigma_year,
                            slots.sigma_count};
    std::array<Input, inputs.size()> own;
    std::ranges::transform(inputs, own.begin(),
                           [&](Slot slot) { return Input{value_of(SiteSlots::at<T>(values_, slot))}; });
    auto& [intercept, slope, quadratic, sigma_year, sigma_count] = own;
    for (std::size_t t = 0; t < visits_.steps(); ++t) {
      const double offset = visits_.offsets[t];
      const double trend = intercept.value + offset * (slope.value + offset * quadratic.value);
      const double by_trend = add_cell(site * visits_.steps() + t, slots, trend, sigma_year, sigma_count);
      intercept.slope += by_trend;
      slope.slope += by_trend * offset;
      quadratic.slope += by_trend * offset * offset;
    }
    for (std::size_t i = 0; i < own.size(); ++i)
      attach(SiteSlots::at<T>(values_, inputs.at(i)), own.at(i).slope);
    for (std::size_t j = 0; j < coefficients_.size(); ++j) attach(coefficients_[j], by_coefficients_[j]);
  }

  [[nodiscard]] double effect_of(Values features) const {
    return std::inner_product(features.begin(), features.end(), plain_coefficients_.begin(), 0.0);
  }

  void pull_on_coefficients(Values features, double by_effect) {
    if constexpr (std::is_same_v<T, Dual>) {
      for (std::size_t j = 0; j < features.size(); ++j) by_coefficients_[j] += by_effect * features[j];
    }
  }

  /// Returns the derivative along the trend.
  double add_cell(std::size_t index, const SiteSlots& slots, double trend, Input& sigma_year,
                  Input& sigma_count) {
    const Cell& cell = visits_.cells[index];
    if (!slots.sigma_year) return add_counts(cell, slots, levels_[index] = trend, sigma_count);
    const Values features = visits_.cell_features.row(index);
    const double precision =
        cell.first == cell.end ? 0 : 1 / (cell.overdispersion_share * square(sigma_count.value) + cell.noise);
    const double suggested = cell.log_count - effect_of(features);
    const T& z = next_latent();
    const PartlyCentredScore centred_score(value_of(z), trend, sigma_year.value, {precision, precision * suggested});
    log_density_ += log(centred_score.by_z) - 0.5 * square(centred_score.score);
    const double by_level =
        add_counts(cell, slots, levels_[index] = trend + sigma_year.value * centred_score.score, sigma_count);
    const double by_score = by_level * sigma_year.value - centred_score.score;
    attach(z, by_score * centred_score.by_z);
    sigma_year.slope += by_level * centred_score.score + by_score * centred_score.by_spread + centred_score.log_jacobian_by_spread;
    // The smoother itself moves with the coefficients and with sigma_count.
    pull_on_coefficients(features, by_score * centred_score.by_centre);
    const double shrinkage = square(centred_score.by_z);
    const double half_shrinkage = 0.5 * square(sigma_year.value) * shrinkage;
    const double by_precision = by_score * (sigma_year.value * (suggested - trend) * square(shrinkage) -
                                            half_shrinkage * centred_score.by_z * value_of(z)) -
                                half_shrinkage;
    sigma_count.slope -= by_precision * square(precision) * 2 * cell.overdispersion_share * sigma_count.value;
    return by_level + by_score * centred_score.by_centre;
  }

  /// Returns the derivative along the level.
  double add_counts(const Cell& cell, const SiteSlots& slots, double level, Input& sigma_count) {
    double by_level = 0;
    for (std::size_t k = cell.first; k < cell.end; ++k) {
      const Values features = visits_.features.row(k);
      const double meanlog = level + effect_of(features);
      const double by_meanlog =
          slots.sigma_count ? add_overdispersed(k, meanlog, sigma_count) : add_poisson(k, meanlog);
      pull_on_coefficients(features, by_meanlog);
      by_level += by_meanlog;
    }
    return by_level;
  }

  /// Like the next, returns the derivative along its second argument.
  double add_poisson(std::size_t k, double log_rate) {
    rates_[k] = exp(log_rate);
    log_density_ += visits_.counts[k].value * log_rate - rates_[k];
    return visits_.counts[k].value - rates_[k];
  }

  double add_overdispersed(std::size_t k, double meanlog, Input& sigma) {
    const double count = visits_.counts[k].value;
    const T& z = next_latent();
    const auto finish = [&](double score, double jacobian) {
      log_density_ += log(jacobian) - 0.5 * square(score);
      const double by_log_rate = add_poisson(k, meanlog + sigma.value * score);
      const double by_score = by_log_rate * sigma.value - score;
      attach(z, by_score * jacobian);
      sigma.slope += by_log_rate * score;
      return std::pair(by_log_rate, by_score);
    };
    if (count > 0) {
      const PartlyCentredScore centred_score(value_of(z), meanlog, sigma.value, {count, count * visits_.log_counts[k]});
      const auto [by_log_rate, by_score] = finish(centred_score.score, centred_score.by_z);
      sigma.slope += by_score * centred_score.by_spread + centred_score.log_jacobian_by_spread;
      return by_log_rate + by_score * centred_score.by_centre;
    }
    // A zero has no log to aim at. Its log rate has its mode ω below the mean, where ω exp(ω) is `pressure`.
    constexpr double lambert_over_log = 0.78;
    const double pressure = square(sigma.value) * exp(meanlog);
    const double omega = lambert_over_log * log1p(pressure);
    const double width = 1 / sqrt(1 + omega);
    const auto [by_log_rate, by_score] = finish(width * value_of(z) - omega / sigma.value, width);
    const double by_omega =
        -by_score * (1 / sigma.value + 0.5 * value_of(z) * width / (1 + omega)) - 0.5 / (1 + omega);
    const double by_log_pressure = by_omega * lambert_over_log * pressure / (1 + pressure);
    sigma.slope += (2 * by_log_pressure + by_score * omega / sigma.value) / sigma.value;
    return by_log_rate + by_log_pressure;
  }

  const SiteModel& model_;
  const Visits& visits_;
  double log_factorials_ = 0;
  std::vector<T> values_;
  std::span<const T> latents_;
  /// The part of the log density that is summed in plain numbers.
  double log_density_ = 0;
  std::vector<T> coefficients_;
  std::vector<double> plain_coefficients_;
  std::vector<double> by_coefficients_;
  std::vector<double> levels_;
  std::vector<double> rates_;
};

}  // namespace rookery::site_trend
