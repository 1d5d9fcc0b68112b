#pragma once

#include "families/site_trend/visits.hpp"

namespace rookery::site_trend {

template <class T>
struct YearSpreads {
  /// Of a good or bad year that leaves no trace, and of one that lasts.
  T passing, lasting;
};

/// What a projection needs of the years that are past.
struct YearsSoFar {
  /// The effect of the last one.
  double last = 0;
  /// The slope that the years gave every site by chance. It is part of the fitted slopes, and does not go on.
  double tilt = 0;
  /// The part of `last` that will pass is normal, with this mean and SD.
  double passing_mean = 0;
  double passing_sd = 0;
};

/// The good and bad years that all the sites share: a random walk plus independent noise, less their own
/// least-squares line. The line is left to the intercepts and slopes, which so keep their meaning and have no
/// ridge with the years. The cosines of the discrete cosine transform are the eigenvectors of both parts'
/// covariances, so the effects are a sum of cosines whose amplitudes are independent:
///   amplitude[k] ~ normal(0, √(passing² + lasting² / (4 sin²(π k / (2 steps))))).
class YearEffects {
 public:
  /// Their cost grows with the square of the steps.
  static constexpr std::size_t most_steps = 300;

  /// None at all.
  YearEffects() = default;
  explicit YearEffects(const Visits& visits);

  /// How many amplitudes there are, which is also their number of latent coordinates.
  [[nodiscard]] std::size_t size() const { return cosines_.size(); }

  /// Sets the amplitudes, and returns the log density of the latent coordinates less its constant. Each is
  /// scaled by what the counts say of it, given the variance of a site about the common years, which leaves
  /// no funnel whether they say much or little.
  template <class T>
  T place(const YearSpreads<T>& spreads, const T& site_variance, std::span<const T> latents,
          std::span<T> amplitudes) const {
    T log_density = 0;
    for (std::size_t k = 0; k < size(); ++k) {
      const T variance = cosines_[k].variance(spreads);
      const T jacobian = 1 / sqrt(1 + variance * cosines_[k].cells / (site_variance + cell_noise_));
      const T score = jacobian * latents[k];
      amplitudes[k] = sqrt(variance) * score;
      log_density += log(jacobian) - 0.5 * square(score);
    }
    return log_density;
  }

  template <class T>
  [[nodiscard]] T at(std::size_t step, std::span<const T> amplitudes) const {
    T effect = 0;
    for (std::size_t k = 0; k < size(); ++k) effect += cosines_[k].shape[step] * amplitudes[k];
    return effect;
  }

  [[nodiscard]] std::vector<double> draw_amplitudes(const YearSpreads<double>& spreads, Random& random) const;
  [[nodiscard]] YearsSoFar so_far(const YearSpreads<double>& spreads, Values amplitudes) const;

 private:
  struct Cosine {
    /// At each step, less its line through the steps that were counted.
    std::vector<double> shape;
    /// That line's slope in a year, and the cosine itself at the last step.
    double slope = 0;
    double last = 0;
    /// The variance of its amplitude in a random walk with steps of variance 1.
    double walk_variance = 0;
    /// The sum of `shape`² over the cells that were counted.
    double cells = 0;

    template <class T>
    [[nodiscard]] T variance(const YearSpreads<T>& spreads) const {
      return square(spreads.passing) + walk_variance * square(spreads.lasting);
    }
  };

  std::vector<Cosine> cosines_;
  /// The typical variance of a cell's log count about its level.
  double cell_noise_ = 1;
};

}  // namespace rookery::site_trend
