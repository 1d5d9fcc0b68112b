#include "families/recruitment/curve_model.hpp"

#include <bit>

#include "model/pass_evaluator.hpp"
#include "model/starts.hpp"

namespace rookery::recruitment {
namespace {

double allee_chance_at(const CurveValues<double>& values, const GaussianProcess<double>& process, double x) {
  HeightAndSlope curve = process.height_and_slope_at(x);
  curve.height += values.ln_alpha - values.beta * x;
  curve.slope -= values.beta;
  return curve.chance_of_allee();
}

double next_size(const DrawnCurve& curve, double size, Random& random) {
  const double error = curve.values.sigma * random.normal();
  return size > 0 ? viable(size * exp(curve.at(size) + error)) : 0;
}

}  // namespace

template <class T>
CurveValues<T> CurveModel::values_in(std::span<const T> values) const {
  const auto at = [&](Slot slot, double absent) { return slot ? values[*slot] : T(absent); };
  return {at(slots_.ln_alpha, 0), at(slots_.beta, 0), at(slots_.gamma, 1),
          at(slots_.sigma, 1),    at(slots_.phi, 1),  at(slots_.tau2, 0)};
}

template <class T>
class CurvePass {
 public:
  explicit CurvePass(const CurveModel& model)
      : model_(model),
        values_(model.table_.infos().size()),
        residuals_(model.pairs_.scored),
        process_(model.form_.process == Process::pinned) {}

  Density run(std::span<const T> point) {
    total = model_.table_.template constrain<T>(point, values_);
    const double base = value_of(total);
    if (!std::isfinite(base)) return {};
    const CurveValues<T> own = model_.values_in<T>(values_);
    for (std::size_t i = 0; i < residuals_.size(); ++i)
      residuals_[i] = model_.pairs_.all[i].y - model_.mean_at(own, model_.pairs_.all[i]);
    total += model_.log_jacobian_ +
             (model_.form_.is_parametric()
                  ? of_independent_errors(own.sigma)
                  : process_.condition(own.phi, own.tau2, own.sigma,
                                       Values(model_.places_).first(residuals_.size()), residuals_));
    return std::isfinite(value_of(total)) ? Density{base, value_of(total)} : Density{};
  }

  void write(std::span<double> parameters, std::span<double> states) {
    model_.table_.report(values_, parameters);
    std::ranges::copy(model_.pairs_.sizes, states.begin());
    if (model_.form_.is_parametric()) return;
    // The curve is integrated out, so the last bits of the parameters seed the one that goes with them.
    std::uint64_t seed = 0;
    for (const double value : parameters) seed = std::rotl(seed, 23) ^ std::bit_cast<std::uint64_t>(value);
    Random random(seed);
    model_.write_states(model_.values_in<double>(values_), process_, random, states);
  }

  T total{};

 private:
  [[nodiscard]] T of_independent_errors(const T& sigma) const {
    T squares = 0;
    for (const T& residual : residuals_) squares += square(residual);
    return -0.5 * squares / square(sigma) -
           static_cast<double>(residuals_.size()) * (log(sigma) + log_sqrt_two_pi);
  }

