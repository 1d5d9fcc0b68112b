#include "model/parameters/parameter_table.hpp"

#include <utility>

// How a parameter table draws from its priors, and places starting points.
namespace rookery {
namespace {

/// The median of the default prior, which lies near the data, as far as `prior` allows.
double nearest_to_data(const ParameterInfo& info, const Prior& prior) {
  const double wanted = make_prior(info.default_prior, info.domain).quantile(0.5);
  return prior.support().surrounds(wanted) ? wanted
                                           : prior.quantile(wanted < prior.quantile(0.5) ? 0.05 : 0.95);
}

}  // namespace

void ParameterTable::draw_separately(Random& random, std::span<double> values, Values given) const {
  const auto keep_given = [&] {
    for (std::size_t i = 0; i < given.size(); ++i) {
      if (!std::isnan(given[i])) values[i] = given[i];
    }
  };
  std::ranges::copy(fixed_, values.begin());
  for (const Estimated& estimated : reported_) {
    if (!estimated.random_effect) values[estimated.index] = estimated.prior.quantile(random.uniform());
  }
  keep_given();
  for (const auto& [index, source] : aliases_) values[index] = values[source];
  for (const RandomEffect& effect : effects_) effect.draw(random, values);
  keep_given();
}

void ParameterTable::sort_ordered(std::span<double> values) const {
  // One pass of a bubble sort for each value puts an ascending set in order.
  for (const Free& pass : free_) {
    for (std::size_t i = 0; pass.floor && i < free_.size(); ++i) {
      const Slot floor = free_[i].floor;
      if (floor && std::isnan(fixed_[*floor]) && values[*floor] > values[free_[i].index])
        std::swap(values[*floor], values[free_[i].index]);
    }
  }
  for (const std::vector<std::size_t>& indices : ordered_) {
    std::vector<double> times;
    for (const std::size_t index : indices) {
      if (prior_of(index) != nullptr) times.push_back(values[index]);
    }
    std::ranges::sort(times, std::greater{});
    for (const std::size_t index : indices) {
      if (prior_of(index) == nullptr) continue;
      if (prior_of(index)->support().contains(times.back())) values[index] = times.back();
      times.pop_back();
    }
  }
}

bool ParameterTable::redraw_into_order(const std::vector<std::size_t>& indices, bool strictly, Random& random,
                                       std::span<double> values, Values given) const {
  constexpr int most_tries = 1000;
  for (int attempt = 0; attempt < most_tries; ++attempt) {
    double before = -infinity;
    const auto follows = [&](std::size_t index) {
      if (attempt > 0 && std::isnan(given[index]))
        values[index] = prior_of(index)->quantile(random.uniform());
      const double floor = std::exchange(before, values[index]);
      return strictly ? before > floor : before >= floor;
    };
    if (std::ranges::all_of(indices, follows)) return true;
  }
  return false;
}

double ParameterTable::coordinate_of(const Free& free, double value, Values values) {
  Interval range = free.range;
  if (free.floor) range.lower = std::max(range.lower, values[*free.floor]);
  // A value out of order has no coordinate, and any that is in order serves as a start.
  if (range != free.prior.support() && !free.prior.discrete() && !range.surrounds(value)) return 0;
  const double coordinate = range.unconstrain(value);
  return std::isfinite(coordinate) ? coordinate : std::copysign(30, coordinate);
}

std::vector<double> ParameterTable::point_of(Values reported) const {
  const std::vector<double> values = expanded(reported);
  return mapped(free_, [&](const Free& free) { return coordinate_of(free, values[free.index], values); });
}

void ParameterTable::draw_point(Random& random, std::span<double> point) const {
  std::vector<double> values(infos_.size());
  draw_separately(random, values, {});
  sort_ordered(values);
  for (std::size_t i = 0; i < free_.size(); ++i) {
    const double within_cell = free_[i].prior.discrete() ? random.uniform() - 0.5 : 0;
    point[i] = coordinate_of(free_[i], values[free_[i].index] + within_cell, values);
  }
  for (const RandomEffect& effect : effects_) {
    for (const auto& [index, coordinate] : effect.members())
      point[free_.size() + coordinate] = effect.coordinate_of(values[index], values);
  }
}

void ParameterTable::draw_reported(Random& random, std::span<double> reported) const {
  constexpr int most_tries = 10;
  for (int attempt = 0; attempt < most_tries; ++attempt) {
    std::ranges::fill(reported, no_value);
    if (complete_reported(random, reported)) return;
  }
}

bool ParameterTable::complete_reported(Random& random, std::span<double> reported) const {
  const std::vector<double> given = expanded(reported);
  std::vector<double> values(infos_.size());
  draw_separately(random, values, given);
  bool done = redraw_into_order(ascending_, false, random, values, given);
  for (const std::vector<std::size_t>& times : ordered_)
    done = redraw_into_order(times, true, random, values, given) && done;
  if (!done) {
    // Redrawing many could take factorially long. Sorting is exact for equal priors, and close for others.
    draw_separately(random, values, given);
    sort_ordered(values);
    for (std::size_t i = 0; i < given.size(); ++i) values[i] = std::isnan(given[i]) ? values[i] : given[i];
    done = must_be_in_order(std::span(values)) &&
           std::ranges::is_sorted(ascending_, {}, [&](std::size_t i) { return values[i]; });
  }
  report<double>(values, reported);
  return done;
}

void ParameterTable::typical_point(bool near_data, std::span<double> point) const {
  std::vector<double> values = fixed_;
  for (const auto& [index, prior, range, floor] : free_)
    values[index] =
        near_data && !prior.discrete() ? nearest_to_data(infos_[index], prior) : prior.quantile(0.5);
  for (const std::vector<std::size_t>& indices : ordered_) {
    for (std::size_t rank = 0; rank < indices.size(); ++rank) {
      if (const Prior* prior = prior_of(indices[rank]))
        values[indices[rank]] =
            prior->quantile(static_cast<double>(rank + 1) / static_cast<double>(indices.size() + 1));
    }
  }
  for (std::size_t i = 0; i < free_.size(); ++i)
    point[i] = coordinate_of(free_[i], values[free_[i].index], values);
  for (const RandomEffect& effect : effects_) {
    const Prior& prior = effect.typical_prior();
    const double middle = prior.quantile(0.5);
    for (const auto& [index, coordinate] : effect.members()) {
      point[free_.size() + coordinate] =
          effect.coordinate_of(near_data ? nearest_to_data(infos_[index], prior) : middle, values);
    }
  }
}

}  // namespace rookery
