#include "management/red_list.hpp"

namespace rookery {
namespace {

constexpr double century = 100;

std::array<double, 4> category_shares(Values reductions, const std::array<double, 3>& limits) {
  std::array<double, 4> shares{};
  for (const double reduction : reductions) {
    const auto missed = std::ranges::count_if(limits, [&](double limit) { return reduction < limit; });
    shares.at(static_cast<std::size_t>(missed)) += 1;
  }
  for (double& value : shares) value /= static_cast<double>(reductions.size());
  return shares;
}

/// The median over the members that have one, if they hold most of the probability.
double estimated_generation(const Posterior& posterior) {
  double weight = 0;
  for (const Posterior::Member& member : posterior.members())
    weight += member.fit->column_of("generation_time") ? member.weight : 0;
  return weight > 0.5
             ? std::min(century, median(posterior.draws_of("generation_time")) * posterior.timeline().step)
             : 0;
}

/// Gathers one part's paths.
class RedListCriteria {
 public:
  RedListCriteria(Posterior posterior, double generation)
      : posterior_(std::move(posterior)), step_(posterior_.timeline().step) {
    const std::vector<double>& times = posterior_.timeline().times;
    const std::size_t span = steps_in(std::max(10.0, 3 * generation));
    steps_back_ = std::min(times.size() - 1, span);
    steps_ahead_ = std::min(span - steps_back_, steps_in(century));
    const double from = times[times.size() - 1 - steps_back_];
    list_.generation_time = generation;
    list_.window = {from, from + static_cast<double>(steps_back_ + steps_ahead_) * step_};
    list_.horizons = {std::clamp(3 * generation, 10.0, century), std::clamp(5 * generation, 20.0, century),
                      century};
    sizes_.resize(steps_in(century));
  }

  [[nodiscard]] std::size_t steps_in(double years) const {
    return static_cast<std::size_t>(std::llround(years / step_));
  }

  void add(const Posterior::Pick& start, Values all_sizes, Values watched, double threshold) {
    steps_of(start.model, posterior_.part(), all_sizes, sizes_);
    const double last = steps_ahead_ == 0 ? posterior_.size_of(start) : sizes_[steps_ahead_ - 1];
    reductions_.push_back(1 - last / posterior_.size_of(start, steps_back_));
    steps_of(start.model, posterior_.part(), watched, sizes_);
    const auto end = std::ranges::find_if(sizes_, [&](double size) { return size <= threshold; });
    steps_survived_.push_back(static_cast<double>(end - sizes_.begin()));
  }

  RedList finish() {
    list_.reduction = band_of(reductions_);
    list_.a1 = category_shares(reductions_, a1_reductions);
    list_.a2 = category_shares(reductions_, a2_reductions);
    for (std::size_t c = 3; c-- > 0;) {
      const auto allowed = static_cast<double>(steps_in(list_.horizons.at(c)));
      list_.p_extinct.at(c) = share(steps_survived_, [&](double survived) { return survived < allowed; });
      if (list_.p_extinct.at(c) >= extinction_limits.at(c)) list_.by_extinction = static_cast<Category>(c);
    }
    return list_;
  }

 private:
  Posterior posterior_;
  double step_;
  /// Where the window begins and ends, from now.
  std::size_t steps_back_ = 0;
  std::size_t steps_ahead_ = 0;
  RedList list_;
  std::vector<double> sizes_;
  std::vector<double> reductions_;
  std::vector<double> steps_survived_;
};

}  // namespace

std::vector<std::optional<RedList>> red_list(const Posterior& whole, const ProjectionPaths& projection_paths,
                                             const Scenario& scenario,
                                             std::optional<double> generation_time) {
  std::vector<std::optional<RedList>> lists(whole.leading_model().parts().size());
  if (!Interval{0.08, 10}.contains(whole.timeline().step)) return lists;
  std::vector<RedListCriteria> criteria_of_parts;
  const double generation = generation_time ? *generation_time : estimated_generation(whole);
  for (Posterior& part : whole.parts()) criteria_of_parts.emplace_back(std::move(part), generation);
  // A century is long, so it is run on a share of the paths.
  const std::size_t stride =
      std::max<std::size_t>(1, projection_paths.paths() / (whole.is_sum() ? 2000 : 4000));
  std::vector<double> sizes(projection_paths.populations() * criteria_of_parts.front().steps_in(century));
  std::vector<double> takes(sizes.size());
  std::vector<double> watched(sizes.size());
  for (std::size_t path = 0; path < projection_paths.paths(); path += stride) {
    projection_paths.run(path, scenario, {sizes, takes}, watched);
    for (RedListCriteria& criteria : criteria_of_parts)
      criteria.add(projection_paths.start(path), sizes, watched, projection_paths.threshold());
  }
  std::ranges::transform(criteria_of_parts, lists.begin(), &RedListCriteria::finish);
  return lists;
}

}  // namespace rookery
