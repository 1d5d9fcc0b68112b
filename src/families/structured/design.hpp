#pragma once

#include <array>

#include "families/structured/sources.hpp"
#include "model/process/noise.hpp"

namespace rookery::structured {

constexpr std::size_t rate_count = names_of(Rate{}).size();

template <class Value>
struct ByRate : std::array<Value, rate_count> {
  Value& operator[](Rate rate) { return this->at(static_cast<std::size_t>(rate)); }
  const Value& operator[](Rate rate) const { return this->at(static_cast<std::size_t>(rate)); }
};

/// The others are positive, and vary on the log scale where these do on the logit scale.
constexpr bool is_probability(Rate rate) {
  return rate != Rate::fecundity && rate != Rate::recruitment && rate != Rate::catchability;
}

/// A parameter by its name, until the table says where it is. Empty for one that the model lacks.
struct Parameter {
  std::string name{};
  Slot slot{};

  explicit operator bool() const { return !name.empty(); }
  /// `absent` if the model lacks it.
  template <class T>
  [[nodiscard]] T in(std::span<const T> values, double absent = 0) const {
    return slot ? values[*slot] : T(absent);
  }
};

/// One rate over the classes, and for survival the young. Recruitment has a single value.
struct RatePlan {
  /// Those that have the rate, youngest first.
  Selection classes;
  Schedule schedule;
  /// For each class. A smooth schedule has one only for its first, and the rest are hidden.
  std::vector<Parameter> parameters;
  Parameter weight;
  std::size_t first_hidden = 0;
  /// What a class has that lacks the rate.
  double absent = 0;

  [[nodiscard]] bool is_smooth() const { return static_cast<bool>(weight); }
};

struct InfluencePlan {
  Influence spec;
  /// "survival", or "survival of pups".
  std::string target;
  Selection classes;
  Selection density_of;
  /// The SD, the coefficient or, for density, K.
  Parameter size{};
  Parameter least{};
  Parameter theta{};
  /// Of a yearly effect: its correlation with that of the influence `leader`, and with its own a step before.
  Parameter correlation{};
  std::size_t leader = 0;
  Parameter persistence{};
  /// For each step; NaN at the last if the table has none there.
  std::vector<double> covariate{};
  /// Of a yearly effect, which has one for each step.
  std::size_t first_hidden = 0;

  /// A yearly effect in SDs, from a standard score of its own, that of its leader, and the effect a step
  /// before.
  template <class T>
  [[nodiscard]] T yearly_score(std::span<const T> values, T own, const T& of_leader, const T* before) const {
    const auto mixed = [](const T& weight, const T& given, const T& fresh) {
      return weight * given + sqrt(1 - square(weight)) * fresh;
    };
    if (correlation) own = mixed(correlation.in(values), of_leader, own);
    return persistence && before != nullptr ? mixed(persistence.in(values), *before, own) : own;
  }
};

/// Where a draw's further states lie, from the end of its totals. The first `hidden` of them, with the
/// parameters, decide all else; each has one latent coordinate.
struct StateLayout {
  /// The standard scores of demographic chance, so many for each step.
  std::size_t chances = 0;
  std::size_t chances_per_step = 0;
  std::size_t first_numbers = 0;
  std::size_t log_multipliers = 0;
  std::size_t hidden = 0;
  /// What projections and plots need without going through the past again.
  std::size_t expected_counts = 0;
  std::size_t last_numbers = 0;
  /// For each influence in turn, its density at the last `lag` times.
  std::size_t densities = 0;
  std::size_t end = 0;
};

/// All that decides how a stage or age model steps through time. It holds no counts, marks or harvests.
struct ProcessLayout {
  StructuredSpec spec;
  Classes classes;
  ByRate<RatePlan> rates;
  std::vector<InfluencePlan> influences;
  Selection harvested;
  /// Process error and catastrophes multiply the classes that are `struck`.
  ErrorStructure errors;
  NoiseLayout noise;
  Selection struck;
  Parameter female_share, immigration, immigrants, mates, first_weight;
  /// With exact counts: the first one, which is of the struck classes.
  double known_first = no_value;
  /// Some stage can last longer than a step.
  bool has_partial_advance = false;
  /// The total, the first class or each class, as `spec.first_state` says.
  std::vector<Parameter> first_numbers;
  ChangePoints changes;
  /// For each parameter that changes, where it is in every regime.
  std::vector<RegimeSlots> changing;
  StateLayout layout;

  [[nodiscard]] bool has_additive_error() const {
    return errors.process && errors.process.form->scale == ScaleKind::additive;
  }
  [[nodiscard]] std::size_t lag() const { return static_cast<std::size_t>(spec.lag); }
  [[nodiscard]] bool has_density() const {
    return std::ranges::any_of(spec.influences, &Influence::is_density);
  }
  /// Some density is of some classes only.
  [[nodiscard]] bool has_partial_density() const {
    return std::ranges::any_of(influences, [&](const InfluencePlan& plan) {
      return plan.spec.is_density() && plan.density_of.size() < classes.size();
    });
  }
};

/// A stage or age model with its data, as far as that is known before any parameter has a value.
struct Design : ProcessLayout {
  Timeline timeline;
  /// The main counts first, if the model has an error for them.
  std::vector<Source> sources;
  /// For each source of examinations, the scale of its error.
  std::vector<Parameter> source_scales;
  std::vector<ClassHarvestRecord> harvests;

  [[nodiscard]] std::size_t steps() const { return timeline.times.size(); }
  [[nodiscard]] bool scores(const Source& source, const Datum& datum) const {
    return source.used && datum.is_scored && datum.time < spec.until.value_or(infinity) + timeline.step / 2;
  }
  [[nodiscard]] const Counts* main_counts() const {
    return spec.observation || spec.exact_counts ? std::get_if<Counts>(&sources.front().content) : nullptr;
  }
  /// Of a series of counts, in the model's timeline.
  [[nodiscard]] std::size_t first_step_of(const Counts& counts) const {
    return static_cast<std::size_t>(
        std::llround((counts.layout.series.timeline.times.front() - timeline.times.front()) / timeline.step));
  }
};

/// Without its parameters. Its times go on to `last_time` at least. Throws InputError.
Design make_design(const StructuredSpec& spec, const Entries& entries, Classes classes, const Dataset& data,
                   double last_time, const std::string& path, Problems& remarks);

}  // namespace rookery::structured
