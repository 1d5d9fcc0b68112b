#include "model/family.hpp"

#include "base/text.hpp"
#include "families/abundance/abundance_model.hpp"
#include "families/abundance/candidates.hpp"
#include "families/abundance/parameters.hpp"
#include "inference/fit.hpp"
#include "output/model_words.hpp"

namespace rookery::abundance {
namespace {

/// Cuts a law for each population down to those in use.
std::vector<const GrowthLaw*> resolve_laws(AbundanceSpec& spec,
                                           const std::vector<PopulationRows>& populations,
                                           const Dataset& data, const std::string& place) {
  const auto law_named = [](const std::string& name, const std::string& at) {
    if (const GrowthLaw* law = find_named(growth_laws(), name)) return law;
    throw InputError(at, "{} is not a known growth law.{}", in_quotes(name),
                     suggestion(name, names_in(growth_laws())));
  };
  if (const auto* name = std::get_if<std::string>(&spec.growth))
    return std::vector<const GrowthLaw*>(populations.size(), law_named(*name, place));
  const GrowthByPopulation given = std::get<GrowthByPopulation>(spec.growth);
  for (const auto& [population, law] : given) check_population_name(data, population, place);
  std::vector<const GrowthLaw*> laws;
  GrowthByPopulation used;
  for (const auto& [label, rows, weight] : populations) {
    if (!given.contains(label)) throw InputError(place, "gives no law for {}.", in_quotes(label));
    laws.push_back(law_named(used[label] = given.at(label), fmt::format("{}.{}", place, label)));
  }
  spec.growth = std::move(used);
  return laws;
}

Layout make_layout(AbundanceSpec& spec, const ErrorStructure& errors, const Dataset& data,
                   const std::string& path, Problems& problems) {
  std::vector<PopulationRows> populations = populations_in(data);
  // The last one left keeps its name, so that the results say which it is.
  const bool are_named = populations.size() > 1;
  if (are_named) set_aside_empty(populations, data, true, problems);
  const std::vector<const GrowthLaw*> laws = resolve_laws(spec, populations, data, path + ".growth");
  for (const auto& [key, used] :
       {std::pair("lag", spec.lag > 1), std::pair("competition", spec.competition.has_value()),
        std::pair("process.wandering_capacity", spec.dependence().wandering_capacity)}) {
    if (used && std::ranges::none_of(laws, &GrowthLaw::has_capacity))
      problems.warn(fmt::format("{}.{}", path, key),
                    "has no effect, since this growth law has no density dependence to act on.");
  }
  Layout layout;
  if (spec.competition)
    layout.process.competition =
        resolve_competition(*spec.competition, populations, data, path + ".competition", problems);
  layout.process.factors = resolve_factors(spec.dependence(), populations, data, path, problems);
  Problems remarks;
  for (std::size_t p = 0; p < populations.size(); ++p) {
    if (!are_named) populations[p].label.clear();
    layout.process.populations.push_back({laws[p], static_cast<std::size_t>(spec.lag)});
    layout.counts.push_back({errors, make_series(data, populations[p],
                                                 {spec.competition || layout.process.factors.count > 0,
                                                  spec.harvest, spec.covariates, spec.centres},
                                                 errors, path, remarks)});
  }
  // Hundreds of populations would otherwise bury every other message.
  constexpr std::size_t most_remarks = 8;
  std::ranges::stable_sort(remarks, std::greater{}, &Problem::severity);
  if (populations.size() > 1 && remarks.size() > most_remarks) {
    remarks[most_remarks] = {
        remarks[most_remarks].severity, "data.columns.population",
        fmt::format("{} more remarks of these kinds are left out.", remarks.size() - most_remarks)};
    remarks.resize(most_remarks + 1);
  }
  merge(problems, remarks);
  return layout;
}

InputError no_start(const AbundanceModel& model, const std::string& path) {
  std::string cause =
      "the counts are impossible at every value tried. Check that the priors and fixed values are in the "
      "counts' units.";
  if (const Collapse collapse = model.collapse()) {
    const auto [step, population] = *collapse;
    const std::string& name = model.populations()[population].name;
    const Timeline& timeline = model.timeline(population);
    const std::string time = time_text(timeline.times[step]) + (name.empty() ? "" : " at " + in_quotes(name));
    const double harvest = timeline.harvest[step];
    cause = harvest > 0
                ? fmt::format(
                      "no population that the priors allow survives the harvest of {} in {}. Check that "
                      "harvest and counts are in the same units; estimate q if the counts are an index; or "
                      "widen the priors on K, N0 and r.",
                      harvest, time)
                : fmt::format(
                      "every population that the priors allow has collapsed after {}. Check the priors on "
                      "r and K.",
                      time);
  }
  return {path + ".parameters", cause};
}

/// Whether every count has a standard error depends on the rows in use, so this entry's being idle is no
/// error.
Entries without_idle_sigma_obs(Entries entries, const ErrorStructure& errors, const ParameterPlan& plan,
                               const std::string& path, Problems& problems) {
  if (errors.se == SeMode::ignore || find_named(plan.infos, "sigma_obs") != nullptr) return entries;
  if (std::erase_if(entries, [](const NamedEntry& entry) { return entry.name == "sigma_obs"; }) > 0)
    problems.note(path + ".parameters.sigma_obs",
                  "is not used, since every count has its own standard error.");
  return entries;
}

void warn_of_pooled_surveys(const AbundanceModel& model, const std::string& path, Problems& problems) {
  const std::vector<Observation>& counts = model.observations();
  const auto mixed = std::ranges::adjacent_find(counts, [](const Observation& a, const Observation& b) {
    return a.population == b.population && a.survey != b.survey;
  });
  const auto has_own_scales = [](const CountLayout& own) {
    return std::ranges::any_of(own.methods, [&](const MethodSlots& method) {
      return method.q.front() != own.methods.front().q.front();
    });
  };
  if (mixed == counts.end() || std::ranges::any_of(model.layout().counts, has_own_scales)) return;
  problems.warn(path + ".parameters.q",
                "the surveys {} and {} share one catchability, so they are taken to count in the same units. "
                "If they do not, let q go by survey.",
                in_quotes(mixed->survey), in_quotes(std::next(mixed)->survey));
}

std::string competition_in_words(const Competition& competition) {
  if (!competition.within.empty()) return "within each " + competition.within;
  if (!competition.neighbours.empty()) return "between neighbours";
  return competition.matrix.empty() ? "among all" : "by a matrix";
}

std::string correlation_in_words(const Correlation& correlation) {
  if (correlation.factors != 0)
    return counted(static_cast<std::size_t>(std::abs(correlation.factors)), "common factor");
  return "good and bad years shared " +
         (correlation.within.empty() ? "by all" : "within each " + correlation.within);
}

std::string options_in_words(const AbundanceSpec& spec) {
  std::vector<std::string> parts;
  if (spec.process) parts.push_back(error_in_words(spec.process->error, spec.process->robust, "process"));
  if (spec.process && spec.process->catastrophes) parts.emplace_back("catastrophes");
  const Dependence dependence = spec.dependence();
  if (dependence.autocorrelated) parts.emplace_back("autocorrelation");
  if (dependence.wandering_capacity) parts.emplace_back("a wandering capacity");
  if (dependence.changing_trend) parts.emplace_back("a changing trend");
  if (dependence.correlation) parts.push_back(correlation_in_words(*dependence.correlation));
  if (spec.observation)
    parts.push_back(error_in_words(spec.observation->error, spec.observation->robust, "observation"));
  constexpr std::array<std::string_view, 4> se_modes{"", "known standard errors",
                                                     "standard errors known up to a factor",
                                                     "an extra error beside the standard errors"};
  if (spec.observation && spec.observation->se != SeMode::ignore)
    parts.emplace_back(se_modes.at(static_cast<std::size_t>(spec.observation->se)));
  if (spec.lag > 1) parts.push_back(fmt::format("a lag of {}", spec.lag));
  if (!spec.covariates.empty()) parts.push_back("effects of " + listed(spec.covariates));
  for (const auto& changing : spec.change_points) parts.push_back("a change in " + listed(changing));
  if (spec.competition) parts.push_back("competition " + competition_in_words(*spec.competition));
  if (!spec.harvest) parts.emplace_back("no harvest taken off");
  const auto* law = std::get_if<std::string>(&spec.growth);
  const GrowthLaw* known = law == nullptr ? nullptr : find_named(growth_laws(), *law);
  if (parts.empty()) parts.emplace_back("no error");
  return fmt::format("{} with {}",
                     law == nullptr
                         ? "A growth law for each population"
                         : fmt::format("{} growth", known == nullptr ? std::string_view(*law) : known->label),
                     listed(parts, 30));
}

/// The same errors and their priors, with one steady rate for all populations.
ModelSpec with_steady_rate(ModelSpec model, AbundanceSpec spec) {
  const auto* law = std::get_if<std::string>(&spec.growth);
  const bool is_steady = law != nullptr && (*law == "exponential" || *law == "geometric") &&
                         spec.change_points.empty() && spec.covariates.empty() &&
                         !spec.dependence().changing_trend;
  const NamedEntry* rate = find_named(model.parameters, "r");
  if (is_steady &&
      (rate == nullptr || (rate->entry.by.empty() && !std::holds_alternative<Fixed>(rate->entry.rule))))
    return model;
  std::erase_if(model.parameters, [](const NamedEntry& named) {
    return !contains(std::array{"q", "sigma_obs", "sigma_proc", "df_obs", "df_proc", "se_scale",
                                "sigma_extra", "p_cat", "loss_cat", "sigma_cat", "phi", "rho"},
                     named.name);
  });
  if (spec.process)
    spec.process->dependence.wandering_capacity = spec.process->dependence.changing_trend = false;
  return {"steady trend",
          AbundanceSpec{.observation = spec.observation,
                        .process = spec.process,
                        .harvest = spec.harvest,
                        .scaled_errors = spec.scaled_errors},
          std::move(model.parameters)};
}

class AbundanceFamily final : public Family {
 public:
  AbundanceFamily()
      : Family(AbundanceSpec::family, "Population dynamics",
               "A growth law for one population or several, with errors, harvest and competition.") {}

