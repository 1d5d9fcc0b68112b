#include "model/abundance/posterior.hpp"

namespace rookery::abundance {
namespace {

/// A normal that has the slope and curvature of the prior of ln N0 where prior and first count agree best.
Belief<double> approximate_on_log_scale(const Prior& prior, Interval log_bounds, double log_guess) {
  const auto log_density = [&](double x) { return prior.log_density(exp(x)) + x; };
  const double spread = log(prior.quantile(0.84) / prior.quantile(0.16)) / 2;
  const double step = std::min(0.3, spread / 2);
  const auto inside = [&](double x) {
    return std::max(log_bounds.lower + 1.5 * step, std::min(x, log_bounds.upper - 1.5 * step));
  };
  const auto agreement = [&](double x) { return log_density(x) - 0.5 * square((x - log_guess) / 0.3); };
  double centre = inside(log_guess);
  for (const double probability : {1e-4, 0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99, 0.9999}) {
    const double candidate = inside(log(prior.quantile(probability)));
    if (!(agreement(centre) >= agreement(candidate))) centre = candidate;
  }
  const double slope = (log_density(centre + step) - log_density(centre - step)) / (2 * step);
  const double curvature =
      (2 * log_density(centre) - log_density(centre + step) - log_density(centre - step)) / square(step);
  const double precision = std::fmax(curvature, 0.25 / square(spread));
  const Belief<double> belief{precision, precision * centre + slope};
  return std::isfinite(belief.information) ? belief : Belief<double>{1, log_guess};
}

/// centre + width × z, bent smoothly so that it stays inside `bounds`.
template <class T>
Constrained<T> within_bounds(const Placement<T>& placement, const T& z, Interval bounds) {
  const T& width = placement.width;
  const T unbent = placement.centre + width * z;
  Constrained<T> result{unbent, log(width)};
  for (const auto& [bound, outwards] : {std::pair(bounds.lower, -1.0), std::pair(bounds.upper, 1.0)}) {
    if (std::isinf(bound)) continue;
    const T overshoot = softplus(outwards * (unbent - bound) / width);
    result = {result.value - outwards * width * overshoot, result.log_jacobian - overshoot};
  }
  if (std::isfinite(bounds.upper - bounds.lower))
    result.log_jacobian += log(-expm1((bounds.lower - bounds.upper) / width));
  return result;
}

}  // namespace

/// One evaluation, from the parameters through the states to the counts.
template <class T>
class Posterior::Pass {
 public:
  explicit Pass(const Posterior& posterior)
      : values(posterior.table_.infos().size()),
        states(posterior.blueprint_.series.steps()),
        posterior_(posterior),
        series_(posterior.blueprint_.series),
        structure_(posterior.blueprint_.structure),
        dynamics_(posterior.blueprint_),
        guide_(posterior.blueprint_) {}

  Density run(std::span<const T> point) {
    collapse.reset();
    latents_ = point.subspan(posterior_.coordinates_.parameters);
    total = posterior_.table_.template constrain<T>(point, values);
    double base = value_of(total);
    if (!std::isfinite(base)) return {};
    for (const T& z : latents_) base -= 0.5 * square(value_of(z)) + log_sqrt_two_pi;

    dynamics_.set(values);
    if (!latents_.empty()) guide_.look_ahead(dynamics_);
    start();
    for (std::size_t t = 0; t + 1 < states.size(); ++t) {
      const T expected = dynamics_.expected_next(t, states[t].value, states[dynamics_.regulating_step(t)]);
      if (!(value_of(expected) > 0)) {
        collapse = t;
        return {};
      }
      states[t + 1] = structure_.process ? perturbed(t + 1, logged(expected)) : logged(expected);
    }
    if (structure_.observation) score_counts();
    const bool possible = std::isfinite(value_of(total)) && std::isfinite(value_of(states.back().value));
    return possible ? Density{base, value_of(total)} : Density{};
  }

  std::vector<T> values;
  std::vector<Logged<T>> states;
  T total{};
  std::optional<std::size_t> collapse;

 private:
  const T& next_latent() {
    const T& z = latents_.front();
    latents_ = latents_.subspan(1);
    return z;
  }

  void start() {
    if (const auto& first = posterior_.guided_first_) {
      const Constrained<T> log_size =
          within_bounds(guide_.place_first(first->approximation), next_latent(), first->log_bounds);
      states[0] = from_log(log_size.value);
      values[first->slot] = states[0].value;
      const bool inside = first->prior.support().surrounds(value_of(states[0].value));
      total += inside ? first->prior.log_density_inside(states[0]) + log_size.value + log_size.log_jacobian
                      : T(impossible);
      return;
    }
    states[0] = logged(dynamics_.expected_first(values));
    if (structure_.process && posterior_.blueprint_.plan.depletion) states[0] = perturbed(0, states[0]);
  }

