#include "families/abundance/parameters.hpp"

#include "base/text.hpp"
#include "families/abundance/coupling.hpp"

namespace rookery::abundance {
namespace {

std::string effect_name(const std::string& covariate) { return "beta[" + covariate + "]"; }

ParameterInfo covariate_effect(const std::string& name, std::vector<double> values) {
  if (values.size() > 1) values.pop_back();
  const double spread = standard_deviation(values);
  const double unit =
      spread > 1e-9 * abs(values.front()) && spread > 1e-100 ? spread : std::fmax(1.0, abs(values.front()));
  return {effect_name(name), "Effect of " + name,
          "Each unit of the covariate multiplies the next size by exp(beta).", any_number,
          prior_spec("normal", {0, rounded(0.2 / unit, 3)})};
}

bool is_in_formula(const GrowthLayout& growth, std::size_t covariate) {
  return growth.typed && growth.typed->uses(TypedLaw::Meaning::covariate, covariate);
}

/// Whether the first state is given as a fraction of the capacity.
bool starts_from_depletion(const GrowthLayout& growth, const Entries& entries) {
  return growth.law->has_capacity() && find_named(entries, "depletion") != nullptr;
}

ParameterInfo first_state(const DataScale& scale, bool is_depletion) {
  if (!is_depletion)
    return for_each_population({"N0", "First size", "The real population at the first time.", positive,
                                scale.size_prior(scale.first)});
  return {"depletion", "First size over K",
          "The population at the first time as a fraction of its capacity; 1 if it was untouched.", positive,
          lognormal_around(scale.first / scale.largest, 0.4)};
}

/// Gathers what each population calls for into the parameters of the whole model.
class Planner {
 public:
  Planner(const AbundanceSpec& spec, const Entries& entries, const Layout& layout, const Dataset& data)
      : spec_(spec),
        entries_(entries),
        layout_(layout),
        several_surveys_(data.levels(Role::survey).size() > 1),
        has_data_(data.has_data()) {
    for (const CountLayout& counts : layout.counts) defaults_.emplace_back(counts, entries, data);
  }

  ParameterPlan plan(const std::string& path, Problems& problems) {
    const ErrorStructure& errors = layout_.errors();
    declare_growth();
    for (std::size_t c = 0; c < spec_.covariates.size(); ++c)
      declare_all([&](std::size_t p) {
        if (is_in_formula(layout_.process.populations[p], c)) return std::vector<ParameterInfo>{};
        return std::vector{
            covariate_effect(spec_.covariates[c], layout_.counts[p].series.covariates.column(c))};
      });
    label_capacity();
    declare_all([&](std::size_t p) {
      return coupling_parameters(layout_.process.populations[p], defaults_[p].scale());
    });
    declare_all([&](std::size_t p) {
      return mapped(noise_parameters(errors, defaults_[p].scale().typical, defaults_[p].scale().step_years),
                    [&](const ParameterInfo& info) { return suited(info, p); });
    });
    declare_all([&](std::size_t p) {
      return dependence_parameters(spec_.dependence(), layout_.process.populations[p].law->has_capacity(),
                                   defaults_[p].scale(), layout_.counts[p].series, p,
                                   layout_.process.factors.factors_of[p]);
    });
    if (errors.observation) declare_observation();
    plan_.changeable = names_in(plan_.infos);
    if (errors.observation || !has_data_) declare_first_states(path, problems);
    for (std::size_t change = 0; change < spec_.change_points.size(); ++change)
      declare_change(change, path, problems);
    for (ParameterInfo& info : plan_.infos) set_uses(info, uses_.at(info.name));
    return std::move(plan_);
  }

 private:
  void declare(ParameterInfo info, const std::vector<std::size_t>& rows) {
    uses_[info.name].push_back({rows, info.default_prior});
    if (find_named(plan_.infos, info.name) != nullptr) return;
    // Interacting populations are different species, and have no rate in common.
    if (layout_.process.has_interactions && !info.usual_value && !info.name.starts_with("b[") &&
        info.name != "rho" && !info.name.starts_with("loading_") && !info.ordered_time)
      info.usual_by = name_of(Role::population);
    if (!spec_.populations_by.empty() && !info.usual_by.empty()) info.usual_by = spec_.populations_by;
    if (defaults_.size() == 1) info.usual_by.clear();
    if (info.by_row && several_surveys_ && info.usual_by.empty() && info.name.starts_with("sigma"))
      info.usual_by = name_of(Role::survey);
    plan_.infos.push_back(std::move(info));
  }

