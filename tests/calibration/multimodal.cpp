#include "calibration/multimodal.hpp"

#include <fmt/format.h>

#include "base/parallel.hpp"

namespace rookery::testing {
namespace {

constexpr std::size_t years = 12;
constexpr double first_year = 2001;
using LogCounts = std::array<double, years>;

/// A uniform prior, of the value or of its log, cut into cells.
struct Axis {
  std::string name;
  Interval range;
  std::size_t cells;
  bool is_logarithmic = false;

  [[nodiscard]] double at(double share) const {
    return is_logarithmic ? range.lower * std::pow(range.upper / range.lower, share)
                          : std::lerp(range.lower, range.upper, share);
  }
  [[nodiscard]] double middle(std::size_t cell) const {
    return at((static_cast<double>(cell) + 0.5) / static_cast<double>(cells));
  }
  [[nodiscard]] ExactMarginal marginal(std::string level, std::vector<double> masses) const {
    ExactMarginal result{std::move(level), {}, std::move(masses)};
    for (std::size_t i = 1; i <= cells; ++i)
      result.uppers.push_back(at(static_cast<double>(i) / static_cast<double>(cells)));
    return result;
  }
  [[nodiscard]] std::string prior(std::string_view more = "") const {
    return fmt::format(R"("{}": {{"prior": "{}", "min": {}, "max": {}{}}})", name,
                       is_logarithmic ? "log_uniform" : "uniform", range.lower, range.upper, more);
  }
};

struct Kind {
  Axis shared, own;
  /// The model's keys, and its parameters but for the shared one.
  std::string options, parameters;
  std::function<LogCounts(Random&)> simulate;
  /// Of the log counts, less a constant of ln √(2π) for each.
  std::function<double(double shared, double own, const LogCounts&)> log_likelihood;
  /// The first step that is scored. A step before it has no count or, without observation error, is given.
  std::size_t first_scored = 0;
  bool is_first_blank = false;
};

constexpr std::string_view by_site = R"(, "by": "population")";
constexpr std::string_view with_observation_error = R"("observation": {"error": "lognormal_median"})";

/// A law without process error. `path(shared, own)` gives the first size and a function for the next.
Kind deterministic(Kind kind, double sigma, double true_shared, Interval true_own, const auto& path) {
  kind.parameters += fmt::format(R"(, {}, "sigma_obs": {{"fixed": {}}})", kind.own.prior(by_site), sigma);
  kind.options += fmt::format(", {}", with_observation_error);
  kind.simulate = [=](Random& random) {
    auto [size, next] = path(true_shared, std::lerp(true_own.lower, true_own.upper, random.uniform()));
    LogCounts logs{};
    for (double& one : logs) one = log(std::exchange(size, next(size))) + sigma * random.normal();
    return logs;
  };
  kind.log_likelihood = [=, first = kind.first_scored](double shared, double own, const LogCounts& logs) {
    auto [size, next] = path(shared, own);
    double total = -static_cast<double>(years - first) * log(sigma);
    for (std::size_t t = 0; t < years; ++t, size = next(size)) {
      if (!(size > 0) || total < -80) return impossible;
      if (t >= first) total -= 0.5 * square((logs[t] - log(size)) / sigma);
    }
    return total;
  };
  return kind;
}

auto ricker_path(double first, double r, double capacity) {
  return std::pair(first, [=](double n) { return n * exp(r * (1 - n / capacity)); });
}

/// A decline is a fall towards a low capacity, or a slide from below the threshold of a high one.
Kind allee_kind(Random& random) {
  return deterministic({{"a", {0, 0.9}, 150},
                        {"K", {60, 3000}, 900, true},
                        R"("growth": "allee")",
                        R"("r": {"fixed": 0.25}, "N0": {"fixed": 300})",
                        {},
                        {}},
                       0.12, 0.4 + 0.2 * random.uniform(), {900, 1400}, [](double a, double capacity) {
                         return std::pair(300.0, [=](double n) {
                           return n * (1 + 0.25 * (n / capacity - a) * (1 - n / capacity));
                         });
                       });
}

/// A first size on either side of the hump, or of a later one, leads into the same phase of the cycle.
Kind cycles_kind(Random& random) {
  return deterministic({{"r", {0.5, 2.6}, 300},
                        {"N0", {10, 400}, 900, true},
                        R"("growth": "ricker")",
                        R"("K": {"fixed": 100})",
                        {},
                        {},
                        1,
                        true},
                       0.25, 2.1 + 0.35 * random.uniform(), {25, 160},
                       [](double r, double first) { return ricker_path(first, r, 100); });
}

/// A low first count may follow a small population, or the crash of a large one.
Kind late_kind(Random& random) {
  return deterministic({{"r", {0.3, 1.8}, 150},
                        {"N0", {2, 1500}, 1500, true},
                        R"("growth": "ricker")",
                        R"("K": {"fixed": 100})",
                        {},
                        {},
                        1,
                        true},
                       0.15, 0.7 + 0.5 * random.uniform(), {5, 25},
                       [](double r, double first) { return ricker_path(first, r, 100); });
}

LogCounts random_walk(const auto& step) {
  LogCounts logs{log(500.0)};
  for (std::size_t t = 1; t < years; ++t) logs[t] = logs[t - 1] + step(t);
  return logs;
}

/// The growth changes twice, and the model has room for one change and little error. Both rates are
/// integrated out.
Kind change_kind() {
  constexpr double rate_sd = 0.3;
  const std::string rate = fmt::format(R"({{"prior": "normal", "mean": 0, "sd": {}{}}})", rate_sd, by_site);
  Kind kind{
      {"sigma_proc", {0.08, 0.1}, 300, true},
      {"change_1", {first_year + 0.5, first_year + years - 1.5}, years - 2},
      R"("growth": "exponential", "process": {"error": "lognormal_median"}, "change_points": [["r"]])",
      fmt::format(
          R"("r": {0}, "r_2": {0}, "change_1": {{"prior": "discrete_uniform", "min": {1}, "max": {2}{3}}})",
          rate, first_year + 1, first_year + years - 2, by_site),
      {},
      {},
      1};
  kind.simulate = [](Random& random) {
    return random_walk(
        [&](std::size_t t) { return (t < 4 ? 0.4 : (t < 9 ? 0 : -0.4)) + 0.04 * random.normal(); });
  };
  kind.log_likelihood = [](double sigma, double change, const LogCounts& logs) {
    const auto regime = [&](std::size_t from, std::size_t to) {
      const auto n = static_cast<double>(to - from);
      double squares = 0;
      for (std::size_t t = from; t < to; ++t) squares += square(logs[t + 1] - logs[t]);
      const double spread = square(sigma) + n * square(rate_sd);
      return -(n - 1) * log(sigma) - 0.5 * log(spread) -
             0.5 * (squares - square(rate_sd * (logs[to] - logs[from])) / spread) / square(sigma);
    };
    const auto at = static_cast<std::size_t>(std::lround(change - first_year));
    return regime(0, at) + regime(at, years - 1);
  };
  return kind;
}

/// A steady site may have had no catastrophes, or nothing else.
Kind catastrophe_kind() {
  constexpr double sigma = 0.05;
  constexpr double chance = 0.45;
  Kind kind{{"loss_cat", {0.2, 0.9}, 250},
            {"r", {-0.5, 1.5}, 500},
            R"("growth": "exponential", "process": {"error": "lognormal_median", "catastrophes": true})",
            "",
            {},
            {},
            1};
  kind.parameters = fmt::format(
      R"({0}, "sigma_proc": {{"fixed": {1}}}, "sigma_cat": {{"fixed": {1}}}, "p_cat": {{"fixed": {2}}})",
      kind.own.prior(by_site), sigma, chance);
  kind.simulate = [](Random& random) {
    const double own_chance = random.uniform() < 0.5 ? 0 : 0.2;
    return random_walk([&](std::size_t /*t*/) {
      return 0.1 + sigma * random.normal() + (random.uniform() < own_chance ? log(0.5) : 0);
    });
  };
  kind.log_likelihood = [](double loss, double r, const LogCounts& logs) {
    const double spared = log(1 - loss);
    double total = 0;
    for (std::size_t t = 1; t < years; ++t) {
      if (total < -80) return impossible;
      const double error = logs[t] - logs[t - 1] - r;
      total += log_add(log(1 - chance) - 0.5 * square(error / sigma),
                       log(chance) - 0.5 * square((error - spared) / sigma)) -
               log(sigma);
    }
    return total;
  };
  return kind;
}

Kind kind_of(Multimodality which, Random& random) {
  if (which == Multimodality::allee) return allee_kind(random);
  if (which == Multimodality::cycles) return cycles_kind(random);
  if (which == Multimodality::late_starts) return late_kind(random);
  return which == Multimodality::change_points ? change_kind() : catastrophe_kind();
}

void solve(const Kind& kind, const std::vector<LogCounts>& sites, MultimodalProblem& problem) {
  std::vector<Matrix> tables(sites.size(), Matrix(kind.shared.cells, kind.own.cells));
  Matrix log_means(kind.shared.cells, sites.size());
  parallel_for(kind.shared.cells, 0, [&](std::size_t i) {
    for (std::size_t s = 0; s < sites.size(); ++s) {
      for (std::size_t j = 0; j < kind.own.cells; ++j)
        tables[s](i, j) = kind.log_likelihood(kind.shared.middle(i), kind.own.middle(j), sites[s]);
      log_means(i, s) = log_mean_exp(tables[s].row(i));
    }
  });
  std::vector<double> logs(kind.shared.cells);
  for (std::size_t i = 0; i < logs.size(); ++i) logs[i] = sum(log_means.row(i));
  problem.log_evidence = log_mean_exp(logs);
  const std::vector<double> shared = softmax(logs);
  problem.marginals = {kind.shared.marginal(kind.shared.name, shared)};
  for (std::size_t s = 0; s < sites.size(); ++s) {
    for (const double log_count : Values(sites[s]).subspan(kind.first_scored))
      problem.log_evidence -= log_count + log_sqrt_two_pi;
    std::vector<double> own(kind.own.cells);
    for (std::size_t i = 0; i < shared.size(); ++i) {
      if (shared[i] > 0) add_scaled(own, shared[i], softmax(tables[s].row(i)));
    }
    problem.marginals.push_back(kind.own.marginal(fmt::format("{}[s{}]", kind.own.name, s), own));
  }
}

}  // namespace

bool ExactMarginal::has_several_modes() const {
  double below = 0;
  for (auto cell = masses.begin(); cell != masses.end(); below += *cell++) {
    if (below < 0.02 || below + *cell > 0.98) continue;
    if (10 * *cell < std::min(*std::max_element(masses.begin(), cell), *std::max_element(cell, masses.end())))
      return true;
  }
  return false;
}

double MultimodalProblem::greatest_gap(const Fit& fit) const {
  double greatest = 0;
  for (const ExactMarginal& exact : marginals) {
    const std::vector<double> draws = sorted(fit.draws.parameters.column(fit.column_of(exact.name).value()));
    double below = 0;
    for (std::size_t cell = 0; cell < exact.masses.size(); ++cell) {
      below += exact.masses[cell];
      const auto drawn =
          static_cast<double>(std::ranges::upper_bound(draws, exact.uppers[cell]) - draws.begin());
      greatest = std::max(greatest, abs(below - drawn / static_cast<double>(draws.size())));
    }
  }
  return greatest;
}

bool MultimodalProblem::agrees_with(const Fit& fit) const {
  // An evidence that is left empty misleads nobody.
  return greatest_gap(fit) < 0.1 && !(abs(fit.criteria.evidence.value - log_evidence) > 0.5);
}

MultimodalProblem multimodal_problem(Multimodality kind, std::size_t sites, std::uint64_t seed) {
  Random random(seed, Stream::simulation, sites);
  const Kind own = kind_of(kind, random);
  std::vector<LogCounts> counts;
  std::string csv = "year,site,count\n";
  for (std::size_t s = 0; s < sites; ++s) {
    counts.push_back(own.simulate(random));
    for (std::size_t t = 0; t < years; ++t) {
      csv += fmt::format("{},s{},{}\n", first_year + static_cast<double>(t), s,
                         t == 0 && own.is_first_blank ? "" : fmt::format("{:.9f}", exp(counts.back()[t])));
    }
  }
  MultimodalProblem problem{project_of(
      csv, fmt::format(R"({}, "parameters": {{{}, {}}})", own.options, own.shared.prior(), own.parameters))};
  solve(own, counts, problem);
  return problem;
}

}  // namespace rookery::testing
