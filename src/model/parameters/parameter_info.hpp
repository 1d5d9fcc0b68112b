#pragma once

#include <optional>
#include <string>
#include <vector>

#include "project/parameter_entry.hpp"

namespace rookery {

/// "Carrying capacity (K)" or, where the name only repeats the label, "Survival (adults)".
std::string parameter_title(const std::string& label, const std::string& name);

/// Rows of the dataset that a parameter applies to, with the default prior that suits them.
struct Use {
  std::vector<std::size_t> rows;
  PriorSpec default_prior;
};

/// A parameter as a family declares it, or one of the values that it has for its levels.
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
  /// What it goes by when the project leaves it out, and whether it is then a random effect.
  std::string usual_by{};
  bool usually_random = false;
  /// Empty if it cannot have levels.
  Shared<std::vector<Use>> uses{};
  /// Each row of a use may be in another level. Otherwise a use is a population, and lies in one.
  bool by_row = false;
  /// Such parameters lie between 0 and 1, and each is at least the one before.
  bool ascending = false;
  /// For the value of one level: the parameter as it was declared, and the level.
  std::string group{};
  std::string level{};
  /// A key that tells apart parameters of one name that measure different things, which are not averaged.
  std::string_view sense{};

  [[nodiscard]] std::string title() const { return parameter_title(label, name); }
};

inline ParameterInfo in_sense(std::string_view sense, ParameterInfo info) {
  info.sense = sense;
  return info;
}

/// Unless the project says otherwise: for sizes, which populations seldom share.
inline ParameterInfo for_each_population(ParameterInfo info) {
  info.usual_by = "population";
  return info;
}

/// A first size as a project without data has it. It may be 0, as it is before a reintroduction.
inline ParameterInfo as_size_today(ParameterInfo info) {
  info.label = "Number today";
  info.help = "How many there are now.";
  info.closed = true;
  info.usual_value.reset();
  return info;
}

/// The expected count is in proportion to the effort raised to this.
ParameterInfo effort_power();

/// A lognormal with arguments rounded for reading.
PriorSpec lognormal_around(double median, double sdlog);

/// One prior that covers what each of `priors` does, as far as they are of one kind.
PriorSpec pooled(const std::vector<const PriorSpec*>& priors);

/// Gives `info` its uses, and a default prior that covers them all.
void set_uses(ParameterInfo& info, std::vector<Use> uses);

/// The kind of random effect that suits a parameter, with default hyperpriors.
PriorSpec default_random_effect(const ParameterInfo& info);

/// An estimated argument of `spec`, which is a prior on `info`; named as in `r.mean`.
ParameterInfo hyperparameter_info(const ParameterInfo& info, const PriorSpec& spec,
                                  const std::string& argument);

/// What the project says of a parameter or, if it says nothing, what is usual. Default priors stay unfilled.
ParameterEntry stated_entry(const ParameterInfo& info, const Entries& entries);

/// The same with the default prior filled in.
ParameterEntry resolved_entry(const ParameterInfo& info, const Entries& entries);

}  // namespace rookery
