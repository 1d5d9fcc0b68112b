#include "families/recruitment/findings.hpp"

#include "base/text.hpp"
#include "output/words.hpp"

namespace rookery {

std::string levels_in_words(const CurveFindings& findings) {
  const CurveLevel& replacement = findings.replacement;
  if (replacement.share < 0.5 || std::isnan(findings.spawners_at_msy.band.q50))
    return fmt::format(
        "The chance that there is a size at which the stock would settle is only {}. Are recruits and "
        "spawners in the same units?",
        percent_text(replacement.share));
  std::string text = fmt::format(
      "Unharvested, the stock would settle at {}. Its greatest surplus, about {}, comes from {} spawners.",
      band_in_words(replacement.band), rounded_text(findings.msy.band.q50),
      rounded_text(findings.spawners_at_msy.band.q50));
  if (findings.threshold.share >= 0.5)
    text += fmt::format(" Below {} it would not replace itself.", band_in_words(findings.threshold.band));
  if (replacement.share < 0.99)
    text += fmt::format(" That is if it settles at all, which has a chance of {}.",
                        percent_text(replacement.share));
  if (replacement.band.q50 > findings.spawners.back())
    text += " It lies beyond the data, and so rests on the curve's form.";
  return text;
}

std::string depensation_in_words(const Assessment& assessment) {
  if (curve_findings(assessment) == nullptr || !curve_findings(assessment)->depensation) return "";
  const recruitment::DepensationTest& test = *curve_findings(assessment)->depensation;
  std::string text = "There are too few pairs to test for depensation.";
  if (!std::isnan(test.p_value)) {
    text = fmt::format(
        "The likelihood-ratio test {} (p {}).",
        test.detects() ? "finds depensation" : "does not find depensation, though it often misses one",
        test.p_value < 0.001 ? "< 0.001" : fmt::format("= {:.3f}", test.p_value));
  }
  if (test.p_value < 0.05 && !test.detects()) text += " Gamma is below 1, which is the opposite.";
  if (test.plain.runs_off)
    text +=
        " The Beverton-Holt slope at the origin runs off to infinity: recruits do not fall with spawners in "
        "these data, so the prior sets ln_alpha.";
  return text;
}

std::string allee_in_words(const Assessment& assessment, const AdviceSettings& costs) {
  if (curve_findings(assessment) == nullptr || !curve_findings(assessment)->allee) return "";
  const AlleeFindings& allee = *curve_findings(assessment)->allee;
  const recruitment::CurveModel& model = *curve_model_of(assessment.posterior.leading_model());
  const bool is_usual = abs(allee.prior_index - 0.25) < 0.025;
  std::string text = fmt::format(
      "The Allee index is {}, against {}. At these costs, manage as if there is {}; the choice turns at "
      "{:.2f}.",
      allee.index.q97_5 < 0.001 && allee.index.mean < 0.001
          ? "below 0.001"
          : fmt::format("{:.3f} (95% interval {:.3f} to {:.3f})", allee.index.mean, allee.index.q2_5,
                        allee.index.q97_5),
      is_usual ? "0.25 before the data"
               : fmt::format("{:.2f} under your priors (0.25 under even ones)", allee.prior_index),
      allee.cost_of_allowing(costs) <= allee.cost_of_ignoring(costs) ? "an Allee effect" : "no Allee effect",
      costs.false_alarm_cost / (costs.false_alarm_cost + costs.missed_allee_cost));
  if (!model.pairs().in_same_units)
    text += " The index means nothing unless recruits and spawners are in the same units.";
  if (model.pairs().least_x > recruitment::near_origin)
    text += " No data lie near the origin, so it is extrapolated.";
  return text;
}

}  // namespace rookery
