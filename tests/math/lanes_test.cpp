#include "math/autodiff/replay.hpp"
#include "math/resampling.hpp"
#include "support/testing.hpp"

namespace rookery::testing {
namespace {

double product_over_size(Values at, std::span<double> gradient) {
  const double result = at[0] * at[1] / at[2];
  if (!gradient.empty())
    std::ranges::copy(std::array{at[1] / at[2], at[0] / at[2], -result / at[2]}, gradient.begin());
  return result;
}

template <class T>
concept HasValue = requires(T x) {
  static_cast<double>(x);
};

/// Two results of three inputs, through operations picked at random.
template <class T>
std::vector<T> random_formula(std::span<const T> inputs, std::uint64_t seed) {
  Random random(seed);
  std::vector<T> known(inputs.begin(), inputs.end());
  T total = 0;
  for (int step = 0; step < 60; ++step) {
    const T a = known[random.index(known.size())];
    const double shift = random.normal();
    const T b = 0.5 * known[random.index(known.size())] + shift;
    const T size = 1 + square(b);
    const std::array<T, 12> choices{
        a - b,
        external([](Values at, std::span<double> gradient) { return product_over_size(at, gradient); },
                 std::array<T, 3>{a, b, size}),
        inverse_log_normal_cdf(log_normal_cdf(a / size) - 0.5),
        a * b / size,
        exp(-abs(b)),
        expm1(1 / size),
        log(size),
        log1p(abs(b)),
        sqrt(size),
        log_gamma(size) / size,
        where_positive(b, log(b + 0.1), T(a)),
        log_add(a, b)};
    total += known.emplace_back(choices.at(random.index(choices.size())));
  }
  return {total, known.back()};
}

}  // namespace

TEST_CASE("replayed functions agree with the standard library, outside the domains too", "[math]") {
  const Recording recording(2);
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

TEST_CASE("a replay gives a formula's values and derivatives", "[math]") {
  const auto seed = static_cast<std::uint64_t>(GENERATE(range(1, 21)));
  const Recording recording(3);
  const std::vector<Traced> recorded = random_formula(recording.inputs(), seed);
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
  for (std::size_t i = 0; i < points.rows(); ++i) {
    const std::vector<double> expected = random_formula<double>(points.row(i), seed);
    for (std::size_t j = 0; j < 2; ++j) CHECK(values(i, j) == near(expected[j], 1e-8));
    for (std::size_t j = 0; j < 3; ++j) {
      const auto at = [&](double shift) {
        Matrix moved = points.some_rows(i, 1);
        moved(0, j) += shift;
        return random_formula<double>(moved.row(0), seed).front();
      };
      CHECK(derivatives(i, j) == Approx((at(1e-6) - at(-1e-6)) / 2e-6).epsilon(1e-6).margin(1e-6));
    }
  }
}

TEST_CASE("a recording rounds, and has no value on which a formula could branch", "[math]") {
  STATIC_REQUIRE(HasValue<double>);
  STATIC_REQUIRE_FALSE(HasValue<Traced>);
  const Recording recording(1);
  const Traced x = recording.inputs()[0];
  const Program program = Program::for_derivatives(recording, {x * nearest_whole(x)});
  for (const auto& [at, whole] : {std::pair(2.4, 2.0), std::pair(2.6, 3.0), std::pair(-7.7, -8.0)}) {
    Matrix value(1, 1);
    Matrix derivative(1, 1);
    Replay(program).differentiate_rows(Matrix(1, 1, at), 1, value, derivative);
    CHECK(value(0, 0) == at * whole);
    CHECK(derivative(0, 0) == whole);
  }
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
