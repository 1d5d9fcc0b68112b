#pragma once

#include "families/abundance/competition.hpp"
#include "families/abundance/dependence.hpp"
#include "families/abundance/growth_laws.hpp"

/// The one statement of how abundance models step through time. It needs no counts.
namespace rookery::abundance {

/// One population's growth law, and where its parameters are found.
struct GrowthLayout {
  const GrowthLaw* law = nullptr;
  std::size_t lag = 1;
  ChangePoints changes{};
  std::vector<RegimeSlots> rates{};
  /// Empty if the law has no capacity.
  RegimeSlots capacity{};
  std::vector<RegimeSlots> betas{};
  NoiseLayout noise{};
  /// The first state is N0, or a share of the capacity, or else `known_first`.
  Slot first_size{};
  Slot depletion{};
  double known_first = no_value;
  DependenceLayout dependence{};
};

struct ProcessLayout {
  std::vector<GrowthLayout> populations;
  CompetitionMatrix competition{};
  FactorPattern factors{};

  [[nodiscard]] bool has_dependence() const {
    return std::ranges::any_of(populations, [](const GrowthLayout& own) { return own.dependence.any(); });
  }
};

/// One population's formulas at one set of parameter values.
template <class T>
class Growth {
 public:
  struct Regime {
    Rates<T> rates{};
    Logged<T> inverse_capacity;
    std::vector<T> betas;
    ProcessNoise<T> noise;
    DependenceRule<T> dependence;
  };

  explicit Growth(const GrowthLayout& layout) : layout_(layout), regimes_(layout.changes) {}

  void set(std::span<const T> values) {
    regimes_.set(values, [&](Regime& regime, const ValuesInForce<T>& value) {
      std::ranges::transform(layout_.rates, regime.rates.begin(), value);
      if (!layout_.capacity.empty()) regime.inverse_capacity = logged<T>(1 / value(layout_.capacity));
      regime.betas.resize(layout_.betas.size());
      std::ranges::transform(layout_.betas, regime.betas.begin(), value);
      regime.noise.set(layout_.noise, value);
      regime.dependence.set(layout_.dependence, value, regime.noise);
    });
    first_ = layout_.first_size ? values[*layout_.first_size] : T(layout_.known_first);
    if (layout_.depletion) first_ = values[*layout_.depletion] * ValuesInForce<T>{values}(layout_.capacity);
  }

  [[nodiscard]] const GrowthLayout& layout() const { return layout_; }
  [[nodiscard]] const Regime& regime(std::size_t t) const { return regimes_[t]; }
  /// What the first state is or, if it is a share of the capacity, is centred on.
  [[nodiscard]] const T& expected_first() const { return first_; }
  /// The step whose size regulates the growth from t to t + 1.
  [[nodiscard]] std::size_t regulating_step(std::size_t t) const {
    return t + 1 - std::min(layout_.lag, t + 1);
  }

  /// law(size, density / K) × exp(Σ beta × covariate): the expected size at t + 1, before any harvest.
  [[nodiscard]] T grown(std::size_t t, const T& size, const Logged<T>& density, Values covariates,
                        const Anomalies<T>& anomalies) const {
    const Regime& now = regimes_[t];
    Logged<T> over_capacity;
    if (!layout_.capacity.empty())
      over_capacity = {density.value * now.inverse_capacity.value, density.log + now.inverse_capacity.log};
    if (layout_.dependence.moves_capacity())
      over_capacity = {over_capacity.value * exp(-anomalies.capacity),
                       over_capacity.log - anomalies.capacity};
    T result = layout_.law->growth.template over<T>()(size, over_capacity, now.rates);
    if (covariates.empty() && !layout_.dependence.moves_growth()) return result;
    return result * exp(covariate_effect(t, covariates) +
                        (layout_.dependence.moves_growth() ? anomalies.trend : T(0)));
  }

  [[nodiscard]] T covariate_effect(std::size_t t, Values covariates) const {
    T effect = 0;
    for (std::size_t c = 0; c < covariates.size(); ++c) effect += regimes_[t].betas[c] * covariates[c];
    return effect;
  }

