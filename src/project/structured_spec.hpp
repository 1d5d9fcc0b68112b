#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "project/error_spec.hpp"

namespace rookery {

class Family;

/// Names of stages or ages, ranges of ages such as "3-5", "juveniles" or "adults". Empty for all.
using ClassNames = std::vector<std::string>;

enum class Rate { survival, advance, fecundity, recruitment, recapture, catchability, marking_survival };

constexpr auto names_of(Rate /*tag*/) {
  return std::to_array<Named<Rate>>({{Rate::survival, "survival", "Survival"},
                                     {Rate::advance, "advance", "Advance"},
                                     {Rate::fecundity, "fecundity", "Fecundity"},
                                     {Rate::recruitment, "recruitment", "Recruitment"},
                                     {Rate::recapture, "recapture", "Recapture"},
                                     {Rate::catchability, "catchability", "Catchability"},
                                     {Rate::marking_survival, "marking_survival", "Survival of marking"}});
}

enum class RateLayout { shared, maturity, each_class, smooth };

constexpr auto names_of(RateLayout /*tag*/) {
  return std::to_array<Named<RateLayout>>({{RateLayout::shared, "shared", "One for all"},
                                           {RateLayout::maturity, "maturity", "Juveniles and adults"},
                                           {RateLayout::each_class, "class", "One for each class"},
                                           {RateLayout::smooth, "smooth", "A smooth schedule"}});
}

enum class Monotone { rising, falling };

constexpr auto names_of(Monotone /*tag*/) {
  return std::to_array<Named<Monotone>>(
      {{Monotone::rising, "rising", "Only rising"}, {Monotone::falling, "falling", "Only falling"}});
}

/// How a rate differs between classes.
struct Schedule {
  RateLayout by = RateLayout::shared;
  /// Of the differences that a smooth schedule penalises.
  int order = 2;
  std::optional<Monotone> monotone{};

  bool operator==(const Schedule&) const = default;
};

enum class InfluenceKind { random, covariate, trend, linear, ricker, beverton_holt, theta };

constexpr auto names_of(InfluenceKind /*tag*/) {
  return std::to_array<Named<InfluenceKind>>(
      {{InfluenceKind::random, "random", "Yearly variation"},
       {InfluenceKind::covariate, "covariate", "A covariate"},
       {InfluenceKind::trend, "trend", "A trend"},
       {InfluenceKind::linear, "linear", "Density, linear"},
       {InfluenceKind::ricker, "ricker", "Density, Ricker"},
       {InfluenceKind::beverton_holt, "beverton_holt", "Density, Beverton-Holt"},
       {InfluenceKind::theta, "theta", "Density, theta"}});
}

/// What makes a rate change through time.
struct Influence {
  Rate on = Rate::recruitment;
  InfluenceKind kind = InfluenceKind::random;
  ClassNames classes{};
  /// Of the main table, for a covariate.
  std::string column{};
  ClassNames density_of{};
  /// It is subtracted from a covariate.
  std::optional<double> centre{};
  /// Of yearly variation: it goes with that of the first influence that says so too; it carries over from
  /// year to year.
  bool correlated = false;
  bool persistent = false;
  /// A covariate's effect is scaled to a mean of 1 over the years (Maunder 2004).
  bool normalised = false;

  [[nodiscard]] bool is_density() const { return kind >= InfluenceKind::linear; }
  bool operator==(const Influence&) const = default;
};

/// A column of the main table, taken from these classes in proportion to their numbers.
struct ClassHarvest {
  std::string column;
  ClassNames classes{};

