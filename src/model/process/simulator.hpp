#pragma once

#include "model/process/change_points.hpp"
#include "model/process/path_random.hpp"
#include "project/scenario.hpp"

namespace rookery {

/// The index of one population, or nothing for their sum.
using Part = std::optional<std::size_t>;
/// Indices of stages or ages, ascending. Animals that are all alike are the one class 0.
using ClassSet = std::vector<std::size_t>;

struct ClassTake {
  const ClassSet* classes;
  double number;
};

/// What a manager does in one step.
struct Controls {
  /// For each population. A harvest that the table records for its last time is taken in place of the first.
  Values takes;
  /// Further takes, from other classes than the harvested ones.
  std::span<const ClassTake> class_takes{};
  /// For each population in turn, each of `Dynamics::covariates`. Where it is empty or NaN, a recorded
  /// time's.
  Values covariates{};
  /// How many steps the fitted trends in rates have gone on past the last time.
  double trend_steps = 0;
};

/// One value of a parameter that acts on a population's future.
struct Lever {
  /// A change may call it by any of these. The first is the most exact.
  std::vector<std::string> names;
  std::size_t population;
  /// Its own place among the values or, for a class of a smooth schedule, that of the first class.
  std::size_t slot;
  /// Set if it is one class's vital rate.
  std::optional<std::pair<Rate, std::size_t>> rate_of_class{};
};

/// A change that is in force.
struct Alteration {
  const Lever* lever;
  ChangeBy by;
  double amount;
  Interval domain;

  [[nodiscard]] double unbounded(double value) const {
    return by == ChangeBy::to ? amount : (by == ChangeBy::add ? value + amount : value * amount);
  }
  void apply(double& value) const { value = std::clamp(unbounded(value), domain.lower, domain.upper); }
};

struct SimulatorOptions {
  /// Whether each animal has its own luck, which is demographic stochasticity.
  bool demographic = false;
  /// If it is set, the populations that cannot affect that one may be left as they are.
  Part only{};
  /// The classes that takes come from, if not those that the model harvests.
  ClassNames harvested{};
};

/// Carries a model's populations forward one step at a time, so that a caller can look and act between steps.
class Simulator {
 public:
  virtual ~Simulator() = default;

  /// The first that it carries, and one past the last.
  [[nodiscard]] virtual std::pair<std::size_t, std::size_t> populations() const { return {0, 1}; }
  /// In each class.
  [[nodiscard]] virtual Values numbers(std::size_t population) const = 0;
  virtual void set_numbers(std::size_t population, Values numbers) = 0;
  [[nodiscard]] virtual double size(std::size_t population) const { return numbers(population).front(); }
  [[nodiscard]] virtual double adults(std::size_t population) const { return size(population); }
  /// Those that a take comes from.
  [[nodiscard]] virtual double harvestable(std::size_t population) const { return size(population); }
  /// What the main survey would count now; NaN if the model has none.
  [[nodiscard]] virtual double count(std::size_t population, Random& /*random*/) const {
    return size(population);
  }
  /// From now on the parameters are the draw's, with these changes made in turn.
  virtual void alter(std::span<const Alteration> /*alterations*/) {}
  /// Sets `taken` to what each population gave, which is less than was asked if it had too few.
  virtual void step(const Controls& controls, PathRandom& random, std::span<double> taken) = 0;
};

struct RecordedCovariate {
  std::string name;
  /// For each population, in the table's units: the last that was recorded, and the mean.
  std::vector<double> last;
  std::vector<double> usual;

  /// Adds a population from its value at each step, less `centre`. The last step leads to no state that was
  /// fitted, so it may be NaN, and is left out of the mean.
  void add(Values values, double centre) {
    const Values fitted = values.first(values.size() - 1);
    last.push_back(centre + (std::isnan(values.back()) ? fitted.back() : values.back()));
    usual.push_back(centre + mean(fitted));
  }
};

/// A column of harvests that was taken from some classes.
struct ClassHarvestRecord {
  ClassSet classes;
  /// For each step; NaN where none is recorded.
  std::vector<double> takes;
};

/// What a model has if its populations can be carried into the future.
class Dynamics {
 public:
  virtual ~Dynamics() = default;

  /// It stands at the draw's last states. The model and the draw's values must outlive it.
  [[nodiscard]] virtual std::unique_ptr<Simulator> simulator(const Draw& draw,
                                                             const SimulatorOptions& options) const = 0;
  [[nodiscard]] virtual std::vector<Lever> levers() const { return {}; }
  /// Those that act on the populations, and not only on their counts.
  [[nodiscard]] virtual std::vector<RecordedCovariate> covariates() const { return {}; }
  [[nodiscard]] virtual bool has_trending_rates() const { return false; }
  /// All if `names` is empty. Throws InputError at `place` for a class that it lacks.
  [[nodiscard]] virtual ClassSet classes_named(const ClassNames& names, const std::string& place) const;
  /// Empty if its harvests are not by class.
  [[nodiscard]] virtual std::span<const ClassHarvestRecord> class_harvests() const { return {}; }
};

/// Adds a lever for each regime's value. A later one also answers to the names of the first.
void add_levers(const ParameterTable& table, const RegimeSlots& regimes, std::size_t population,
                std::vector<Lever>& levers);

/// The values as one population has them after the changes, except those to a class's rate.
std::vector<double> altered(std::vector<double> values, std::span<const Alteration> alterations,
                            std::size_t population);

}  // namespace rookery
