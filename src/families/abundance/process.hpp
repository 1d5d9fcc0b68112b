#pragma once

#include "families/abundance/competition.hpp"
#include "families/abundance/dependence.hpp"
#include "families/abundance/typed_law.hpp"

/// The one statement of how abundance models step through time. It needs no counts.
namespace rookery::abundance {

/// Another population, whose log size acts on the growth.
struct Partner {
  std::size_t population;
  /// Its usual log size, at which it has no effect. Below `least` it has no further effect, since a power law
  /// would grow without limit as it vanishes.
  double usual, least;
  /// The SD of its log counts over that of the population which it acts on.
  double relative_spread;
  std::string parameter;
  RegimeSlots coefficient{};
};

/// One population's growth law, and where its parameters are found.
struct GrowthLayout {
  const GrowthLaw* law = nullptr;
  std::size_t lag = 1;
  ChangePoints changes{};
  std::vector<RegimeSlots> rates{};
  /// Empty if the law has no capacity.
  RegimeSlots capacity{};
  /// For each covariate; empty for one that a typed law uses.
  std::vector<RegimeSlots> betas{};
  NoiseLayout noise{};
  /// The first state is N0, or a share of the capacity, or else `known_first`.
  Slot first_size{};
  Slot depletion{};
  double known_first = no_value;
  DependenceLayout dependence{};
  /// Set if `law` is its.
  std::shared_ptr<const TypedLaw> typed{};
  std::vector<Partner> partners{};
  /// Where those that leave go, and each place's share of them.
  std::vector<CompetitionMatrix::Entry> destinations{};
  RegimeSlots emigration{};

  [[nodiscard]] bool feels_density() const {
    return typed ? typed->uses(TypedLaw::Meaning::density) : law->has_capacity();
  }
};

struct ProcessLayout {
  std::vector<GrowthLayout> populations;
  CompetitionMatrix competition{};
  FactorPattern factors{};
  bool has_interactions = false;
  bool has_dispersal = false;

  /// The populations must take each step together.
  [[nodiscard]] bool are_coupled() const { return !competition.empty() || has_interactions || has_dispersal; }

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
    /// In place of `rates`.
    std::vector<T> typed_rates;
    std::vector<T> coefficients;
    T emigration{};
  };

  explicit Growth(const GrowthLayout& layout) : layout_(layout), regimes_(layout.changes) {}