  /// The size at t + 1, where that is expected after harvest. It carries the anomalies on too.
  [[nodiscard]] double draw_next(std::size_t t, double expected, Anomalies<double>& anomalies, Values factors,
                                 Random& random) const {
    const Regime& now = regimes_[t];
    const DependenceLayout& layout = layout_.dependence;
    if (!layout.any()) return now.noise.draw(expected, random);
    const double size = now.noise.draw(
        expected *
            (layout.splits_error() ? now.dependence.carried_and_shared(layout, anomalies.error, factors) : 1),
        random);
    anomalies = now.dependence.next(layout, anomalies, [&] { return random.normal(); });
    if (layout.is_autocorrelated() && size > 0)
      anomalies.error = log(size / expected) - now.dependence.log_bias;
    return size;
  }

 private:
  const GrowthLayout& layout_;
  Regimes<T, Regime> regimes_;
  T first_{};
};

/// The states of all the populations, and their step. Competitors form one group that steps together, and any
/// other population is a group of its own.
template <class T>
class Process {
 public:
  struct Member {
    Growth<T> growth;
    /// From `first_step` on.
    std::vector<Logged<T>> sizes{};
    std::size_t first_step = 0;
    /// At the step that is taken next.
    Anomalies<T> anomalies{};

    [[nodiscard]] const Logged<T>& size_at(std::size_t t) const { return sizes[t - first_step]; }
  };

  /// If `only` is set, it may hold no more than that population's group.
  explicit Process(const ProcessLayout& layout, Part only = {})
      : competition_(layout.competition),
        first_(competition_.empty() ? only.value_or(0) : 0),
        densities_(competition_.rows.size()),
        logged_densities_(densities_.size()) {
    const std::size_t count = only && competition_.empty() ? 1 : layout.populations.size();
    members_.reserve(count);
    for (std::size_t p = first_; p < first_ + count; ++p)
      members_.push_back({Growth<T>(layout.populations[p])});
  }

  void set(std::span<const T> values) {
    for (Member& member : members_) member.growth.set(values);
  }

  [[nodiscard]] Member& operator[](std::size_t population) { return members_[population - first_]; }
  [[nodiscard]] const Member& operator[](std::size_t population) const {
    return members_[population - first_];
  }
  /// It holds the populations from `first` to before `end`, in groups of `group_size`.
  [[nodiscard]] std::size_t first() const { return first_; }
  [[nodiscard]] std::size_t end() const { return first_ + members_.size(); }
  [[nodiscard]] std::size_t group_size() const { return competition_.empty() ? 1 : members_.size(); }

  /// The step from t of the group that begins at population `group`. For each member it calls `arrive(p, the
  /// expected size before harvest)`, and gives up if that returns false.
  bool expected_step(std::size_t group, std::size_t t, const auto& covariates_of, const auto& arrive) {
    const std::size_t regulating = (*this)[group].growth.regulating_step(t);
    competition_.multiply<T>([&](std::size_t p) { return (*this)[p].size_at(regulating).value; }, densities_);
    std::ranges::transform(densities_, logged_densities_.begin(), logged<T>);
    for (std::size_t p = group; p < group + group_size(); ++p) {
      const Member& own = (*this)[p];
      const Logged<T>& density =
          competition_.empty() ? own.size_at(regulating) : logged_densities_[competition_.row_of[p]];
      if (!arrive(p, own.growth.grown(t, own.size_at(t).value, density, covariates_of(p), own.anomalies)))
        return false;
    }
    return true;
  }

  /// Every step until each group's `sizes` are at an end. The callbacks are given the step after the
  /// population.
  bool run(const auto& covariates_at, const auto& arrive) {
    for (std::size_t group = first(); group < end(); group += group_size()) {
      for (std::size_t t = 0; t + 1 < (*this)[group].sizes.size(); ++t) {
        if (!expected_step(
                group, t, [&](std::size_t p) { return covariates_at(p, t); },
                [&](std::size_t p, const T& grown) { return arrive(p, t, grown); }))
          return false;
      }
    }
    return true;
  }

 private:
  const CompetitionMatrix& competition_;
  std::size_t first_;
  std::vector<Member> members_;
  /// One for each row of the matrix.
  std::vector<T> densities_;
  std::vector<Logged<T>> logged_densities_;
};

}  // namespace rookery::abundance
