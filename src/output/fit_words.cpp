#include "output/fit_words.hpp"

#include "base/text.hpp"
#include "output/words.hpp"

namespace rookery {

std::string catastrophes_in_words(const Fit& fit) {
  if (fit.catastrophes.empty()) return "";
  std::vector<std::string> events;
  for (const Population& population : fit.model->populations()) {
    for (std::size_t t = 1; t < population.timeline.times.size(); ++t) {
      const Catastrophe& step = fit.catastrophes[population.first_state + t];
      if (!(step.probability > 0.5)) continue;
      events.push_back(fmt::format("a {}{} from {} to {} (chance {}, loss about {:.0f}%)", step.kind(),
                                   population.name.empty() ? "" : " at " + population.name,
                                   time_text(population.timeline.times[t - 1]),
                                   time_text(population.timeline.times[t]), percent_text(step.probability),
                                   100 * step.loss));
    }
  }
  return events.empty() ? "No step is likely to have been a catastrophe or a bad year."
                        : fmt::format("There was probably {}.", listed(events, 4));
}

std::string changes_in_words(const Fit& fit) {
  Cells times;
  for (std::size_t j = 0; j < fit.summary.size(); ++j) {
    if (!fit.model->parameters().reported_info(j).ordered_time) continue;
    const Band& band = fit.summary[j].band;
    times.push_back(fmt::format("{:.0f} (95% interval {:.0f} to {:.0f})", band.q50, band.q2_5, band.q97_5));
  }
  const bool by_level = std::ranges::any_of(fit.model->parameters().infos(), [](const ParameterInfo& info) {
    return info.ordered_time && !info.level.empty();
  });
  if (times.empty() || by_level) return "";
  return fmt::format("The change{} came in {}.", times.size() > 1 ? "s" : "", listed(times));
}

std::string life_cycle_in_words(const Fit& fit) {
  const ParameterSummary* lambda = find_named(fit.derived_summary, "lambda");
  const ParameterSummary* generation = find_named(fit.derived_summary, "generation_time");
  if (lambda == nullptr || generation == nullptr) return "";
  return fmt::format(
      "In a usual year{}, lambda is {:.3f} (95% interval {:.3f} to {:.3f}), and a generation takes {} steps.",
      find_named(fit.derived_summary, "lambda_max") != nullptr ? " at the last density" : "",
      lambda->band.q50, lambda->band.q2_5, lambda->band.q97_5, band_in_words(generation->band));
}

std::string unidentified_in_words(const Fit& fit) {
  std::vector<std::string> names;
  for (std::size_t j = 0; fit.checks && j < fit.summary.size(); ++j) {
    if (fit.checks->sensitivity[j].overlap >= 0.5) names.push_back(fit.summary[j].name);
  }
  if (names.empty()) return "";
  return fmt::format("These data do not identify {}: {} set more by {} than by the data.", listed(names),
                     names.size() > 1 ? "they are" : "it is",
                     names.size() > 1 ? "their priors" : "its prior");
}

std::string conditions_in_words(const Conditions& conditions) {
  const auto in_words = [](const auto& one) { return fmt::format("{} {}", one.first, one.second); };
  return listed(mapped(conditions, in_words), 100);
}

}  // namespace rookery