  bool operator==(const ClassHarvest&) const = default;
};

enum class SourceKind { counts, composition, m_array, histories, productivity, examined };

constexpr auto names_of(SourceKind /*tag*/) {
  return std::to_array<Named<SourceKind>>({{SourceKind::counts, "counts", "Counts of some classes"},
                                           {SourceKind::composition, "composition", "Composition samples"},
                                           {SourceKind::m_array, "m_array", "An m-array"},
                                           {SourceKind::histories, "histories", "Capture histories"},
                                           {SourceKind::productivity, "productivity", "Young per brood"},
                                           {SourceKind::examined, "examined", "Releases and examinations"}});
}

/// One more set of data that informs a model.
struct SourceSpec {
  std::string name;
  SourceKind kind = SourceKind::counts;
  /// Among the project's further tables; empty for the main one.
  std::string table{};
  /// Switched off, it keeps its parameters' entries and adds nothing to the likelihood.
  bool use = true;
  /// What each quantity's column is called, where that is not its usual name.
  std::map<std::string, std::string> columns{};
  /// Those that are counted, breed or are released, where no column says.
  ClassNames classes{};
  /// The classes that a label in the table, or a composition's column, stands for.
  std::map<std::string, ClassNames> labels{};
  /// Of counts, and of the numbers examined.
  std::string error = "lognormal";
  std::optional<double> robust{};
  /// The time of occasion 1, for a table that numbers its occasions.
  std::optional<double> first_time{};
  /// Examined animals die.
  bool lethal = true;
  /// Its log-likelihood is multiplied by this.
  double weight = 1;
  /// The times at which nobody looked for marked animals.
  std::vector<double> skipped{};

  bool operator==(const SourceSpec&) const = default;
};

enum class FirstState { stable, estimated, tied };

constexpr auto names_of(FirstState /*tag*/) {
  return std::to_array<Named<FirstState>>({{FirstState::stable, "stable", "The stable distribution"},
                                           {FirstState::estimated, "estimated", "Each class estimated"},
                                           {FirstState::tied, "tied", "Estimated, tied to survival"}});
}

/// What stage and age models have in common.
struct StructuredSpec {
  /// Of the main table's counts. Without it they are not used.
  std::optional<ObservationSpec> observation{};
  ClassNames counted{};
  bool use_counts = true;
  std::optional<ProcessSpec> process{};
  /// Those that process error and catastrophes act on.
  ClassNames struck{};
  int lag = 1;
  bool harvest = true;
  /// Those that the main harvest and, unless they name others, the scenarios take from.
  ClassNames harvested{};
  std::vector<ClassHarvest> harvests{};
  std::vector<std::vector<std::string>> change_points{};
  FirstState first_state = FirstState::stable;
  /// The census is just before breeding, so that the young must survive a step to be recruited.
  bool pre_breeding = false;
  bool immigration = false;
  /// Recruits do not depend on the number of adults.
  bool constant_recruitment = false;
  bool ordered_survival = false;
  std::map<Rate, Schedule> rates{};
  std::vector<Influence> influences{};
  std::vector<SourceSpec> sources{};
  /// Data after this time add nothing to the likelihood.
  std::optional<double> until{};
  /// Each animal has its own luck in the fit too, and not only in projections.
  bool demographic = false;
  /// Newcomers arrive in numbers that do not depend on the population.
  bool immigrants = false;
  bool two_sexes = false;
  /// The main counts have no error, and only the process has.
  bool exact_counts = false;
  double count_weight = 1;

  bool operator==(const StructuredSpec&) const = default;
};

struct LifeStage {
  std::string name;
  /// Adults breed.
  bool adult = false;

  bool operator==(const LifeStage&) const = default;
};

struct StageSpec : StructuredSpec {
  static constexpr std::string_view family = "stage";
  static const Family& implementation();
  std::vector<LifeStage> stages{};

  bool operator==(const StageSpec&) const = default;
};

struct AgeSpec : StructuredSpec {
  static constexpr std::string_view family = "age";
  static const Family& implementation();
  /// The classes are the ages 1 to this.
  int ages = 10;
  int maturity = 3;
  /// The last class holds all that are older. Otherwise they die.
  bool plus_group = true;

  bool operator==(const AgeSpec&) const = default;
};

}  // namespace rookery