  /// With the default prior that forecast real series best, where the model's options call for that.
  [[nodiscard]] ParameterInfo suited(ParameterInfo info, std::size_t p) const {
    const DataScale& scale = defaults_[p].scale();
    const GrowthLaw& law = *layout_.process.populations[p].law;
    const Dependence dependence = spec_.dependence();
    const bool wanders = law.has_capacity() && (dependence.wandering_capacity || dependence.changing_trend);
    if (wanders && info.name == "K") {
      info.label = "Capacity at first";
      info.default_prior =
          scale.size_prior(layout_.process.competition.empty() ? scale.first : scale.largest);
    }
    if (!spec_.scaled_errors) return info;
    if (wanders && law.is_log_linear && info.name == "r") info.default_prior = prior_spec("beta", {3, 1.5});
    const auto scale_to = [&](const ErrorChoice& error, double share, double sdlog) {
      if (error.form->scale != ScaleKind::log_sd && error.form->scale != ScaleKind::cv) return;
      const std::optional<double> lower = info.default_prior.lower;
      (info.default_prior = lognormal_around(share * scale.variability, sdlog)).lower = lower;
    };
    if (info.name == "sigma_obs") scale_to(layout_.errors().observation, 0.3, 1);
    if (info.name == "sigma_proc") scale_to(layout_.errors().process, 0.6, wanders ? 0.7 : 1);
    return info;
  }

  void declare_all(const auto& infos_of) {
    for (std::size_t p = 0; p < defaults_.size(); ++p) {
      for (const ParameterInfo& info : infos_of(p)) declare(info, layout_.counts[p].series.rows);
    }
  }

  void declare_growth() {
    const CompetitionMatrix& competition = layout_.process.competition;
    const auto largest = [&](std::size_t p) { return defaults_[p].scale().largest; };
    std::vector<double> densities(competition.rows.size());
    competition.multiply<double>(largest, densities);
    std::map<std::string, ParameterDefinition> definitions;
    for (std::size_t p = 0; p < defaults_.size(); ++p) {
      DataScale scale = defaults_[p].scale();
      if (!competition.empty()) scale.largest = densities[competition.row_of[p]];
      for (const auto define : layout_.process.populations[p].law->parameters) {
        const ParameterInfo info = suited(define(scale), p);
        declare(info, layout_.counts[p].series.rows);
        // One name can mean different things under different laws, and is then not shared unless that is
        // asked.
        if (definitions.emplace(info.name, define).first->second != define)
          find_named(plan_.infos, info.name)->usual_by = name_of(Role::population);
      }
      if (const auto& typed = layout_.process.populations[p].typed) {
        for (const std::string& name : typed->own_parameters)
          declare(own_parameter(name), layout_.counts[p].series.rows);
      }
    }
  }

  /// K is the equilibrium only where the covariates have no effect, which may be far from any that was seen.
  void label_capacity() {
    ParameterInfo* capacity = find_named(plan_.infos, "K");
    if (capacity == nullptr || spec_.covariates.empty()) return;
    const auto at_centre = [&](const std::string& name) {
      return fmt::format("{} at {}", name, spec_.centres.contains(name) ? spec_.centres.at(name) : 0);
    };
    capacity->label += " with " + listed(mapped(spec_.covariates, at_centre));
  }

  void declare_observation() {
    // Those that every count has are declared last, so that their order does not depend on the data.
    for (const bool only_without_se : {true, false}) {
      for (std::size_t p = 0; p < defaults_.size(); ++p) {
        for (std::size_t survey = 0; survey < layout_.counts[p].series.surveys.size(); ++survey)
          declare_survey(p, survey, only_without_se);
      }
    }
  }

  void declare_survey(std::size_t p, std::size_t survey, bool only_without_se) {
    const Series& series = layout_.counts[p].series;
    std::vector<std::size_t> rows;
    for (const Count& count : series.counts) {
      if (count.survey == survey && (!only_without_se || std::isnan(count.own_scale)))
        rows.push_back(count.row);
    }
    if (!has_data_) rows = series.rows;
    if (rows.empty()) return;
    for (const ParameterInfo& info : defaults_[p].observation(exp(series.surveys[survey].log_ratio))) {
      if ((info.name == "sigma_obs") == only_without_se) declare(suited(info, p), rows);
    }
  }

