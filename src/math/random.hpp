#pragma once

#include <boost/random/mersenne_twister.hpp>
#include <cstdint>
#include <optional>
#include <span>

namespace rookery {

/// What a stream is for. Streams of different purposes or indices are independent, so no result depends on
/// the order in which work is done. Append new purposes: the numbers decide what a seed gives.
enum class Stream : std::uint64_t {
  exploration,
  learning,
  chain,
  evidence,
  projection,
  simulation,
  averaging,
  nuts_warm_up,
  annealing,
  importance,
  study,
  priors,
  mode_search
};

constexpr std::uint64_t golden_gamma = 0x9E3779B97F4A7C15ULL;

/// The finaliser of SplitMix64 (Steele, Lea and Flood 2014): neighbouring seeds become unrelated ones.
constexpr std::uint64_t scrambled(std::uint64_t x) {
  x += golden_gamma;
  x = (x ^ (x >> 30U)) * 0xBF58476D1CE4E5B9ULL;
  x = (x ^ (x >> 27U)) * 0x94D049BB133111EBULL;
  return x ^ (x >> 31U);
}

/// It tells apart every stream of every seed.
constexpr std::uint64_t stream_key(std::uint64_t seed, Stream stream, std::uint64_t index) {
  return scrambled(scrambled(scrambled(seed) + static_cast<std::uint64_t>(stream)) + index);
}

class Random {
 public:
  explicit Random(std::uint64_t seed, Stream stream = Stream::simulation, std::uint64_t index = 0);

  /// A stream of SplitMix64, which unlike the Mersenne twister costs nothing to start.
  Random() = default;
  /// Makes it such a stream, which that key decides.
  void restart(std::uint64_t key) {
    engine_.twister.reset();
    engine_.state = scrambled(key);
  }

  /// Strictly between 0 and 1.
  double uniform() { return (static_cast<double>(engine_() >> 12U) + 0.5) * 0x1p-52; }
  /// One of 0 … count − 1.
  std::size_t index(std::size_t count) {
    return static_cast<std::size_t>(uniform() * static_cast<double>(count));
  }
  double normal();
  void fill_normal(std::span<double> values);
  double exponential();
  /// With scale 1.
  double gamma(double shape);
  double student_t(double df);
  double laplace();
  double poisson(double mean);
  double binomial(double trials, double probability);
  /// True with probability min(1, exp(log_ratio)); never for NaN.
  bool accepts(double log_ratio) { return log_ratio >= 0 || -exponential() < log_ratio; }

 private:
  struct Engine {
    using result_type = std::uint64_t;

    std::optional<boost::random::mt19937_64> twister;
    std::uint64_t state = 0;

    static constexpr result_type min() { return 0; }
    static constexpr result_type max() { return UINT64_MAX; }
    result_type operator()() { return twister ? (*twister)() : scrambled(state += golden_gamma); }
  };

  Engine engine_;
};

/// A short stream that costs nothing to start, and is decided by every bit of a point. A density that draws
/// on it is the same whenever that point is met again, and independent at any other.
class Uniforms {
 public:
  explicit Uniforms(std::span<const double> point);

  /// Strictly between 0 and 1.
  double next();

 private:
  std::uint64_t state_ = 0;
};

}  // namespace rookery
