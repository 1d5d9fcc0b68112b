#include "plots/class_figures.hpp"

#include "base/text.hpp"
#include "families/structured/findings.hpp"
#include "output/tables.hpp"
#include "output/words.hpp"
#include "plots/layers.hpp"

namespace rookery::ui {
namespace {

/// A row for each class if they are few; otherwise a curve along them.
Figure by_class(const std::vector<ClassRow>& classes, const std::string& title,
                const std::function<Band(const ClassRow&)>& band_of, Ink ink) {
  constexpr std::size_t most_rows = 8;
  Figure figure{.title = title};
  if (classes.size() <= most_rows) {
    figure.layers = {{Mark::sideways_points, "", ink}, rule_at_x(0)};
    for (const ClassRow& row : classes) add_category(figure, figure.layers.front(), row.name, band_of(row));
    return figure;
  }
  std::vector<double> places;
  std::vector<Band> bands;
  double place = 0;
  for (const ClassRow& row : classes) {
    place += row.numbers.empty() ? 0 : 1;
    if (std::isnan(band_of(row).q50) || row.numbers.empty()) continue;
    places.push_back(place);
    bands.push_back(band_of(row));
  }
  figure.x_label = "Class";
  figure.whole_x = figure.y_from_zero = true;
  add_fan(figure, places, bands, ink, "");
  return figure;
}

Figure source_figure(const Fit& fit, const SourceFit& source) {
  Figure figure{.title = source.name(), .x_label = "Expected", .y_label = "Observed"};
  Layer points{Mark::points, "", Ink::data};
  Layer predicted{Mark::ribbon, "", Ink::series_0, {}, {}, {}, {}, 0.2};
  Layer expected{Mark::line, "", Ink::series_0};
  for (std::size_t j = 0; j < fit.model->observations().size(); ++j) {
    const Observation& datum = fit.model->observations()[j];
    if (datum.source != source.source) continue;
    const FittedCount& fitted = fit.checks.value().predictive.counts[j];
    points.x.push_back(datum.is_count ? fit.model->time_of(datum) : fitted.expected);
    points.y.push_back(datum.value);
    if (!datum.is_count || datum.on_another_scale) continue;
    expected.x.push_back(points.x.back());
    expected.y.push_back(fitted.expected);
    predicted.low.push_back(fitted.predicted.lower);
    predicted.high.push_back(fitted.predicted.upper);
  }
  if (expected.x.empty()) {
    expected.x = expected.y = {0, points.x.empty() ? 1 : std::ranges::max(points.x)};
  } else {
    predicted.x = expected.x;
    figure.x_label = "Time";
    figure.y_label = "Count";
    figure.whole_x = fit.model->timeline().step >= 1;
    figure.layers.push_back(std::move(predicted));
  }
  figure.layers.insert(figure.layers.end(), {expected, points});
  return figure;
}

}  // namespace

ResultPanel life_table_panel(const Results& results, const Assessment& assessment,
                             const std::string& /*population*/) {
  const Fit& fit = assessment.posterior.only_fit();
  const std::vector<ClassRow>& classes = class_findings(fit)->classes;
  Plot plot{{by_class(
      classes, "Stable share", [](const ClassRow& row) { return row.stable; }, Ink::series_2)}};
  for (const auto part : {&ClassRow::rates, &ClassRow::elasticities}) {
    const bool is_rate = part == &ClassRow::rates;
    for (const Rate rate : {Rate::survival, Rate::fecundity}) {
      if (std::ranges::none_of(classes, [&](const ClassRow& row) { return (row.*part).contains(rate); }))
        continue;
      plot.panels.push_back(by_class(
          classes, is_rate ? std::string(entry_of(rate).label) : "Elasticity to " + name_of(rate),
          [&](const ClassRow& row) { return (row.*part).contains(rate) ? (row.*part).at(rate) : Band{}; },
          is_rate ? Ink::series_0 : Ink::series_1));
    }
  }
  ResultTable table = life_table_table(results)
                          .where("model", assessment.name())
                          .with_columns({"class", "quantity", "q50", "q2.5", "q97.5"});
  for (std::vector<ResultCell>& row : table.rows) {
    auto& quantity = std::get<std::string>(row[1]);
    if (quantity.starts_with("elasticity_")) quantity.insert(quantity.find('_'), " to");
    std::ranges::replace(quantity, '_', ' ');
  }
  return {life_cycle_in_words(fit), std::move(plot), std::move(table)};
}

ResultPanel class_trajectories_panel(const Results& /*results*/, const Assessment& assessment,
                                     const std::string& /*population*/) {
  constexpr std::size_t most_classes_drawn = 6;
  const ClassFindings& findings = *class_findings(assessment.posterior.only_fit());
  const Timeline& timeline = assessment.posterior.timeline();
  Plot plot;
  const auto add = [&](const std::string& title, const std::vector<Band>& bands, Ink ink) {
    add_fan(
        plot.panels.emplace_back(Figure{.title = title, .whole_x = timeline.step >= 1, .y_from_zero = true}),
        timeline.times, bands, ink, "");
  };
  const bool are_few = findings.classes.size() <= most_classes_drawn;
  for (const ClassRow& row : findings.classes) {
    if (!row.numbers.empty() && (are_few || plot.panels.empty()))
      add("Number in class " + row.name, row.numbers, Ink::series_0);
  }
  if (!are_few) add("Number of adults", findings.adults, Ink::series_0);
  for (const auto& [name, values] : findings.trajectories) add(name, values, Ink::series_1);
  return {.plot = std::move(plot)};
}

ResultPanel sources_panel(const Results& results, const Assessment& assessment,
                          const std::string& /*population*/) {
  const Fit& fit = assessment.posterior.only_fit();
  Plot plot;
  for (const SourceFit& source : fit.sources) {
    if (fit.checks) plot.panels.push_back(source_figure(fit, source));
  }
  return {unidentified_in_words(fit), std::move(plot),
          source_table(results)
              .where("model", assessment.name())
              .with_columns({"source", "terms", "mean_deviance", "share", "p_value"})};
}

}  // namespace rookery::ui
