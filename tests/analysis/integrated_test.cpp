#include <nlohmann/json.hpp>

#include "math/special.hpp"
#include "output/words.hpp"
#include "support/testing.hpp"

namespace rookery::testing {
namespace {

nlohmann::json jags_answers(const std::string& topic) {
  return nlohmann::json::parse(contents_of(source_path("tests/fixtures/jags/answers.json"))).at(topic);
}

void check_against_jags(Project project, const std::string& topic) {
  project.sampler.target_ess = 4000;
  const NamedFit named = fit_of(project);
  REQUIRE(named.fit->verdict.trusted);
  for (const nlohmann::json& answer : jags_answers(topic)) {
    const ParameterSummary& own = summary_of(*named.fit, answer.at("parameter").get<std::string>());
    const double spread = answer.at("sd");
    const double relative_error = sqrt(1 / answer.at("ess").get<double>() + 1 / own.convergence.least_ess());
    CAPTURE(own.name);
    CHECK(own.band.mean == near(answer.at("mean"), 4 * spread * relative_error));
    // Twice a normal's error in the SD, for posteriors with long tails.
    CHECK(own.sd == about(spread, 4 * sqrt(2.0) * relative_error));
  }
}

std::string shared_table(std::string_view name) {
  return contents_of(shared_folder().value() / "data" / name);
}

constexpr std::string_view flat = R"({"prior": "uniform", "min": 0, "max": 1})";

std::string lognormal(double median, double sdlog) {
  return fmt::format(R"({{"prior": "lognormal", "meanlog": {}, "sdlog": {}}})", log(median), sdlog);
}

struct TruePrior {
  std::string name;
  double median;
  double sdlog;
};

/// Five ages and twelve years of Maunder's (2004) design, with every parameter drawn from the prior that fits
/// it.
Project simulate_releases(Random& random, std::map<std::string, double>& truth) {
  const std::vector<TruePrior> priors{{"survival[juveniles]", 0.5, 0.1},
                                      {"survival[adults]", 0.65, 0.07},
                                      {"marking_survival", 0.7, 0.06},
                                      {"catchability", 0.004, 0.3},
                                      {"recruits", 2000, 0.3},
                                      {"sigma[recruitment]", 0.3, 0.3},
                                      {"N0", 5000, 0.3}};
  Cells entries;
  for (const auto& [name, median, sdlog] : priors) {
    truth[name] = median * exp(sdlog * random.normal());
    entries.push_back(fmt::format(R"("{}": {})", name, lognormal(median, sdlog)));
  }
  using Ages = std::array<double, 5>;
  const double young = truth["survival[juveniles]"];
  const double old = truth["survival[adults]"];
  const double spread = truth["sigma[recruitment]"];
  const auto older = [&](const Ages& n, double recruits) {
    return Ages{recruits, young * n[0], young * n[1], old * n[2], old * (n[3] + n[4])};
  };
  Ages numbers{1, young, young * young, young * young * old, young * young * old * old / (1 - old)};
  const double scale = truth["N0"] / sum(numbers);
  for (double& number : numbers) number *= scale;
  Ages marked{};
  std::string csv = "year,age,effort,examined,recaptured,released\n";
  for (int year = 2001; year <= 2012; ++year) {
    const double effort = 8 + year % 5;
    for (std::size_t a = 0; a < numbers.size(); ++a) {
      const double examined = random.poisson(truth["catchability"] * effort * numbers.at(a));
      const double released = a < 3 ? 40 : 0;
      csv += fmt::format("{},{},{},{},{},{}\n", year, a + 1, effort, examined,
                         random.binomial(examined, marked.at(a) / numbers.at(a)), released);
      marked.at(a) = marked.at(a) * (1 - examined / numbers.at(a)) + released * truth["marking_survival"];
      numbers.at(a) -= examined;
    }
    numbers = older(numbers, truth["recruits"] * exp(spread * random.normal() - spread * spread / 2));
    marked = older(marked, 0);
  }
  Project project = project_of("year,count\n2001,1\n2002,1\n2003,1\n",
                               fmt::format(R"("ages": 5, "maturity": 3, "constant_recruitment": true,
    "influences": [{{"on": "recruitment", "kind": "random"}}], "parameters": {{{}}},
    "sources": [{{"name": "nets", "kind": "examined", "table": "nets", "error": "poisson"}}])",
                                           join(entries, ",")),
                               "age");
  add_table(project, "nets", csv);
  return project;
}

/// The truth's place in each posterior must be uniform: its normal scores have mean 0 and variance 1.
void check_calibration(std::uint64_t replicates) {
  std::map<std::string, std::vector<double>> scores;
  for (std::uint64_t seed = 1; seed <= replicates; ++seed) {
    Random random(seed);
    std::map<std::string, double> truth;
    Project project = simulate_releases(random, truth);
    project.sampler.target_ess = 400;
    project.sampler.seed = seed;
    const auto model = model_of(project);
    const Fit fit = fit_model(inputs_for(project, *model), model, Depth::draws_only, {});
    CHECK(fit.verdict.trusted);
    for (std::size_t j = 0; j < fit.summary.size(); ++j) {
      const double value = truth.at(fit.summary[j].name);
      const double below = share(fit.draws.parameters.column(j), [&](double draw) { return draw < value; });
      scores[fit.summary[j].name].push_back(normal_quantile(std::clamp(below, 0.001, 0.999)));
    }
  }
  const double error = 1 / sqrt(static_cast<double>(replicates));
  for (const auto& [name, own] : scores) {
    const double covered = share(own, [](double z) { return abs(z) < 1.96; });
    const double half = share(own, [](double z) { return abs(z) < 0.6745; });
    CAPTURE(name, covered, half);
    CHECK(mean(own) == near(0, 3.5 * error));
    CHECK(standard_deviation(own) == near(1, 3.5 * error / sqrt(2.0)));
  }
}

}  // namespace

