#include "families/site_trend/intercepts.hpp"

namespace rookery::site_trend {
namespace {

/// The hierarchy of the intercepts, if it is of the plain kind.
std::optional<Hierarchy> plain_intercepts(const SiteModel& model) {
  const ParameterTable& table = model.parameters();
  const std::vector<SiteSlots>& sites = model.slots();
  const auto is_plain = [&](const SiteSlots& site) {
    const auto own = std::ranges::find(table.reported(), site.intercept, &ParameterTable::Estimated::index);
    return site.sigma_year && own != table.reported().end() && own->random_effect &&
           own->prior.support() == any_number &&
           std::ranges::count(sites, site.intercept, &SiteSlots::intercept) == 1;
  };
  if (model.visits().features.columns() > 0 || model.visits().steps() < 2 ||
      !std::ranges::all_of(sites, is_plain))
    return std::nullopt;
  // A copy of an intercept would keep the value that it had before it was placed.
  for (std::size_t i = 0; i < table.infos().size(); ++i) {
    if (std::holds_alternative<SameAs>(table.entry(i).rule)) return std::nullopt;
  }
  for (const Hierarchy& own : table.hierarchies()) {
    if (own.centre.coordinate && own.spread.coordinate && own.scores.size() == sites.size() &&
        table.value_set_by(*own.centre.coordinate) == sites.front().mean_intercept)
      return own;
  }
  return std::nullopt;
}

}  // namespace

InterceptPlacer::InterceptPlacer(const SiteModel& model) : model_(model) {
  const std::optional<Hierarchy> hierarchy = plain_intercepts(model);
  if (!hierarchy) return;
  centre_ = model.parameters().value_set_by(hierarchy->centre.coordinate.value());
  spread_ = model.parameters().value_set_by(hierarchy->spread.coordinate.value());
  const Visits& visits = model.visits();
  for (std::size_t site = 0; site < model.slots().size(); ++site) {
    constexpr double usual_variance = 0.05;
    const std::span<const Cell> cells =
        std::span(visits.cells).subspan(site * visits.steps(), visits.steps());
    Summary& own = summaries_.emplace_back(Summary{mapped(cells, [](const Cell& cell) {
      return cell.first == cell.end ? 0 : 1 / (cell.noise + usual_variance);
    })});
    const double total = sum(own.weights);
    // A site without counts says nothing of its intercept.
    if (total == 0) own.noise = 1e6;
    for (std::size_t t = 0; t < cells.size(); ++t) {
      if (own.weights[t] == 0) continue;
      const double weight = own.weights[t] /= total;
      own.log_count += weight * cells[t].log_count;
      own.offset += weight * visits.offsets[t];
      own.noise += square(weight) * cells[t].noise;
      own.overdispersion_share += square(weight) * cells[t].overdispersion_share;
      own.squared_weights += square(weight);
    }
  }
}

}  // namespace rookery::site_trend
