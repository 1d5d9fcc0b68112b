#include "families/recruitment/curve_model.hpp"

#include <bit>

#include "base/text.hpp"
#include "model/data_sheet.hpp"
#include "model/populations.hpp"
#include "model/recorded_density.hpp"

namespace rookery::recruitment {
namespace {

double allee_chance_at(const CurveValues<double>& values, const GaussianProcess& process, double x) {
  HeightAndSlope curve = process.height_and_slope_at(x);
  curve.height += values.ln_alpha - values.beta * x;
  curve.slope -= values.beta;
  return curve.chance_of_allee();
}

}  // namespace

template <class T>
CurveValues<T> CurveModel::values_in(std::span<const T> values) const {
  const auto at = [&](Slot slot, double absent) { return slot ? values[*slot] : T(absent); };
  return {at(slots_.ln_alpha, 0), at(slots_.beta, 0), at(slots_.gamma, 1),
          at(slots_.sigma, 1),    at(slots_.phi, 1),  at(slots_.tau2, 0)};
}

template CurveValues<double> CurveModel::values_in(Values values) const;

template <class T>
class CurvePass {
 public:
  explicit CurvePass(const CurveModel& model)
      : model_(model), inputs_(3 + model.pairs_.scored), process_(model.form_.process == Process::pinned) {}

  T run(std::span<T> values, std::span<const T> /*latents*/) {
    const CurveValues<T> own = model_.values_in<T>(values);
    const std::span<T> residuals = std::span(inputs_).subspan(3);
    for (std::size_t i = 0; i < residuals.size(); ++i)
      residuals[i] = model_.pairs_.all[i].y - model_.mean_at(own, model_.pairs_.all[i]);
    if (model_.form_.is_parametric())
      return model_.log_jacobian_ + of_independent_errors(residuals, own.sigma);
    std::ranges::copy(std::array{own.phi, own.tau2, own.sigma}, inputs_.begin());
    const Values places = Values(model_.places_).first(residuals.size());
    if constexpr (std::is_same_v<T, double>) {
      return model_.log_jacobian_ + process_.log_density(places, inputs_, {});
    } else {
      const auto density = [blank = process_, places](Values at, std::span<double> gradient) {
        return GaussianProcess(blank).log_density(places, at, gradient);
      };
      return model_.log_jacobian_ + external(density, inputs_);
    }
  }

  void write(Values values, std::span<double> states) {
    std::ranges::copy(model_.pairs_.sizes, states.begin());
    if (model_.form_.is_parametric()) return;
    // The curve is integrated out, so the last bits of the parameters seed the one that goes with them.
    std::uint64_t seed = 0;
    for (const double value : values) seed = std::rotl(seed, 23) ^ std::bit_cast<std::uint64_t>(value);
    Random random(seed);
    model_.write_states(model_.values_in<double>(values), process_, random, states);
  }

 private:
  static T of_independent_errors(std::span<const T> residuals, const T& sigma) {
    T squares = 0;
    for (const T& residual : residuals) squares += square(residual);
    return -0.5 * squares / square(sigma) -
           static_cast<double>(residuals.size()) * (log(sigma) + log_sqrt_two_pi);
  }

