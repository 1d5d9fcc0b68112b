#include "plots/layers.hpp"

namespace rookery::ui {
namespace {

std::vector<double> values_of(const std::vector<Band>& bands, double Band::*part) {
  std::vector<double> values(bands.size());
  std::ranges::transform(bands, values.begin(), part);
  return values;
}

}  // namespace

Layer median_line(Mark mark, std::string name, Ink ink, const std::vector<double>& times,
                  const std::vector<Band>& bands) {
  return {times.size() > 500 ? Mark::hairline : mark, std::move(name), ink, times,
          values_of(bands, &Band::q50)};
}

void add_fan(Figure& figure, const std::vector<double>& times, const std::vector<Band>& bands, Ink ink,
             const std::string& name) {
  figure.layers.push_back({Mark::ribbon,
                           name.empty() ? "" : "50% and 95% intervals",
                           ink,
                           times,
                           {},
                           values_of(bands, &Band::q2_5),
                           values_of(bands, &Band::q97_5),
                           0.18});
  figure.layers.push_back(
      {Mark::ribbon, "", ink, times, {}, values_of(bands, &Band::q25), values_of(bands, &Band::q75), 0.22});
  figure.layers.push_back(median_line(Mark::line, name, ink, times, bands));
}

void add_density(Figure& figure, const Curve& density, bool discrete, Ink ink, const std::string& name) {
  if (discrete || density.x.size() == 1) {
    figure.layers.push_back({Mark::bars, name, ink, density.x, density.y, {}, {}, 0.6});
    return;
  }
  figure.layers.push_back(
      {Mark::ribbon, "", ink, density.x, {}, std::vector<double>(density.x.size()), density.y, 0.22});
  figure.layers.push_back({Mark::line, name, ink, density.x, density.y});
}

void add_category(Figure& figure, Layer& points, std::string name, const Band& band) {
  figure.categories.push_back(std::move(name));
  if (std::isnan(band.q50)) return;
  points.y.push_back(static_cast<double>(figure.categories.size() - 1));
  points.x.push_back(band.q50);
  points.low.push_back(band.q2_5);
  points.high.push_back(band.q97_5);
}

Layer rule_at_x(double x, std::string name, Ink ink) { return {Mark::rule, std::move(name), ink, {x}}; }

Layer rule_at_y(double y, std::string name, Ink ink) { return {Mark::rule, std::move(name), ink, {}, {y}}; }

Figure message_figure(std::string title, std::string message) {
  return {.title = std::move(title), .message = std::move(message)};
}

Plot or_message(Plot plot, std::string message) {
  return plot.panels.empty() ? Plot{{message_figure("", std::move(message))}} : std::move(plot);
}

std::vector<double> counting(std::size_t count, double first, double step) {
  std::vector<double> numbers(count);
  for (std::size_t i = 0; i < count; ++i) numbers[i] = first + step * static_cast<double>(i);
  return numbers;
}

std::vector<double> thinned(Values values, std::size_t most) {
  std::vector<double> kept(std::min(most, values.size()));
  for (std::size_t i = 0; i < kept.size(); ++i) kept[i] = values[i * values.size() / kept.size()];
  return kept;
}

}  // namespace rookery::ui
