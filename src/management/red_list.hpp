#pragma once

#include "management/past.hpp"

namespace rookery {

enum class Category { critically_endangered, endangered, vulnerable, not_threatened };

constexpr auto names_of(Category /*tag*/) {
  return std::to_array<Named<Category>>(
      {{Category::critically_endangered, "CR", "Critically Endangered"},
       {Category::endangered, "EN", "Endangered"},
       {Category::vulnerable, "VU", "Vulnerable"},
       {Category::not_threatened, "none", "Not threatened by this criterion"}});
}

/// A1 and A2 look wholly back, A3 wholly ahead, and A4 across today. A1 is for causes that are understood,
/// have ceased and are reversible.
enum class CriterionA { a1, a2, a3, a4 };

constexpr auto names_of(CriterionA /*tag*/) {
  return std::to_array<Named<CriterionA>>(
      {{CriterionA::a1, "A1", "in the past, from causes that have ceased"},
       {CriterionA::a2, "A2", "in the past"},
       {CriterionA::a3, "A3", "projected"},
       {CriterionA::a4, "A4", "partly projected"}});
}

/// The least reductions for CR, EN and VU.
constexpr std::array<double, 3> least_reductions(CriterionA criterion) {
  return criterion == CriterionA::a1 ? std::array{0.9, 0.7, 0.5} : std::array{0.8, 0.5, 0.3};
}

/// The least chances of extinction for CR, EN and VU under criterion E.
constexpr std::array<double, 3> extinction_limits{0.5, 0.2, 0.1};

/// The fall in mature individuals over three generations or ten years, whichever is longer.
struct Reduction {
  CriterionA criterion;
  Interval window;
  Band size;
  /// Of each Category.
  std::array<double, 4> chances{};

  /// The worst category that is more likely than not to be reached, and the chance of that or a worse one.
  [[nodiscard]] std::pair<Category, double> likely_category() const;
};

/// IUCN Red List criteria A and E (version 3.1), under one scenario. Times are taken to be years.
struct RedList {
  /// 0 if none is known.
  double generation_time = 0;
  /// A2 and A1 if the series is long enough, and otherwise A4 if there is one at all; and last A3.
  std::vector<Reduction> reductions{};
  /// For CR, EN and VU: the years allowed, and the chance of (quasi-)extinction within them. That is NaN
  /// where extinction is not defined.
  std::array<double, 3> horizons{};
  std::array<double, 3> p_extinct{};
  Category by_extinction = Category::not_threatened;
};

/// What the Red List needs of one examined path.
struct FarFuture {
  /// The mature individuals at the ends of the windows of A3 and A4.
  double after_a3 = 0;
  double after_a4 = 0;
  /// The first step that ends in extinction; infinite if none does.
  double step_of_loss = infinity;
};

/// How many steps the criteria look ahead: a century's. It is 0 if steps are so short that a century cannot
/// be projected, or longer than the criteria's ten years, and there is then no Red List.
std::size_t red_list_reach(const ProjectionPaths& paths);
/// `mature` runs from today over that reach.
FarFuture far_future_of(const ProjectionPaths& paths, const Past& past, Values mature, double step_of_loss);
RedList red_list_of(const ProjectionPaths& paths, const Past& past, const std::vector<FarFuture>& futures);

}  // namespace rookery
