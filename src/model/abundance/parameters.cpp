#include "model/abundance/parameters.hpp"

#include <fmt/format.h>

#include "base/text.hpp"

namespace rookery::abundance {
namespace {

/// Typically 20% of `size`. The lower bound keeps the posterior of a perfect fit proper.
PriorSpec error_prior(const ErrorForm& form, double size) {
  const double unit = form.scale == ScaleKind::additive ? size : 1;
  PriorSpec prior = lognormal_around(0.2 * unit, 1);
  prior.lower = rounded(0.001 * unit, 3);
  return prior;
}

/// An additive scale is in other units than a proportional one, and must not be averaged with it.
std::string error_label(const ErrorForm& form, const std::string& label) {
  return form.scale == ScaleKind::additive ? label + ", additive" : label;
}

ParameterInfo degrees_of_freedom(std::string name, std::string_view of) {
  PriorSpec prior = prior_spec("gamma", {2, 0.1});  // Juárez and Steel (2010)
  prior.lower = 2;
  return {std::move(name), fmt::format("{} tails", of), "Degrees of freedom: the fewer, the more outliers.",
          positive, prior};
}

class Planner {
 public:
  Planner(const Entries& entries, const Structure& structure, const Series& series)
      : entries_(entries), structure_(structure), series_(series) {
    std::vector<double> logs;
    for (const Logged<double>& level : series.levels) logs.push_back(level.log);
    typical_count_ = exp(mean(logs));
    largest_count_ = exp(std::ranges::max(logs));
    const auto [q, q_sdlog] = typical_q();
    scale_ = {series.levels.front().value / q,
              series.levels.back().value / q,
              largest_count_ / q,
              typical_count_ / q,
              static_cast<double>(series.steps()),
              std::min(3.0, std::hypot(1, q_sdlog))};
  }

  ParameterPlan plan(const AbundanceSpec& spec, const std::string& path, Problems& problems) {
    RegimeSlots slots;
    for (const auto& make_info : structure_.law->parameters) {
      slots.growth.push_back(add(make_info(scale_)));
      if (plan_.infos.back().name == "K") slots.capacity = slots.growth.back();
    }
    for (std::size_t c = 0; c < spec.covariates.size(); ++c)
      slots.betas.push_back(add(covariate_effect(spec.covariates[c], c)));
    if (structure_.process) add_process(slots);
    if (structure_.observation) add_observation(slots);
    plan_.changeable = names_in(plan_.infos);
    if (structure_.observation) add_first_state(slots, path, problems);
    plan_.regimes.push_back(slots);
    for (std::size_t change = 0; change < spec.change_points.size(); ++change)
      add_change(spec, change, path, problems);
    return std::move(plan_);
  }

 private:
  Slot add(ParameterInfo info) {
    plan_.infos.push_back(std::move(info));
    return plan_.infos.size() - 1;
  }

  [[nodiscard]] ParameterInfo catchability() const {
    double largest_take = 0;
    for (std::size_t t = 0; t < series_.steps(); ++t)
      largest_take = std::max(largest_take, series_.harvest(t));
    // Only the harvest gives an index its scale; a stock is commonly some ten times its largest catch.
    const double likely = largest_take > 0 ? largest_count_ / (10 * largest_take) : 1;
    return {"q",
            "Catchability",
            "The count expected for each unit of population: 1 for a full count, estimated for an index.",
            positive,
            lognormal_around(likely, 1),
            false,
            1};
  }

  /// Its median and log SD, as far as its entry is usable; the parameter table reports one that is not.
  [[nodiscard]] std::pair<double, double> typical_q() const {
    const ParameterEntry entry = resolved_entry(catchability(), entries_);
    if (const auto* fixed = std::get_if<Fixed>(&entry.rule);
        fixed != nullptr && Interval{1e-100, 1e100}.contains(fixed->value))
      return {fixed->value, 0};
    const auto* spec = std::get_if<PriorSpec>(&entry.rule);
    if (spec == nullptr) return {1, 0};
    try {
      const Prior prior = make_prior(*spec, positive);
      return {std::clamp(prior.quantile(0.5), 1e-100, 1e100),
              log(prior.quantile(0.84) / prior.quantile(0.16)) / 2};
    } catch (const std::domain_error&) {
      return {1, 0};
    }
  }

