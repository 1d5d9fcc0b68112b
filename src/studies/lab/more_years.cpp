#include "studies/lab/more_years.hpp"

#include <fmt/format.h>

#include "model/family.hpp"

namespace rookery {

Study more_years_study(const Project& project, const ModelSpec& model) {
  Problems faults;
  const Dataset data(project.data, faults);
  const std::optional<SteadyTrend> steady = family_of(model.options).steady_trend(model, data);
  if (!steady)
    throw InputError(model.name, "has no steady trend to detect. Choose an abundance or site-trend model.");
  throw_on_error(faults);
  const auto& [trend, rate] = *steady;
  Study study{.title = "How many more years of surveys to detect this decline?",
              .data = project.data,
              .generators = {{.model = trend, .posterior = true, .continues = true}},
              .models = {trend},
              .questions = {{.name = "decline", .model = trend.name, .parameter = rate, .below = 0.0}},
              .replicates = 200};
  study.sampler.seed = project.sampler.seed;
  for (const double years : {0, 1, 2, 3, 5, 7, 10, 15, 20, 30}) {
    const auto steps = static_cast<std::size_t>(std::llround(years / data.time_step()));
    if (!contains(study.lengths, steps)) study.lengths.push_back(steps);
  }
  return study;
}

std::vector<PowerPoint> power_by_years(const StudySummary& summary) {
  const Study& study = summary.study();
  std::vector<PowerPoint> points;
  if (study.generators.size() > 1 || !study.generators.front().continues || study.questions.empty())
    return points;
  Problems ignored;
  const double step = Dataset(study.data.value(), ignored).time_step();
  const ResultTable detected =
      summary.detections().where("question", study.questions.front().name).where("kind", "power");
  for (const std::size_t steps : study.lengths) {
    const ResultTable own =
        detected.where("setting", study.lengths.size() == 1 ? "all" : fmt::format("more steps = {}", steps));
    if (own.rows.size() == 1)
      points.push_back({step * static_cast<double>(steps), own.number(0, "rate"), own.number(0, "rate_se")});
  }
  return points;
}

std::string more_years_in_words(const StudySummary& summary) {
  const Study& study = summary.study();
  if (study.generators.size() > 1 || !study.generators.front().continues || study.questions.empty())
    return {};
  const std::string& effect = study.questions.front().name;
  const ResultTable all = summary.detections().where("question", effect).where("setting", "all");
  const ResultTable with = all.where("kind", "power");
  double total = 0;
  for (std::size_t row = 0; row < all.rows.size(); ++row) total += all.number(row, "data_sets");
  const std::vector<PowerPoint> points = power_by_years(summary);
  if (total == 0) return {};
  if (with.rows.empty() || with.number(0, "data_sets") < 0.05 * total)
    return fmt::format("The counts so far leave almost no room for a {}, so there is none to detect.",
                       effect);
  if (points.empty()) return {};
  // The first span from which the power stays high, since one may pass by chance.
  auto enough = points.end();
  while (enough != points.begin() && std::prev(enough)->power >= usual_power) --enough;
  const std::string belief = fmt::format("{:.0f} of {:.0f} draws from the posterior have a {}.",
                                         with.number(0, "data_sets"), total, effect);
  if (points.front().years == 0 && points.front().power >= usual_power)
    return belief + " The counts so far already show it.";
  const PowerPoint& shown = enough == points.end() ? points.back() : *enough;
  return fmt::format(
      "{} If it is real, {}{} more year{} of surveys would show it with a chance of {}{:.0f}% (SE {:.0f}%).",
      belief, enough == points.end() ? "even " : "", shown.years, shown.years == 1 ? "" : "s",
      enough == points.end() ? "only " : "", 100 * shown.power, 100 * shown.standard_error);
}

}  // namespace rookery
