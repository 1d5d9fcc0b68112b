#include "output/advice_words.hpp"

#include "base/text.hpp"
#include "output/words.hpp"

namespace rookery {
namespace {

/// Where the models harvest by class, a take or a rate means nothing without the classes.
std::string harvested_in_words(const Posterior& posterior) {
  const Cells each = distinct(
      mapped(posterior.members(), [](const auto& member) { return member.fit->model->words().harvested; }));
  return each.size() > 1 ? "the classes that each model harvests" : each.front();
}

std::string limit_text(const Results& results) {
  return rounded_text(100 * results.settings.advice.risk_limit) + "%";
}

/// "12 a year as a constant take, or 4% as a constant rate".
std::string take_or_rate(const Assessment& assessment, HarvestLimit limit) {
  const double step = assessment.posterior.timeline().step;
  const std::string_view per_year = TimeWords(assessment.posterior.leading_model()).per_year;
  const std::string take = fmt::format("{} {}", rounded_text(limit.take / step), per_year);
  const std::string classes = harvested_in_words(assessment.posterior);
  if (assessment.posterior.is_sum()) return take + " in all, if each population gives only its own share";
  if (std::isnan(limit.rate)) return classes.empty() ? take : fmt::format("{}, from {}", take, classes);
  return fmt::format("{} as a constant take, or {}% as a constant rate{}", take,
                     rounded_text(100 * limit.rate / step), classes.empty() ? "" : ", from " + classes);
}

/// The populations of which that holds.
Cells populations_where(const Assessment& assessment, const auto& holds) {
  Cells names;
  for (const Assessment& part : assessment.populations) {
    if (holds(part.harvest_limits)) names.push_back(part.posterior.population());
  }
  return names;
}

std::string signed_percent(double change) {
  return fmt::format("{}{}%", change < 0 ? "−" : "+",
                     abs(change) < 0.0095 ? fmt::format("{:.1f}", 100 * abs(change))
                                          : rounded_text(std::round(100 * abs(change)), 3));
}

}  // namespace

std::string change_in_words(double change) {
  if (change < -0.99) return "fell by over 99%";
  return fmt::format("{} by {}%", change < 0 ? "fell" : "rose",
                     rounded_text(std::round(100 * abs(change)), 3));
}

std::string trend_in_words(const Trend& trend) {
  const bool is_exact = trend.change.q2_5 == trend.change.q97_5;
  return fmt::format("From {} to {} it {}{}, or {} a year; as a trend, that is classed as {}.",
                     time_text(trend.window.lower), time_text(trend.window.upper),
                     change_in_words(trend.change.q50),
                     is_exact ? ""
                              : fmt::format(" (95% interval {} to {})", signed_percent(trend.change.q2_5),
                                            signed_percent(trend.change.q97_5)),
                     signed_percent(trend.multiplier.q50 - 1), entry_of(trend.verbal_class()).label);
}

std::string yearly_change_in_words(const Band& multiplier) {
  const auto percent = [](double factor) { return fmt::format("{:+.1f}%", 100 * (factor - 1)); };
  return fmt::format("{} a year (95% interval {} to {}), which is {}", percent(multiplier.q50),
                     percent(multiplier.q2_5), percent(multiplier.q97_5),
                     entry_of(class_of_trend({multiplier.q2_5, multiplier.q97_5})).label);
}

std::string conditions_of_capacity(const Assessment& assessment) {
  Cells parts;
  for (const Posterior::Member& member : assessment.posterior.members()) {
    const Dynamics* dynamics = member.fit->model->dynamics();
    if (dynamics == nullptr) continue;
    for (const RecordedCovariate& covariate : dynamics->covariates()) {
      parts.push_back(
          assessment.posterior.is_sum()
              ? covariate.name + " at each population's mean"
              : fmt::format("{} at its mean of {}", covariate.name,
                            rounded_text(covariate.usual[assessment.posterior.part().value_or(0)])));
    }
    if (dynamics->has_trending_rates())
      parts.push_back("trending rates as they were in " +
                      time_text(assessment.posterior.timeline().times.back()));
  }
  return parts.empty() ? "" : "with " + listed(distinct(parts));
}

std::string reference_points_in_words(const Assessment& assessment) {
  const ReferencePoints& points = assessment.productivity.reference;
  const Model& model = assessment.posterior.leading_model();
  if (points.share == 0) return std::string(model.words().why_no_msy);
  const std::string conditions = conditions_of_capacity(assessment);
  std::string text = fmt::format("The maximum sustainable yield (MSY) is {} {}{}. ",
                                 band_in_words(points.msy.over(model.timeline().step)),
                                 TimeWords(model).per_year, conditions.empty() ? "" : ", " + conditions);
  text += std::isnan(points.p_overfishing)
              ? fmt::format("The chance that {} is below the size that gives it is {}.",
                            part_in_words(assessment), percent_text(1 - points.p_above_mnpl))
              : fmt::format(
                    "The chance that {} is overfished (below the size that gives the MSY) is {}, and the "
                    "chance of overfishing (a harvest rate above that at MSY) is {}.",
                    part_in_words(assessment), percent_text(1 - points.p_above_mnpl),
                    percent_text(points.p_overfishing));
  if (points.share < 0.99)
    text += fmt::format(" These figures hold only if there is such a yield, which has a chance of {}.",
                        percent_text(points.share));
  return text;
}

std::string removal_in_words(const Results& results, const Assessment& assessment) {
  const Removal& removal = assessment.productivity.removal;
  const std::string_view per_year = TimeWords(assessment.posterior.leading_model()).per_year;
  if (std::isnan(removal.pbr))
    return fmt::format(
        "The potential biological removal needs a maximum growth rate (Rmax), which {}. Enter one to have "
        "it; Wade's (1998) defaults are {} for whales and dolphins, and {} for seals.",
        removal.is_r_max_vague ? "these data do not settle" : "is not estimated here", cetacean_r_max,
        pinniped_r_max);
  if (assessment.posterior.is_sum())
    return fmt::format("The populations' potential biological removals add up to {} {}.",
                       rounded_text(removal.pbr), per_year);
  return fmt::format(
      "The potential biological removal is {} {}: {} (Nmin) × {} (Rmax) / 2 × {} (recovery factor).",
      rounded_text(removal.pbr), per_year, rounded_text(removal.n_min), rounded_text(removal.r_max),
      results.settings.advice.recovery_factor);
}

std::string sustainable_harvest_in_words(const Results& results, const Assessment& assessment) {
  const HarvestLimits& limits = assessment.harvest_limits;
  if (std::isnan(limits.sustainable.take)) return "";
  const std::string within = fmt::format("within {} {}", rounded_text(limits.long_term_years),
                                         TimeWords(assessment.posterior.leading_model()).years);
  const std::string falling = falling_in_words(assessment.extinction);
  if (limits.sustainable.take == 0 && limits.unharvested_risk > results.settings.advice.risk_limit) {
    return fmt::format(
        "No harvest is sustainable: even with none, the chance of {} {} is {}{}, and the limit is {}.",
        falling, within, assessment.posterior.is_sum() ? "for every population at least " : "",
        percent_text(limits.unharvested_risk), limit_text(results));
  }
  const Cells barred =
      populations_where(assessment, [](const HarvestLimits& own) { return own.sustainable.take == 0; });
  return fmt::format(
      "The largest sustainable harvest is {}. It runs at most a {} risk, {}, of {}, and of ending below {}% "
      "of the unharvested size.{}",
      take_or_rate(assessment, limits.sustainable), limit_text(results), within, falling,
      rounded_text(100 * results.settings.advice.least_share),
      barred.empty() ? "" : fmt::format(" None is sustainable from {}.", listed(barred, 5)));
}

std::string short_term_limit_in_words(const Results& results, const Assessment& assessment) {
  if (assessment.scenarios.empty()) return "";
  const HarvestLimit limit = assessment.harvest_limits.short_term;
  const std::string end = time_in_words(assessment, assessment.scenarios.front().projection.times.back());
  if (std::isnan(limit.take)) {
    return fmt::format("Even with no harvest, the chance of {} by {} is above {}{}.",
                       falling_in_words(assessment.extinction), end, limit_text(results),
                       assessment.posterior.is_sum() ? " for every population" : "");
  }
  if (std::isinf(limit.take)) return "The projection is too short to set a limit on the harvest.";
  const Cells barred =
      populations_where(assessment, [](const HarvestLimits& own) { return std::isnan(own.short_term.take); });
  return fmt::format(
      "The largest take that stays above {} until {}, with a risk of at most {}, is {}. That looks no "
      "further ahead, and is no guide to what can last.{}",
      rounded_text(assessment.extinction.level, 6), end, limit_text(results), take_or_rate(assessment, limit),
      barred.empty()
          ? ""
          : fmt::format(" Even with no harvest, the risk is over its limit for {}.", listed(barred, 5)));
}

std::string reduction_in_words(const Reduction& reduction) {
  const auto [category, chance] = reduction.likely_category();
  const std::string outcome =
      category == Category::not_threatened
          ? "no threatened category"
          : fmt::format("{}{}", entry_of(category).label,
                        category == Category::critically_endangered ? "" : " or worse");
  return fmt::format("criterion {} gives {} with a chance of {}", name_of(reduction.criterion), outcome,
                     percent_text(chance));
}

std::string red_list_in_words(const Results& results, const Assessment& assessment, std::size_t scenario) {
  const std::optional<RedList>& list = assessment.scenarios.at(scenario).red_list;
  if (!list) return "The Red List criteria need time steps of between a month and ten years.";
  Cells sentences;
  for (const Reduction& reduction : list->reductions) {
    if (reduction.criterion == CriterionA::a1) continue;
    sentences.push_back(
        fmt::format("From {} to {} ({}), {} {}, for which {}.", time_text(reduction.window.lower),
                    time_text(reduction.window.upper), entry_of(reduction.criterion).label,
                    assessment.posterior.has_classes() ? "the number of adults" : part_in_words(assessment),
                    change_in_words(-reduction.size.q50), reduction_in_words(reduction)));
  }
  sentences.push_back(!assessment.extinction.is_defined()
                          ? "Criterion E is not assessed. " + std::string(why_no_risk)
                          : fmt::format("Criterion E, taking extinction as {}, gives {}.",
                                        falling_in_words(assessment.extinction),
                                        list->by_extinction == Category::not_threatened
                                            ? "no threatened category"
                                            : entry_of(list->by_extinction).label));
  if (list->generation_time == 0)
    sentences.emplace_back("No generation time is set, so the shortest periods are used.");
  if (list->generation_time > 0 && !results.settings.advice.generation_time)
    sentences.push_back(
        fmt::format("A generation is {} years, by the model.", rounded_text(list->generation_time, 2)));
  sentences.emplace_back("Criteria B to D, on range and small size, are not assessed.");
  return join(sentences, " ");
}

}  // namespace rookery