  void build(const ModelSpec& given, const Dataset& data, const std::string& path,
             BuiltModel& built) const override {
    AbundanceSpec spec = std::get<AbundanceSpec>(given.options);
    Problems& problems = built.problems;
    for (const auto& [column, centre] : spec.centres) {
      if (!contains(spec.covariates, column))
        problems.error(path + ".centres", "{} is not among the model's covariates.", in_quotes(column));
    }
    if (!spec.observation && !spec.process && data.has_data())
      problems.error(path + ".observation", R"(a model needs "observation" error, "process" error or both.)");
    if (distinct(spec.covariates).size() != spec.covariates.size())
      problems.error(path + ".covariates", "names a column twice.");
    if (spec.lag < 1) problems.error(path + ".lag", "must be 1 or more.");
    const ErrorStructure errors = resolve_errors(spec.observation, spec.process, data, path);
    check_dependence(spec, errors, data, path);
    if (has_error(problems)) return;
    Layout layout = make_layout(spec, errors, data, path, problems);
    const ParameterPlan plan = plan_parameters(spec, given.parameters, layout, data, path, problems);
    built.parameters = plan.infos;
    built.changeable = plan.changeable;
    if (has_error(problems)) return;
    ParameterTable table(plan.infos, without_idle_sigma_obs(given.parameters, errors, plan, path, problems),
                         data, path + ".parameters", problems);
    if (has_error(problems)) return;
    bind_parameters(layout, spec, {plan, table, data});
    auto model = std::make_shared<AbundanceModel>(std::move(spec), std::move(layout), std::move(table));
    if (data.has_data() && model->coordinates().dimension() > 0 && model->starting_points().rows() == 0)
      throw no_start(*model, path);
    warn_of_pooled_surveys(*model, path, problems);
    built.model = std::move(model);
  }