TEST_CASE("the thesis's three-stage model agrees with JAGS, and says what its priors decide", "[analysis]") {
  const Project project =
      project_of(counts_csv(jags_answers("three_stage_counts")),
                 fmt::format(R"(
    "stages": [{{"name": "juvenile"}}, {{"name": "subadult"}}, {{"name": "adult", "adult": true}}], "ordered_survival": true,
    "observation": {{"error": "lognormal"}}, "influences": [{{"on": "fecundity", "kind": "linear"}}], "parameters": {{
    "survival[juvenile]": {{"prior": "beta", "alpha": 24, "beta": 16}}, "survival[subadult]": {{"prior": "beta", "alpha": 28, "beta": 12}},
    "survival[adult]": {{"prior": "beta", "alpha": 34, "beta": 6}}, "min[fecundity]": {{"fixed": 0.1}},
    "fecundity[adult]": {}, "K": {}, "N0": {}, "sigma_obs": {}}})",
                             lognormal(1, 0.3), lognormal(1e4, 0.5), lognormal(1000, 1), lognormal(0.1, 1)),
                 "stage");
  check_against_jags(project, "three_stages");
  const std::string words = unidentified_in_words(*fit_of(project).fit);
  CHECK_THAT(words, Catch::Matchers::ContainsSubstring("survival[juvenile]") &&
                        !Catch::Matchers::ContainsSubstring("N0"));
}

TEST_CASE("the dipper m-array, and its histories, agree with JAGS", "[shared]") {
  const auto [kind, file] = GENERATE(table<std::string, std::string>(
      {{"m_array", "dipper_marray.csv"}, {"histories", "dipper_histories.csv"}}));
  Project project = project_of("time,count\n1,1\n2,1\n3,1\n",
                               fmt::format(R"("ages": 2, "maturity": 1,
    "sources": [{{"name": "dippers", "kind": "{0}", "table": "marks"}}], "rates": {{"survival": {{"by": "shared"}}}},
    "parameters": {{"survival": {1}, "recapture": {1}}})",
                                           kind, flat),
                               "age");
  add_table(project, "marks", shared_table(file));
  check_against_jags(project, "dipper");
}

TEST_CASE("the hoopoe counts, m-arrays and broods agree with JAGS", "[shared]") {
  Project project = project_of(shared_table("ipm_hoopoe_counts.csv"),
                               fmt::format(R"("ages": 2, "maturity": 1,
    "pre_breeding": true, "immigration": true, "observation": {{"error": "poisson"}}, "rates": {{"survival": {{"by": "shared"}}}},
    "influences": [{{"on": "fecundity", "kind": "random"}}, {{"on": "survival", "kind": "random", "classes": ["young"]}}],
    "sources": [{{"name": "rings", "kind": "m_array", "table": "rings"}}, {{"name": "broods", "kind": "productivity"}}],
    "parameters": {{"survival[young]": {0}, "survival": {0}, "recapture": {0}, "female_share": {{"fixed": 0.5}}, "fecundity": {1},
    "immigration": {2}, "sigma[fecundity]": {3}, "sigma[survival of young]": {4}, "N0": {5}}})",
                                           flat, lognormal(6, 0.5), lognormal(0.2, 1), lognormal(0.1, 0.5),
                                           lognormal(0.25, 0.5), lognormal(40, 0.5)),
                               "age");
  add_table(project, "rings", shared_table("ipm_hoopoe_marray.csv"));
  check_against_jags(project, "hoopoe");
}

TEST_CASE("the evidence under ordered survivals matches quadrature", "[analysis]") {
  // Of 30 marked in the first stage 9 are seen a step later, and of 20 in the second, 5.
  Project project = project_of("time,count\n1,1\n2,1\n3,1\n",
                               fmt::format(R"("stages": [{{"name": "a"}}, {{"name": "b", "adult": true}}],
    "ordered_survival": true, "sources": [{{"name": "s", "kind": "m_array", "table": "marks"}}], "parameters": {{"survival[a]": {},
    "survival[b]": {{"prior": "beta", "alpha": 2, "beta": 1}}, "recapture": {{"fixed": 0.5}}}})",
                                           flat),
                               "stage");
  add_table(project, "marks", "stage,release,released,r2\na,1,30,9\nb,1,20,5\n");
  const auto seen = [](double count, double of, double survival) {
    return std::pow(survival / 2, count) * std::pow(1 - survival / 2, of - count);
  };
  // The priors put two thirds of their mass in order, and the counts can arise in so many ways.
  const double constant = 1.5 * 14'307'150 * 15'504;
  const double evidence = integrate(
      [&](double b) {
        return 2 * b * seen(5, 20, b) *
               integrate([&](double a) { return constant * seen(9, 30, a); }, 0, b, 100);
      },
      0, 1, 100);
  CHECK(fit_of(project).fit->criteria.evidence.value == near(log(evidence), 0.03));
}

TEST_CASE("Maunder's design gives back its parameters, with calibrated intervals", "[analysis]") {
  check_calibration(40);
}

TEST_CASE("the same over many more data sets", "[.maunder]") { check_calibration(500); }

}  // namespace rookery::testing
