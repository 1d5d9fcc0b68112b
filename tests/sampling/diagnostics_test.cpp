#include "sampling/stationarity.hpp"
#include "support/r_answers.hpp"
#include "support/testing.hpp"

namespace rookery::testing {
namespace {

std::vector<double> chains_like_r(const nlohmann::json& answer) {
  const auto length = answer["length"].get<std::size_t>();
  std::vector<double> x = portable_noise(4 * length, 12345);
  for (std::size_t i = 0; i < x.size(); ++i)
    x[i] += i % length == 0 ? 0 : answer["phi"].get<double>() * x[i - 1];
  for (std::size_t i = 0; i < x.size(); ++i) {
    const std::size_t chain = i / length;
    x[i] += 5 + answer["apart"].get<double>() * static_cast<double>(chain) +
            answer["drift"].get<double>() *
                exp(-10 * static_cast<double>(i % length + 1) / static_cast<double>(length));
    if (answer["whole"]) x[i] = std::floor(x[i]);
  }
  return x;
}

}  // namespace

TEST_CASE("diagnostics equal those of R's posterior and coda", "[sampling]") {
  for (const auto& answer : r_answers("chains")) {
    CAPTURE(answer.dump());
    const auto check = [](double ours, const nlohmann::json& theirs) {
      if (theirs.is_null()) CHECK(std::isnan(ours));
      if (!theirs.is_null()) CHECK(ours == about(theirs, 1e-8));
    };
    const std::vector<double> draws = chains_like_r(answer);
    const Convergence convergence = convergence_of(draws, 4);
    check(convergence.rhat, answer["rhat"]);
    check(convergence.ess_bulk, answer["ess_bulk"]);
    check(convergence.ess_tail, answer["ess_tail"]);
    check(mcse_of_mean(draws, 4), answer["mcse"]);
    const Values first = Values(draws).first(draws.size() / 4);
    const HeidelbergerWelch test = heidelberger_welch(first);
    check(geweke_z(first), answer["geweke"]);
    check(test.start, answer["start"]);
    check(test.p_value, answer["p_value"]);
    check(test.half_width, answer["half_width"]);
    const Interval hpd = highest_density_interval(sorted(draws), 0.95);
    check(hpd.lower, answer["hpd"][0]);
    check(hpd.upper, answer["hpd"][1]);
  }
}

TEST_CASE("a chain with a strong trend is not called stationary", "[sampling]") {
  std::vector<double> chain = portable_noise(2000, 1);
  for (std::size_t i = 0; i < 1000; ++i) chain[i] += 0.05 * static_cast<double>(1000 - i);
  CHECK_FALSE(heidelberger_welch(chain).stationary);
}

}  // namespace rookery::testing
