#pragma once

#include "project/parameter_entry.hpp"
#include "project/structured_spec.hpp"

namespace rookery {

/// Among all populations if nothing is set.
struct Competition {
  std::string within{};
  std::vector<std::vector<std::string>> neighbours{};
  /// How much each column's population counts towards the density of each row's.
  std::vector<std::vector<double>> matrix{};
  /// The populations of the matrix; those in use, in the table's order, if there are none.
  std::vector<std::string> order{};

  bool operator==(const Competition&) const = default;
};

/// One population's size acts on another's growth.
struct Interaction {
  std::string of, on;
  /// The size of `of` below which its effect grows no more.
  std::optional<double> least{};

  bool operator==(const Interaction&) const = default;
};

/// The size over K at that time lay between these with a chance of 95%, on grounds other than the table.
struct DepletionPrior {
  double time = 0;
  double lower = 0.2;
  double upper = 0.6;

  bool operator==(const DepletionPrior&) const = default;
};

/// The law that the user types, and the grouping under which all series count one population.
constexpr std::string_view typed_law_name = "formula";
constexpr std::string_view one_population = "all";

using GrowthByPopulation = std::map<std::string, std::string>;

struct AbundanceSpec {
  static constexpr std::string_view family = "abundance";
  static const Family& implementation();
  std::variant<std::string, GrowthByPopulation> growth = "exponential";
  std::optional<ObservationSpec> observation{};
  std::optional<ProcessSpec> process{};
  int lag = 1;
  /// Whether the table's harvest, if it has one, is taken off.
  bool harvest = true;
  std::vector<std::string> covariates{};
  /// For each change point, the parameters that change there.
  std::vector<std::vector<std::string>> change_points{};
  std::optional<Competition> competition{};
  /// What is subtracted from a covariate, by its column.
  std::map<std::string, double> centres{};
  /// The default priors of proportional errors follow how much the counts change from step to step.
  bool scaled_errors = false;
  std::string formula{};
  /// Of the true harvests about the recorded ones.
  std::optional<double> harvest_cv{};
  /// A recorded harvest is spread evenly over this long a time. If it is not set, the table decides.
  std::optional<double> harvest_interval{};
  std::vector<DepletionPrior> depletion_priors{};
  /// Without them, the model has only the harvests and the priors.
  bool use_counts = true;
  std::vector<Interaction> interactions{};
  /// Among which populations animals move, stated as competitors are.
  std::optional<Competition> dispersal{};
  /// A column. Series that have the same value there count one population.
  std::string populations_by{};

  [[nodiscard]] Dependence dependence() const { return process ? process->dependence : Dependence{}; }
  bool operator==(const AbundanceSpec&) const = default;
};

struct StockRecruitSpec {
  static constexpr std::string_view family = "stock_recruit";
  static const Family& implementation();
  std::string curve;
  /// Recruits are multiplied by the first, and by 1 − exp(−M) for the second.
  std::optional<double> spawners_per_recruit{};
  std::optional<double> natural_mortality{};
  /// The user vouches that recruits are in the spawners' units.
  bool same_units = false;
  /// On a series of counts: the table's harvest, if it has one, is added back to the next count.
  bool harvest = true;
  /// Pairs after this time add nothing to the likelihood.
  std::optional<double> until{};
  std::vector<std::string> covariates{};
  bool autocorrelated = false;
  /// The one that results are for. The table's other stocks then share a hierarchy with it.
  std::string stock{};
  /// In place of the two numbers above, so that each series of a batch can have its own.
  std::string spawners_per_recruit_column{};
  std::string natural_mortality_column{};
  /// For phi and tau2, in place of gamma priors.
  bool exponential_priors = false;

  bool operator==(const StockRecruitSpec&) const = default;
};

enum class CovariateShape { linear, peak };

constexpr auto names_of(CovariateShape /*tag*/) {
  return std::to_array<Named<CovariateShape>>(
      {{CovariateShape::linear, "linear", "Linear"}, {CovariateShape::peak, "peak", "Peaked"}});
}

struct SiteCovariate {
  std::string column;
  CovariateShape shape = CovariateShape::linear;
  std::optional<double> centre{};
  std::optional<double> scale{};

  /// Its peak moves steadily through time.
  bool drift = false;

  bool operator==(const SiteCovariate&) const = default;
};

struct SiteTrendSpec {
  static constexpr std::string_view family = "site_trend";
  static const Family& implementation();
  std::optional<double> reference_time{};
  std::vector<SiteCovariate> covariates{};

  bool quadratic = false;
  /// Whether sites at which nothing was ever counted are left out. They are not, unless this is set.
  std::optional<bool> drop_empty_sites{};
  /// Whether the sites share good and bad years. They do not, unless this is set.
  std::optional<bool> year_effects{};
  /// In projections, the share of a site's departure from the total's trend that is left after each year. If
  /// it is not set, each site keeps its own trend for ever.
  std::optional<double> damping{};
  /// The column that sorts the sites into groups, each with a trend and an index of its own.
  std::string groups{};
  /// The times at which the slope changes.
  std::vector<double> change_times{};
  /// Whether a site's departure from its trend carries over to the next year, and whether large and small
  /// sites may differ in their trends. Neither holds unless it is set.
  std::optional<bool> serial_correlation{};
  std::optional<bool> slope_by_size{};

  bool operator==(const SiteTrendSpec&) const = default;
};

/// The registry of families. Each folder of `src/families` defines its options' `implementation`.
using FamilySpec = std::variant<AbundanceSpec, SiteTrendSpec, StageSpec, AgeSpec, StockRecruitSpec>;

/// The options if they are, or are built on, `Spec`; otherwise null.
template <class Spec, class Variant>
auto* options_as(Variant& options) {
  using Result = std::conditional_t<std::is_const_v<Variant>, const Spec, Spec>;
  return std::visit(
      []<class Own>(Own& own) -> Result* {
        if constexpr (std::is_base_of_v<Spec, Own>) return &own;
        return nullptr;
      },
      options);
}

struct ModelSpec {
  std::string name;
  FamilySpec options{};
  Entries parameters{};
  /// Prior model probabilities are these weights, scaled to sum to 1 among comparable models.
  double prior_weight = 1;

  [[nodiscard]] std::string_view family() const {
    return std::visit([](const auto& spec) { return spec.family; }, options);
  }

  bool operator==(const ModelSpec&) const = default;
};

/// The name under which the sum of several populations appears among them.
constexpr std::string_view total_name = "total";

/// The name under which the mixture of the models appears among them.
constexpr std::string_view averaged_model_name = "model average";

}  // namespace rookery
