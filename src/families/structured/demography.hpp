#pragma once

#include "families/structured/vital_rates.hpp"

/// Demographic stochasticity in a fit. Whole numbers have no gradients, so each Poisson or binomial number is
/// replaced by a continuous one with the same mean, variance and skewness (Cornish and Fisher 1938).
namespace rookery::structured {

/// A number of recruits, survivors or movers.
template <class T>
struct Chance {
  /// The class that it adds to.
  std::size_t destination;
  T mean, variance;
  /// The third central moment over the variance.
  T asymmetry;
  /// Nothing for a Poisson.
  std::optional<T> trials{};

  static Chance poisson(std::size_t to, const T& expected) { return {to, expected, expected, T(1)}; }
  static Chance binomial(std::size_t to, const T& number, const T& share) {
    return {to, number * share, number * share * (1 - share), 1 - 2 * share, number};
  }

  [[nodiscard]] T sd() const { return sqrt(variance + 1e-12); }

  /// At a standard normal score.
  [[nodiscard]] T value_at(const T& score) const {
    // Below one animal the skewness would grow without limit, and the curve fold back on itself.
    const T skewness = asymmetry / sqrt(variance + 0.25);
    const T value =
        mean + sd() * (score + skewness * (square(score) - 1) / 6) / sqrt(1 + square(skewness) / 18);
    const T above_zero = greater_of(value, 1e-3 * mean);
    return trials ? lesser_of(above_zero, *trials) : above_zero;
  }
};

/// Turns `next` from the expected step into one with each animal's own luck. For the kth chance of the step,
/// `score_of(k, it and those that are known to follow, next so far)` gives the standard score.
template <class T>
void add_chances(const ProcessLayout& design, const VitalRates<T>& rates, std::span<const T> numbers,
                 std::span<T> next, const auto& score_of) {
  const Classes& classes = design.classes;
  const T recruits = rates.recruits(numbers);
  std::vector<Chance<T>> chances{Chance<T>::poisson(0, recruits)};
  if (design.spec.two_sexes)
    chances.push_back(Chance<T>::poisson(classes.first_male, recruits * rates.males_per_female()));
  const std::size_t first_survivors = chances.size();
  for (std::size_t i = 0; i < classes.size(); ++i)
    chances.push_back(
        Chance<T>::binomial(classes.is_last(i) ? i : i + 1, numbers[i], rates[Rate::survival][i]));
  std::size_t movers = chances.size();
  for (std::size_t k = 0; k < chances.size(); ++k) {
    const Chance<T>& own = chances[k];
    const T value = own.value_at(score_of(k, std::span<const Chance<T>>(chances).subspan(k), next));
    const std::size_t from = k - first_survivors;
    if (k < first_survivors || classes.is_last(from) || rates[Rate::advance].empty()) {
      next[own.destination] += value - own.mean;
      continue;
    }
    const T& advance = rates[Rate::advance][from];
    const T moved = design.has_partial_advance
                        ? Chance<T>::binomial(from + 1, value, advance)
                              .value_at(score_of(movers++, std::span<const Chance<T>>(), next))
                        : value * advance;
    next[from + 1] += moved - own.mean * advance;
    next[from] += (value - moved) - own.mean * (1 - advance);
  }
}

}  // namespace rookery::structured
