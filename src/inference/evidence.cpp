#include "inference/evidence.hpp"

#include "base/parallel.hpp"
#include "inference/annealed_importance.hpp"
#include "sampling/proposal.hpp"

namespace rookery {
namespace {

/// One half of every chain, evenly thinned if it is long.
struct Half {
  Matrix positions;
  std::vector<double> log_densities;
};

Half half_of(const Sample& sample, bool second, std::size_t most = 20'000) {
  const std::size_t chains = sample.report.chains;
  const std::size_t length = sample.trace.size() / chains;
  const std::size_t kept = std::min(length / 2, std::max<std::size_t>(1, most / chains));
  Half half{Matrix(0, sample.trace.positions.columns()), {}};
  for (std::size_t chain = 0; chain < chains; ++chain) {
    for (std::size_t i = 0; i < kept; ++i) {
      const std::size_t row = chain * length + (second ? length - length / 2 : 0) + i * (length / 2) / kept;
      half.positions.add_row(sample.trace.positions.row(row));
      half.log_densities.push_back(sample.trace.log_densities[row]);
    }
  }
  return half;
}

/// A mixture over the parameters, and a normal for the latent coordinates given them.
class Bridge {
 public:
  Bridge(const Matrix& points, std::size_t parameters, Random random)
      : parameters_(parameters > most_mixed ? 0 : parameters),
        proposal_(points.thinned(4000, parameters_), 8, random),
        normal_(Gaussian::fit_as_supported(points, parameters)),
        latent_volume_(normal_.log_volume(parameters_)) {}

  [[nodiscard]] const Gaussian& normal() const { return normal_; }

  [[nodiscard]] std::vector<double> log_densities(const Matrix& points) const {
    std::vector<double> result = proposal_.log_densities(points);
    std::vector<double> white(points.columns());
    for (std::size_t i = 0; i < points.rows() && parameters_ < white.size(); ++i) {
      normal_.whiten(points.row(i), white);
      result[i] -= latent_volume_;
      for (const double y : Values(white).subspan(parameters_)) result[i] -= 0.5 * y * y + log_sqrt_two_pi;
    }
    return result;
  }

  void draw(Random& random, std::span<double> white, std::span<double> point) const {
    proposal_.draw(random, white.first(parameters_), point);
    normal_.whiten(point, white.first(parameters_));
    for (double& y : white.subspan(parameters_)) y = random.normal();
    normal_.colour(white, point);
  }

 private:
  /// Too few draws for a mixture over more parameters; the normal then stands for all.
  static constexpr std::size_t most_mixed = 50;

