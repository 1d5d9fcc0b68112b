#include "families/recruitment/build.hpp"

#include <fmt/format.h>

#include "base/text.hpp"
#include "families/recruitment/curve_model.hpp"

namespace rookery::recruitment {
namespace {

/// The priors of ln alpha and beta are even about 0, which makes the Allee index a quarter before the data.
std::vector<ParameterInfo> curve_parameters(const CurveForm& form, const Pairs& pairs) {
  std::vector<double> ys(pairs.all.size());
  std::ranges::transform(pairs.all, ys.begin(), &Pair::y);
  const double range = std::ranges::max(ys) - std::ranges::min(ys);
  const PriorSpec wide = prior_spec("normal", {0, rounded(2 * (range + abs(mean(ys))), 2)});
  std::vector<ParameterInfo> infos;
  if (form.process == Process::on_logs) {
    std::ranges::transform(pairs.all, ys.begin(),
                           [](const Pair& pair) { return pair.y + log(pair.spawners); });
    infos.push_back(
        {"ln_alpha", "Mean log recruits", "The level about which the curve of log recruits wanders.",
         any_number,
         prior_spec("normal", {rounded(mean(ys), 3), rounded(2 * (range + standard_deviation(ys)), 2)})});
  } else if (form.has_gamma || form.has_allee_index()) {
    infos.push_back({"ln_alpha", form.has_gamma ? "Height of the curve" : "Intercept of the line",
                     "It sets the level of ln(recruits / spawners), but is not its value at the origin.",
                     any_number, wide});
  } else {
    infos.push_back({"ln_alpha", "Log of the greatest rate",
                     "The log of the recruits for each spawner, when spawners are very few.", any_number,
                     wide});
  }
  if (form.mean == MeanShape::line)
    infos.push_back({"beta", "Density dependence",
                     "How far the line falls from no spawners to the most that were recorded.", any_number,
                     wide});
  if (form.mean == MeanShape::saturating)
    infos.push_back({"beta", "Saturation",
                     "At 1, the most spawners that were recorded make half the greatest recruitment.",
                     positive, lognormal_around(2, 1.5)});
  if (form.has_gamma)
    infos.push_back({"gamma", "Depensation", "Above 1, each spawner does worse when there are very few.",
                     positive, lognormal_around(1, 0.5)});
  std::ranges::transform(pairs.all, ys.begin(), &Pair::y);
  infos.push_back({"sigma", "Scatter about the curve", "The SD of ln(recruits / spawners).", positive,
                   lognormal_around(0.7 * standard_deviation(ys), 1)});
  if (form.is_parametric()) return infos;
  infos.push_back({"phi",
                   "Wiggle",
                   "How often the curve bends: at 8, about twice over the data.",
                   {0, greatest_phi},
                   prior_spec("gamma", {2, 0.25})});
  infos.push_back({"tau2", "Departure from the mean", "The variance of the curve about its mean.", positive,
                   prior_spec("gamma", {2, rounded(2 / range, 4)})});
  return infos;
}

void warn_of_limits(const CurveForm& form, const Pairs& pairs, const std::string& path, Problems& remarks) {
  if (form.has_allee_index() && !pairs.in_same_units) {
    remarks.push_back({Severity::warning, path + ".same_units",
                       "the Allee index means nothing unless recruits and spawners are in the same units. "
                       "Say that they are, or give the spawners per recruit."});
  }
  if (form.has_allee_index() && pairs.turnover < 1) {
    remarks.push_back({Severity::warning, path + ".natural_mortality",
                       "the Allee index asks whether recruits are fewer than spawners, which overstates the "
                       "danger when the rate is a yearly one. Leave M out for the index."});
  }
  if (pairs.least_x > near_origin && (form.has_gamma || !form.is_parametric())) {
    remarks.push_back({Severity::warning, path + ".curve",
                       fmt::format("no data lie near the origin: the fewest {} are {:.0f}% of the most. What "
                                   "the curve does below them, "
                                   "an Allee effect included, is extrapolated.",
                                   pairs.are_counts ? "animals" : "spawners", 100 * pairs.least_x)});
  }
}

}  // namespace

void build(const StockRecruitSpec& spec, const Entries& entries, const Dataset& data, const std::string& path,
           BuiltModel& built) {
  const CurveForm* form = find_named(curve_forms(), spec.curve);
  if (form == nullptr) {
    throw InputError(path + ".curve", fmt::format("{} is not a curve.{} They are {}.", in_quotes(spec.curve),
                                                  suggestion(spec.curve, names_in(curve_forms())),
                                                  listed(names_in(curve_forms()), 10)));
  }
  Pairs pairs = read_pairs(spec, data, path, built.problems);
  warn_of_limits(*form, pairs, path, built.problems);
  built.parameters = curve_parameters(*form, pairs);
  ParameterTable table(built.parameters, entries, data, path + ".parameters", built.problems);
  if (has_error(built.problems)) return;
  built.model = std::make_shared<CurveModel>(spec, *form, std::move(pairs), std::move(table), data);
}

std::vector<ModelSpec> usual_candidates(const Dataset& /*data*/) {
  return {{"any shape", StockRecruitSpec{"gp"}},
          {"Ricker", StockRecruitSpec{"ricker"}},
          {"Beverton-Holt", StockRecruitSpec{"beverton_holt"}}};
}

}  // namespace rookery::recruitment
