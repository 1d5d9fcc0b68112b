#pragma once

#include "model/observation/series.hpp"
#include "model/parameters/parameter_plan.hpp"

namespace rookery {

/// Where the parameters of one way of counting are found.
struct MethodSlots {
  RegimeSlots q, sigma_obs, df_obs, se_scale, sigma_extra, effort_power;

  bool operator==(const MethodSlots&) const = default;
};

/// One series of counts and its errors, as far as they are known before any parameter has a value.
struct CountLayout {
  ErrorStructure errors;
  Series series;
  ChangePoints changes{};
  /// The first is that of the series' main count.
  std::vector<MethodSlots> methods{};

  /// Finds each count's parameters, whose names end in `suffix`. Counts that share them all have one method.
  void bind(const SlotFinder& finder, const std::string& suffix = "") {
    const auto method_of = [&](std::size_t row) {
      const auto find_own = [&](const char* name) { return finder.find(name + suffix, row); };
      MethodSlots own{find_own("q"),        find_own("sigma_obs"),   find_own("df_obs"),
                      find_own("se_scale"), find_own("sigma_extra"), find_own("effort_power")};
      const auto method = static_cast<std::size_t>(std::ranges::find(methods, own) - methods.begin());
      if (method == methods.size()) methods.push_back(std::move(own));
      return method;
    };
    method_of(series.main_row());
    for (Count& count : series.counts) count.method = method_of(count.row);
    changes = finder.change_points(series.timeline, series.main_row());
  }

  [[nodiscard]] bool is_on_another_scale(const Count& count) const {
    return methods[count.method].q.front() != methods.front().q.front() || series.has_effort;
  }
};

/// The distribution of each count of a series given the size, at one set of parameter values.
template <class T>
class CountModel {
 public:
  explicit CountModel(const CountLayout& layout)
      : layout_(layout), regimes_(layout.changes, std::vector<Method>(layout.methods.size())) {}

  void set(std::span<const T> values) {
    regimes_.set(values, [&](std::vector<Method>& methods, const ValuesInForce<T>& value) {
      for (std::size_t i = 0; i < methods.size(); ++i) methods[i] = method_from(layout_.methods[i], value);
    });
  }

  [[nodiscard]] const CountLayout& layout() const { return layout_; }
  /// The catchability of the series' main count at step t.
  [[nodiscard]] const Logged<T>& q(std::size_t t) const { return regimes_[t].front().q; }

  /// The count expected for each unit of population, at that count's effort.
  [[nodiscard]] Logged<T> catchability(const Count& count) const {
    const Method& method = method_of(count);
    return count.log_effort == 0 ? method.q
                                 : from_log<T>(method.q.log + method.effort_power * count.log_effort);
  }

  [[nodiscard]] T scale_of(const Count& count) const {
    const Method& method = method_of(count);
    if (std::isnan(count.own_scale)) return method.spread.scale;
    if (layout_.errors.se == SeMode::plus_extra)
      return sqrt(square(count.own_scale) + square(method.sigma_extra));
    return count.own_scale * method.se_scale;
  }

  [[nodiscard]] Spread<T> spread_of(const Count& count) const {
    const Spread<T>& usual = method_of(count).spread;
    return std::isnan(count.own_scale) ? usual : form().spread(scale_of(count), usual.df, usual.robust);
  }

  /// The precision of the log of a count of that size.
  [[nodiscard]] T precision_of(const Count& count, double size) const {
    return 1 / form().relative_variance.template over<T>()(T(size), scale_of(count));
  }

  [[nodiscard]] T log_density(const Count& count, const Logged<T>& size) const {
    const Logged<T> own_q = catchability(count);
    return form().template log_density<T>({count.size.value, count.size.log},
                                          {own_q.value * size.value, own_q.log + size.log}, spread_of(count));
  }

  /// What the main survey would count of that size at step t, at the reference effort, and with the standard
  /// error of its last count.
  [[nodiscard]] double new_count(std::size_t t, double size, Random& random) const {
    const std::vector<Count>& counts = layout_.series.counts;
    const auto last =
        std::find_if(counts.rbegin(), counts.rend(), [](const Count& own) { return own.method == 0; });
    const Count count{.step = t, .size = {}, .own_scale = last == counts.rend() ? no_value : last->own_scale};
    const double expected = q(t).value * size;
    return expected > 0 || form().scale == ScaleKind::additive
               ? form().draw(expected, spread_of(count), random)
               : 0;
  }

 private:
  struct Method {
    Logged<T> q;
    /// For counts without a standard error of their own.
    Spread<T> spread{};
    T se_scale{};
    T sigma_extra{};
    T effort_power{};
  };

  [[nodiscard]] const ErrorForm& form() const { return *layout_.errors.observation.form; }
  [[nodiscard]] const Method& method_of(const Count& count) const {
    return regimes_[count.step][count.method];
  }

  [[nodiscard]] Method method_from(const MethodSlots& own, const ValuesInForce<T>& value) const {
    if (!layout_.errors.observation) return {logged(value(own.q))};
    const T extra = value(own.sigma_extra);
    const T scale =
        own.sigma_extra.front() ? sqrt(square(value(own.sigma_obs)) + square(extra)) : value(own.sigma_obs);
    return {logged(value(own.q)), form().spread(scale, value(own.df_obs), layout_.errors.observation.robust),
            value(own.se_scale), extra, value(own.effort_power)};
  }

  const CountLayout& layout_;
  Regimes<T, std::vector<Method>> regimes_;
};

}  // namespace rookery
