#pragma once

#include "families/structured/demography.hpp"
#include "families/structured/process.hpp"

namespace rookery::structured {

/// The numbers in each class through the times of the data.
template <class T>
class History {
 public:
  explicit History(const Design& design)
      : process(design),
        design_(design),
        size_(design.classes.size()),
        numbers_(design.steps() * size_),
        left_(size_),
        rates_(design.steps(), VitalRates<T>(design)),
        spared_(design.harvests.empty() ? 0 : numbers_.size()),
        removals_(design.steps()),
        before_error_(design.steps()) {
    for (const Source& source : design.sources) {
      const auto* examinations = std::get_if<Examinations>(&source.content);
      if (examinations == nullptr || !examinations->lethal) continue;
      for (const Examinations::Row& row : examinations->rows) {
        if (row.examined > 0) removals_[row.step].push_back(&row);
      }
    }
  }

  /// `process` must have its values. `log_multiplier(t, expected numbers)` gives the process error of the
  /// step to t. Returns the step at which more were removed than there were; the numbers are 0 from then on.
  std::optional<std::size_t> run(std::span<const T> hidden, const auto& log_multiplier) {
    return run(hidden, log_multiplier,
               [&](std::size_t /*t*/, std::size_t index, const auto& /*chances*/, const auto& /*numbers*/) {
                 return hidden[index];
               });
  }

  /// `score_of(t, index among the hidden, chances, numbers)` gives those of the step to t, as `add_chances`
  /// asks for them.
  std::optional<std::size_t> run(std::span<const T> hidden, const auto& log_multiplier,
                                 const auto& score_of) {
    process.set_rates(hidden);
    process.first_state(hidden, at(0));
    for (std::size_t t = 0; t + 1 < design_.steps(); ++t) {
      influence(t, hidden);
      if (!advance(t, score_of)) {
        std::ranges::fill(std::span(numbers_).subspan((t + 1) * size_), T(0));
        return t;
      }
      if (design_.spec.exact_counts) before_error_[t + 1] = sum_over(design_.struck, numbers(t + 1));
      if (design_.spec.process) process.strike(exp(log_multiplier(t + 1, numbers(t + 1))), at(t + 1));
    }
    influence(design_.steps() - 1, hidden);
    return std::nullopt;
  }

  [[nodiscard]] std::span<const T> numbers(std::size_t t) const {
    return std::span(numbers_).subspan(t * size_, size_);
  }
  [[nodiscard]] const VitalRates<T>& rates(std::size_t t) const { return rates_[t]; }
  /// With exact counts, what the count at t is expected to be.
  [[nodiscard]] const T& before_error(std::size_t t) const { return before_error_[t]; }
  /// The share of class i that the harvest left on the way to t + 1.
  [[nodiscard]] T spared(std::size_t t, std::size_t i) const {
    return spared_.empty() ? T(1) : spared_[t * size_ + i];
  }

  /// The last time's numbers, less those that were examined and killed then.
  [[nodiscard]] std::span<const T> last_numbers() {
    remove_examined(design_.steps() - 1);
    return left_;
  }

  Process<T> process;

 private:
  std::span<T> at(std::size_t t) { return std::span(numbers_).subspan(t * size_, size_); }

  void influence(std::size_t t, std::span<const T> hidden) {
    const auto input_of = [&](std::size_t i) -> T {
      const InfluencePlan& plan = design_.influences[i];
      if (plan.spec.is_density())
        return sum_over(plan.density_of, numbers(t + 1 - std::min(design_.lag(), t + 1)));
      if (plan.spec.kind == InfluenceKind::random) return hidden[plan.first_hidden + t];
      return std::isnan(plan.covariate[t]) ? mean(Values(plan.covariate).first(t)) : plan.covariate[t];
    };
    process.rates_at(t, input_of, rates_[t]);
  }

  bool remove_examined(std::size_t t) {
    std::ranges::copy(numbers(t), left_.begin());
    bool possible = true;
    for (const Examinations::Row* row : removals_[t])
      possible = must_be_positive(Process<T>::remove(row->examined, row->classes, left_)) && possible;
    return possible;
  }

  bool advance(std::size_t t, const auto& score_of) {
    if (!remove_examined(t)) return false;
    const std::span<T> next = at(t + 1);
    rates_[t].grow(left_, next);
    if (design_.spec.demographic) {
      const std::size_t first = design_.layout.chances + t * design_.layout.chances_per_step;
      add_chances<T>(design_, rates_[t], left_, next,
                     [&](std::size_t k, std::span<const Chance<T>> chances, std::span<const T> so_far) {
                       return score_of(t + 1, first + k, chances, so_far);
                     });
    }
    if (!spared_.empty()) std::ranges::fill(std::span(spared_).subspan(t * size_, size_), T(1));
    for (const auto& [from, takes] : design_.harvests) {
      if (!(takes[t] > 0)) continue;
      const T left = Process<T>::remove(takes[t], from, next);
      if (!must_be_positive(left)) return false;
      for (const std::size_t i : from) spared_[t * size_ + i] = spared_[t * size_ + i] * left;
    }
    return true;
  }

  const Design& design_;
  std::size_t size_;
  std::vector<T> numbers_;
  std::vector<T> left_;
  std::vector<VitalRates<T>> rates_;
  std::vector<T> spared_;
  std::vector<std::vector<const Examinations::Row*>> removals_;
  std::vector<T> before_error_;
};

}  // namespace rookery::structured
