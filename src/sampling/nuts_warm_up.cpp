#include "sampling/nuts_warm_up.hpp"

#include "base/limits.hpp"
#include "base/parallel.hpp"
#include "sampling/chain_batch.hpp"

namespace rookery {
namespace {

struct Window {
  std::size_t iterations;
  /// Short trajectories are enough to find the scales, and long ones are wasted until those are known.
  std::size_t doublings;
  bool finds_correlations;
};

constexpr std::array<Window, 8> warm_up_windows{{{8, 5, false},
                                                 {8, 5, false},
                                                 {12, 6, false},
                                                 {16, 6, false},
                                                 {24, 7, false},
                                                 {40, 7, true},
                                                 {70, 8, true},
                                                 {130, 8, true}}};

Matrix stacked(const std::vector<Matrix>& parts) {
  Matrix all(0, parts.front().columns());
  for (const Matrix& part : parts) all.add_rows(part, part.rows());
  return all;
}

/// Of each column about its own chain's mean, since chains may still be far apart.
std::vector<double> variances_within(const std::vector<Matrix>& chains) {
  std::vector<double> variances(chains.front().columns());
  for (const Matrix& chain : chains) {
    const Gaussian own = Gaussian::fit(chain, 0);
    for (std::size_t j = 0; j < variances.size(); ++j)
      variances[j] += own.variance(j) / static_cast<double>(chains.size());
  }
  return variances;
}

class NutsWarmUpRun {
 public:
  NutsWarmUpRun(const Target& target, std::size_t chains, ExplorationPlan plan, const Deadline& deadline)
      : inner_(target),
        coordinates_(target.coordinates()),
        plan_(std::move(plan)),
        deadline_(deadline),
        result_{std::make_shared<Recentred>(target, Matrix()), std::vector<Walker>(chains), {}},
        steps_(chains, tuning.nuts.first_step_size),
        visited_(chains) {
    std::vector<double> scales(coordinates_.dimension(), 1);
    constexpr double first_parameter_scale = 0.1;
    std::fill_n(scales.begin(), coordinates_.parameters, first_parameter_scale);
    result_.mass_matrix = {std::vector<double>(scales.size()), scales};
  }

  NutsWarmUp run(const Matrix& draws, const Control& control) {
    const std::size_t windows = warm_up_windows.size() - (plan_.is_brief ? 1 : 0);
    for (std::size_t w = set_out(draws); w < windows && !deadline_.passed(); ++w) {
      control.tell({"Warming up", 0, no_value});
      Window window = warm_up_windows.at(w);
      window.iterations *= 1 + plan_.attempt;
      walk(window);
      if (deadline_.passed()) break;
      if (w >= 2) recentre();
      fit_mass_matrix(window.finds_correlations);
    }
    result_.step_sizes = steps_;
    result_.draws = stacked(visited_);
    for (std::size_t i = 0; i < result_.draws.rows(); ++i) result_.target->to_inner(result_.draws.row(i));
    return std::move(result_);
  }

 private:
  [[nodiscard]] Random stream(std::size_t chain) const {
    return Random(plan_.seed, Stream::nuts_warm_up,
                  (plan_.attempt * 1000 + rounds_) * limits::chains + chain);
  }

  /// Returns the first window that is needed, since draws or a mode's shape already give the scales.
  std::size_t set_out(const Matrix& draws) {
    const std::size_t chains = result_.walkers.size();
    if (draws.rows() == 0) {
      for (std::size_t chain = 0; chain < chains; ++chain) result_.walkers[chain] = scattered_start(chain);
      if (!starts_from_shapes()) return 0;
      result_.mass_matrix = plan_.modes->whole.modes.front().shape;
      return 2;
    }
    MetropolisMoves moves(inner_);
    for (std::size_t chain = 0; chain < chains; ++chain) {
      visited_[chain] = draws.some_rows(chain * draws.rows() / chains, draws.rows() / chains);
      result_.walkers[chain] =
          moves.walker_at(visited_[chain].row(stream(chain).index(visited_[chain].rows())));
    }
    recentre();
    fit_mass_matrix(true);
    return 4;
  }

  [[nodiscard]] bool starts_from_shapes() const {
    return !plan_.modes->whole.modes.empty() && coordinates_.dimension() <= tuning.nuts.most_dense &&
           coordinates_.discrete == 0;
  }

  Walker scattered_start(std::size_t chain) {
    MetropolisMoves moves(inner_);
    Random random = stream(chain);
    const Modes& modes = *plan_.modes;
    const Gaussian* mode =
        modes.whole.modes.empty() ? nullptr : &modes.whole.modes[modes.start_of(chain)].shape;
    const Values centre = mode == nullptr ? inner_.starting_points().row(0) : mode->centre();
    std::vector<double> start(centre.begin(), centre.end());
    if (modes.start_of(chain) == 0) modes.scatter_blocks(chain, start);
    if (moves.evaluator().density(start).total == impossible) start.assign(centre.begin(), centre.end());
    std::vector<double> noise(start.size());
    std::vector<double> point(start.size());
    constexpr int most_tries = 20;
    constexpr double first_reach = 0.5;
    constexpr double shrinkage = 0.7;
    for (int tries = 0; tries < most_tries; ++tries) {
      const double reach = first_reach * std::pow(shrinkage, tries);
      random.fill_normal(noise);
      point = start;
      mode == nullptr ? add_scaled(point, reach, noise) : mode->add_step(noise, 3 * reach, point);
      // A start far worse than the data's own would lead to the far, empty modes of a recursion.
      Walker walker = moves.walker_at(point);
      const double typical = moves.evaluator().density(start).total;
      const double margin = mode == nullptr ? abs(typical) : 10;
      if (walker.density.total > typical - margin - static_cast<double>(point.size())) return walker;
    }
    return moves.walker_at(start);
  }

