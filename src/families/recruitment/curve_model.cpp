#include "families/recruitment/curve_model.hpp"

#include <bit>

#include "base/text.hpp"
#include "model/data_sheet.hpp"
#include "model/populations.hpp"
#include "model/recorded_density.hpp"

namespace rookery::recruitment {

template <class T>
class CurvePass {
 public:
  explicit CurvePass(const CurveModel& model)
      : model_(model),
        processes_(model.stocks_.size(), GaussianProcess(model.form_.process == Process::pinned)) {}

  T run(std::span<T> values, std::span<const T> /*latents*/) {
    T total = model_.log_jacobian_;
    for (std::size_t s = 0; s < processes_.size(); ++s)
      total += of_stock(model_.stocks_[s], processes_[s], values);
    return total;
  }

  void write(Values values, std::span<double> states) {
    std::ranges::copy(model_.pairs().sizes, states.begin());
    if (model_.form_.is_parametric()) return;
    // The curve is integrated out, so the last bits of the parameters seed the one that goes with them.
    std::uint64_t seed = 0;
    for (const double value : values) seed = std::rotl(seed, 23) ^ std::bit_cast<std::uint64_t>(value);
    Random random(seed);
    for (std::size_t s = 0; s < processes_.size(); ++s)
      model_.stocks_[s].write_drawn(values, processes_[s], random, model_.drawn_in(states, s));
  }

 private:
  T of_stock(const Stock& stock, GaussianProcess& process, std::span<const T> values) {
    const CurveValues<T> own = stock.curve_in(values);
    inputs_.resize(3 + stock.pairs().scored);
    const std::span<T> residuals = std::span(inputs_).subspan(3);
    stock.write_residuals(values, residuals);
    if (model_.form_.is_parametric()) return of_normal_errors(stock.pairs(), residuals, own);
    std::ranges::copy(std::array{own.phi, own.tau2, own.sigma}, inputs_.begin());
    const Values places = stock.places().first(residuals.size());
    if constexpr (std::is_same_v<T, double>) {
      return process.log_density(places, inputs_, {});
    } else {
      const auto density = [blank = process, places](Values at, std::span<double> gradient) {
        return GaussianProcess(blank).log_density(places, at, gradient);
      };
      return external(density, inputs_);
    }
  }

  static T of_normal_errors(const Pairs& pairs, std::span<const T> residuals, const CurveValues<T>& curve) {
    T squares = 0;
    T log_shares = 0;
    for (std::size_t i = 0; i < residuals.size(); ++i) {
      if (pairs.all[i].gap == 0) {
        squares += square(residuals[i]);
        continue;
      }
      const T correlation = Stock::correlation_at(pairs.all[i], curve.rho);
      squares += square(residuals[i] - correlation * residuals[i - 1]) / (1 - square(correlation));
      log_shares += log1p(-square(correlation));
    }
    return -0.5 * (squares / square(curve.sigma) + log_shares) -
           static_cast<double>(residuals.size()) * (log(curve.sigma) + log_sqrt_two_pi);
  }

