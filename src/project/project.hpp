#pragma once

#include <cstdint>

#include "project/model_spec.hpp"
#include "project/scenario.hpp"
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
  /// It is the one blank row, at today's time, on which a project without data is built. Never saved.
  bool is_stand_in = false;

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

struct ProjectionSettings {
  double years = 10;
  std::vector<Scenario> scenarios{};
  std::vector<double> bins{};
  std::optional<double> quasi_extinction{};
  bool demographic = false;
  /// In stage and age models, the threshold is for the adults alone.
  bool adults_only = false;
  /// Today's time, in a project without data.
  std::optional<double> start{};
  /// The threshold that Rookery suggested. While `quasi_extinction` is the same, results call it a guess.
  std::optional<double> guessed_threshold{};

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
  /// The user vouches for the costs, even if they are those that Rookery starts with.
  bool accepted = false;

  bool operator==(const DecisionSettings&) const = default;
};

/// How much say each model has in the average.
enum class AdviceWeights { probability, forecast };

constexpr auto names_of(AdviceWeights /*tag*/) {
  return std::to_array<Named<AdviceWeights>>({{AdviceWeights::probability, "probability", "Probability"},
                                              {AdviceWeights::forecast, "forecast", "Forecast weight"}});
}

struct AdviceSettings {
  double recovery_factor = 0.5;
  /// In a year. It stands in for the fitted maximum rate of increase in the potential biological removal.
  std::optional<double> r_max{};
  std::optional<double> generation_time{};
  /// The risk that a sustainable harvest may run.
  double risk_limit = 0.05;
  /// At three to one, the choice turns where the Allee index passes its prior value.
  double missed_allee_cost = 3;
  double false_alarm_cost = 1;
  /// A population is depleted below this share of what it would have been without harvest.
  double least_share = 0.5;
  AdviceWeights weights = AdviceWeights::probability;
  /// Where models score different data, the advice is from this one and those that can be compared with it.
  std::string model{};

  bool operator==(const AdviceSettings&) const = default;
};

/// Values of the covariates of site counts, by column.
using Conditions = std::map<std::string, double>;

/// The times that past trends and indices are given for. Changing them needs no refit.
struct TrendSettings {
  /// The window of the headline's trend; an end that is not set is that of the counts.
  std::optional<double> from{};
  std::optional<double> to{};
  /// The time at which an index is 1; the first that was counted, unless it is set.
  std::optional<double> base{};

  bool operator==(const TrendSettings&) const = default;
};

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
  /// Rookery chooses cautious ones if there are none.
  std::optional<Objectives> objectives{};
  TrendSettings trends{};

  /// It is a population viability analysis from stated rates.
  [[nodiscard]] bool is_without_data() const {
    return data.file.empty() && data.table.columns.empty() && data.tables.empty() &&
           (projection || !models.empty());
  }

  bool operator==(const Project&) const = default;
};

}  // namespace rookery
