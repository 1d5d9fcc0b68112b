#include "sampling/exploration.hpp"

#include <optional>
#include <utility>

#include "base/parallel.hpp"
#include "sampling/annealing.hpp"
#include "sampling/optimiser.hpp"

namespace rookery {
namespace {

constexpr std::size_t party_count = 4;

/// For each parameter, a step over which the density at a summit falls by about one half.
Ellipsoid widths_at(const Walker& summit, Mover& mover) {
  std::vector<double> widths(mover.coordinates().parameters, 1);
  for (std::size_t i = 0; i < widths.size(); ++i) {
    const auto fall = [&](double step) {
      std::vector<double> point = summit.position;
      point[i] += step;
      return summit.density.total - mover.evaluator().density(point).total;
    };
    while (widths[i] > 1e-12 && std::min(fall(widths[i]), fall(-widths[i])) > 1) widths[i] /= 2;
  }
  return {{summit.position.begin(), summit.position.begin() + static_cast<std::ptrdiff_t>(widths.size())},
          widths};
}

/// The shape of a mode, from an adaptive random walk that starts on it.
Ellipsoid shape_of_mode(Walker walker, Mover& mover, Supply& supply, const Deadline& deadline) {
  const std::size_t parameters = mover.coordinates().parameters;
  Ellipsoid shape = widths_at(walker, mover);
  for (int window = 0; window < 4 && !deadline.passed(); ++window) {
    ScaleTuner tuner(walk_scale(parameters));
    Matrix visited(0, parameters);
    for (std::size_t step = 0; step < 100 * parameters; ++step) {
      tuner.record(mover.walk(std::array{Member{&walker, &supply}}, shape, tuner.scale()));
      visited.add_row(walker.position);
    }
    shape = Ellipsoid::fit(visited, parameters);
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
        random_(plan.seed, Stream::learning, plan.stage) {
    for (std::size_t party = 0; party < party_count; ++party) {
      movers_.emplace_back(target);
      supplies_.push_back({Random(plan.seed, Stream::exploration, plan.stage * party_count + party)});
    }
    result_.parties.resize(party_count);
    result_.components = 6 + 8 * plan.stage;
  }

  Exploration run(const Matrix& earlier) {
    const std::size_t party_size = std::size_t{128} << plan_.stage;
    const Matrix veterans = earlier.thinned(party_count * party_size / 2, earlier.columns());
    parallel_for(party_count, plan_.threads, [&](std::size_t party) {
      std::vector<Walker>& walkers = result_.parties[party] =
          anneal(target_, movers_[party], supplies_[party], party_size, deadline_);
      for (std::size_t i = party; i < veterans.rows(); i += party_count)
        walkers.push_back(movers_[party].walker_at(veterans.row(i)));
    });
    result_.visited = Matrix(0, parameters_);
    for (const auto& party : result_.parties)
      result_.visited.add_rows(positions_of(party, parameters_), party.size());
    if (!deadline_.passed()) set_beacons();

    // Rounds go on while the walkers still gain height, as they do when they cross to a better mode.
    double height = mean_height();
    for (std::size_t round = 0; round < 12 && !deadline_.passed(); ++round) {
      learn();
      const double gain = mean_height() - std::exchange(height, mean_height());
      if (round >= 1 + plan_.stage + 2 * std::min<std::size_t>(1, result_.beacons.size()) && gain < 0.3)
        break;
    }
    return std::move(result_);
  }

 private:
  [[nodiscard]] double mean_height() const {
    std::vector<double> heights;
    for (const auto& party : result_.parties) {
      for (const Walker& walker : party) heights.push_back(walker.density.total + latent_penalty(walker));
    }
    return mean(heights);
  }

  /// Takes out the part of the density that is only the latent coordinates' standard normal noise.
  [[nodiscard]] double latent_penalty(const Walker& walker) const {
    double squares = 0;
    for (const double z : Values(walker.position).subspan(parameters_)) squares += z * z;
    return squares / 2;
  }

  /// Annealing can pass by a narrow mode while a broad one with a large error explains the counts well
  /// enough. Climbing from the data finds it.
  void set_beacons() {
    const Matrix& starts = target_.starting_points();
    const Proposal known = result_.proposal(result_.visited, random_);
    std::vector<double> usual_weights;
    const auto weight_of = [&](const Walker& walker) {
      std::vector<double> work(parameters_);
      return walker.density.total + latent_penalty(walker) - known.log_density(walker.position, work);
    };
    std::ranges::transform(result_.parties.front(), std::back_inserter(usual_weights), weight_of);
    const double usual_weight = median(usual_weights);
    std::vector<std::optional<Ellipsoid>> found(std::min(starts.rows(), party_count));
    parallel_for(found.size(), plan_.threads, [&](std::size_t i) {
      Mover& mover = movers_[i];
      const auto height = [&](Values point) {
        return deadline_.passed() ? impossible : mover.evaluator().density(point).total;
      };
      const Summit summit =
          climb(height, starts.row(i), widths_at(mover.walker_at(starts.row(i)), mover), 0.01);
      const Walker walker = mover.walker_at(summit.position);
      if (parameters_ > 0 && weight_of(walker) > usual_weight + 2)
        found[i] = shape_of_mode(walker, mover, supplies_[i], deadline_);
    });
    for (const auto& shape : found) {
      if (shape) result_.beacons.push_back(*shape);
    }
  }

  /// Fits a proposal to where the walkers have been, and moves them with it.
  void learn() {
    constexpr int sweeps = 3;
    constexpr int jumps = 2;
    const Proposal proposal = result_.proposal(result_.visited, random_);
    std::vector<Matrix> visited(party_count, Matrix(0, parameters_));
    std::vector<double> accepted(party_count);
    std::vector<double> redrawn(party_count);
    parallel_for(party_count, plan_.threads, [&](std::size_t party) {
      Mover& mover = movers_[party];
      supplies_[party].discard_offers();
      for (int sweep = 0; sweep < sweeps; ++sweep) {
        in_parties(result_.parties[party], supplies_[party], deadline_, [&](Party some) {
          accepted[party] += mover.jump(some, proposal, jumps);
          mover.walk_locally(some, proposal);
          mover.nudge_discrete(some);
          mover.refresh_latents(some);
          mover.move_between_modes(some);
          redrawn[party] += mover.redraw_latents(some, 1);
        });
        for (const Walker& walker : result_.parties[party]) visited[party].add_row(walker.position);
      }
    });
    result_.visited = Matrix(0, parameters_);
    for (const Matrix& points : visited) result_.visited.add_rows(points, points.rows());
    result_.redraw_rate = sum(redrawn) / static_cast<double>(result_.visited.rows());
    result_.jump_rate = sum(accepted) / static_cast<double>(jumps * result_.visited.rows());
  }

  const Target& target_;
  ExplorationPlan plan_;
  const Deadline& deadline_;
  std::size_t parameters_;
  Random random_;
  std::vector<Mover> movers_;
  std::vector<Supply> supplies_;
  Exploration result_;
};

}  // namespace

Proposal Exploration::proposal(const Matrix& points, Random& random) const {
  Proposal result(points, components, random);
  result.add(beacons, 0.05);
  result.add_about(neglected, 0.05);
  return result;
}

Exploration explore(const Target& target, const ExplorationPlan& plan, const Matrix& earlier,
                    const Deadline& deadline) {
  return Explorer(target, plan, deadline).run(earlier);
}

}  // namespace rookery