  [[nodiscard]] std::vector<ModelSpec> candidates(const Dataset& data) const override {
    return usual_models(data);
  }
  [[nodiscard]] std::vector<ModelSpec> defaults_for(const Dataset& data) const override {
    return usual_models(data);
  }
  [[nodiscard]] std::optional<ModelSpec> default_named(const std::string& law,
                                                       const Dataset& data) const override {
    return contains(Cells{"exponential", "ricker", "gompertz", "logistic"}, law)
               ? std::optional(usual_model(data, law))
               : forecasting_model(data, law);
  }
  [[nodiscard]] std::string in_words(const FamilySpec& options) const override {
    return options_in_words(std::get<AbundanceSpec>(options));
  }

  [[nodiscard]] References references(FamilySpec& options) const override {
    auto& spec = std::get<AbundanceSpec>(options);
    References found;
    for (std::string& column : spec.covariates) found.columns.push_back(&column);
    if (spec.process && spec.process->dependence.correlation)
      found.columns.push_back(&spec.process->dependence.correlation->within);
    if (spec.competition) found.columns.push_back(&spec.competition->within);
    for (Cells& changing : spec.change_points) {
      for (std::string& parameter : changing) found.parameters.push_back(&parameter);
    }
    return found;
  }

  [[nodiscard]] bool works_without_data() const override { return true; }
  [[nodiscard]] bool can_continue(const FamilySpec& options) const override {
    return std::get<AbundanceSpec>(options).covariates.empty();
  }
  [[nodiscard]] std::optional<SteadyTrend> steady_trend(const ModelSpec& model,
                                                        const Dataset& /*data*/) const override {
    return SteadyTrend{with_steady_rate(model, std::get<AbundanceSpec>(model.options)), "r"};
  }

  /// The first release linearised its smoother about such counts, even where the law would collapse there.
  [[nodiscard]] std::string_view earlier_fault(const Fit& fit) const override {
    const auto& spec = std::get<AbundanceSpec>(fit.inputs.model.options);
    if (fit.made_by != first_release || !spec.observation || !spec.process ||
        find_named(fit.inputs.model.parameters, "K") == nullptr || !fit.checks)
      return {};
    const std::vector<Observation>& counts = fit.model->observations();
    for (std::size_t j = 0; j < counts.size(); ++j) {
      if (counts[j].value > 2 * fit.checks->predictive.counts[j].expected)
        return "could miss small values of K where counts are this noisy";
    }
    return {};
  }
};

}  // namespace
}  // namespace rookery::abundance

const rookery::Family& rookery::AbundanceSpec::implementation() {
  return only_instance<abundance::AbundanceFamily>();
}
