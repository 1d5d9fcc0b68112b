#pragma once

#include <utility>

#include "families/structured/design.hpp"
#include "families/structured/life_cycle.hpp"

namespace rookery::structured {

/// A rate on the scale on which it is smoothed and influenced, and back.
template <class T>
T linked(Rate rate, const T& value) {
  return is_probability(rate) ? log(value / (1 - value)) : log(value);
}
template <class T>
T unlinked(Rate rate, const T& value) {
  return is_probability(rate) ? logistic(value) : exp(value);
}

/// The rates of every class, for one step.
template <class T>
class VitalRates {
 public:
  explicit VitalRates(const ProcessLayout& design) : design_(&design) {}

  /// Before any influence.
  void set(std::span<const T> values, std::span<const T> hidden) {
    for (const auto& named : names_of(Rate{})) {
      const RatePlan& plan = design_->rates[named.value];
      std::vector<T>& own = rates_[named.value];
      own.resize(plan.classes.empty() ? 0 : plan.parameters.size());
      for (std::size_t i = 0; i < own.size(); ++i) own[i] = plan.parameters[i].in(values, plan.absent);
      for (std::size_t k = 1; plan.is_smooth() && k < plan.classes.size(); ++k)
        own[plan.classes[k]] = unlinked(named.value, hidden[plan.first_hidden + k - 1]);
    }
    female_share_ = design_->female_share.in(values, 1);
    immigration_ = design_->immigration.in(values);
    immigrants_ = design_->immigrants.in(values);
    mates_ = design_->mates.in(values);
    base_ = nullptr;
  }

  /// Starts from `base`, which must outlive its use. Only the rates that are then influenced are copied.
  void follow(const VitalRates& base) {
    base_ = &base;
    changed_ = {};
    female_share_ = base.female_share_;
    immigration_ = base.immigration_;
    immigrants_ = base.immigrants_;
    mates_ = base.mates_;
  }

  [[nodiscard]] const std::vector<T>& operator[](Rate rate) const {
    return base_ == nullptr || changed_[rate] ? rates_[rate] : base_->rates_[rate];
  }
  std::vector<T>& change(Rate rate) {
    if (base_ != nullptr && !std::exchange(changed_[rate], true)) rates_[rate] = base_->rates_[rate];
    return rates_[rate];
  }

  /// Applies every influence. `input_of(index)` gives the yearly effect, the covariate or the density of one.
  /// Density acts last, on what the others leave.
  void influence(std::span<const T> values, const auto& input_of) {
    for (const bool of_density : {false, true}) {
      for (std::size_t i = 0; i < design_->influences.size(); ++i) {
        const InfluencePlan& plan = design_->influences[i];
        if (plan.spec.is_density() != of_density) continue;
        of_density ? apply_density(plan, values, input_of(i)) : shift(plan, values, input_of(i));
      }
    }
  }

  /// Recruits for each young that is born, or in all if recruitment is constant.
  [[nodiscard]] T recruitment() const {
    const T factor = (*this)[Rate::recruitment][0];
    if (!design_->female_share) return factor;
    return design_->classes.has_young ? factor * female_share_ * (*this)[Rate::survival].back()
                                      : factor * female_share_;
  }
  [[nodiscard]] const T& female_share() const { return female_share_; }
  [[nodiscard]] T males_per_female() const { return (1 - female_share_) / female_share_; }
  [[nodiscard]] const T& immigration() const { return immigration_; }

  /// The survivors of one step, without recruits.
  void survive(std::span<const T> numbers, std::span<T> next) const {
    const std::vector<T>& survival = (*this)[Rate::survival];
    const std::vector<T>& advance = (*this)[Rate::advance];
    T arriving = 0;
    for (std::size_t i = 0; i < numbers.size(); ++i) {
      const T alive = numbers[i] * survival[i];
      if (design_->classes.is_last(i)) {
        next[i] = std::exchange(arriving, T(0)) + alive;
        continue;
      }
      const T moving = advance.empty() ? alive : alive * advance[i];
      next[i] = advance.empty() ? arriving : arriving + (alive - moving);
      arriving = moving;
    }
  }

  /// The expected step, before any harvest.
  void grow(std::span<const T> numbers, std::span<T> next) const {
    survive(numbers, next);
    const T arriving = recruits(numbers);
    next[0] += arriving;
    if (design_->spec.two_sexes) next[design_->classes.first_male] += arriving * males_per_female();
  }

