#include "math/random.hpp"

#include <bit>
#include <boost/random/binomial_distribution.hpp>
#include <boost/random/exponential_distribution.hpp>
#include <boost/random/gamma_distribution.hpp>
#include <boost/random/normal_distribution.hpp>
#include <boost/random/poisson_distribution.hpp>
#include <cmath>

namespace rookery {
namespace {

/// Beyond this mean or shape a normal is as exact as a double, and rejection samplers slow down or overflow.
constexpr double as_good_as_normal = 1e12;

}  // namespace

Random::Random(std::uint64_t seed, Stream stream, std::uint64_t index)
    : engine_{boost::random::mt19937_64(stream_key(seed, stream, index))} {}

double Random::normal() { return boost::random::normal_distribution<double>()(engine_); }

void Random::fill_normal(std::span<double> values) {
  boost::random::normal_distribution<double> standard;
  for (double& value : values) value = standard(engine_);
}

double Random::exponential() { return boost::random::exponential_distribution<double>()(engine_); }

double Random::gamma(double shape) {
  if (!(shape > 0)) return 0;
  if (shape > as_good_as_normal) return shape + std::sqrt(shape) * normal();
  return boost::random::gamma_distribution<double>(shape)(engine_);
}

double Random::student_t(double df) {
  const double z = normal();
  return z / std::sqrt(2 * gamma(df / 2) / df);
}

double Random::laplace() {
  const double sign = uniform() < 0.5 ? -1 : 1;
  return sign * exponential();
}

double Random::poisson(double mean) {
  if (!(mean > 0)) return 0;
  if (mean > as_good_as_normal) return std::round(mean + std::sqrt(mean) * normal());
  return static_cast<double>(boost::random::poisson_distribution<std::int64_t>(mean)(engine_));
}

double Random::binomial(double trials, double probability) {
  if (!(trials > 0 && probability > 0)) return 0;
  if (probability >= 1) return trials;
  if (trials > as_good_as_normal)
    return std::round(trials * probability + std::sqrt(trials * probability * (1 - probability)) * normal());
  return static_cast<double>(
      boost::random::binomial_distribution<std::int64_t>(std::llround(trials), probability)(engine_));
}

Uniforms::Uniforms(std::span<const double> point) {
  for (const double value : point) state_ = scrambled(state_ ^ std::bit_cast<std::uint64_t>(value));
}

double Uniforms::next() {
  return (static_cast<double>(scrambled(state_ += golden_gamma) >> 12U) + 0.5) * 0x1p-52;
}

}  // namespace rookery