  const CurveModel& model_;
  /// phi, tau2, sigma and the residuals.
  std::vector<T> inputs_;
  std::vector<GaussianProcess> processes_;
};

CurveModel::CurveModel(const StockRecruitSpec& spec, const CurveForm& form, std::vector<Pairs> stocks,
                       ParameterTable table, const Dataset& data)
    : Model(spec, std::move(table)),
      form_(form),
      spawner_column_(stocks.front().are_counts ? "" : data.column_name(Role::spawners)) {
  std::vector<Observation> observations;
  std::size_t drawn = 0;
  for (Pairs& own : stocks) {
    const Stock& stock = stocks_.emplace_back(spec, form, std::move(own), table_, data);
    drawn += stock.drawn_size();
    for (const Pair& pair : stock.pairs().fitted()) {
      observations.push_back(
          stocks_.size() == 1
              ? Observation{pair.step, pair.recorded}
              : Observation{.value = pair.recorded, .source = stock.pairs().stock, .is_count = false});
      log_jacobian_ += log_jacobian(pair);
    }
  }
  lay_out({{"", pairs().timeline}}, std::move(observations), drawn);
  state_meaning_ = {pairs().are_counts ? Role::time : Role::spawners, true};
  JointDensity<CurvePass<double>> joint(*this);
  find_starts(30 * this->observations().size(), [&](Values point) { return joint.is_possible(point); });
}

std::unique_ptr<Evaluator> CurveModel::evaluator() const {
  return std::make_unique<PassEvaluator<CurvePass<double>, CurvePass<Traced>>>(*this);
}

ModelWords CurveModel::words() const {
  if (pairs().are_counts) return {.remedy_for_runs = ""};
  return {.kind = "Bayesian stock-recruitment model",
          .fitted = "curve",
          .sizes = fmt::format("Sizes are in the units of {}.", in_quotes(spawner_column_)),
          .remedy_for_runs = ""};
}

bool CurveModel::is_recoverable(const std::string& name) const {
  // A curve through counts is stated for their largest, which is another in the new counts.
  const bool is_rescaled =
      name == "beta" || name == "phi" || (name == "ln_alpha" && !form_.has_slope_at_origin());
  return !name.starts_with("p_allee") && !(pairs().are_counts && is_rescaled);
}

DrawnCurve CurveModel::curve(const Draw& draw) const {
  return {form_, pairs(), stocks_.front().curve_in<double>(table_.expanded(draw.parameters)),
          form_.is_parametric() ? Values() : drawn_in(draw.states, 0).last(grid_size + 1).first(grid_size)};
}

std::vector<double> CurveModel::fitted(const Draw& draw) const {
  std::vector<double> heights =
      stocks_.front().errors(table_.expanded(draw.parameters), drawn_in(draw.states, 0));
  for (std::size_t i = 0; i < heights.size(); ++i) heights[i] = pairs().all[i].y - heights[i];
  return heights;
}

std::vector<double> CurveModel::allee_chances(Values parameters, Values xs, bool given_data) const {
  const std::vector<double> values = table_.expanded(parameters);
  const GaussianProcess process = stocks_.front().process_at(values, given_data);
  return mapped(xs, [&](double x) { return stocks_.front().allee_chance(values, process, x); });
}

std::vector<Derived> CurveModel::derived() const {
  if (form_.has_allee_index()) {
    std::vector<Derived> all = mapped(stocks_, [](const Stock& own) {
      return Derived{"p_allee[" + own.pairs().stock + "]", "Chance of an Allee effect"};
    });
    all.front().name = "p_allee";
    all.push_back({"ln_rate", "Log rate at the origin"});
    return all;
  }
  if (form_.process == Process::on_logs)
    return {{"ln_rate", "Log rate at 1% of the most spawners", "at_one_percent"}};
  return {};
}

void CurveModel::derive(const Draw& draw, std::span<double> derived) const {
  if (derived.empty()) return;
  for (std::size_t s = 0; s + 1 < derived.size(); ++s) derived[s] = drawn_in(draw.states, s).back();
  derived.back() = curve(draw).at(form_.has_allee_index() ? 0 : pairs().largest / 100);
}

void CurveModel::for_each_pair(const Draw& draw, const auto& visit) const {
  const std::vector<double> values = table_.expanded(draw.parameters);
  for (std::size_t s = 0; s < stocks_.size(); ++s) {
    const CurveValues<double> curve = stocks_[s].curve_in<double>(values);
    const std::vector<double> errors = stocks_[s].errors(values, drawn_in(draw.states, s));
    for (std::size_t i = 0; i < errors.size(); ++i) {
      const Pair& pair = stocks_[s].pairs().all[i];
      const double correlation = Stock::correlation_at(pair, curve.rho);
      visit(stocks_[s], pair, pair.y - errors[i] + (i > 0 ? correlation * errors[i - 1] : 0),
            curve.sigma * sqrt(1 - square(correlation)));
    }
  }
}

void CurveModel::log_likelihoods(const Draw& draw, std::span<double> pointwise) const {
  auto next = pointwise.begin();
  for_each_pair(draw, [&](const Stock& /*stock*/, const Pair& pair, double expected, double sd) {
    *next++ = -log(sd) - log_sqrt_two_pi - 0.5 * square((pair.y - expected) / sd) + log_jacobian(pair);
  });
}

void CurveModel::predict(const Draw& draw, Random& random, std::span<Prediction> predictions) const {
  auto next = predictions.begin();
  for_each_pair(draw, [&](const Stock& stock, const Pair& pair, double expected, double sd) {
    const double error = random.normal();
    *next++ = {stock.pairs().recorded_at(pair, expected), (pair.y - expected) / sd,
               stock.pairs().recorded_at(pair, expected + sd * error), error};
  });
}

void CurveModel::simulate_data(Values parameters, std::span<double> states, Random& random,
                               DataSheet& sheet) const {
  const Dataset& data = sheet.data();
  if (pairs().are_counts) {
    for (std::size_t i = 0; i < data.size(); ++i) {
      if (!std::isnan(data.number(Role::count, i)))
        sheet.set_count("", data, i, states[step_in(timeline(), data, i)], false);
    }
    return;
  }
  const std::vector<double> values = table_.expanded(parameters);
  for (std::size_t s = 0; s < stocks_.size(); ++s) {
    const Pairs& own = stocks_[s].pairs();
    const CurveValues<double> curve = stocks_[s].curve_in<double>(values);
    const std::vector<double> errors = stocks_[s].errors(values, drawn_in(states, s));
    double error = 0;
    for (std::size_t i = 0; i < own.all.size(); ++i) {
      const Pair& pair = own.all[i];
      const double correlation = Stock::correlation_at(pair, curve.rho);
      error = correlation * error + curve.sigma * sqrt(1 - square(correlation)) * random.normal();
      sheet.set(Role::recruits, pair.row,
                i < errors.size() ? own.recorded_at(pair, pair.y - errors[i] + error) : no_value);
    }
  }
}

void CurveModel::expected_counts(const Draw& draw, std::span<double> counts) const {
  std::ranges::copy(draw.states.first(pairs().sizes.size()), counts.begin());
  if (pairs().are_counts) return;
  const DrawnCurve drawn = curve(draw);
  for (const Pair& pair : pairs().all) counts[pair.step] = pairs().recorded_at(pair, drawn.at(pair.spawners));
}

std::vector<Production> CurveModel::productions(const Draw& draw) const {
  if (!pairs().are_counts) return {{}};
  const DrawnCurve drawn = curve(draw);
  const Levels levels = drawn.levels();
  return {{levels.replacement, levels.msy, levels.spawners_at_msy,
           form_.has_slope_at_origin() ? expm1(drawn.at(0)) : no_value}};
}

}  // namespace rookery::recruitment