  [[nodiscard]] ParameterInfo covariate_effect(const std::string& name, std::size_t column) const {
    std::vector<double> values = series_.covariates.column(column);
    values.pop_back();
    const double spread = standard_deviation(values);
    const double unit =
        spread > 1e-9 * abs(values.front()) && spread > 1e-100 ? spread : std::max(1.0, abs(values.front()));
    return {fmt::format("beta[{}]", name), "Effect of " + name,
            "Each unit of the covariate multiplies the next size by exp(beta).", any_number,
            prior_spec("normal", {0, rounded(0.2 / unit, 3)})};
  }

  void add_process(RegimeSlots& slots) {
    const ErrorForm& form = *structure_.process.form;
    if (form.scale != ScaleKind::none) {
      slots.sigma_proc = add({"sigma_proc", error_label(form, "Process error"),
                              "How far the real population strays from its growth law in one step.", positive,
                              error_prior(form, scale_.typical)});
    }
    if (form.has_df) slots.df_proc = add(degrees_of_freedom("df_proc", "Process"));
  }

  /// Zeros under an additive error could be fitted ever better by a vanishing error about a vanishing
  /// population. No count is finer than the least one recorded, so the error is kept above a share of that.
  [[nodiscard]] PriorSpec observation_prior(const ErrorForm& form) const {
    double least = infinity;
    bool has_zeros = false;
    for (const Count& count : series_.counts) {
      has_zeros = has_zeros || count.size.value == 0;
      if (count.size.value > 0) least = std::min(least, count.size.value);
    }
    if (!has_zeros || form.scale != ScaleKind::additive) return error_prior(form, typical_count_);
    PriorSpec prior = error_prior(form, std::max(typical_count_, 5 * least));
    prior.lower = rounded(least / 2, 3);
    return prior;
  }

  void add_observation(RegimeSlots& slots) {
    const ErrorForm& form = *structure_.observation.form;
    const auto lacks_own = [](const Count& count) { return std::isnan(count.own_scale); };
    if (form.scale != ScaleKind::none && std::ranges::any_of(series_.counts, lacks_own)) {
      slots.sigma_obs =
          add({"sigma_obs", error_label(form, "Observation error"),
               "How far counts fall from the real population.", positive, observation_prior(form)});
    }
    if (form.has_df) slots.df_obs = add(degrees_of_freedom("df_obs", "Observation"));
    if (structure_.se == SeMode::proportional) {
      slots.se_scale =
          add({"se_scale", "Factor on standard errors",
               "Above 1 if the reported standard errors are too small.", positive, lognormal_around(1, 0.7)});
    }
    if (structure_.se == SeMode::plus_extra) {
      slots.sigma_extra = add({"sigma_extra", error_label(form, "Extra error"),
                               "Error in the counts beyond their reported standard errors.", positive,
                               error_prior(form, typical_count_)});
    }
    slots.q = add(catchability());
  }

  void add_first_state(const RegimeSlots& slots, const std::string& path, Problems& problems) {
    if (find_named(entries_, "depletion") == nullptr || !slots.capacity) {
      plan_.first_size = add({"N0", "First size", "The real population at the first time.", positive,
                              scale_.size_prior(scale_.first)});
      return;
    }
    plan_.depletion =
        add({"depletion", "First size over K",
             "The population at the first time as a fraction of its capacity; 1 if it was untouched.",
             positive, lognormal_around(scale_.first / scale_.largest, 0.4)});
    if (find_named(entries_, "N0") != nullptr) {
      problems.push_back({Severity::error, path + ".parameters.N0",
                          R"(the first state is given by "N0" or by "depletion", not by both.)"});
    }
  }

