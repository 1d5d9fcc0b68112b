#include "families/recruitment/findings.hpp"

#include "base/text.hpp"

namespace rookery {
namespace {

using recruitment::CurveModel;

AlleeFindings allee_findings_of(const Fit& fit, const CurveModel& model, std::vector<double> places) {
  AlleeFindings findings{find_named(fit.derived_summary, "p_allee")->band, 0, {}};
  for (double& place : places) place /= model.pairs().largest;
  const Matrix draws = fit.draws.parameters.thinned(1000, fit.draws.parameters.columns());
  Matrix chances(0, places.size());
  for (std::size_t i = 0; i < draws.rows(); ++i) chances.add_row(model.allee_chances(draws.row(i), places));
  for (std::size_t k = 0; k < places.size(); ++k) findings.chances.push_back(band_of(chances.column(k)));
  constexpr int prior_draws = 5000;
  Random random(fit.inputs.sampler.seed);
  std::vector<double> parameters(model.parameter_count());
  for (int i = 0; i < prior_draws; ++i) {
    model.parameters().draw_reported(random, parameters);
    findings.prior_index += model.allee_chances(parameters, std::array{0.0}, false).front() / prior_draws;
  }
  return findings;
}

double predictive_loss_of(const recruitment::Pairs& pairs, const Matrix& heights, double error_variance) {
  double loss = 0;
  for (std::size_t i = 0; i < heights.columns(); ++i) {
    const std::vector<double> own = heights.column(i);
    loss += square(pairs.all[i].y - mean(own)) + variance(own) + error_variance;
  }
  return loss;
}

}  // namespace

const CurveModel* curve_model_of(const Model& model) { return dynamic_cast<const CurveModel*>(&model); }

std::optional<CurveFindings> find_curve_results(const Posterior& posterior) {
  const CurveModel* leading = curve_model_of(posterior.leading_model());
  for (const Posterior::Member& member : posterior.members()) {
    const CurveModel* own = curve_model_of(*member.fit->model);
    if (leading == nullptr || own == nullptr ||
        !std::ranges::equal(own->pairs().all, leading->pairs().all, {}, &recruitment::Pair::y,
                            &recruitment::Pair::y))
      return std::nullopt;
  }
  const recruitment::Pairs& pairs = leading->pairs();
  CurveFindings findings;
  findings.spawners = {pairs.largest / 1000};
  for (int k = 1; k <= 50; ++k) findings.spawners.push_back(pairs.largest * k / 50);
  const std::size_t count = std::min<std::size_t>(posterior.most_draws(), 4000);
  Matrix log_rates(count, findings.spawners.size());
  Matrix heights(0, pairs.scored);
  double error_variance = 0;
  const std::array levels{std::pair(&findings.threshold, &recruitment::Levels::threshold),
                          std::pair(&findings.replacement, &recruitment::Levels::replacement),
                          std::pair(&findings.spawners_at_msy, &recruitment::Levels::spawners_at_msy),
                          std::pair(&findings.msy, &recruitment::Levels::msy)};
  for (std::size_t i = 0; i < count; ++i) {
    const auto [model, draw] = posterior.pick(i, count);
    const recruitment::DrawnCurve curve = curve_model_of(model)->curve(draw);
    std::ranges::transform(findings.spawners, log_rates.row(i).begin(),
                           [&](double spawners) { return curve.at(spawners); });
    heights.add_row(curve_model_of(model)->fitted(draw));
    error_variance += square(curve.values.sigma) / static_cast<double>(count);
    const recruitment::Levels own = curve.levels();
    for (const auto& [level, member] : levels) {
      if (!std::isnan(own.*member)) level->draws.push_back(own.*member);
    }
  }
  for (const auto& [level, member] : levels) {
    level->share = static_cast<double>(level->draws.size()) / static_cast<double>(count);
    // Fewer would give an interval that is mostly chance.
    if (level->draws.size() >= 40) level->band = band_of(level->draws);
  }
  for (std::size_t k = 0; k < log_rates.columns(); ++k)
    findings.log_rates.push_back(band_of(log_rates.column(k)));
  findings.predictive_loss = predictive_loss_of(pairs, heights, error_variance);
  findings.in_place_of_sizes = levels_in_words(findings);
  if (!pairs.stock.empty())
    findings.in_place_of_sizes.insert(0, "These results are for " + in_quotes(pairs.stock) + ". ");
  if (!pairs.all.front().covariates.empty())
    findings.in_place_of_sizes += " That is with the covariates at their means.";
  if (posterior.is_average()) return findings;
  // The test takes the pairs to be independent, and to differ only in their spawners.
  const auto& spec = std::get<StockRecruitSpec>(leading->options());
  if (leading->form().is_parametric() && !leading->form().has_theta && spec.covariates.empty() &&
      !spec.autocorrelated)
    findings.depensation = test_depensation(leading->form().mean, pairs.fitted());
  if (leading->form().has_allee_index()) {
    findings.allee = allee_findings_of(posterior.only_fit(), *leading, findings.spawners);
    findings.key_figures["Allee index"] = findings.allee->index.mean;
  }
  return findings;
}

}  // namespace rookery
