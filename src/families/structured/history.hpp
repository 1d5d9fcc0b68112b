#pragma once

#include "families/structured/process.hpp"

namespace rookery::structured {

/// The numbers in each class through the times of the data.
template <class T>
class History {
 public:
  explicit History(const Design& design)
      : regimes(design),
        design_(design),
        size_(design.classes.size()),
        numbers_(design.steps() * size_),
        left_(size_),
        rates_(design.steps(), VitalRates<T>(design)),
        spared_(design.harvests.empty() ? 0 : numbers_.size()),
        removals_(design.steps()) {
    for (const Source& source : design.sources) {
      const auto* examinations = std::get_if<Examinations>(&source.content);
      if (examinations == nullptr || !examinations->lethal) continue;
      for (const Examinations::Row& row : examinations->rows) {
        if (row.examined > 0) removals_[row.step].push_back(&row);
      }
    }
  }

  /// `regimes` must have its values. `log_multiplier(t, expected numbers)` gives the process error of the
  /// step to t. Returns the step at which more were removed than there were; the numbers are 0 from then on.
  std::optional<std::size_t> run(std::span<const T> hidden, const auto& log_multiplier) {
    regimes.set_rates(hidden);
    start(hidden);
    for (std::size_t t = 0; t + 1 < design_.steps(); ++t) {
      influence(t, hidden);
      if (!advance(t)) {
        std::ranges::fill(std::span(numbers_).subspan((t + 1) * size_), T(0));
        return t;
      }
      if (!design_.spec.process) continue;
      const T factor = exp(log_multiplier(t + 1, numbers(t + 1)));
      for (const std::size_t i : design_.struck) at(t + 1)[i] = at(t + 1)[i] * factor;
    }
    influence(design_.steps() - 1, hidden);
    return std::nullopt;
  }

  [[nodiscard]] std::span<const T> numbers(std::size_t t) const {
    return std::span(numbers_).subspan(t * size_, size_);
  }
  [[nodiscard]] const VitalRates<T>& rates(std::size_t t) const { return rates_[t]; }
  /// The share of class i that the harvest left on the way to t + 1.
  [[nodiscard]] T spared(std::size_t t, std::size_t i) const {
    return spared_.empty() ? T(1) : spared_[t * size_ + i];
  }

  /// The last time's numbers, less those that were examined and killed then.
  [[nodiscard]] std::span<const T> last_numbers() {
    remove_examined(design_.steps() - 1);
    return left_;
  }

  /// Takes that many from some classes, in proportion to their numbers. Returns the share that is left.
  static T remove(double take, const Selection& from, std::span<T> numbers) {
    const T available = sum_over<T>(from, numbers);
    const T left = value_of(available) > take ? 1 - take / available : T(0);
    for (const std::size_t i : from) numbers[i] = numbers[i] * left;
    return left;
  }

  Regimes<T> regimes;

 private:
  std::span<T> at(std::size_t t) { return std::span(numbers_).subspan(t * size_, size_); }

  void influence(std::size_t t, std::span<const T> hidden) {
    rates_[t].follow(regimes.rates(t));
    rates_[t].influence(regimes.values(t), [&](std::size_t i) -> T {
      const InfluencePlan& plan = design_.influences[i];
      if (plan.spec.is_density())
        return sum_over(plan.density_of, numbers(t + 1 - std::min(design_.lag(), t + 1)));
      if (plan.spec.kind == InfluenceKind::random) return hidden[plan.first_hidden + t];
      return std::isnan(plan.covariate[t]) ? mean(Values(plan.covariate).first(t)) : plan.covariate[t];
    });
  }

  bool remove_examined(std::size_t t) {
    std::ranges::copy(numbers(t), left_.begin());
    bool possible = true;
    for (const Examinations::Row* row : removals_[t])
      possible = value_of(remove(row->examined, row->classes, left_)) > 0 && possible;
    return possible;
  }

  bool advance(std::size_t t) {
    if (!remove_examined(t)) return false;
    const std::span<T> next = at(t + 1);
    rates_[t].survive(left_, next);
    next[0] += rates_[t].recruits(left_);
    if (!spared_.empty()) std::ranges::fill(std::span(spared_).subspan(t * size_, size_), T(1));
    for (const auto& [from, takes] : design_.harvests) {
      if (!(takes[t] > 0)) continue;
      const T left = remove(takes[t], from, next);
      if (value_of(left) == 0) return false;
      for (const std::size_t i : from) spared_[t * size_ + i] = spared_[t * size_ + i] * left;
    }
    return true;
  }

  void start(std::span<const T> hidden) {
    const std::span<const T> values = regimes.values(0);
    const std::span<T> first = at(0);
    const T given = design_.first_numbers.front().in(values);
    if (design_.spec.first_state == FirstState::estimated) {
      for (std::size_t i = 0; i < size_; ++i) first[i] = design_.first_numbers[i].in(values);
    } else if (design_.spec.first_state == FirstState::tied) {
      // Each class is what the one before it would leave at a steady size, times its own deviation.
      regimes.rates(0).write(cycle_);
      first[0] = given;
      for (std::size_t i = 1; i < size_; ++i)
        first[i] = first[i - 1] * cycle_.move[i - 1] / (1 - cycle_.stay[i]) *
                   exp(hidden[design_.layout.first_numbers + i - 1]);
    } else {
      start_stable(given, first);
    }
  }

  /// Where the density is of some classes only, it and the distribution settle each other in a few rounds.
  void start_stable(const T& total, std::span<T> first) {
    std::ranges::fill(first, total / static_cast<double>(size_));
    for (int round = 0; round < (design_.has_partial_density() ? 8 : 1); ++round) {
      regimes.usual_rates(0, first, rates_[0]);
      rates_[0].write(cycle_);
      cycle_.shape_at(design_.spec.constant_recruitment ? T(1) : lambda_of(cycle_, plain_, shape_), shape_);
      scale_to(total, shape_);
      std::ranges::copy(shape_, first.begin());
    }
  }

  const Design& design_;
  std::size_t size_;
  std::vector<T> numbers_;
  std::vector<T> left_;
  std::vector<VitalRates<T>> rates_;
  std::vector<T> spared_;
  std::vector<std::vector<const Examinations::Row*>> removals_;
  LifeCycle<T> cycle_;
  LifeCycle<double> plain_;
  std::vector<T> shape_;
};

}  // namespace rookery::structured