  /// Those that enter the first class, which with two sexes are the females.
  [[nodiscard]] T recruits(std::span<const T> numbers) const {
    if (design_->spec.constant_recruitment) return recruitment();
    const std::vector<T>& fecundity = (*this)[Rate::fecundity];
    const Selection& adults = design_->rates[Rate::fecundity].classes;
    T born = 0;
    for (const std::size_t i : adults) born += fecundity[i] * numbers[i];
    if (design_->spec.two_sexes) born = born * mated_share(numbers);
    if (design_->immigrants)
      return born * recruitment() + (design_->spec.two_sexes ? immigrants_ * female_share_ : immigrants_);
    return design_->immigration ? born * recruitment() + immigration_ * sum_over(adults, numbers)
                                : born * recruitment();
  }

  void write(LifeCycle<T>& cycle) const {
    const std::size_t size = design_->classes.size();
    const std::vector<T>& survival = (*this)[Rate::survival];
    const std::vector<T>& advance = (*this)[Rate::advance];
    cycle.recruits.assign(size, T(0));
    cycle.stay.resize(size);
    cycle.move.resize(size);
    for (std::size_t i = 0; i < size; ++i) {
      const bool is_last = design_->classes.is_last(i);
      cycle.move[i] = is_last ? T(0) : (advance.empty() ? survival[i] : survival[i] * advance[i]);
      cycle.stay[i] = advance.empty() && !is_last ? T(0) : survival[i] - cycle.move[i];
    }
    cycle.first_male = design_->classes.first_male;
    if (design_->spec.two_sexes) cycle.males_per_female = males_per_female();
    const T each = recruitment();
    for (const std::size_t i : design_->rates[Rate::fecundity].classes)
      cycle.recruits[i] = (*this)[Rate::fecundity][i] * each + immigration_;
  }

 private:
  /// Every adult female breeds, as long as there are males enough.
  [[nodiscard]] T mated_share(std::span<const T> numbers) const {
    const Classes& classes = design_->classes;
    std::array<T, 2> adults{};
    for (std::size_t i = 0; i < classes.size(); ++i) {
      if (classes.adult[i]) adults.at(classes.is_male(i) ? 1 : 0) += numbers[i];
    }
    return lesser_of(mates_ * adults[1] / adults[0], T(1));
  }

  /// Over the steps of the data.
  static T mean_effect(const InfluencePlan& plan, const T& coefficient) {
    const Values values = Values(plan.covariate).first(plan.covariate.size() - 1);
    T total = 0;
    for (const double value : values) total += exp(coefficient * value);
    return total / static_cast<double>(values.size());
  }

  void shift(const InfluencePlan& plan, std::span<const T> values, const T& input) {
    const Rate rate = plan.spec.on;
    const T size = plan.size.in(values);
    T effect = plan.spec.kind == InfluenceKind::random ? input : size * input;
    // The lognormal's bias correction keeps the mean at the parameter's value.
    if (plan.spec.kind == InfluenceKind::random && !is_probability(rate)) effect += -0.5 * square(size);
    const T factor = plan.spec.normalised ? exp(effect) / mean_effect(plan, size) : exp(effect);
    std::vector<T>& own = change(rate);
    for (const std::size_t i : plan.classes) {
      const T scaled = own[i] * factor;
      own[i] = is_probability(rate) ? scaled / (1 - own[i] + scaled) : scaled;
    }
  }

  void apply_density(const InfluencePlan& plan, std::span<const T> values, const T& density) {
    const T x = density / plan.size.in(values);
    const InfluenceKind kind = plan.spec.kind;
    T factor = 1 - x;
    if (kind == InfluenceKind::ricker) factor = exp(-x);
    if (kind == InfluenceKind::beverton_holt) factor = 1 / (1 + x);
    if (kind == InfluenceKind::theta)
      factor = where_positive(x, 1 - exp(plan.theta.in(values)*log(x)), factor);
    const T least = plan.least.in(values);
    std::vector<T>& own = change(plan.spec.on);
    for (const std::size_t i : plan.classes) {
      own[i] = plan.least ? least + (own[i] - least) * factor : own[i] * factor;
      if (!plan.least) continue;
      // Only the linear and theta forms can leave a rate's range.
      own[i] = greater_of(T(0), is_probability(plan.spec.on) ? lesser_of(T(1), own[i]) : own[i]);
    }
  }

  const ProcessLayout* design_;
  const VitalRates* base_ = nullptr;
  ByRate<std::vector<T>> rates_{};
  ByRate<bool> changed_{};
  T female_share_{};
  T immigration_{};
  T immigrants_{};
  T mates_{};
};

}  // namespace rookery::structured
