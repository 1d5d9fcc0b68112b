#pragma once

#include <cstdint>

#include "project/model_spec.hpp"
#include "table/read_options.hpp"
#include "table/row_filter.hpp"
#include "table/time_column.hpp"

namespace rookery {

constexpr int current_format = 1;

/// A table beside the main one, which the sources of a stage or age model can read.
struct FurtherTable {
  std::string name;
  /// As for the main table.
  std::string file{};
  ReadOptions read{};
  Table table{};

  bool operator==(const FurtherTable&) const = default;
};

enum class CountKind { animals, index };

constexpr auto names_of(CountKind /*tag*/) {
  return std::to_array<Named<CountKind>>({{CountKind::animals, "animals", "In the harvest's units"},
                                          {CountKind::index, "index", "An index, in other units"}});
}

struct DataSpec {
  /// Relative to the project file.
  std::string file{};
  ReadOptions read{};
  /// Embedded in the project, or read from `file` when the project is loaded.
  Table table{};
  Roles columns{};
  ValuesByColumn where{};
  /// Rows of the table that are left out, counted from 1.
  std::vector<std::size_t> exclude{};
  TimeOptions time{};
  std::vector<FurtherTable> tables{};
  ValuesByColumn where_not{};
  /// The columns that the default models take as covariates.
  Cells covariates{};
  /// What the default models take the counts for. Worked out from the table if it is not set.
  std::optional<CountKind> count_kind{};
  /// Sizes are the counts expected at this effort. The geometric mean of the efforts if it is not set.
  std::optional<double> reference_effort{};
  /// The doubtful guesses of the import. Each stays a warning until the user has checked it.
  Cells doubts{};
  /// Takes −999 and the like as numbers. Never saved: it only lets a fit that was made so be opened.
  bool believes_codes = false;

  bool operator==(const DataSpec&) const = default;
};

enum class Method { automatic, random_walk, hamiltonian };

constexpr auto names_of(Method /*tag*/) {
  return std::to_array<Named<Method>>({{Method::automatic, "auto", "Automatic"},
                                       {Method::random_walk, "random_walk", "Random walk"},
                                       {Method::hamiltonian, "hamiltonian", "Hamiltonian (NUTS)"}});
}

struct SamplerSettings {
  std::uint64_t seed = 1;
  double target_ess = 1000;
  Method method = Method::automatic;
  int chains = 4;
  std::optional<std::size_t> burn_in{};
  std::optional<std::size_t> thin{};
  /// Saved from each chain. If set, the fit runs exactly this long, converged or not.
  std::optional<std::size_t> draws{};
  /// Seconds for each model.
  std::optional<double> time_limit{};

  bool operator==(const SamplerSettings&) const = default;
};

struct Scenario {
  std::string name;
  double harvest = 0;
  double harvest_rate = 0;
  /// Stands in for `harvest` in the first steps.
  std::vector<double> schedule{};
  /// Only what the population has above this size may be taken.
  std::optional<double> threshold{};

  /// Of several populations, each of these is harvested as described; every one if there are none.
  std::vector<std::string> populations{};
  /// The stages or ages that it takes from; the model's harvested ones if there are none.
  ClassNames classes{};

  bool operator==(const Scenario&) const = default;
};

struct ProjectionSettings {
  double years = 10;
  std::vector<Scenario> scenarios{};
  std::vector<double> bins{};
  std::optional<double> quasi_extinction{};
  bool demographic = false;
  /// In stage and age models, the threshold is for the adults alone.
  bool adults_only = false;

  bool operator==(const ProjectionSettings&) const = default;
};

struct Action {
  std::string name;
  std::vector<double> costs;

  bool operator==(const Action&) const = default;
};

struct DecisionSettings {
  std::vector<double> trend_limits;
  std::vector<std::string> states;
  std::vector<Action> actions;

  bool operator==(const DecisionSettings&) const = default;
};

struct AdviceSettings {
  double recovery_factor = 0.5;
  /// Stands in for the fitted maximum rate of increase in the potential biological removal.
  std::optional<double> r_max{};
  std::optional<double> generation_time{};
  /// The risk that the largest safe harvest may run.
  double risk_limit = 0.05;
  /// At three to one, the choice turns where the Allee index passes its prior value.
  double missed_allee_cost = 3;
  double false_alarm_cost = 1;

  bool operator==(const AdviceSettings&) const = default;
};

/// Values of the covariates of site counts, by column.
using Conditions = std::map<std::string, double>;

struct CheckSettings {
  /// The most years that a hindcast drops; 0 for no hindcast.
  int hindcast_years = 5;

  bool operator==(const CheckSettings&) const = default;
};

/// The one description of an analysis: the window edits it, and the engine reads nothing else.
struct Project {
  std::string title{};
  DataSpec data{};
  std::vector<ModelSpec> models{};
  SamplerSettings sampler{};
  std::optional<ProjectionSettings> projection{};
  std::optional<DecisionSettings> decision{};
  AdviceSettings advice{};
  CheckSettings checks{};
  /// At which yearly totals are reported. A covariate that is left out stands at its centre.
  Conditions conditions{};

  bool operator==(const Project&) const = default;
};

}  // namespace rookery
