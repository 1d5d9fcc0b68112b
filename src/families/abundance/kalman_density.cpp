#include <bit>

#include "families/abundance/abundance_model.hpp"
#include "model/latent/kalman.hpp"
#include "model/recorded_density.hpp"

namespace rookery::abundance {
namespace {

/// Where a population's log size and anomalies lie in its group's state.
struct Elements {
  std::size_t size = 0;
  Slot capacity{}, trend{}, error{};
};

/// The density with the sizes and anomalies integrated out.
template <class T>
class KalmanPass {
 public:
  explicit KalmanPass(const AbundanceModel& model)
      : model_(model), layout_(model.layout()), plan_(layout_.kalman.value()) {
    for (std::size_t p = 0; p < layout_.counts.size(); ++p) {
      growths_.emplace_back(layout_.process.populations[p]);
      counts_.emplace_back(layout_.counts[p]);
    }
    elements_.resize(growths_.size());
    for (const auto& group : plan_.groups) {
      std::size_t next = 0;
      const auto place = [&](bool is_used) { return is_used ? Slot(next++) : std::nullopt; };
      for (const KalmanLayout::Member& member : group) {
        const DependenceLayout& own = growths_[member.population].layout().dependence;
        elements_[member.population] = {next++, place(own.moves_capacity()), place(own.has_trend()),
                                        place(own.is_autocorrelated())};
      }
      systems_.push_back(
          {next, std::vector<LinearStep<T>>(layout_.counts[group.front().population].series.steps())});
    }
  }

  T run(std::span<T> values, std::span<const T> latents) {
    factors_ = latents;
    for (const auto& group : plan_.groups) {
      for (const KalmanLayout::Member& member : group) {
        if (member.first_size) values[member.first_size->slot] = exp(member.first_size->meanlog);
        if (member.capacity) values[member.capacity->slot] = exp(member.capacity->meanlog);
      }
    }
    for (Growth<T>& growth : growths_) growth.set(values);
    for (CountModel<T>& counts : counts_) counts.set(values);
    T total = standard_normal_log_density(latents);
    for (std::size_t g = 0; g < systems_.size(); ++g) {
      total += set_system(plan_.groups[g], systems_[g]);
      total += filter_.log_likelihood(systems_[g].steps);
    }
    return must_be_finite(total) ? total : T(impossible);
  }

  /// The point decides the random numbers, so the same seed gives the same states on any number of threads.
  void write(std::span<double> values, std::span<double> states) {
    std::uint64_t key = 0;
    for (const Values numbers : {Values(values), factors_}) {
      for (const double number : numbers) key = scrambled(key ^ std::bit_cast<std::uint64_t>(number));
    }
    random_.restart(key);
    for (std::size_t g = 0; g < systems_.size(); ++g) {
      const Matrix& path = smoother_.draw(systems_[g].steps, random_);
      for (const KalmanLayout::Member& member : plan_.groups[g]) write_member(member, path, values, states);
    }
  }

 private:
  struct System {
    std::size_t size;
    std::vector<LinearStep<T>> steps;
  };

  /// Returns the log Jacobian from the counts to their logs.
  T set_system(const std::vector<KalmanLayout::Member>& group, System& system) const {
    double log_jacobian = 0;
    for (std::size_t t = 0; t < system.steps.size(); ++t) {
      LinearStep<T>& step = system.steps[t];
      step.clear(system.size);
      for (const KalmanLayout::Member& member : group) {
        const std::size_t p = member.population;
        if (t == 0) add_start(member, step);
        if (t > 0) add_growth(p, t - 1, step);
        if (t > 0) add_dependence(p, t - 1, step);
        for (const Count& count : layout_.counts[p].series.counts_at(t)) {
          const T variance = square(counts_[p].scale_of(count));
          step.readings.push_back({elements_[p].size,
                                   count.size.log - counts_[p].catchability(count).log -
                                       layout_.errors().observation.form->log_bias * variance,
                                   variance});
          log_jacobian -= count.size.log;
        }
      }
      if (t > 0) add_factors(group, t - 1, step);
    }
    return log_jacobian;
  }

  /// A shock that is independent of all others.
  static void add_shock(LinearStep<T>& step, std::size_t element, const T& sd) {
    step.shocks.push_back({element, step.shocks.size(), sd});
  }

  void add_start(const KalmanLayout::Member& member, LinearStep<T>& step) const {
    const Growth<T>& growth = growths_[member.population];
    const auto& regime = growth.regime(0);
    const Elements& at = elements_[member.population];
    step.constants[at.size] = log(growth.expected_first());
    if (member.first_size) add_shock(step, at.size, T(member.first_size->sdlog));
    if (growth.layout().depletion) {
      step.constants[at.size] += regime.noise.form->log_bias * square(regime.noise.spread.scale);
      add_shock(step, at.size, regime.noise.spread.scale);
    }
    if (member.capacity) add_shock(step, at.capacity.value(), T(member.capacity->sdlog));
    if (at.trend) add_shock(step, *at.trend, regime.dependence.trend_sd);
    if (at.error) add_shock(step, *at.error, regime.dependence.error_sd);
  }

