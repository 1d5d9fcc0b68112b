#include "sampling/tempered_smc.hpp"

namespace rookery {
namespace {

std::vector<Walker> screened_prior_draws(const Target& target, MetropolisMoves& moves, ProposalBuffer& buffer,
                                         std::size_t count, const Deadline& deadline) {
  constexpr std::size_t tries_for_each = 20;
  std::vector<Walker> walkers;
  Matrix points(Lanes::width, target.coordinates().dimension());
  for (std::size_t drawn = 0; drawn < tries_for_each * count && walkers.size() < count && !deadline.passed();
       drawn += points.rows()) {
    for (std::size_t i = 0; i < points.rows(); ++i) target.draw_from_base(buffer.random, points.row(i));
    for (Walker& walker : moves.walkers_at(points)) {
      if (walker.density.total != impossible && walkers.size() < count) walkers.push_back(std::move(walker));
    }
  }
  // Where little of the prior is possible, the rest is filled by short walks from points known to be.
  const Matrix& starts = target.starting_points();
  const std::size_t parameters = target.coordinates().parameters;
  const Gaussian unit(std::vector<double>(parameters), std::vector<double>(parameters, 1));
  moves.set_inverse_temperature(0);
  const std::size_t drawn = walkers.size();
  while (walkers.size() < count)
    walkers.push_back(moves.walker_at(starts.row(walkers.size() % starts.rows())));
  in_lane_batches(std::span(walkers).subspan(drawn), buffer, deadline, [&](LaneBatch batch) {
    for (std::size_t step = 0; step < tries_for_each; ++step)
      moves.walk(batch, unit, exp(-8 * buffer.random.uniform()));
  });
  return walkers;
}

std::vector<double> weights_for(const std::vector<Walker>& walkers, double increment) {
  std::vector<double> log_weights = mapped(walkers, [&](const Walker& walker) {
    return increment * (walker.density.total - walker.density.base);
  });
  return softmax(log_weights);
}

/// The largest rise in inverse temperature, up to `most`, that keeps half the walkers effective.
double next_rise(const std::vector<Walker>& walkers, double most) {
  const auto keeps_half = [&](double rise) {
    return effective_count(weights_for(walkers, rise)) >= static_cast<double>(walkers.size()) / 2;
  };
  if (keeps_half(most)) return most;
  double low = -700;
  double high = log(most);
  constexpr int bisections = 14;
  for (int i = 0; i < bisections; ++i) (keeps_half(exp((low + high) / 2)) ? low : high) = (low + high) / 2;
  return exp(low);
}

}  // namespace

std::vector<Walker> resampled(const std::vector<Walker>& walkers, Values weights, std::size_t count,
                              Random& random) {
  std::vector<Walker> result;
  double reach = random.uniform();
  for (std::size_t i = 0; i < walkers.size(); ++i) {
    reach += static_cast<double>(count) * weights[i];
    while (static_cast<double>(result.size() + 1) <= reach && result.size() < count)
      result.push_back(walkers[i]);
  }
  while (result.size() < count) result.push_back(result.empty() ? walkers.front() : result.back());
  return result;
}

Matrix positions_of(const std::vector<Walker>& walkers, std::size_t width) {
  Matrix positions(0, width);
  for (const Walker& walker : walkers) positions.add_row(walker.position);
  return positions;
}

std::vector<Walker> tempered_smc(const Target& target, MetropolisMoves& moves, ProposalBuffer& buffer,
                                 std::size_t count, const Deadline& deadline) {
  constexpr double scale_variety = 0.8;
  constexpr double greatest_scale = 3;
  const std::size_t parameters = target.coordinates().parameters;
  std::vector<Walker> walkers = screened_prior_draws(target, moves, buffer, count, deadline);
  double scale = walk_scale(parameters) / 2;
  double inverse_temperature = 0;
  for (std::size_t level = 1; inverse_temperature < 1 && !deadline.passed(); ++level) {
    const double rise = level == tuning.exploration.most_temperatures
                            ? 1 - inverse_temperature
                            : next_rise(walkers, 1 - inverse_temperature);
    inverse_temperature = rise == 1 - inverse_temperature ? 1 : inverse_temperature + rise;
    walkers = resampled(walkers, weights_for(walkers, rise), count, buffer.random);
    moves.set_inverse_temperature(inverse_temperature);
    const Gaussian shape = Gaussian::fit(positions_of(walkers, parameters), parameters);
    ScaleTuner tuner(scale);
    for (std::size_t sweep = 0; sweep < 2 + parameters / 2; ++sweep) {
      in_lane_batches(walkers, buffer, deadline, [&](LaneBatch batch) {
        tuner.record(moves.walk(batch, shape, tuner.scale(), scale_variety), batch.size());
        if (sweep % 2 == 0) moves.refresh_latents(batch);
      });
    }
    scale = std::min(tuner.scale(), greatest_scale);
  }
  moves.set_inverse_temperature(1);
  return walkers;
}

}  // namespace rookery
