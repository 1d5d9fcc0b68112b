#include "model/family.hpp"

#include "base/text.hpp"
#include "families/abundance/abundance_model.hpp"
#include "families/abundance/candidates.hpp"
#include "families/abundance/coupling.hpp"
#include "families/abundance/fishery.hpp"
#include "families/abundance/parameters.hpp"
#include "families/abundance/words.hpp"
#include "inference/fit.hpp"
#include "model/observation/count_traits.hpp"

namespace rookery::abundance {
namespace {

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
                        .scaled_errors = spec.scaled_errors,
                        .harvest_interval = spec.harvest_interval},
          std::move(model.parameters)};
}

/// Sizes are latent without counts too, so such a model has an error for the counts that it lacks.
ErrorStructure errors_without_counts(const AbundanceSpec& spec, const Dataset& data,
                                     const std::string& path) {
  if (!spec.harvest || !is_harvested(data) || data.levels(Role::population).size() > 1)
    throw InputError(path + ".use_counts", "without counts, a model needs the harvests of one population.");
  if (spec.depletion_priors.empty())
    throw InputError(
        path + ".depletion_priors",
        "harvests alone cannot tell how depleted a stock is. Say what you believe of one year at least.");
  return resolve_errors(ObservationSpec{"lognormal"}, spec.process, data, path);
}

void warn_of_unknown_parameters(const Layout& layout, const Entries& entries, const std::string& path,
                                Problems& problems) {
  for (const GrowthLayout& growth : layout.process.populations) {
    if (!growth.typed) continue;
    for (const std::string& name : growth.typed->own_parameters) {
      if (std::holds_alternative<DefaultPrior>(stated_entry(own_parameter(name), entries).rule))
        problems.warn(fmt::format("{}.parameters.{}", path, name),
                      "is a new parameter from the formula. Its prior is normal(0, 1), whatever its units; "
                      "give it one that suits it.");
    }
    return;
  }
}

constexpr std::array<std::string_view, 2> releases_before_1_1{first_release, "1.0.0"};

class AbundanceFamily final : public Family {
 public:
  AbundanceFamily()
      : Family(AbundanceSpec::family, "Population dynamics",
               "A growth law for one population or several, with errors, harvest and competition.") {}

  void build(const ModelSpec& given, const Dataset& data, const std::string& path,
             BuiltModel& built) const override {
    AbundanceSpec spec = std::get<AbundanceSpec>(given.options);
    Problems& problems = built.problems;
    if (!spec.observation && !spec.process && data.has_data() && !is_catch_only(spec, data))
      problems.error(path + ".observation", R"(a model needs "observation" error, "process" error or both.)");
    if (distinct(spec.covariates).size() != spec.covariates.size())
      problems.error(path + ".covariates", "names a column twice.");
    if (spec.lag < 1) problems.error(path + ".lag", "must be 1 or more.");
    const ErrorStructure errors = is_catch_only(spec, data)
                                      ? errors_without_counts(spec, data, path)
                                      : resolve_errors(spec.observation, spec.process, data, path);
    check_dependence(spec, errors, data, path);
    if (has_error(problems)) return;
    Entries entries = given.parameters;
    Layout layout = make_layout(spec, entries, errors, data, path, problems);
    for (const auto& [column, centre] : spec.centres) {
      if (!contains(spec.covariates, column) &&
          std::ranges::count(spec.interactions, column, &Interaction::of) == 0)
        problems.error(path + ".centres", "{} is not among the model's covariates.", in_quotes(column));
    }
    if (!spec.populations_by.empty() && find_named(entries, "q") == nullptr)
      entries.push_back({"q", shares_of_merged_series(layout)});
    warn_of_unknown_parameters(layout, entries, path, problems);
    const ParameterPlan plan = plan_parameters(spec, entries, layout, data, path, problems);
    built.parameters = plan.infos;
    built.changeable = plan.changeable;
    if (has_error(problems)) return;
    ParameterTable table(plan.infos, without_idle_sigma_obs(entries, errors, plan, path, problems), data,
                         path + ".parameters", problems);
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
    if (spec.dispersal) found.columns.push_back(&spec.dispersal->within);
    if (spec.populations_by != one_population) found.columns.push_back(&spec.populations_by);
    found.has_data_switched_off = !spec.use_counts;
    for (Cells& changing : spec.change_points) {
      for (std::string& parameter : changing) found.parameters.push_back(&parameter);
    }
    return found;
  }

  void check_classes(const ProjectionSettings& projection, const ModelSpec& model,
                     Problems& problems) const override {
    Family::check_classes(projection, model, problems);
    for (std::size_t s = 0; s < projection.scenarios.size(); ++s) {
      if (!projection.scenarios[s].populations.empty() &&
          !std::get<AbundanceSpec>(model.options).populations_by.empty())
        problems.error(fmt::format("projection.scenarios[{}].populations", s),
                       "the model {} joins the table's series, so it cannot take from only some of them.",
                       in_quotes(model.name));
    }
  }

  HoldOut hold_out(FamilySpec& options, double last_time) const override {
    std::erase_if(std::get<AbundanceSpec>(options).depletion_priors,
                  [&](const DepletionPrior& own) { return own.time > last_time; });
    return HoldOut::drop_rows;
  }

  [[nodiscard]] bool takes_times_between_steps() const override { return true; }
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
    if (std::get<AbundanceSpec>(fit.model->options()).harvest_interval != spec.harvest_interval)
      return "took a whole year's harvest in one short step";
    if (spec.process && contains(Cells{"poisson", "negative_binomial"}, spec.process->error) &&
        contains(releases_before_1_1, fit.made_by) &&
        std::ranges::count(fit.model->observations(), 0, &Observation::value) > 1)
      return "let a population of whole animals die out only at the last time";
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