  /// A parameter's number after a change is that of its regime (K_3 after the second change). A project may
  /// instead count the parameter's own values (K_2, if the first change left K alone).
  [[nodiscard]] std::string name_after_change(const AbundanceSpec& spec, const std::string& name,
                                              std::size_t change) const {
    std::size_t own_changes = 0;
    bool counts_own_values = false;
    for (std::size_t c = 0; c < spec.change_points.size(); ++c) {
      const bool changes = contains(spec.change_points[c], name);
      own_changes += changes && c <= change ? 1U : 0U;
      counts_own_values = counts_own_values ||
                          (!changes && find_named(entries_, fmt::format("{}_{}", name, c + 2)) != nullptr);
    }
    return fmt::format("{}_{}", name, counts_own_values ? own_changes + 1 : change + 2);
  }

  void add_change(const AbundanceSpec& spec, std::size_t change, const std::string& path,
                  Problems& problems) {
    const auto refuse = [&](std::string message) {
      problems.push_back(
          {Severity::error, fmt::format("{}.change_points[{}]", path, change), std::move(message)});
    };
    const std::vector<std::string>& names = spec.change_points[change];
    if (names.empty()) refuse("must list at least one parameter that changes.");
    RegimeSlots slots = plan_.regimes.back();
    for (const std::string& name : distinct(names)) {
      const auto original =
          static_cast<std::size_t>(std::ranges::find(plan_.changeable, name) - plan_.changeable.begin());
      if (original == plan_.changeable.size()) {
        refuse(fmt::format("{} is not a parameter of this model that can change.{}", in_quotes(name),
                           suggestion(name, plan_.changeable)));
        continue;
      }
      ParameterInfo info = plan_.infos[original];
      info.name = name_after_change(spec, name, change);
      info.label += fmt::format(" after change {}", change + 1);
      info.usual_value.reset();
      repoint(slots, original, add(std::move(info)));
    }
    plan_.regimes.push_back(slots);
    const std::vector<double>& times = series_.timeline.times;
    const double earliest = std::ceil(times[1]);
    const double latest = std::max(earliest, std::floor(times[times.size() - 2]));
    add({fmt::format("change_{}", change + 1), fmt::format("Time of change {}", change + 1),
         "The first time from which the new values apply.", any_number,
         prior_spec("discrete_uniform", {earliest, latest}), false, std::nullopt, true});
    plan_.change_times.push_back(plan_.infos.size() - 1);
  }

  /// Points every slot that held parameter `original` in the first regime at `replacement`.
  void repoint(RegimeSlots& slots, std::size_t original, Slot replacement) const {
    const RegimeSlots& first = plan_.regimes.front();
    for (Slot RegimeSlots::*member :
         {&RegimeSlots::capacity, &RegimeSlots::sigma_proc, &RegimeSlots::df_proc, &RegimeSlots::q,
          &RegimeSlots::sigma_obs, &RegimeSlots::df_obs, &RegimeSlots::se_scale, &RegimeSlots::sigma_extra}) {
      if (first.*member == original) slots.*member = replacement;
    }
    for (std::vector<Slot> RegimeSlots::*list : {&RegimeSlots::growth, &RegimeSlots::betas}) {
      for (std::size_t i = 0; i < (first.*list).size(); ++i) {
        if ((first.*list)[i] == original) (slots.*list)[i] = replacement;
      }
    }
  }

  const Entries& entries_;
  const Structure& structure_;
  const Series& series_;
  double typical_count_ = 1;
  double largest_count_ = 1;
  DataScale scale_;
  ParameterPlan plan_;
};

}  // namespace

ParameterPlan plan_parameters(const AbundanceSpec& spec, const Entries& entries, const Structure& structure,
                              const Series& series, const std::string& path, Problems& problems) {
  return Planner(entries, structure, series).plan(spec, path, problems);
}

}  // namespace rookery::abundance