  const CurveModel& model_;
  std::vector<T> values_;
  std::vector<T> residuals_;
  GaussianProcess<T> process_;
};

CurveModel::CurveModel(const StockRecruitSpec& spec, const CurveForm& form, Pairs pairs, ParameterTable table,
                       const Dataset& data)
    : options_(spec),
      form_(form),
      pairs_(std::move(pairs)),
      table_(std::move(table)),
      slots_{table_.slot("ln_alpha", data, 0), table_.slot("beta", data, 0), table_.slot("gamma", data, 0),
             table_.slot("sigma", data, 0),    table_.slot("phi", data, 0),  table_.slot("tau2", data, 0)},
      log_largest_(log(pairs_.largest)) {
  std::vector<Observation> observations;
  for (const Pair& pair : pairs_.fitted()) {
    observations.push_back({pair.step, pair.recorded});
    log_jacobian_ += log_jacobian(pair);
  }
  for (const Pair& pair : pairs_.all) places_.push_back(place_of(form, pairs_, pair.x));
  for (std::size_t i = 0; i < grid_size; ++i) places_.push_back(grid_place(form, i));
  lay_out({{"", pairs_.timeline}}, std::move(observations), form.is_parametric() ? 0 : places_.size() + 1);
  CurvePass<double> pass(*this);
  starts_ = possible_starts(table_, coordinates(), 30 * pairs_.scored,
                            [&](Values point) { return pass.run(point).total != impossible; });
}

std::unique_ptr<Evaluator> CurveModel::evaluator() const {
  return std::make_unique<PassEvaluator<CurvePass, CurveModel>>(*this);
}

CurveValues<double> CurveModel::values_of(Values parameters) const {
  return values_in<double>(table_.expanded(parameters));
}

GaussianProcess<double> CurveModel::process_at(const CurveValues<double>& values, bool given_data) const {
  std::vector<double> residuals(given_data ? pairs_.scored : 0);
  for (std::size_t i = 0; i < residuals.size(); ++i)
    residuals[i] = pairs_.all[i].y - mean_at(values, pairs_.all[i]);
  GaussianProcess<double> process(form_.process == Process::pinned);
  // Without data the noise plays no part, and must not rule the process out.
  process.condition(values.phi, values.tau2, given_data ? values.sigma : sqrt(values.tau2),
                    Values(places_).first(residuals.size()), residuals);
  return process;
}

void CurveModel::write_states(const CurveValues<double>& values, const GaussianProcess<double>& process,
                              Random& random, std::span<double> states) const {
  process.draw(random, places_, states.subspan(pairs_.sizes.size(), places_.size()));
  states.back() = form_.has_allee_index() ? allee_chance_at(values, process, 0) : 0;
}

DrawnCurve CurveModel::curve(const Draw& draw) const {
  return {form_, pairs_, values_of(draw.parameters),
          form_.is_parametric() ? Values() : draw.states.last(grid_size + 1).first(grid_size)};
}

std::vector<double> CurveModel::fitted(const Draw& draw) const {
  const CurveValues<double> values = values_of(draw.parameters);
  std::vector<double> heights(pairs_.scored);
  for (std::size_t i = 0; i < heights.size(); ++i)
    heights[i] =
        mean_at(values, pairs_.all[i]) + (form_.is_parametric() ? 0 : draw.states[pairs_.sizes.size() + i]);
  return heights;
}

std::vector<double> CurveModel::allee_chances(Values parameters, Values xs, bool given_data) const {
  const CurveValues<double> values = values_of(parameters);
  const GaussianProcess<double> process = process_at(values, given_data);
  std::vector<double> chances(xs.size());
  std::ranges::transform(xs, chances.begin(), [&](double x) { return allee_chance_at(values, process, x); });
  return chances;
}

std::vector<Derived> CurveModel::derived() const {
  if (form_.has_allee_index())
    return {{"p_allee", "Chance of an Allee effect"}, {"ln_rate", "Log rate at the origin"}};
  if (form_.process == Process::on_logs) return {{"ln_rate", "Log rate at 1% of the most spawners"}};
  return {};
}

void CurveModel::derive(const Draw& draw, std::span<double> derived) const {
  if (derived.empty()) return;
  derived.front() = draw.states.back();
  derived.back() = curve(draw).at(form_.has_allee_index() ? 0 : pairs_.largest / 100);
}

void CurveModel::log_likelihoods(const Draw& draw, std::span<double> pointwise) const {
  const double sigma = values_of(draw.parameters).sigma;
  const double constant = -log(sigma) - log_sqrt_two_pi;
  const std::vector<double> heights = fitted(draw);
  for (std::size_t i = 0; i < heights.size(); ++i)
    pointwise[i] =
        constant - 0.5 * square((pairs_.all[i].y - heights[i]) / sigma) + log_jacobian(pairs_.all[i]);
}

void CurveModel::predict(const Draw& draw, Random& random, std::span<Prediction> predictions) const {
  const double sigma = values_of(draw.parameters).sigma;
  const std::vector<double> heights = fitted(draw);
  for (std::size_t i = 0; i < heights.size(); ++i) {
    const Pair& pair = pairs_.all[i];
    const double error = random.normal();
    predictions[i] = {pairs_.recorded_at(pair, heights[i]), (pair.y - heights[i]) / sigma,
                      pairs_.recorded_at(pair, heights[i] + sigma * error), error};
  }
}

void CurveModel::simulate_states(Values parameters, Random& random, std::span<double> states) const {
  const CurveValues<double> values = values_of(parameters);
  std::ranges::copy(pairs_.sizes, states.begin());
  if (!form_.is_parametric()) write_states(values, process_at(values, false), random, states);
  const DrawnCurve drawn = curve({parameters, states});
  for (std::size_t t = 1; pairs_.are_counts && t < pairs_.sizes.size(); ++t)
    states[t] =
        viable(next_size(drawn, states[t - 1], random) - std::fmax(0, pairs_.timeline.harvest[t - 1]));
}

void CurveModel::expected_counts(const Draw& draw, std::span<double> counts) const {
  std::ranges::copy(draw.states.first(pairs_.sizes.size()), counts.begin());
  if (pairs_.are_counts) return;
  const DrawnCurve drawn = curve(draw);
  for (const Pair& pair : pairs_.all) counts[pair.step] = pairs_.recorded_at(pair, drawn.at(pair.spawners));
}

void CurveModel::project(const Draw& draw, const Scenario& scenario, bool demographic, Random& random,
                         ProjectedPath projected) const {
  const DrawnCurve drawn = curve(draw);
  const double recorded = pairs_.timeline.harvest.back();
  double size = pairs_.sizes.back();
  for (std::size_t step = 0; step < projected.sizes.size(); ++step) {
    const double grown = next_size(drawn, size, random);
    projected.takes[step] =
        std::min(grown, step == 0 && !std::isnan(recorded) ? recorded : planned_take(scenario, step, size));
    size = grown - projected.takes[step];
    projected.sizes[step] = size = demographic ? random.poisson(size) : size;
  }
}

std::vector<Production> CurveModel::productions(const Draw& draw) const {
  if (!pairs_.are_counts) return {{}};
  const DrawnCurve drawn = curve(draw);
  const Levels levels = drawn.levels();
  return {{levels.replacement, levels.msy, levels.spawners_at_msy,
           form_.has_slope_at_origin() ? expm1(drawn.at(0)) : no_value}};
}

}  // namespace rookery::recruitment
