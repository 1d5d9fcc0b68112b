#include "families/recruitment/drawn_curve.hpp"

#include <boost/math/tools/minima.hpp>

namespace rookery::recruitment {
namespace {

/// By the cubic through the four nearest values.
double between(Values grid, double position) {
  const auto last = static_cast<double>(grid.size() - 1);
  const double kept = std::clamp(position, 0.0, last);
  const double first = std::clamp(std::floor(kept) - 1, 0.0, last - 3);
  const Values near = grid.subspan(static_cast<std::size_t>(first), 4);
  const double t = kept - first;
  return (t - 2) * (t - 3) * (3 * t * near[1] - (t - 1) * near[0]) / 6 +
         t * (t - 1) * ((t - 2) * near[3] - 3 * (t - 3) * near[2]) / 6;
}

double crossing(const DrawnCurve& curve, Interval bracket) {
  const bool starts_above = curve.surplus(bracket.lower) > 0;
  for (int halving = 0; halving < 24; ++halving) {
    const double middle = (bracket.lower + bracket.upper) / 2;
    ((curve.surplus(middle) > 0) == starts_above ? bracket.lower : bracket.upper) = middle;
  }
  return (bracket.lower + bracket.upper) / 2;
}

}  // namespace

double DrawnCurve::at(double spawners) const {
  const double x = spawners / pairs.largest;
  const double mean = mean_curve(form, values, x, form.has_gamma || form.has_theta ? log(x) : 0,
                                 form.process == Process::on_logs ? log(spawners) : 0);
  if (grid.empty()) return mean;
  return mean + between(grid, (place_of(form, pairs, x) - grid_place(form, 0)) * (grid_size - 1) / 2);
}

Levels DrawnCurve::levels() const {
  constexpr double stride = 1.08;

  Levels found;
  double best = 0;
  double most = 0;
  double spawners = pairs.largest / 1000;
  for (bool grows = surplus(spawners) > 0; spawners < 20 * pairs.largest && std::isnan(found.replacement);) {
    spawners *= stride;
    const double gain = surplus(spawners);
    if ((gain > 0) != grows)
      (grows ? found.replacement : found.threshold) = crossing(*this, {spawners / stride, spawners});
    grows = gain > 0;
    if (gain <= most) continue;
    most = gain;
    best = spawners;
  }
  if (std::isnan(found.replacement) || most == 0) return found;
  const auto [share, loss] = boost::math::tools::brent_find_minima(
      [&](double part) { return -surplus(part * best); }, 1 / stride, stride, 20);
  found.spawners_at_msy = share * best;
  found.msy = -loss;
  return found;
}

}  // namespace rookery::recruitment
