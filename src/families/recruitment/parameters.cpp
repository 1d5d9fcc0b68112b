#include "families/recruitment/parameters.hpp"

#include "base/text.hpp"
#include "families/recruitment/stock.hpp"

namespace rookery::recruitment {
namespace {

/// The priors of ln alpha and beta are even about 0, which makes the Allee index a quarter before the data.
std::vector<ParameterInfo> parameters_of_stock(const StockRecruitSpec& spec, const CurveForm& form,
                                               const Pairs& pairs) {
  std::vector<double> ys = mapped(pairs.all, &Pair::y);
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
    infos.back().sense = "mean_log_recruits";
  } else if (form.has_gamma || form.has_allee_index()) {
    infos.push_back({"ln_alpha", form.has_gamma ? "Height of the curve" : "Intercept of the line",
                     "It sets the level of ln(recruits / spawners), but is not its value at the origin.",
                     any_number, wide});
    infos.back().sense = form.has_gamma ? "height" : "intercept";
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
    infos.push_back(in_sense(
        "saturation", {"beta", "Saturation",
                       "At 1, the most spawners that were recorded make half the greatest recruitment.",
                       positive, lognormal_around(2, 1.5)}));
  if (form.has_gamma)
    infos.push_back({"gamma", "Depensation", "Above 1, each spawner does worse when there are very few.",
                     positive, lognormal_around(1, 0.5)});
  if (form.has_theta)
    infos.push_back({"theta", "Shape of density dependence",
                     "Above 1, crowding tells only when spawners are many.", positive,
                     lognormal_around(1, 0.5)});
  for (std::size_t c = 0; c < spec.covariates.size(); ++c) {
    const double spread =
        standard_deviation(mapped(pairs.all, [c](const Pair& pair) { return pair.covariates[c]; }));
    infos.push_back({covariate_parameter(spec.covariates[c]), "Effect of " + spec.covariates[c],
                     "The change in ln(recruits / spawners) for each unit of it.", any_number,
                     prior_spec("normal", {0, rounded(0.5 / (spread > 1e-9 ? spread : 1), 3)})});
  }
  if (spec.autocorrelated)
    infos.push_back({"rho",
                     "Autocorrelation",
                     "The correlation between one year's scatter and the next.",
                     {-1, 1},
                     prior_spec("normal", {0, 0.5})});
  std::ranges::transform(pairs.all, ys.begin(), &Pair::y);
  infos.push_back({"sigma", "Scatter about the curve", "The SD of ln(recruits / spawners).", positive,
                   lognormal_around(0.7 * standard_deviation(ys), 1)});
  if (form.is_parametric()) return infos;
  const auto with_rate = [&](double rate) {
    return spec.exponential_priors ? prior_spec("exponential", {rate}) : prior_spec("gamma", {2, rate});
  };
  infos.push_back({"phi",
                   "Wiggle",
                   "How often the curve bends: at 8, about twice over the data.",
                   {0, greatest_phi},
                   with_rate(0.25)});
  infos.push_back({"tau2", "Departure from the mean", "The variance of the curve about its mean.", positive,
                   with_rate(rounded(2 / range, 4))});
  return infos;
}

}  // namespace

std::vector<ParameterInfo> curve_parameters(const StockRecruitSpec& spec, const CurveForm& form,
                                            const std::vector<Pairs>& stocks) {
  const auto each =
      mapped(stocks, [&](const Pairs& pairs) { return parameters_of_stock(spec, form, pairs); });
  std::vector<ParameterInfo> infos = each.front();
  for (std::size_t j = 0; j < infos.size() && stocks.size() > 1; ++j) {
    std::vector<Use> uses;
    for (std::size_t s = 0; s < stocks.size(); ++s)
      uses.push_back({stocks[s].rows, each[s][j].default_prior});
    set_uses(infos[j], std::move(uses));
    // The shape is shared outright. Two stocks say too little of how stocks vary in the rest.
    if (!contains(Cells{"ln_alpha", "beta", "sigma"}, infos[j].name)) continue;
    infos[j].usual_by = name_of(Role::population);
    infos[j].usually_random = stocks.size() > 2 && infos[j].sense != "mean_log_recruits";
  }
  return infos;
}

}  // namespace rookery::recruitment
