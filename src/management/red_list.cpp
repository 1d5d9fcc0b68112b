#include "management/red_list.hpp"

namespace rookery {
namespace {

constexpr double century = 100;

/// The steps after today of a window that begins that many before it.
std::size_t steps_ahead(const ProjectionPaths& paths, std::size_t steps_back) {
  return std::min(paths.red_list_steps() - steps_back, red_list_reach(paths));
}

Reduction reduction_of(CriterionA criterion, Interval window, Values before, Values after) {
  std::vector<double> falls(before.size());
  Reduction reduction{criterion, window, {}};
  for (std::size_t k = 0; k < falls.size(); ++k) {
    falls[k] = 1 - ratio_of(after[k], before[k]);
    const auto missed =
        std::ranges::count_if(least_reductions(criterion), [&](double least) { return falls[k] < least; });
    reduction.chances.at(static_cast<std::size_t>(missed)) += 1;
  }
  for (double& chance : reduction.chances) chance /= static_cast<double>(falls.size());
  reduction.size = band_of(falls);
  return reduction;
}

}  // namespace

std::pair<Category, double> Reduction::likely_category() const {
  double chance = 0;
  for (std::size_t c = 0; c + 1 < chances.size(); ++c) {
    chance += chances.at(c);
    if (chance >= 0.5) return {static_cast<Category>(c), chance};
  }
  return {Category::not_threatened, chances.back()};
}

std::size_t red_list_reach(const ProjectionPaths& paths) {
  return Interval{0.08, 10}.contains(paths.step()) ? paths.steps_in(century) : 0;
}

FarFuture far_future_of(const ProjectionPaths& paths, const Past& past, Values mature, double step_of_loss) {
  return {mature[steps_ahead(paths, 0)], mature[steps_ahead(paths, past.steps_back)], step_of_loss};
}

RedList red_list_of(const ProjectionPaths& paths, const Past& past, const std::vector<FarFuture>& futures) {
  using enum CriterionA;
  const double today = paths.whole().timeline().times.back();
  const auto window_from = [&](std::size_t back) {
    return Interval{today - static_cast<double>(back) * paths.step(),
                    today + static_cast<double>(steps_ahead(paths, back)) * paths.step()};
  };
  const double generation = paths.generation_time();
  RedList list{generation};
  if (past.steps_back == paths.red_list_steps()) {
    for (const CriterionA criterion : {a2, a1})
      list.reductions.push_back(
          reduction_of(criterion, window_from(past.steps_back), past.mature_then, past.mature_now));
  } else if (past.steps_back > 0) {
    list.reductions.push_back(reduction_of(a4, window_from(past.steps_back), past.mature_then,
                                           mapped(futures, &FarFuture::after_a4)));
  }
  list.reductions.push_back(
      reduction_of(a3, window_from(0), past.mature_now, mapped(futures, &FarFuture::after_a3)));
  list.horizons = {std::clamp(3 * generation, 10.0, century), std::clamp(5 * generation, 20.0, century),
                   century};
  const std::vector<double> losses = mapped(futures, &FarFuture::step_of_loss);
  for (std::size_t c = list.horizons.size(); c-- > 0;) {
    const auto allowed = static_cast<double>(paths.steps_in(list.horizons.at(c)));
    list.p_extinct.at(c) =
        paths.extinction().if_defined(share(losses, [&](double step) { return step <= allowed; }));
    if (list.p_extinct.at(c) >= extinction_limits.at(c)) list.by_extinction = static_cast<Category>(c);
  }
  return list;
}

}  // namespace rookery
