#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "model/parameters/parameter_levels.hpp"
#include "model/parameters/random_effect.hpp"
#include "model/target.hpp"

namespace rookery {

/// An index into a model's parameter values, if the model has that parameter.
using Slot = std::optional<std::size_t>;

/// Resolves fixed values, `same_as`, priors, random effects, bounds and transforms for every family. "Values"
/// below hold every level of every parameter in order; "reported" ones are those that are estimated.
class ParameterTable {
 public:
  struct Estimated {
    std::size_t index;
    /// For a random effect, only what it would be at typical hyperparameters.
    Prior prior;
    bool random_effect = false;
  };

  /// Unusable if it adds an error to `problems`. `path` is that of the project's `parameters` object.
  ParameterTable(const std::vector<ParameterInfo>& declared, const Entries& entries, const Dataset& data,
                 const std::string& path, Problems& problems);

  [[nodiscard]] const std::vector<ParameterInfo>& infos() const { return infos_; }
  [[nodiscard]] const ParameterEntry& entry(std::size_t index) const { return levels_.values()[index].entry; }
  [[nodiscard]] const std::vector<Estimated>& reported() const { return reported_; }
  [[nodiscard]] const ParameterInfo& reported_info(std::size_t i) const { return infos_[reported_[i].index]; }
  [[nodiscard]] std::vector<std::string> reported_names() const;
  /// As a project would state them.
  [[nodiscard]] const Entries& resolved() const { return levels_.resolved(); }
  /// The value of a declared parameter that holds for a row of `data`.
  [[nodiscard]] Slot slot(const std::string& name, const Dataset& data, std::size_t row) const {
    return levels_.find(name, data, row);
  }
  /// NaN unless that value is fixed.
  [[nodiscard]] double fixed_value(std::size_t index) const { return fixed_[index]; }
  /// Null unless that value is estimated.
  [[nodiscard]] const Prior* prior_of(std::size_t index) const;
  [[nodiscard]] bool has_random_effects() const { return !effects_.empty(); }
  [[nodiscard]] std::vector<Hierarchy> hierarchies() const;
  /// Nothing unless that value is fixed, or a smooth function of one coordinate.
  [[nodiscard]] std::optional<Hierarchy::Source> source_for(std::size_t index) const;

  /// Gives a parameter up to the family, which then sets its value and adds its prior. Returns that prior, or
  /// nothing if the parameter is not continuous, estimated and on its own.
  std::optional<Prior> hand_over(std::size_t index);

  [[nodiscard]] std::size_t coordinates() const { return free_.size() + effect_coordinates_; }
  [[nodiscard]] std::size_t discrete_coordinates() const;

  /// Fills `values` from a point, and returns the log prior density of that point.
  template <class T>
  T constrain(std::span<const T> point, std::span<T> values) const;

  void expand(Values reported, std::span<double> values) const;
  [[nodiscard]] std::vector<double> expanded(Values reported) const;
  template <class T>
  void report(std::span<const T> values, std::span<T> reported) const {
    for (std::size_t i = 0; i < reported_.size(); ++i) reported[i] = values[reported_[i].index];
  }
  /// For a table without random effects: the point that gives those values, and which value a coordinate
  /// sets.
  [[nodiscard]] std::vector<double> point_of(Values reported) const;
  [[nodiscard]] std::size_t value_set_by(std::size_t coordinate) const { return free_[coordinate].index; }
  void draw_point(Random& random, std::span<double> point) const;
  void draw_reported(Random& random, std::span<double> reported) const;
  /// Draws only those that are NaN, with random effects given their hyperparameters. False if the result is
  /// out of order.
  [[nodiscard]] bool complete_reported(Random& random, std::span<double> reported) const;
  /// The priors' medians or, if `near_data`, those of the default priors as far as the priors allow.
  void typical_point(bool near_data, std::span<double> point) const;

 private:
  struct Free {
    std::size_t index;
    Prior prior;
    /// A whole number owns the cell of width 1 around it, so that samplers and integrals need only real
    /// numbers.
    Interval range;
    /// The value that it may not fall below, if it is one of an ascending set.
    Slot floor{};

    template <class T>
    [[nodiscard]] Constrained<T> constrain(const T& u, std::span<const T> values) const {
      if (!floor) return range.constrain(u);
      const T lower = greater_of(range.lower, values[*floor]);
      const auto [share, log_jacobian] = unit_interval.constrain(u);
      return {lower + (range.upper - lower) * share, log_jacobian + log(range.upper - lower)};
    }
  };
  struct Alias {
    std::size_t index;
    std::size_t source;
  };

  void resolve(std::size_t index);
  void resolve_effect(std::size_t index);
  void resolve_alias(std::size_t index);
  void resolve_order(std::size_t index);
  void resolve_ascent(std::size_t index);
  [[nodiscard]] std::size_t source_of(std::size_t index) const;
  /// `given` is empty, or has each value that is not to be drawn and NaN for the others.
  void draw_separately(Random& random, std::span<double> values, Values given) const;
  void sort_ordered(std::span<double> values) const;
  [[nodiscard]] bool redraw_into_order(const std::vector<std::size_t>& indices, bool strictly, Random& random,
                                       std::span<double> values, Values given) const;
  [[nodiscard]] static double coordinate_of(const Free& free, double value, Values values);

  template <class T>
  [[nodiscard]] bool must_be_in_order(std::span<T> values) const {
    return std::ranges::all_of(ordered_, [&](const std::vector<std::size_t>& times) {
      return std::ranges::adjacent_find(times, [&](std::size_t a, std::size_t b) {
               return !must_be_positive(values[b] - values[a]);
             }) == times.end();
    });
  }

  ParameterLevels levels_;
  std::vector<ParameterInfo> infos_;
  std::vector<double> fixed_;
  std::vector<Estimated> reported_;
  std::vector<Free> free_;
  /// Their coordinates follow those of `free_`.
  std::vector<RandomEffect> effects_;
  std::size_t effect_coordinates_ = 0;
  std::vector<Alias> aliases_;
  /// The change points of each level.
  std::vector<std::vector<std::size_t>> ordered_;
  /// The values that must ascend, without repeats.
  std::vector<std::size_t> ascending_;
  /// ln Pr(in order) under the separate priors, by which their product is renormalised.
  double log_order_probability_ = 0;
};

template <class T>
T ParameterTable::constrain(std::span<const T> point, std::span<T> values) const {
  std::ranges::copy(fixed_, values.begin());
  T log_prior = -log_order_probability_;
  for (std::size_t i = 0; i < free_.size(); ++i) {
    const auto& [index, prior, range, floor] = free_[i];
    const auto [value, log_jacobian] = free_[i].template constrain<T>(point[i], values);
    if (!range.must_surround(value)) return impossible;
    values[index] = prior.discrete() ? nearest_whole(value) : value;
    const T log_value =
        range == positive ? point[i] : (prior.support().lower >= 0 ? log(values[index]) : T(0));
    log_prior += log_jacobian + prior.log_density_inside(Logged<T>{values[index], log_value});
  }
  for (const RandomEffect& effect : effects_)
    log_prior += effect.constrain(point.subspan(free_.size()), values);
  for (const auto& [index, source] : aliases_) values[index] = values[source];
  return must_be_in_order(values) ? log_prior : T(impossible);
}

}  // namespace rookery
