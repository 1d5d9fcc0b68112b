#include "sampling/exploration.hpp"

#include "base/parallel.hpp"
#include "sampling/optimiser.hpp"
#include "sampling/tempered_smc.hpp"

namespace rookery {
namespace {

constexpr std::size_t set_count = tuning.exploration.particle_sets;

/// For each parameter, a step over which the density at an optimum falls by about one half.
Gaussian widths_at(const Walker& optimum, MetropolisMoves& moves) {
  std::vector<double> widths(moves.coordinates().parameters, 1);
  for (std::size_t i = 0; i < widths.size(); ++i) {
    const auto fall = [&](double step) {
      std::vector<double> point = optimum.position;
      point[i] += step;
      return optimum.density.total - moves.evaluator().density(point).total;
    };
    while (widths[i] > 1e-12 && std::min(fall(widths[i]), fall(-widths[i])) > 1) widths[i] /= 2;
  }
  return {{optimum.position.begin(), optimum.position.begin() + static_cast<std::ptrdiff_t>(widths.size())},
          widths};
}

/// The shape of a mode, from an adaptive random walk that starts on it.
Gaussian shape_of_mode(Walker walker, MetropolisMoves& moves, ProposalBuffer& buffer,
                       const Deadline& deadline) {
  const std::size_t parameters = moves.coordinates().parameters;
  Gaussian shape = widths_at(walker, moves);
  constexpr int windows = 4;
  constexpr std::size_t steps_for_each_parameter = 100;
  for (int window = 0; window < windows && !deadline.passed(); ++window) {
    ScaleTuner tuner(walk_scale(parameters));
    Matrix visited(0, parameters);
    for (std::size_t step = 0; step < steps_for_each_parameter * parameters; ++step) {
      tuner.record(moves.walk(std::array{BatchMember{&walker, &buffer}}, shape, tuner.scale()));
      visited.add_row(walker.position);
    }
    shape = Gaussian::fit(visited, parameters);
  }
  return shape;
}

class Explorer {
 public:
  Explorer(const Target& target, const ExplorationPlan& plan, const Deadline& deadline)
      : target_(target),
        plan_(plan),
        deadline_(deadline),
        parameters_(target.coordinates().parameters),
        random_(plan.seed, Stream::learning, plan.attempt) {
    for (std::size_t set = 0; set < set_count; ++set) {
      moves_.emplace_back(target);
      buffers_.push_back({Random(plan.seed, Stream::exploration, plan.attempt * set_count + set)});
    }
    result_.particle_sets.resize(set_count);
    result_.components = tuning.exploration.components.at(plan.attempt);
  }

  Exploration run(const Matrix& earlier) {
    const std::size_t set_size = tuning.exploration.particles_in_a_set << plan_.attempt;
    const Matrix warm_starts = earlier.thinned(set_count * set_size / 2, earlier.columns());
    parallel_for(set_count, plan_.threads, [&](std::size_t set) {
      std::vector<Walker>& walkers = result_.particle_sets[set] =
          tempered_smc(target_, moves_[set], buffers_[set], set_size, deadline_);
      for (std::size_t i = set; i < warm_starts.rows(); i += set_count)
        walkers.push_back(moves_[set].walker_at(warm_starts.row(i)));
    });
    note_positions();
    if (!deadline_.passed()) find_modes();
    return settled();
  }

  Exploration run_from(const Matrix& draws) {
    for (std::size_t set = 0; set < set_count; ++set) {
      Matrix own(0, draws.columns());
      const std::size_t count = tuning.exploration.particles_in_a_set << plan_.attempt;
      for (std::size_t i = 0; i < count; ++i)
        own.add_row(draws.row((set * count + i) * draws.rows() / (set_count * count)));
      result_.particle_sets[set] = moves_[set].walkers_at(own);
    }
    note_positions();
    return settled();
  }

 private:
  void note_positions() {
    result_.visited = Matrix(0, parameters_);
    for (const auto& set : result_.particle_sets)
      result_.visited.add_rows(positions_of(set, parameters_), set.size());
  }

  /// Rounds go on while the walkers still gain density, as they do when they cross to a better mode.
  Exploration settled() {
    double log_density = mean_log_density();
    for (std::size_t round = 0; round < tuning.exploration.most_rounds && !deadline_.passed(); ++round) {
      learn();
      const double gain = mean_log_density() - std::exchange(log_density, mean_log_density());
      if (round >= 1 + plan_.attempt + 2 * std::min<std::size_t>(1, result_.modes.size()) &&
          gain < tuning.exploration.least_gain)
        break;
    }
    return std::move(result_);
  }

  [[nodiscard]] double mean_log_density() const {
    std::vector<double> log_densities;
    for (const auto& set : result_.particle_sets) {
      for (const Walker& walker : set) log_densities.push_back(walker.density.total + latent_penalty(walker));
    }
    return mean(log_densities);
  }

  /// Takes out the part of the density that is only the latent coordinates' standard normal noise.
  [[nodiscard]] double latent_penalty(const Walker& walker) const {
    double squares = 0;
    for (const double z : Values(walker.position).subspan(parameters_)) squares += z * z;
    return squares / 2;
  }

