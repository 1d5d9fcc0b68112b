#pragma once

#include "math/statistics.hpp"
#include "plots/figure.hpp"

/// Layers that several figures are made of.
namespace rookery::ui {

/// The 95% and 50% ribbons and the median line. With an empty `name` they stay out of the legend.
void add_fan(Figure& figure, const std::vector<double>& times, const std::vector<Band>& bands, Ink ink,
             const std::string& name);

Layer median_line(Mark mark, std::string name, Ink ink, const std::vector<double>& times,
                  const std::vector<Band>& bands);

/// A filled density, or bars for whole numbers.
void add_density(Figure& figure, const Curve& density, bool discrete, Ink ink, const std::string& name);

/// A new row of a forest plot; it stays blank if the band has no values.
void add_category(Figure& figure, Layer& points, std::string name, const Band& band);
Layer rule_at_x(double x, std::string name = {}, Ink ink = Ink::muted);
Layer rule_at_y(double y, std::string name = {}, Ink ink = Ink::muted);

Figure message_figure(std::string title, std::string message);
/// The message stands in for a plot without panels.
Plot or_message(Plot plot, std::string message);

std::vector<double> counting(std::size_t count, double first, double step = 1);

/// Evenly picked, at most that many.
std::vector<double> thinned(Values values, std::size_t most);

}  // namespace rookery::ui
