#include "families/structured/findings.hpp"

#include "families/structured/structured_model.hpp"

namespace rookery {
namespace {

using structured::StructuredModel;

/// The band of each of the values that `of_draw` gives, over an even choice of the draws.
std::vector<Band> bands_over(const Draws& draws, std::size_t most, const auto& of_draw) {
  const std::size_t count = std::min(draws.size(), most);
  Matrix values;
  for (std::size_t i = 0; i < count; ++i) {
    const std::vector<double> own = of_draw(draws[i * draws.size() / count]);
    if (i == 0) values = Matrix(0, own.size());
    values.add_row(own);
  }
  std::vector<Band> bands(values.columns());
  for (std::size_t j = 0; j < bands.size(); ++j) bands[j] = band_of(values.column(j));
  return bands;
}

void add_life_table(ClassFindings& findings, const StructuredModel& model, const Draws& draws) {
  const structured::Design& design = model.design();
  const std::size_t size = design.classes.size();
  // Visits every figure that the table has, in one order.
  const auto for_each_figure = [&](const structured::LifeTable& table, const auto& visit) {
    for (std::size_t i = 0; i < findings.classes.size(); ++i) {
      ClassRow& row = findings.classes[i];
      if (i < size) visit(row.stable, table.stable[i]);
      for (const auto& [rate, name, label] : names_of(Rate{})) {
        const bool has_it = i < size ? rate != Rate::recruitment && contains(design.rates[rate].classes, i)
                                     : rate == Rate::survival;
        if (has_it) visit(row.rates[rate], table.rates[rate][i]);
        if (has_it && !table.elasticities[rate].empty())
          visit(row.elasticities[rate], table.elasticities[rate][i]);
      }
    }
  };
  const std::vector<Band> bands = bands_over(draws, 4000, [&](const Draw& draw) {
    std::vector<double> values;
    for_each_figure(model.life_table(draw),
                    [&](const Band& /*band*/, double value) { values.push_back(value); });
    return values;
  });
  auto next = bands.begin();
  for_each_figure(model.life_table(draws[0]), [&](Band& band, double /*value*/) { band = *next++; });
}

void add_numbers(ClassFindings& findings, const StructuredModel& model, const Draws& draws) {
  const structured::Design& design = model.design();
  const structured::Selection adults = design.classes.adults();
  const std::size_t size = design.classes.size();
  const std::vector<Band> bands = bands_over(
      draws, std::clamp<std::size_t>(2'000'000 / (size * design.steps()), 200, 4000), [&](const Draw& draw) {
        const Matrix numbers = model.numbers(draw);
        std::vector<double> values(numbers.values().begin(), numbers.values().end());
        for (std::size_t t = 0; t < numbers.rows(); ++t)
          values.push_back(structured::sum_over(adults, numbers.row(t)));
        return values;
      });
  for (std::size_t j = 0; j < bands.size(); ++j)
    (j < size * design.steps() ? findings.classes[j % size].numbers : findings.adults).push_back(bands[j]);
}

}  // namespace

ClassFindings find_class_results(const Fit& fit) {
  const auto* own = &dynamic_cast<const StructuredModel&>(*fit.model);
  const structured::Design& design = own->design();
  const Draws& draws = fit.draws;
  ClassFindings findings;
  for (std::size_t i = 0; i < design.classes.size() + (design.classes.has_young ? 1 : 0); ++i)
    findings.classes.push_back({design.classes.name(i), {}, {}, {}, {}});
  add_life_table(findings, *own, draws);
  add_numbers(findings, *own, draws);
  if (design.classes.has_young)
    std::rotate(findings.classes.begin(), findings.classes.end() - 1, findings.classes.end());
  for (std::size_t i = 0; i < design.influences.size(); ++i) {
    const structured::InfluencePlan& plan = design.influences[i];
    const std::string name = plan.classes.size() > 1
                                 ? plan.target + " (" + design.classes.name(plan.classes.front()) + ")"
                                 : plan.target;
    if (find_named(findings.trajectories, name) == nullptr)
      findings.trajectories.push_back(
          {name, bands_over(draws, 1000, [&](const Draw& draw) { return own->influenced_rates(draw, i); })});
  }
  return findings;
}

}  // namespace rookery