  void set(std::span<const T> values) {
    regimes_.set(values, [&](Regime& regime, const ValuesInForce<T>& value) {
      regime.typed_rates.resize(layout_.typed ? layout_.rates.size() : 0);
      std::ranges::transform(layout_.rates, layout_.typed ? regime.typed_rates.data() : regime.rates.data(),
                             value);
      if (const auto& prepare = layout_.law->prepare) prepare->template over<T>()(regime.rates);
      regime.coefficients.resize(layout_.partners.size());
      std::ranges::transform(layout_.partners, regime.coefficients.begin(), value, &Partner::coefficient);
      if (!layout_.destinations.empty()) regime.emigration = value(layout_.emigration);
      if (!layout_.capacity.empty()) regime.inverse_capacity = logged<T>(1 / value(layout_.capacity));
      regime.betas.resize(layout_.betas.size());
      std::ranges::transform(layout_.betas, regime.betas.begin(),
                             [&](const RegimeSlots& own) { return own.empty() ? T(0) : value(own); });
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
    T result = layout_.typed ? layout_.typed->template grown<T>(
                                   size, density.value,
                                   layout_.changes.first_time + static_cast<double>(t) * layout_.changes.step,
                                   covariates, now.typed_rates,
                                   layout_.dependence.moves_capacity() ? exp(anomalies.capacity) : T(1))
                             : layout_.law->growth.template over<T>()(size, over_capacity, now.rates);
    if (covariates.empty() && !layout_.dependence.moves_growth()) return result;
    return result * exp(covariate_effect(t, covariates) +
                        (layout_.dependence.moves_growth() ? anomalies.trend : T(0)));
  }

  [[nodiscard]] T covariate_effect(std::size_t t, Values covariates) const {
    T effect = 0;
    for (std::size_t c = 0; c < covariates.size(); ++c) effect += regimes_[t].betas[c] * covariates[c];
    return effect;
  }

  /// The factor on its growth from t. `log_size_of(population)` gives a partner's.
  [[nodiscard]] T effect_of_partners(std::size_t t, const auto& log_size_of) const {
    T effect = 0;
    for (std::size_t k = 0; k < layout_.partners.size(); ++k) {
      const Partner& partner = layout_.partners[k];
      effect += regimes_[t].coefficients[k] *
                (greater_of(log_size_of(partner.population), T(partner.least)) - partner.usual);
    }
    return exp(effect);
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

/// The states of all the populations, and their step. Coupled populations form one group that steps together,
/// and any other is a group of its own.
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
      : layout_(layout),
        competition_(layout.competition),
        first_(layout.are_coupled() ? 0 : only.value_or(0)),
        densities_(competition_.rows.size()),
        logged_densities_(densities_.size()) {
    const std::size_t count = only && !layout.are_coupled() ? 1 : layout.populations.size();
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
  [[nodiscard]] std::size_t group_size() const { return layout_.are_coupled() ? members_.size() : 1; }

  /// The step from t of the group that begins at population `group`. For each member it calls `arrive(p, the
  /// expected size before harvest)`, and gives up if that returns false.
  bool expected_step(std::size_t group, std::size_t t, const auto& covariates_of, const auto& arrive) {
    const std::size_t regulating = (*this)[group].growth.regulating_step(t);
    competition_.multiply<T>([&](std::size_t p) { return (*this)[p].size_at(regulating).value; }, densities_);
    std::ranges::transform(densities_, logged_densities_.begin(), logged<T>);
    if (!layout_.are_coupled()) return arrive(group, grown(group, t, covariates_of(group)));
    expected_.assign(members_.size(), T(0));
    for (std::size_t p = 0; p < members_.size(); ++p) {
      const Growth<T>& growth = members_[p].growth;
      T size = grown(p, t, covariates_of(p));
      if (!growth.layout().partners.empty())
        size = size * growth.effect_of_partners(
                          t, [&](std::size_t other) { return members_[other].size_at(t).log; });
      disperse(p, t, size, expected_);
    }
    for (std::size_t p = 0; p < members_.size(); ++p) {
      if (!arrive(p, expected_[p])) return false;
    }
    return true;
  }

  /// Adds that many of population p to those who stay and those who arrive elsewhere.
  void disperse(std::size_t p, std::size_t t, const T& size, std::span<T> totals) const {
    const Growth<T>& growth = members_[p].growth;
    const T leaving = growth.layout().destinations.empty() ? T(0) : size * growth.regime(t).emigration;
    totals[p] += size - leaving;
    for (const auto& [destination, share] : growth.layout().destinations)
      totals[destination] += share * leaving;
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
  [[nodiscard]] T grown(std::size_t p, std::size_t t, Values covariates) const {
    const Member& own = (*this)[p];
    const Logged<T>& density = competition_.empty() ? own.size_at(own.growth.regulating_step(t))
                                                    : logged_densities_[competition_.row_of[p]];
    const T& size = own.size_at(t).value;
    const T result = own.growth.grown(t, size, density, covariates, own.anomalies);
    // Nothing grows from nothing, whatever the law. In a recording only whole numbers can be 0.
    const ErrorForm* form = own.growth.layout().noise.error.form;
    const bool can_be_zero =
        std::is_same_v<T, double> || (form != nullptr && form->support == Support::whole);
    return can_be_zero ? where_positive(size, result, T(0)) : result;
  }

  const ProcessLayout& layout_;
  const CompetitionMatrix& competition_;
  std::size_t first_;
  std::vector<Member> members_;
  /// One for each row of the matrix.
  std::vector<T> densities_;
  std::vector<Logged<T>> logged_densities_;
  /// For each member of a coupled group.
  std::vector<T> expected_;
};

}  // namespace rookery::abundance
