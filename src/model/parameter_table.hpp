#pragma once

#include "base/problem.hpp"
#include "math/random.hpp"
#include "math/statistics.hpp"
#include "project/parameter_entry.hpp"

namespace rookery {

/// A parameter as a family declares it.
struct ParameterInfo {
  std::string name;
  /// In words, without the symbol.
  std::string label;
  std::string help;
  Interval domain;
  PriorSpec default_prior;
  /// It may be fixed on a bound of its domain.
  bool closed = false;
  /// Its value when the project leaves it out, if it is not then estimated.
  std::optional<double> usual_value = std::nullopt;
  /// Such parameters are whole-numbered or fixed, and each is above the one before.
  bool ordered_time = false;

  /// "Carrying capacity (K)".
  [[nodiscard]] std::string title() const { return label + " (" + name + ")"; }
};

/// `entries`' entry for a parameter, with its default filled in.
ParameterEntry resolved_entry(const ParameterInfo& info, const Entries& entries);

/// Resolves fixed values, `same_as`, priors, bounds and transforms for every family. "Values" below hold
/// every declared parameter in order; "reported" ones are those that are estimated.
class ParameterTable {
 public:
  struct Estimated {
    std::size_t index;
    Prior prior;
  };

  /// Unusable if it adds an error to `problems`. `path` is that of the project's `parameters` object.
  ParameterTable(std::vector<ParameterInfo> infos, const Entries& entries, const std::string& path,
                 Problems& problems);

  [[nodiscard]] const std::vector<ParameterInfo>& infos() const { return infos_; }
  [[nodiscard]] const std::vector<Estimated>& reported() const { return reported_; }
  [[nodiscard]] const ParameterInfo& reported_info(std::size_t i) const { return infos_[reported_[i].index]; }
  [[nodiscard]] std::vector<std::string> reported_names() const;
  [[nodiscard]] const Entries& resolved() const { return resolved_; }

  /// Gives a parameter up to the family, which then sets its value and adds its prior. Returns that prior, or
  /// nothing if the parameter is not continuous, estimated and on its own.
  std::optional<Prior> hand_over(std::size_t index);

  [[nodiscard]] std::size_t coordinates() const { return free_.size(); }
  [[nodiscard]] std::size_t discrete_coordinates() const;

  /// Fills `values` from a point, and returns the log prior density of that point.
  template <class T>
  T constrain(std::span<const T> point, std::span<T> values) const;

  void expand(Values reported, std::span<double> values) const;
  void report(Values values, std::span<double> reported) const;

  void draw_point(Random& random, std::span<double> point) const;
  void draw_reported(Random& random, std::span<double> reported) const;
  /// The priors' medians or, if `near_data`, those of the default priors as far as the priors allow.
  void typical_point(bool near_data, std::span<double> point) const;

 private:
  struct Free {
    std::size_t index;
    Prior prior;
    /// A whole number owns the cell of width 1 around it, so that samplers and integrals need only real
    /// numbers.
    Interval range;
  };
  struct Alias {
    std::size_t index;
    std::size_t source;
  };

  void resolve(std::size_t index);
  [[nodiscard]] std::size_t source_of(std::size_t index) const;
  void normalise_order();
  [[nodiscard]] const Prior* prior_of(std::size_t index) const;
  void draw_values(Random& random, std::span<double> values) const;
  [[nodiscard]] static double coordinate_of(const Free& free, double value);

  template <class T>
  [[nodiscard]] bool in_order(std::span<T> values) const {
    return std::ranges::adjacent_find(ordered_, [&](std::size_t a, std::size_t b) {
             return value_of(values[a]) >= value_of(values[b]);
           }) == ordered_.end();
  }

  std::vector<ParameterInfo> infos_;
  Entries resolved_;
  std::vector<double> fixed_;
  std::vector<Estimated> reported_;
  std::vector<Free> free_;
  std::vector<Alias> aliases_;
  std::vector<std::size_t> ordered_;
  /// ln Pr(in order) under the separate priors, by which their product is renormalised.
  double log_order_probability_ = 0;
};

template <class T>
T ParameterTable::constrain(std::span<const T> point, std::span<T> values) const {
  std::ranges::copy(fixed_, values.begin());
  T log_prior = -log_order_probability_;
  for (std::size_t i = 0; i < free_.size(); ++i) {
    const auto& [index, prior, range] = free_[i];
    const auto [value, log_jacobian] = range.constrain(point[i]);
    if (!range.surrounds(value_of(value))) return impossible;
    if (prior.discrete()) {
      values[index] = std::round(value_of(value));
      log_prior += log_jacobian + prior.log_density(value_of(values[index]));
    } else {
      values[index] = value;
      const T log_value = range == positive ? point[i] : (range.lower >= 0 ? log(value) : T(0));
      log_prior += log_jacobian + prior.log_density_inside(Logged<T>{value, log_value});
    }
  }
  for (const auto& [index, source] : aliases_) values[index] = values[source];
  return in_order(values) ? log_prior : T(impossible);
}

}  // namespace rookery