  /// The state at t, from a count or a latent coordinate, with its process density added to the total.
  Logged<T> perturbed(std::size_t t, const Logged<T>& expected) {
    const ErrorForm& form = *structure_.process.form;
    const Spread<T>& spread = dynamics_.regime(t == 0 ? 0 : t - 1).process;
    Logged<T> state;
    if (!structure_.observation && !series_.counts_at(t).empty()) {
      const Logged<double>& count = series_.counts_at(t).front().size;
      state = {count.value, count.log};
    } else {
      const Placement<T> placement = guide_.place(t, expected, spread.scale);
      state = from_log<T>(placement.centre + placement.width * next_latent());
      total += state.log + log(placement.width);
      if (form.support == Support::whole) {
        // A whole state owns the cell of width 1 around it; that of 0 is half as wide.
        state = logged(T(std::round(value_of(state.value))));
        if (value_of(state.value) == 0) total += std::numbers::ln2;
      }
    }
    total += form.log_density(state, expected, spread);
    return state;
  }

  void score_counts() {
    const ErrorForm& form = *structure_.observation.form;
    for (const Count& count : series_.counts) {
      const Regime<T>& regime = dynamics_.regime(count.step);
      const Logged<T>& state = states[count.step];
      total += form.log_density<T>({count.size.value, count.size.log},
                                   {regime.q.value * state.value, regime.q.log + state.log},
                                   dynamics_.spread_of(count, regime));
    }
  }

  const Posterior& posterior_;
  const Series& series_;
  const Structure& structure_;
  Dynamics<T> dynamics_;
  Guide<T> guide_;
  std::span<const T> latents_;
};

class Posterior::Workspace final : public Evaluator {
 public:
  explicit Workspace(const Posterior& posterior) : posterior_(posterior), plain_(posterior) {}

  Density density(Values point) override { return plain_.run(point); }

  Density gradient(Values point, std::span<double> derivatives) override {
    if (!dual_) dual_.emplace(posterior_);
    chain_.begin(point, inputs_);
    const Density result = dual_->run(inputs_);
    if (result.total != impossible) chain_.gradient(dual_->total, derivatives);
    return result;
  }

  void outputs(Values point, std::span<double> parameters, std::span<double> states) override {
    plain_.run(point);
    posterior_.table_.report(plain_.values, parameters);
    std::ranges::transform(plain_.states, states.begin(), &Logged<double>::value);
  }

 private:
  const Posterior& posterior_;
  Pass<double> plain_;
  std::optional<Pass<Dual>> dual_;
  Chain chain_;
  std::vector<Dual> inputs_;
};

Posterior::Posterior(Blueprint blueprint, ParameterTable table)
    : blueprint_(std::move(blueprint)), table_(std::move(table)) {
  const auto& [structure, series, plan] = blueprint_;
  if (structure.process && plan.first_size) {
    if (const std::optional<Prior> prior = table_.hand_over(*plan.first_size)) {
      const ParameterInfo& info = plan.infos[*plan.first_size];
      const Interval log_bounds{log(prior->support().lower), log(prior->support().upper)};
      const double log_guess = log(make_prior(info.default_prior, info.domain).quantile(0.5));
      guided_first_ = {*plan.first_size, *prior, approximate_on_log_scale(*prior, log_bounds, log_guess),
                       log_bounds};
    }
  }
  coordinates_ = {table_.discrete_coordinates(), table_.coordinates()};
  if (!structure.process) return;
  const std::size_t known_states =
      structure.observation ? (guided_first_ || plan.depletion ? 0 : 1) : series.counts.size();
  coordinates_.latents = series.steps() - known_states;
  coordinates_.smooth = coordinates_.latents == 0 || structure.process.form->support != Support::whole;
}

std::unique_ptr<Evaluator> Posterior::evaluator() const { return std::make_unique<Workspace>(*this); }

void Posterior::draw_from_base(Random& random, std::span<double> point) const {
  table_.draw_point(random, point);
  for (double& z : point.subspan(coordinates_.parameters)) z = random.normal();
}

Posterior::Starts Posterior::find_starts() const {
  Starts starts{Matrix(0, coordinates_.dimension()), std::nullopt};
  Pass<double> pass(*this);
  std::vector<double> point(coordinates_.dimension());
  const auto try_point = [&] {
    if (pass.run(point).total != impossible) starts.points.add_row(point);
    starts.collapse = std::max(starts.collapse, pass.collapse);
  };
  for (const bool near_data : {true, false}) {
    table_.typical_point(near_data, point);
    try_point();
  }
  // The seed is fixed so that the validator and every fit agree on whether a start exists.
  Random random(0, Stream::exploration);
  const std::size_t attempts = std::clamp<std::size_t>(2'000'000 / blueprint_.series.steps(), 50, 6000);
  for (std::size_t attempt = 0; attempt < attempts && starts.points.rows() == 0; ++attempt) {
    table_.draw_point(random, point);
    // Later attempts lean into the tails, where alone a heavy harvest may be survivable.
    const auto first_free = std::span(point).first(coordinates_.parameters);
    for (double& u : first_free.subspan(coordinates_.discrete))
      u += 2 * attempt > attempts ? random.normal() : 0;
    try_point();
  }
  return starts;
}

}  // namespace rookery::abundance