  std::size_t parameters_;
  Proposal proposal_;
  Gaussian normal_;
  double latent_volume_;
};

double relative_variance(Values terms) { return variance(terms) / square(mean(terms)); }

/// From ln(posterior / bridge) at posterior draws and at the bridge's own.
Estimate bridge_estimate(Values at_posterior, Values at_bridge, std::size_t chains) {
  const double log_odds =
      log(static_cast<double>(at_posterior.size()) / static_cast<double>(at_bridge.size()));
  std::vector<double> from_posterior(at_posterior.size());
  std::vector<double> from_bridge(at_bridge.size());
  double estimate = median(at_posterior);
  for (int iteration = 0; iteration < 500; ++iteration) {
    std::ranges::transform(at_bridge, from_bridge.begin(),
                           [&](double ratio) { return logistic(ratio - estimate + log_odds); });
    std::ranges::transform(at_posterior, from_posterior.begin(),
                           [&](double ratio) { return logistic(estimate - ratio - log_odds); });
    const double correction = log(sum(from_bridge) / sum(from_posterior));
    if (!std::isfinite(correction)) return {};
    estimate += correction;
    if (abs(correction) < 1e-8) break;
  }
  const double effective =
      std::fmin(effective_sample_size(from_posterior, chains), static_cast<double>(from_posterior.size()));
  return {estimate, sqrt(relative_variance(from_bridge) / static_cast<double>(from_bridge.size()) +
                         relative_variance(from_posterior) / effective)};
}

/// For where the bridge's draws hardly reach the posterior. Longer paths are tried until the estimate is
/// good, or would cost several times what the fit did.
Estimate annealed_evidence(const Target& target, const Sample& sample, const Gaussian& normal,
                           std::uint64_t seed, const Control& control) {
  const Matrix draws = half_of(sample, true, 48).positions;
  Estimate estimate;
  for (std::size_t steps = 30; steps <= 300 && !(estimate.standard_error < 0.2); steps *= 3) {
    const AnnealedPaths paths = annealed_paths(target, normal, draws, steps, seed, control);
    if (control.stop.stop_requested()) return {};
    estimate = bridge_estimate(paths.from_posterior, paths.from_normal, 1);
  }
  return estimate;
}

}  // namespace

Estimate bridge_evidence(const Target& target, const Sample& sample, std::uint64_t seed,
                         const Control& control) {
  constexpr std::size_t batch = 32 * Lanes::width;
  const Coordinates coordinates = target.coordinates();
  const Bridge bridge(half_of(sample, false).positions, coordinates.parameters,
                      Random(seed, Stream::evidence));
  const Half held_out = half_of(sample, true);
  std::vector<double> at_posterior = held_out.log_densities;
  add_scaled(at_posterior, -1, bridge.log_densities(held_out.positions));

  std::vector<double> at_bridge;
  Estimate estimate;
  // More draws from the bridge are taken only while the estimate is poor.
  const auto needs_paths = [&] {
    return sample.pilot == Pilot::nuts_warm_up && estimate.standard_error > 0.2;
  };
  const bool is_marginal = sample.pilot == Pilot::importance_sampling;
  for (std::size_t batches = is_marginal ? 1 : 4;
       batches <= (is_marginal ? 16 : 64) && !(estimate.standard_error < 0.03) && !needs_paths();
       batches *= is_marginal ? 2 : 4) {
    const std::size_t done = at_bridge.size() / batch;
    at_bridge.resize(batches * batch);
    parallel_for(batches - done, control.threads, [&](std::size_t index) {
      Random random(seed, Stream::evidence, 1 + done + index);
      const std::unique_ptr<Evaluator> evaluator = target.evaluator();
      std::vector<double> white(coordinates.dimension());
      Matrix points(Lanes::width, coordinates.dimension());
      std::array<Density, Lanes::width> densities;
      for (std::size_t first = 0; first < batch && !control.stop.stop_requested(); first += points.rows()) {
        for (std::size_t i = 0; i < points.rows(); ++i) bridge.draw(random, white, points.row(i));
        evaluator->densities(points, densities);
        std::ranges::transform(densities, bridge.log_densities(points),
                               &at_bridge[(done + index) * batch + first],
                               [](Density density, double offered) { return density.total - offered; });
      }
    });
    if (control.stop.stop_requested()) return {};
    estimate = bridge_estimate(at_posterior, at_bridge, sample.report.chains);
  }
  if (sample.pilot == Pilot::nuts_warm_up && !(estimate.standard_error <= 0.2))
    estimate = annealed_evidence(target, sample, bridge.normal(), seed, control);
  // Where the two sets of draws do not overlap, the error levels off near 1 however wrong the estimate is.
  return estimate.standard_error < 0.7 ? estimate : Estimate{};
}

Estimate gelfand_dey_evidence(const Target& target, const Sample& sample) {
  // The smaller the Gaussian, the less of it lies where a curved posterior has no draws to speak for it.
  // With many latent coordinates a cut hardly narrows the parameters, so the normal itself is narrowed along
  // them.
  const Coordinates coordinates = target.coordinates();
  const bool mostly_latent = coordinates.latents > coordinates.parameters;
  const double kept_mass = mostly_latent ? 0.7 : 0.2;
  const double narrowing =
      mostly_latent ? std::max(0.5, 1 - 3 / static_cast<double>(coordinates.parameters + 1)) : 1;
  const auto dimension = static_cast<double>(coordinates.dimension());
  const double reach = chi_squared_quantile(kept_mass, dimension);
  const std::array halves{half_of(sample, false), half_of(sample, true)};
  std::vector<double> white(coordinates.dimension());
  std::vector<double> log_terms;
  for (std::size_t fitted = 0; fitted < 2; ++fitted) {
    const Gaussian normal = Gaussian::fit_as_supported(halves.at(fitted).positions, coordinates.parameters);
    const double log_constant = -normal.log_volume() -
                                static_cast<double>(coordinates.parameters) * log(narrowing) -
                                dimension * log_sqrt_two_pi - log(kept_mass);
    const Half& other = halves.at(1 - fitted);
    for (std::size_t i = 0; i < other.positions.rows(); ++i) {
      normal.whiten(other.positions.row(i), white);
      double distance = 0;
      for (std::size_t j = 0; j < white.size(); ++j)
        distance += square(j < coordinates.parameters ? white[j] / narrowing : white[j]);
      log_terms.push_back(distance <= reach ? log_constant - distance / 2 - other.log_densities[i]
                                            : impossible);
    }
  }
  const double log_inverse = log_mean_exp(log_terms);
  if (!std::isfinite(log_inverse)) return {};
  const std::vector<double> terms = softmax(log_terms);
  return {-log_inverse,
          sqrt(relative_variance(terms) / effective_sample_size(terms, 2 * sample.report.chains))};
}

}  // namespace rookery
