#include <boost/math/tools/minima.hpp>
#include <tuple>

#include "families/abundance/abundance_model.hpp"

namespace rookery::abundance {
namespace {

/// The maximum of `f` between 0 and `upper`: a grid finds the right hump, and Brent's method its top.
std::pair<double, double> highest_point(const auto& f, double upper) {
  constexpr int points = 40;
  const auto grid = [&](int i) { return upper * i / points; };
  int best = 1;
  double best_height = f(grid(1));
  for (int i = 2; i < points; ++i) {
    if (const double height = f(grid(i)); height > best_height)
      std::tie(best, best_height) = std::tie(i, height);
  }
  const auto [x, depth] = boost::math::tools::brent_find_minima(
      [&](double at) { return -f(at); }, std::max(grid(best - 1), 1e-9), grid(best + 1), 26);
  return {x, -depth};
}

/// In the regime of the last time, at the covariates' means and today's capacity.
Production production_of(const Growth<double>& growth, const Series& series, double capacity_anomaly,
                         double size_today) {
  const std::size_t last = series.steps() - 1;
  const Growth<double>::Regime& regime = growth.regime(last);
  const bool is_typed = growth.layout().typed != nullptr;
  const bool has_capacity = !growth.layout().capacity.empty();
  std::vector<double> usual(series.covariates.columns());
  for (std::size_t c = 0; c < usual.size(); ++c)
    usual[c] = mean(Values(series.covariates.column(c)).first(last));
  double unit = is_typed && size_today > 0 ? size_today : 1;
  if (has_capacity) unit = exp(capacity_anomaly) / regime.inverse_capacity.value;
  // Catastrophes strike what the harvest leaves, so more must be left for the size to stay the same on
  // average.
  const double replacement = regime.noise.has_catastrophes ? 1 / regime.noise.catastrophe.mean_spared() : 1;
  const auto per_head = [&](double x) {
    return growth.grown(last, x * unit, logged(x * unit), usual, {capacity_anomaly}) / (x * unit) -
           replacement;
  };

  Production result;
  // Per head, the Gompertz and decay laws grow without limit as the population vanishes.
  const double when_rare = per_head(1e-150);
  const bool bounded = when_rare - per_head(1e-120) <= 1e-6 * (1 + abs(when_rare));
  if (bounded)
    result.max_growth_rate =
        has_capacity ? std::max(when_rare, highest_point(per_head, 1).second) : when_rare;
  if (!has_capacity && !is_typed) return result;

  // Catastrophes, a typed law, and covariates that are not centred move the equilibrium away from K.
  double equilibrium = 1;
  if (is_typed || growth.covariate_effect(last, usual) != 0 || replacement != 1) {
    double low = 1;
    while (low > 1e-6 && !(per_head(low) > 0)) low *= 0.9;
    double high = low;
    while (high < 1e6 && per_head(high) > 0) high *= 2;
    if (low <= 1e-6 || high >= 1e6) return result;
    for (int i = 0; i < 40; ++i) (per_head((low + high) / 2) > 0 ? low : high) = (low + high) / 2;
    equilibrium = low;
  }
  result.capacity = equilibrium * unit;
  const auto [x, surplus] = highest_point([&](double at) { return at * per_head(at); }, equilibrium);
  if (surplus > 0 && x < 0.9999 * equilibrium) {
    result.msy = surplus * unit;
    result.size_at_msy = x * unit;
  }
  return result;
}

}  // namespace

std::vector<Production> AbundanceModel::productions(const Draw& draw) const {
  std::vector<Production> result(populations().size());
  Process<double> process(layout_.process);
  process.set(table_.expanded(draw.parameters));
  const CompetitionMatrix& competition = layout_.process.competition;
  for (std::size_t p = 0; p < result.size() && !layout_.process.has_dispersal; ++p) {
    if (!layout_.process.populations[p].partners.empty()) continue;
    // What a competitor can yield depends on what is taken from the others, so it has no one MSY.
    if (competition.empty() ||
        (competition.rows[competition.row_of[p]].size() == 1 && competition.own_weights[p] == 1))
      result[p] = production_of(process[p].growth, layout_.counts[p].series,
                                anomalies_of(draw.states, p).capacity, size_of(draw.states, p));
  }
  return result;
}

}  // namespace rookery::abundance
