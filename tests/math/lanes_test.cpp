#include "math/autodiff/replay.hpp"
#include "math/resampling.hpp"
#include "support/testing.hpp"

namespace rookery::testing {
namespace {

/// Two results of three inputs, through operations picked at random.
template <class T>
std::vector<T> random_formula(std::span<const T> inputs, std::uint64_t seed) {
  Random random(seed);
  std::vector<T> known(inputs.begin(), inputs.end());
  T total = 0;
  for (int step = 0; step < 60; ++step) {
    const T a = known[random.index(known.size())];
    const T b = 0.5 * known[random.index(known.size())] + random.normal();
    const T size = 1 + square(b);
    const std::array<T, 10> choices{a - b,
                                    a * b / size,
                                    exp(-abs(b)),
                                    expm1(1 / size),
                                    log(size),
                                    log1p(abs(b)),
                                    sqrt(size),
                                    log_gamma(size) / size,
                                    where_positive(b, log(b), T(a)),
                                    log_add(a, b)};
    total += known.emplace_back(choices.at(random.index(choices.size())));
  }
  return {total, known.back()};
}

}  // namespace

TEST_CASE("replayed functions agree with the standard library, outside the domains too", "[math]") {
  const Recording recording(std::array{0.0, 1.0});
  const Traced x = recording.inputs()[1];
  const Program program(recording, {{exp(x), expm1(x), log(x), log1p(x), sqrt(x)}});
  Random random(1);
  Matrix points(0, 2);
  for (const double value : {0.0, -1.0, 800.0, -800.0, infinity, -infinity, no_value})
    points.add_row(std::array{0.0, value});
  while (points.rows() < 500)
    points.add_row(std::array{0.0, random.normal() * std::exp(-25 + 30 * random.uniform())});
  Matrix results(points.rows(), 5);
  Replay(program).run_rows(points, points.rows(), results);
  for (std::size_t i = 0; i < points.rows(); ++i) {
    const double value = points(i, 1);
    const std::array expected{std::exp(value), std::expm1(value), std::log(value), std::log1p(value),
                              std::sqrt(value)};
    for (std::size_t j = 0; j < expected.size(); ++j) {
      CAPTURE(value, j, results(i, j));
      CHECK((std::isnan(expected.at(j)) ? std::isnan(results(i, j))
                                        : results(i, j) == Approx(expected.at(j)).epsilon(1e-14)));
    }
  }
}

TEST_CASE("a replay gives a formula's values and derivatives far from where it was recorded", "[math]") {
  const auto seed = static_cast<std::uint64_t>(GENERATE(range(1, 21)));
  const Recording recording(std::array{0.1, 0.2, 0.3});
  const std::vector<Traced> recorded = random_formula(recording.inputs(), seed);
  REQUIRE(recording.holds_everywhere());
  const Program for_values(recording, {recorded});
  const Program for_derivatives = Program::for_derivatives(recording, recorded);
  Matrix points(45, 3);
  Random(seed).fill_normal(points.values());
  Matrix values(points.rows(), 2);
  Matrix again = values;
  Matrix derivatives = points;
  Replay(for_values).run_rows(points, points.rows(), values);
  Replay(for_derivatives).differentiate_rows(points, points.rows(), again, derivatives);
  // The two take different numbers of lanes, which must not change a bit.
  CHECK(values == again);
  Chain chain;
  std::vector<Dual> inputs;
  std::array<double, 3> gradient{};
  for (std::size_t i = 0; i < points.rows(); ++i) {
    chain.begin(points.row(i), inputs);
    const std::vector<Dual> expected = random_formula<Dual>(inputs, seed);
    chain.gradient(expected.front(), gradient);
    for (std::size_t j = 0; j < 2; ++j) CHECK(values(i, j) == near(expected[j].value, 1e-8));
    for (std::size_t j = 0; j < 3; ++j)
      CHECK(derivatives(i, j) == Approx(gradient.at(j)).epsilon(1e-7).margin(1e-7));
  }
}

TEST_CASE("a recording knows when it has branched on a value", "[math]") {
  const Recording recording(std::array{0.5});
  CHECK(value_of(exp(Traced(2))) == about(std::exp(2), 1e-15));
  CHECK(recording.holds_everywhere());
  CHECK(value_of(2 * recording.inputs()[0]) == 1);
  CHECK_FALSE(recording.holds_everywhere());
}

TEST_CASE("resampling gives each particle its share of the children, in order", "[math]") {
  const auto count = GENERATE(as<std::size_t>(), 8, 64, 1024);
  Random random(count);
  std::vector<Particle> particles(count);
  Lanes offset = 0.0;
  for (std::size_t lane = 0; lane < Lanes::width; ++lane) {
    offset[lane] = random.uniform();
    for (std::size_t i = 0; i < count; ++i) {
      particles[i].key[lane] = i % 7 == 3 ? no_value : random.normal();
      particles[i].weight[lane] = random.uniform();
      particles[i].log_weight[lane] = 900 + 2 * random.normal();
    }
  }
  const std::vector<Particle> given = particles;
  Resampler resampler(count);
  const Lanes log_mean = resampler.settle(particles);
  const std::span<const Lanes> drawn = resampler.draw(particles, offset);
  for (std::size_t lane = 0; lane < Lanes::width; lane += 5) {
    std::vector<double> logs(count);
    std::vector<double> keys(count);
    for (std::size_t i = 0; i < count; ++i) {
      logs[i] = i % 7 == 3 ? impossible : log(given[i].weight[lane]) + given[i].log_weight[lane];
      keys[i] = drawn[i][lane];
    }
    CHECK(log_mean[lane] == about(log_mean_exp(logs), 1e-14));
    CHECK(std::ranges::is_sorted(keys));
    const std::vector<double> shares = softmax(logs);
    for (std::size_t i = 0; i < count; ++i) {
      const auto children = static_cast<double>(std::ranges::count(keys, given[i].key[lane]));
      CHECK(abs(children - shares[i] * static_cast<double>(count)) < 1);
    }
  }
}

}  // namespace rookery::testing