  const CurveModel& model_;
  /// phi, tau2, sigma and the residuals.
  std::vector<T> inputs_;
  GaussianProcess process_;
};

CurveModel::CurveModel(const StockRecruitSpec& spec, const CurveForm& form, Pairs pairs, ParameterTable table,
                       const Dataset& data)
    : Model(spec, std::move(table)),
      form_(form),
      pairs_(std::move(pairs)),
      slots_{table_.slot("ln_alpha", data, 0), table_.slot("beta", data, 0), table_.slot("gamma", data, 0),
             table_.slot("sigma", data, 0),    table_.slot("phi", data, 0),  table_.slot("tau2", data, 0)},
      spawner_column_(pairs_.are_counts ? "" : data.column_name(Role::spawners)),
      log_largest_(log(pairs_.largest)) {
  std::vector<Observation> observations;
  for (const Pair& pair : pairs_.fitted()) {
    observations.push_back({pair.step, pair.recorded});
    log_jacobian_ += log_jacobian(pair);
  }
  for (const Pair& pair : pairs_.all) places_.push_back(place_of(form, pairs_, pair.x));
  for (std::size_t i = 0; i < grid_size; ++i) places_.push_back(grid_place(form, i));
  lay_out({{"", pairs_.timeline}}, std::move(observations), form.is_parametric() ? 0 : places_.size() + 1);
  state_meaning_ = {pairs_.are_counts ? Role::time : Role::spawners, true};
  JointDensity<CurvePass<double>> joint(*this);
  find_starts(30 * pairs_.scored, [&](Values point) { return joint.is_possible(point); });
}

std::unique_ptr<Evaluator> CurveModel::evaluator() const {
  return std::make_unique<PassEvaluator<CurvePass<double>, CurvePass<Traced>>>(*this);
}

ModelWords CurveModel::words() const {
  if (pairs_.are_counts) return {.remedy_for_runs = ""};
  return {.kind = "Bayesian stock-recruitment model",
          .fitted = "curve",
          .sizes = fmt::format("Sizes are in the units of {}.", in_quotes(spawner_column_)),
          .remedy_for_runs = ""};
}

bool CurveModel::is_recoverable(const std::string& name) const {
  // A curve through counts is stated for their largest, which is another in the new counts.
  const bool is_rescaled =
      name == "beta" || name == "phi" || (name == "ln_alpha" && !form_.has_slope_at_origin());
  return name != "p_allee" && !(pairs_.are_counts && is_rescaled);
}

CurveValues<double> CurveModel::values_of(Values parameters) const {
  return values_in<double>(table_.expanded(parameters));
}

GaussianProcess CurveModel::process_at(const CurveValues<double>& values, bool given_data) const {
  std::vector<double> residuals(given_data ? pairs_.scored : 0);
  for (std::size_t i = 0; i < residuals.size(); ++i)
    residuals[i] = pairs_.all[i].y - mean_at(values, pairs_.all[i]);
  GaussianProcess process(form_.process == Process::pinned);
  // Without data the noise plays no part, and must not rule the process out.
  process.condition(values.phi, values.tau2, given_data ? values.sigma : sqrt(values.tau2),
                    Values(places_).first(residuals.size()), residuals);
  return process;
}

void CurveModel::write_states(const CurveValues<double>& values, const GaussianProcess& process,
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
  const GaussianProcess process = process_at(values, given_data);
  return mapped(xs, [&](double x) { return allee_chance_at(values, process, x); });
}

std::vector<Derived> CurveModel::derived() const {
  if (form_.has_allee_index())
    return {{"p_allee", "Chance of an Allee effect"}, {"ln_rate", "Log rate at the origin"}};
  if (form_.process == Process::on_logs)
    return {{"ln_rate", "Log rate at 1% of the most spawners", "at_one_percent"}};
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

void CurveModel::simulate_data(Values parameters, std::span<double> states, Random& random,
                               DataSheet& sheet) const {
  const Dataset& data = sheet.data();
  const std::vector<Prediction> predictions = predictions_at({parameters, states}, random);
  auto next = predictions.begin();
  for (std::size_t i = 0; i < data.size(); ++i) {
    if (!pairs_.are_counts) {
      if (!std::isnan(data.number(Role::spawners, i) + data.number(Role::recruits, i)))
        sheet.set(Role::recruits, i, next == predictions.end() ? no_value : next++->replicate);
    } else if (!std::isnan(data.number(Role::count, i))) {
      sheet.set_count("", data, i, states[step_in(timeline(), data, i)], false);
    }
  }
}

void CurveModel::expected_counts(const Draw& draw, std::span<double> counts) const {
  std::ranges::copy(draw.states.first(pairs_.sizes.size()), counts.begin());
  if (pairs_.are_counts) return;
  const DrawnCurve drawn = curve(draw);
  for (const Pair& pair : pairs_.all) counts[pair.step] = pairs_.recorded_at(pair, drawn.at(pair.spawners));
}

std::vector<Production> CurveModel::productions(const Draw& draw) const {
  if (!pairs_.are_counts) return {{}};
  const DrawnCurve drawn = curve(draw);
  const Levels levels = drawn.levels();
  return {{levels.replacement, levels.msy, levels.spawners_at_msy,
           form_.has_slope_at_origin() ? expm1(drawn.at(0)) : no_value}};
}

}  // namespace rookery::recruitment
