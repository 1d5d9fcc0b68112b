#pragma once

#include "management/projection.hpp"

namespace rookery {

enum class Category { critically_endangered, endangered, vulnerable, not_threatened };

constexpr auto names_of(Category /*tag*/) {
  return std::to_array<Named<Category>>(
      {{Category::critically_endangered, "CR", "Critically Endangered"},
       {Category::endangered, "EN", "Endangered"},
       {Category::vulnerable, "VU", "Vulnerable"},
       {Category::not_threatened, "none", "Not threatened by this criterion"}});
}

/// The least reductions for CR, EN and VU: A1 where the causes have ceased and are reversible, otherwise A2.
constexpr std::array<double, 3> a1_reductions{0.9, 0.7, 0.5};
constexpr std::array<double, 3> a2_reductions{0.8, 0.5, 0.3};
/// The least chances of extinction for CR, EN and VU under criterion E.
constexpr std::array<double, 3> extinction_limits{0.5, 0.2, 0.1};

/// IUCN Red List criteria A and E (version 3.1), under one scenario. Times are taken to be years.
struct RedList {
  /// As it was given or else, by a stage or age model, estimated; 0 if neither.
  double generation_time = 0;
  /// Three generations or ten years, whichever is longer. It ends now, or later if the series is shorter.
  Interval window;
  Band reduction;
  /// The probability of each Category.
  std::array<double, 4> a1{};
  std::array<double, 4> a2{};
  /// For CR, EN and VU: the years allowed, and the chance of (quasi-)extinction within them.
  std::array<double, 3> horizons{};
  std::array<double, 3> p_extinct{};
  Category by_extinction = Category::not_threatened;
};

/// One for each of the posterior's parts; nothing if steps are so short that a century cannot be projected,
/// or longer than the criteria's ten years.
std::vector<std::optional<RedList>> red_list(const Posterior& whole, const ProjectionPaths& projection_paths,
                                             const Scenario& scenario, std::optional<double> generation_time);

}  // namespace rookery
