#include "model/parameters/default_priors.hpp"

#include "base/text.hpp"

namespace rookery {
namespace {

/// Typically 20% of `size`. The lower bound keeps the posterior of a perfect fit proper.
PriorSpec error_prior(const ErrorForm& form, double size, double factor = 1) {
  const double unit = factor * (form.scale == ScaleKind::additive ? size : 1);
  PriorSpec prior = lognormal_around(0.2 * unit, 1);
  prior.lower = rounded(0.001 * unit, 3);
  return prior;
}

/// An additive scale is in other units than a proportional one, and must not be averaged with it.
ParameterInfo error_scale(const ErrorForm& form, std::string name, const std::string& label, std::string help,
                          PriorSpec prior) {
  const bool additive = form.scale == ScaleKind::additive;
  ParameterInfo info{std::move(name), additive ? label + ", additive" : label, std::move(help), positive,
                     std::move(prior)};
  return additive ? in_sense("additive", for_each_population(std::move(info))) : info;
}

ParameterInfo degrees_of_freedom(std::string name, std::string_view of) {
  PriorSpec prior = prior_spec("gamma", {2, 0.1});  // Juárez and Steel (2010)
  prior.lower = 2;
  return {std::move(name), fmt::format("{} tails", of), "Degrees of freedom: the fewer, the more outliers.",
          positive, prior};
}

/// The median and log SD of q in one row, as far as its entry is usable; the parameter table reports one that
/// is not.
std::pair<double, double> typical_q(const ParameterInfo& q, const Entries& entries, const Dataset& data,
                                    std::size_t row) {
  ParameterEntry entry = stated_entry(q, entries);
  if (const std::optional<std::size_t> column = data.column_for(entry.by)) {
    if (const NamedEntry* own = find_named(*entry.levels, data.cell(row, *column)))
      entry = ParameterEntry(own->entry);
  }
  if (const auto* fixed = std::get_if<Fixed>(&entry.rule))
    return {Interval{1e-100, 1e100}.contains(fixed->value) ? fixed->value : 1, 0};
  if (std::holds_alternative<SameAs>(entry.rule)) return {1, 0};
  const auto* spec = std::get_if<PriorSpec>(&entry.rule);
  try {
    const Prior prior =
        make_prior(spec != nullptr && spec->hyperparameters->empty() ? *spec : q.default_prior, positive);
    return {std::clamp(prior.quantile(0.5), 1e-100, 1e100),
            log(prior.quantile(0.84) / prior.quantile(0.16)) / 2};
  } catch (const std::domain_error&) {
    return {1, 0};
  }
}

double step_in_years(const Timeline& timeline) {
  // Over a longer step than this, a population's growth is no longer in proportion to the time.
  constexpr double longest = 4;
  return Interval{1500, 2200}.contains(timeline.times.front()) ? std::min(timeline.step, longest) : 1;
}

double variability_of(const Series& series) {
  constexpr double least = 0.02;
  std::vector<double> squares;
  for (std::size_t i = 1; i < series.counts.size(); ++i) {
    const std::size_t from = series.counts[i - 1].step;
    const std::size_t to = series.counts[i].step;
    if (to > from)
      squares.push_back(square(series.levels[to].log - series.levels[from].log) /
                        static_cast<double>(to - from));
  }
  return squares.size() < 2 ? DataScale{}.variability : std::max(least, sqrt(mean(squares)));
}

}  // namespace

DefaultPriors::DefaultPriors(const CountLayout& counts, const Entries& entries, const Dataset& data)
    : errors_(counts.errors), series_(counts.series) {
  std::vector<double> logs = mapped(series_.levels, &Logged<double>::log);
  typical_count_ = exp(mean(logs));
  largest_count_ = exp(std::ranges::max(logs));
  const auto [q, q_sdlog] = typical_q(catchability(1), entries, data, series_.main_row());
  scale_ = {series_.levels.front().value / q,
            series_.levels.back().value / q,
            largest_count_ / q,
            typical_count_ / q,
            static_cast<double>(series_.steps()),
            std::min(3.0, std::hypot(1, q_sdlog)),
            variability_of(series_),
            step_in_years(series_.timeline)};
  const ParameterEntry entry = stated_entry(catchability(1), entries);
  const std::optional<std::size_t> column = data.column_for(entry.by);
  if (!column || !std::ranges::any_of(series_.timeline.harvest, [](double take) { return take > 0; })) return;
  const Cells levels = distinct(
      mapped(series_.counts, [&](const Count& count) { return std::string(data.cell(count.row, *column)); }));
  indices_ = std::max(1.0, static_cast<double>(std::ranges::count_if(levels, [&](const std::string& level) {
                        return find_named(*entry.levels, level) == nullptr;
                      })));
}

std::vector<ParameterInfo> noise_parameters(const ErrorStructure& errors, double typical_size,
                                            double step_years) {
  if (!errors.process) return {};
  const ErrorForm& form = *errors.process.form;
  const bool has_scale = form.scale != ScaleKind::none;
  std::vector<ParameterInfo> infos;
  if (has_scale) {
    infos.push_back(error_scale(form, "sigma_proc", "Process error",
                                "How far the real population strays from its growth law in one step.",
                                error_prior(form, typical_size, sqrt(step_years))));
  }
  if (form.has_df) infos.push_back(degrees_of_freedom("df_proc", "Process"));
  if (!errors.catastrophes) return infos;
  PriorSpec rare = prior_spec("beta", {1, 9});
  rare.upper = 0.5;  // or catastrophes and ordinary steps could change places
  infos.push_back({"p_cat", "Chance of a catastrophe", "The chance that any one step is a catastrophe.",
                   unit_interval, rare, true});
  infos.push_back(
      {"loss_cat", "Loss in a catastrophe",
       "The share of the population that a catastrophe takes. Under one half, it is only a bad year.",
       unit_interval, prior_spec("beta", {2, 2})});
  if (!has_scale) return infos;
  // The few catastrophes in a series say little of how they vary, so this prior is narrower than other
  // errors'.
  infos.push_back(
      error_scale(form, "sigma_cat", "Catastrophe error", "How much catastrophes differ in size.",
                  lognormal_around(0.2 * (form.scale == ScaleKind::additive ? typical_size : 1), 0.5)));
  return infos;
}

/// Zeros under an additive error could be fitted ever better by a vanishing error about a vanishing
/// population. No count is finer than the least one recorded, so the error is kept above a share of that.
PriorSpec DefaultPriors::observation_prior(double ratio) const {
  const ErrorForm& form = *errors_.observation.form;
  double least = infinity;
  bool has_zeros = false;
  for (const Count& count : series_.counts) {
    has_zeros = has_zeros || count.size.value == 0;
    if (count.size.value > 0) least = std::min(least, count.size.value);
  }
  if (!has_zeros || form.scale != ScaleKind::additive) return error_prior(form, ratio * typical_count_);
  PriorSpec prior = error_prior(form, std::max(ratio * typical_count_, 5 * least));
  prior.lower = rounded(least / 2, 3);
  return prior;
}

ParameterInfo DefaultPriors::catchability(double ratio) const {
  const double largest_take = series_.largest_harvest;
  // Only the harvest gives an index its scale; a stock is commonly some ten times its largest catch.
  const double likely = largest_take > 0 ? largest_count_ / (10 * largest_take) : 1;
  // That guess is in the prior of every index. Widened so, together they count it once.
  return {"q",
          "Catchability",
          "The count expected for each unit of population: 1 for a full count, estimated for an index.",
          positive,
          lognormal_around(ratio * likely, rounded(sqrt(indices_), 3)),
          false,
          1};
}

std::vector<ParameterInfo> DefaultPriors::observation(double ratio) const {
  const ErrorForm& form = *errors_.observation.form;
  std::vector<ParameterInfo> infos;
  if (form.scale != ScaleKind::none) {
    infos.push_back(error_scale(form, "sigma_obs", "Observation error",
                                "How far counts fall from the real population.", observation_prior(ratio)));
  }
  if (form.has_df) infos.push_back(degrees_of_freedom("df_obs", "Observation"));
  if (errors_.se == SeMode::proportional) {
    infos.push_back({"se_scale", "Factor on standard errors",
                     "Above 1 if the reported standard errors are too small.", positive,
                     lognormal_around(1, 0.7)});
  }
  if (errors_.se == SeMode::plus_extra) {
    infos.push_back(error_scale(form, "sigma_extra", "Extra error",
                                "Error in the counts beyond their reported standard errors.",
                                error_prior(form, ratio * typical_count_)));
  }
  infos.push_back(catchability(ratio));
  if (series_.has_effort) infos.push_back(effort_power());
  for (ParameterInfo& info : infos) info.by_row = true;
  return infos;
}

ParameterInfo change_time(const Timeline& timeline, std::size_t number) {
  const std::vector<double>& times = timeline.times;
  const double earliest = std::ceil(times[std::min<std::size_t>(1, times.size() - 1)]);
  const double latest = std::max(earliest, std::floor(times[std::max<std::size_t>(2, times.size()) - 2]));
  return {fmt::format("change_{}", number),
          fmt::format("Time of change {}", number),
          "The first time from which the new values apply.",
          any_number,
          prior_spec("discrete_uniform", {earliest, latest}),
          false,
          std::nullopt,
          true};
}

}  // namespace rookery
