#include "families/recruitment/stock.hpp"

namespace rookery::recruitment {

std::string covariate_parameter(const std::string& column) { return "effect[" + column + "]"; }

Stock::Stock(const StockRecruitSpec& spec, const CurveForm& form, Pairs pairs, const ParameterTable& table,
             const Dataset& data)
    : form_(form), pairs_(std::move(pairs)), log_largest_(log(pairs_.largest)) {
  const auto slot = [&](const std::string& name) { return table.slot(name, data, pairs_.rows.front()); };
  slots_ = {slot("ln_alpha"), slot("beta"), slot("gamma"), slot("sigma"),
            slot("phi"),      slot("tau2"), slot("theta"), slot("rho")};
  for (const std::string& column : spec.covariates)
    effects_.push_back(slot(covariate_parameter(column)).value());
  for (const Pair& pair : pairs_.all) places_.push_back(place_of(form, pairs_, pair.x));
  for (std::size_t i = 0; i < grid_size; ++i) places_.push_back(grid_place(form, i));
}

std::vector<double> Stock::errors(Values values, Values drawn) const {
  std::vector<double> all(pairs_.scored);
  write_residuals<double>(values, all);
  for (std::size_t i = 0; i < all.size() && !drawn.empty(); ++i) all[i] -= drawn[i];
  return all;
}

GaussianProcess Stock::process_at(Values values, bool given_data) const {
  const CurveValues<double> curve = curve_in(values);
  const std::vector<double> residuals = given_data ? errors(values, {}) : std::vector<double>{};
  GaussianProcess process(form_.process == Process::pinned);
  // Without data the noise plays no part, and must not rule the process out.
  process.condition(curve.phi, curve.tau2, given_data ? curve.sigma : sqrt(curve.tau2),
                    places().first(residuals.size()), residuals);
  return process;
}

double Stock::allee_chance(Values values, const GaussianProcess& process, double x) const {
  const CurveValues<double> line = curve_in(values);
  HeightAndSlope curve = process.height_and_slope_at(x);
  curve.height += line.ln_alpha - line.beta * x;
  curve.slope -= line.beta;
  return curve.chance_of_allee();
}

void Stock::write_drawn(Values values, const GaussianProcess& process, Random& random,
                        std::span<double> drawn) const {
  process.draw(random, places_, drawn.first(places_.size()));
  drawn.back() = form_.has_allee_index() ? allee_chance(values, process, 0) : 0;
}

}  // namespace rookery::recruitment