  void declare_first_states(const std::string& path, Problems& problems) {
    declare_all([&](std::size_t p) {
      return std::vector{
          first_state(defaults_[p].scale(), starts_from_depletion(layout_.process.populations[p], entries_))};
    });
    if (ParameterInfo* today = find_named(plan_.infos, "N0"); today != nullptr && !has_data_)
      *today = as_size_today(*today);
    if (!uses_.contains("N0") && find_named(entries_, "N0") != nullptr)
      problems.error(path + ".parameters.N0",
                     R"(the first state is given by "N0" or by "depletion", not by both.)");
  }

  /// A parameter's number after a change is that of its regime (K_3 after the second change). A project may
  /// instead count the parameter's own values (K_2, if the first change left K alone).
  [[nodiscard]] std::string name_after_change(const std::string& name, std::size_t change) const {
    std::size_t own_changes = 0;
    bool counts_own_values = false;
    for (std::size_t c = 0; c < spec_.change_points.size(); ++c) {
      const bool changes = contains(spec_.change_points[c], name);
      own_changes += changes && c <= change ? 1U : 0U;
      counts_own_values = counts_own_values ||
                          (!changes && find_named(entries_, fmt::format("{}_{}", name, c + 2)) != nullptr);
    }
    return fmt::format("{}_{}", name, counts_own_values ? own_changes + 1 : change + 2);
  }

  void declare_change(std::size_t change, const std::string& path, Problems& problems) {
    plan_.add_change(
        spec_.change_points[change], [&](const std::string& name) { return name_after_change(name, change); },
        path, problems);
    for (const auto& [before, after] : plan_.renamed.back()) uses_[after] = uses_.at(before);
    declare_all([&](std::size_t p) {
      return std::vector{change_time(layout_.counts[p].series.timeline, change + 1)};
    });
  }

  const AbundanceSpec& spec_;
  const Entries& entries_;
  const Layout& layout_;
  bool several_surveys_;
  bool has_data_;
  std::vector<DefaultPriors> defaults_;
  std::map<std::string, std::vector<Use>> uses_;
  ParameterPlan plan_;
};

}  // namespace

ParameterPlan plan_parameters(const AbundanceSpec& spec, const Entries& entries, const Layout& layout,
                              const Dataset& data, const std::string& path, Problems& problems) {
  return Planner(spec, entries, layout, data).plan(path, problems);
}

void bind_parameters(Layout& layout, const AbundanceSpec& spec, const SlotFinder& finder) {
  for (std::size_t p = 0; p < layout.counts.size(); ++p) {
    CountLayout& counts = layout.counts[p];
    counts.bind(finder);
    const std::size_t row = counts.series.main_row();
    GrowthLayout& growth = layout.process.populations[p];
    growth.changes = counts.changes;
    for (const auto define : growth.law->parameters)
      growth.rates.push_back(finder.find(define({}).name, row));
    if (growth.law->has_capacity()) growth.capacity = finder.find("K", row);
    for (const std::string& name : growth.typed ? growth.typed->own_parameters : Cells{})
      growth.rates.push_back(finder.find(name, row));
    for (const std::string& covariate : spec.covariates)
      growth.betas.push_back(is_in_formula(growth, growth.betas.size())
                                 ? RegimeSlots{}
                                 : finder.find(effect_name(covariate), row));
    for (Partner& partner : growth.partners) partner.coefficient = finder.find(partner.parameter, row);
    if (!growth.destinations.empty()) growth.emigration = finder.find("emigration", row);
    growth.noise = NoiseLayout::of(counts.errors, finder, row);
    growth.dependence = bind_dependence(spec.dependence(), growth.law->has_capacity(), counts.series,
                                        layout.process.factors.factors_of[p], finder);
    const bool is_depletion = starts_from_depletion(growth, finder.table.resolved());
    (is_depletion ? growth.depletion : growth.first_size) =
        finder.find(is_depletion ? "depletion" : "N0", row).front();
    if (!counts.series.counts.empty()) growth.known_first = counts.series.counts.front().size.value;
  }
}

}  // namespace rookery::abundance