  void walk(const Window& window) {
    ++rounds_;
    const Kernel kernel{{.hamiltonian = true, .held = coordinates_.discrete},
                        result_.mass_matrix,
                        tuning.nuts.warm_up_delta,
                        window.doublings,
                        {},
                        result_.target->jumps_from(plan_.jumps)};
    Chains chains;
    for (std::size_t i = 0; i < steps_.size(); ++i)
      chains.emplace_back(*result_.target, result_.walkers[i], stream(i), steps_[i]);
    visited_ = warm_up_all(chains, kernel, window.iterations, plan_.threads, deadline_);
    for (std::size_t i = 0; i < steps_.size(); ++i) {
      result_.walkers[i] = chains[i].walker();
      steps_[i] = chains[i].step_size();
    }
    result_.iterations += window.iterations;
  }

  void recentre() {
    constexpr std::size_t most_points = 600;
    const auto for_each_point = [&](const auto& convert) {
      for (std::size_t chain = 0; chain < visited_.size(); ++chain) {
        for (std::size_t i = 0; i < visited_[chain].rows(); ++i) convert(visited_[chain].row(i));
        convert(result_.walkers[chain].position);
      }
    };
    for_each_point([&](std::span<double> point) { result_.target->to_inner(point); });
    result_.target =
        std::make_shared<Recentred>(inner_, stacked(visited_).thinned(most_points, coordinates_.dimension()));
    for_each_point([&](std::span<double> point) { result_.target->from_inner(point); });
    const std::unique_ptr<Evaluator> evaluator = result_.target->evaluator();
    for (Walker& walker : result_.walkers) walker.density = evaluator->density(walker.position);
  }

  /// At the positions of the last window.
  [[nodiscard]] std::vector<Matrix> gradients() const {
    std::vector<Matrix> result = visited_;
    parallel_for(visited_.size(), plan_.threads, [&](std::size_t chain) {
      std::vector<Density> densities(visited_[chain].rows());
      result_.target->evaluator()->gradients(visited_[chain], result[chain], densities);
    });
    return result;
  }

  /// Stretches `mass_matrix` so that, in its standard coordinates, draws and gradients vary alike, as in
  /// nutpie. The gradients show a scale long before the draws have crossed it.
  void balance(Gaussian mass_matrix) {
    std::vector<Matrix> positions = visited_;
    std::vector<Matrix> gradients_at = gradients();
    std::vector<double> gradient;
    for (std::size_t chain = 0; chain < visited_.size(); ++chain) {
      for (std::size_t i = 0; i < visited_[chain].rows(); ++i) {
        gradient.assign(gradients_at[chain].row(i).begin(), gradients_at[chain].row(i).end());
        mass_matrix.pull_back(gradient, gradients_at[chain].row(i));
        mass_matrix.whiten(visited_[chain].row(i), positions[chain].row(i));
      }
    }
    constexpr Interval stretches{1e-4, 30};
    std::vector<double> factors = variances_within(positions);
    const std::vector<double> stiffness = variances_within(gradients_at);
    for (std::size_t j = 0; j < factors.size(); ++j) {
      const double factor = std::pow(factors[j] / stiffness[j], 0.25);
      const bool moved = factors[j] > 1e-20 && j >= coordinates_.discrete;
      factors[j] = moved && std::isfinite(factor) ? std::clamp(factor, stretches.lower, stretches.upper) : 1;
    }
    mass_matrix.stretch(factors);
    result_.mass_matrix = std::move(mass_matrix);
  }

  void fit_mass_matrix(bool with_correlations) {
    const Matrix points = stacked(visited_);
    const std::size_t size = coordinates_.dimension();
    if (coordinates_.discrete == 0 && size <= tuning.nuts.most_dense &&
        points.rows() >= (with_correlations ? 2 * size : 4 * size + 40)) {
      result_.mass_matrix = Gaussian::fit_balanced(points, stacked(gradients()));
    } else {
      balance(with_correlations ? Gaussian::fit_as_supported(points, coordinates_.parameters)
                                : result_.mass_matrix);
    }
  }

  const Target& inner_;
  Coordinates coordinates_;
  ExplorationPlan plan_;
  const Deadline& deadline_;
  NutsWarmUp result_;
  std::size_t rounds_ = 0;
  std::vector<double> steps_;
  /// Each chain's positions in the last window.
  std::vector<Matrix> visited_;
};

}  // namespace

NutsWarmUp warm_up_by_nuts(const Target& target, std::size_t chains, const ExplorationPlan& plan,
                           const Matrix& draws, const Control& control, const Deadline& deadline) {
  return NutsWarmUpRun(target, chains, plan, deadline).run(draws, control);
}

}  // namespace rookery