  /// ln G = ln N + drift − pull × ln(N / K). Both numbers are read off the law itself.
  void add_growth(std::size_t p, std::size_t t, LinearStep<T>& step) const {
    const Growth<T>& growth = growths_[p];
    const auto& regime = growth.regime(t);
    const Elements& at = elements_[p];
    const auto log_growth = [&](double log_density) {
      return log(growth.layout().law->growth.template over<T>()(
          T(1), {T(std::exp(log_density)), T(log_density)}, regime.rates));
    };
    const T drift = log_growth(0);
    const T pull = growth.layout().capacity.empty() ? T(0) : drift - log_growth(1);
    step.constants[at.size] = drift - pull * regime.inverse_capacity.log + regime.dependence.log_bias +
                              growth.covariate_effect(t, layout_.counts[p].series.covariates.row(t));
    step.transition.push_back({at.size, at.size, 1 - pull});
    if (at.capacity) step.transition.push_back({at.size, *at.capacity, pull});
    const std::size_t shock = step.shocks.size();
    step.shocks.push_back({at.size, shock, regime.noise.spread.scale});
    if (at.error) step.shocks.push_back({*at.error, shock, regime.noise.spread.scale});
  }

  void add_dependence(std::size_t p, std::size_t t, LinearStep<T>& step) const {
    const DependenceRule<T>& rule = growths_[p].regime(t).dependence;
    const Elements& at = elements_[p];
    if (at.capacity) {
      step.transition.push_back({*at.capacity, *at.capacity, T(1)});
      add_shock(step, *at.capacity, rule.capacity_sd);
    }
    if (at.trend) {
      step.transition.push_back({at.capacity.value_or(at.size), *at.trend, T(1)});
      step.transition.push_back({*at.trend, *at.trend, rule.trend_persistence});
      add_shock(step, *at.trend, rule.trend_shock);
    }
    if (!at.error) return;
    for (const std::size_t element : {at.size, *at.error})
      step.transition.push_back({element, *at.error, rule.error_persistence});
  }

  void add_factors(const std::vector<KalmanLayout::Member>& group, std::size_t t, LinearStep<T>& step) const {
    const std::size_t count = layout_.process.factors.count;
    for (std::size_t factor = 0; factor < count; ++factor) {
      const std::size_t shock = step.shocks.size();
      for (const KalmanLayout::Member& member : group) {
        const Growth<T>& growth = growths_[member.population];
        const auto& loadings = growth.layout().dependence.loadings;
        const auto found = std::ranges::find(loadings, factor, &DependenceLayout::Loading::factor);
        if (found == loadings.end()) continue;
        const T& weight =
            growth.regime(t).dependence.shared[static_cast<std::size_t>(found - loadings.begin())];
        for (const Slot& element :
             {Slot(elements_[member.population].size), elements_[member.population].error}) {
          if (element && plan_.has_latent_factors)
            step.constants[*element] += weight * factors_[t * count + factor];
          if (element && !plan_.has_latent_factors) step.shocks.push_back({*element, shock, weight});
        }
      }
    }
  }

  void write_member(const KalmanLayout::Member& member, const Matrix& path, std::span<double> values,
                    std::span<double> states) const {
    const Elements& at = elements_[member.population];
    const std::span<double> sizes = model_.populations()[member.population].among(states);
    for (std::size_t t = 0; t < sizes.size(); ++t) sizes[t] = viable(exp(path(t, at.size)));
    if (member.first_size) values[member.first_size->slot] = sizes.front();
    const double first_capacity = at.capacity ? path(0, *at.capacity) : 0;
    if (member.capacity) values[member.capacity->slot] *= exp(first_capacity);
    const auto last = [&](const Slot& element) { return element ? path(path.rows() - 1, *element) : 0; };
    model_.set_anomalies(states, member.population,
                         {last(at.capacity) - first_capacity, last(at.trend), last(at.error)});
  }

  const AbundanceModel& model_;
  const Layout& layout_;
  const KalmanLayout& plan_;
  /// For each population.
  std::vector<Growth<T>> growths_;
  std::vector<CountModel<T>> counts_;
  std::vector<Elements> elements_;
  /// For each group.
  std::vector<System> systems_;
  std::span<const T> factors_;
  KalmanFilter<T> filter_;
  SimulationSmoother smoother_;
  Random random_;
};

}  // namespace

void AbundanceModel::set_up_kalman_filter() {
  coordinates_ = {table_.discrete_coordinates(), table_.coordinates(),
                  layout_.kalman.value().has_latent_factors ? factor_latents(layout_) : 0};
  JointDensity<KalmanPass<double>> joint(*this);
  find_starts(state_count(), [&](Values point) { return joint.is_possible(point); });
}

std::unique_ptr<Evaluator> AbundanceModel::kalman_evaluator() const {
  return std::make_unique<PassEvaluator<KalmanPass<double>, KalmanPass<Traced>>>(*this);
}

}  // namespace rookery::abundance