  /// Tempering can pass by a narrow mode while a broad one with a large error explains the counts well
  /// enough. The search for modes finds it or, without gradients, an optimiser that starts from the data.
  void find_modes() {
    const Matrix& starts = target_.starting_points();
    const Proposal known = result_.proposal(result_.visited, random_);
    std::vector<double> usual_weights;
    const auto weight_of = [&](const Walker& walker) {
      std::vector<double> work(parameters_);
      return walker.density.total + latent_penalty(walker) - known.log_density(walker.position, work);
    };
    std::ranges::transform(result_.particle_sets.front(), std::back_inserter(usual_weights), weight_of);
    const double usual_weight = median(usual_weights);
    if (const std::vector<ModeSet::Mode>& modes = plan_.modes->whole.modes; !modes.empty()) {
      const std::vector<Gaussian> shapes = parameter_shapes(*plan_.modes, parameters_);
      for (std::size_t k = 0; k < modes.size(); ++k) {
        if (modes.size() > 1 || weight_of(moves_.front().walker_at(modes[k].shape.centre())) >
                                    usual_weight + tuning.exploration.new_mode_margin)
          result_.modes.push_back(shapes[k]);
      }
      return;
    }
    std::vector<std::optional<Gaussian>> found(std::min(starts.rows(), set_count));
    parallel_for(found.size(), plan_.threads, [&](std::size_t i) {
      MetropolisMoves& moves = moves_[i];
      const auto log_density = [&](Values point) {
        return deadline_.passed() ? impossible : moves.evaluator().density(point).total;
      };
      constexpr double tolerance = 0.01;
      const Optimum optimum =
          maximise(log_density, starts.row(i), widths_at(moves.walker_at(starts.row(i)), moves), tolerance);
      const Walker walker = moves.walker_at(optimum.position);
      if (parameters_ > 0 && weight_of(walker) > usual_weight + tuning.exploration.new_mode_margin)
        found[i] = shape_of_mode(walker, moves, buffers_[i], deadline_);
    });
    for (const auto& shape : found) {
      if (shape) result_.modes.push_back(*shape);
    }
  }

  /// Fits a proposal to where the walkers have been, and moves them with it.
  void learn() {
    constexpr int sweeps = 3;
    constexpr int independence_steps = 2;
    const Proposal proposal = result_.proposal(result_.visited, random_);
    std::vector<Matrix> visited(set_count, Matrix(0, parameters_));
    std::vector<double> accepted(set_count);
    std::vector<double> redrawn(set_count);
    parallel_for(set_count, plan_.threads, [&](std::size_t set) {
      MetropolisMoves& moves = moves_[set];
      buffers_[set].discard();
      for (int sweep = 0; sweep < sweeps; ++sweep) {
        in_lane_batches(result_.particle_sets[set], buffers_[set], deadline_, [&](LaneBatch some) {
          accepted[set] += moves.independence_step(some, proposal, independence_steps);
          moves.step_discrete(some);
          moves.refresh_latents(some);
          moves.move_between_modes(some, plan_.jumps);
          redrawn[set] += moves.redraw_latents(some, 1);
        });
        for (const Walker& walker : result_.particle_sets[set]) visited[set].add_row(walker.position);
      }
    });
    result_.visited = Matrix(0, parameters_);
    for (const Matrix& points : visited) result_.visited.add_rows(points, points.rows());
    result_.redraw_acceptance = sum(redrawn) / static_cast<double>(result_.visited.rows());
    result_.independence_acceptance =
        sum(accepted) / static_cast<double>(independence_steps * result_.visited.rows());
  }

  const Target& target_;
  ExplorationPlan plan_;
  const Deadline& deadline_;
  std::size_t parameters_;
  Random random_;
  std::vector<MetropolisMoves> moves_;
  std::vector<ProposalBuffer> buffers_;
  Exploration result_;
};

}  // namespace

Proposal Exploration::proposal(const Matrix& points, Random& random) const {
  Proposal result(points, components, random);
  result.add(modes, tuning.exploration.mode_weight);
  result.add_about(undersampled, tuning.exploration.mode_weight);
  return result;
}

Exploration explore(const Target& target, const ExplorationPlan& plan, const Matrix& earlier,
                    const Deadline& deadline) {
  return Explorer(target, plan, deadline).run(earlier);
}

Exploration explore_from(const Target& target, const ExplorationPlan& plan, const Matrix& draws,
                         const Deadline& deadline) {
  return Explorer(target, plan, deadline).run_from(draws);
}

std::vector<Gaussian> parameter_shapes(const Modes& modes, std::size_t parameters) {
  return mapped(modes.whole.modes, [parameters](const ModeSet::Mode& mode) {
    // Points one step to either side along each axis have the shape's own mean and covariance.
    Matrix points(2 * parameters, parameters);
    for (std::size_t row = 0; row < points.rows(); ++row) {
      std::vector<double> white(parameters);
      white[row / 2] = (row % 2 == 0 ? 1 : -1) * sqrt(static_cast<double>(parameters));
      mode.shape.colour(white, points.row(row));
    }
    return Gaussian::fit(points, parameters);
  });
}

}  // namespace rookery
