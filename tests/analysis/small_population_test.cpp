#include "families/structured/structured_model.hpp"
#include "output/basis.hpp"
#include "support/gradients.hpp"
#include "support/weighted_mean.hpp"

namespace rookery::testing {
namespace {

constexpr std::string_view young_and_adult = R"("stages": [{"name": "a"}, {"name": "b", "adult": true}])";
constexpr std::string_view counted_normally = R"("observation": {"error": "normal"})";

Project staged(const std::string& csv, std::string_view options, std::string_view parameters) {
  return project_of(csv, fmt::format(R"({}, {}, "parameters": {{{}}})", young_and_adult, options, parameters),
                    "stage");
}

/// Of the model's own draw from its priors.
struct PriorDraw {
  explicit PriorDraw(const Model& model, std::uint64_t seed = 1)
      : parameters(model.parameter_count()), states(model.state_count()) {
    Random random(seed);
    model.parameters().draw_reported(random, parameters);
    model.simulate_states(parameters, random, states);
  }
  [[nodiscard]] Draw draw() const { return {parameters, states}; }
  std::vector<double> parameters, states;
};

double log_likelihood_of(const Project& project) {
  const auto model = model_of(project);
  std::vector<double> terms(model->observations().size());
  model->log_likelihoods(PriorDraw(*model).draw(), terms);
  return sum(terms);
}

constexpr std::string_view known_rates =
    R"("survival[a]": {"fixed": 0.5}, "survival[b]": {"fixed": 0.8}, "fecundity[b]": {"fixed": 0.4})";

}  // namespace

TEST_CASE("demographic stochasticity and immigrants in a fit match simulation of whole animals",
          "[analysis][small]") {
  const double advance = GENERATE(1.0, 0.6);
  const std::vector<double> counts{20, 24, 19, 15, 17, 12};
  Project project = staged(
      counts_csv(counts),
      fmt::format(R"({}, "demographic": true, "immigrants": true, "first_state": "estimated")",
                  counted_normally),
      fmt::format(
          R"("survival[a]": {{"fixed": 0.5}}, "survival[b]": {{"prior": "uniform", "min": 0.3, "max": 0.95}}, "fecundity[b]": {{"fixed": 0.4}},
        "advance[a]": {{"fixed": {}}}, "immigrants": {{"fixed": 1.5}}, "N0[a]": {{"fixed": 6}}, "N0[b]": {{"fixed": 14}}, "sigma_obs": {{"fixed": 2}})",
          advance));
  project.sampler.target_ess = 4000;
  Random random(1);
  WeightedMean survival;
  for (int i = 0; i < 300'000; ++i) {
    const double s = 0.3 + 0.65 * random.uniform();
    double young = 6;
    double old = 14;
    double likelihood = 1;
    for (const double count : counts) {
      likelihood *= normal_density(count, young + old, 2);
      const double alive = random.binomial(young, 0.5);
      const double moved = random.binomial(alive, advance);
      young = random.poisson(0.4 * old + 1.5) + alive - moved;
      old = moved + random.binomial(old, s);
    }
    survival.add(likelihood, s);
  }
  check_gradient(*model_of(project));
  const NamedFit named = fit_of(project);
  CHECK(summary_of(*named.fit, "survival[b]").band.mean == near(survival.mean(), 0.08 * survival.sd()));
  CHECK(summary_of(*named.fit, "survival[b]").sd == about(survival.sd(), 0.06));
  CHECK(named.fit->criteria.evidence.value == near(survival.log_evidence(), 0.08));
}

TEST_CASE("an additive process error has a default prior in a stage model", "[analysis][small]") {
  const auto model =
      model_of(staged("time,count\n1,20\n2,24\n3,21\n",
                      fmt::format(R"({}, "process": {{"error": "normal"}})", counted_normally), ""));
  CHECK(contains(model->parameters().reported_names(), "sigma_proc"));
}

TEST_CASE("two sexes share the births, and too few males limit them", "[analysis][small]") {
  const double males = GENERATE(30.0, 4.0);
  const auto model =
      model_of(staged(counts_csv({200, 200}),
                      fmt::format(R"({}, "two_sexes": true, "first_state": "estimated",
      "rates": {{"survival": {{"by": "shared"}}}})",
                                  counted_normally),
                      fmt::format(R"("survival": {{"fixed": 0.5}}, "female_share": {{"fixed": 0.4}},
      "fecundity[female b]": {{"fixed": 2}}, "N0[female a]": {{"fixed": 10}}, "N0[female b]": {{"fixed": 80}}, "N0[male a]": {{"fixed": 20}},
      "N0[male b]": {{"fixed": {}}})",
                                  males)));
  const auto& own = dynamic_cast<const structured::StructuredModel&>(*model);
  const PriorDraw drawn(own);
  const double births = 2 * std::min(80.0, 10 * males);
  const std::array expected{0.4 * births, 45.0, 0.6 * births, 10 + males / 2};
  for (std::size_t i = 0; i < expected.size(); ++i)
    CHECK(own.numbers(drawn.draw())(1, i) == about(expected.at(i), 1e-12));
  // The females' matrix has the characteristic equation λ² − 0.5 λ − 0.4 = 0.
  const structured::LifeTable table = own.life_table(drawn.draw());
  CHECK(table.lambda == about(0.25 + sqrt(0.4625), 1e-9));
  CHECK(table.stable[2] / table.stable[0] == about(1.5, 1e-9));
  CHECK(own.design().classes.select({"males", "a"}, "") == structured::Selection{0, 2, 3});
}

TEST_CASE("yearly effects have the correlation and the persistence that they are given",
          "[analysis][small]") {
  const auto model = model_of(staged(
      counts_csv(std::vector<double>(6, 100)),
      fmt::format(R"({}, "influences": [
      {{"on": "fecundity", "kind": "random", "correlated": true}}, {{"on": "survival", "kind": "random", "correlated": true}},
      {{"on": "recruitment", "kind": "random", "persistent": true}}])",
                  counted_normally),
      R"("sigma[fecundity]": {"fixed": 1}, "sigma[survival]": {"fixed": 1}, "sigma[recruitment]": {"fixed": 1}, "rho[survival]": {"fixed": -0.6},
         "phi[recruitment]": {"fixed": 0.8})"));
  constexpr int draws = 6000;
  std::array<double, 3> products{};
  for (std::uint64_t seed = 0; seed < draws; ++seed) {
    const PriorDraw drawn(*model, seed);
    const auto effect = [&](std::size_t influence, std::size_t t) {
      return drawn.states[6 + 6 * influence + t];
    };
    products = {products[0] + effect(0, 3) * effect(1, 3), products[1] + effect(2, 3) * effect(2, 5),
                products[2] + square(effect(2, 5))};
  }
  CHECK(products[0] / draws == near(-0.6, 0.05));
  CHECK(products[1] / draws == near(0.64, 0.05));
  CHECK(products[2] / draws == near(1, 0.06));
}

TEST_CASE("a year in which nobody looked, and a weight, change the likelihood of marks as they should",
          "[analysis][small]") {
  const auto with = [](std::string_view source, std::string_view table) {
    Project project = staged("time,count\n1,20\n2,\n3,\n",
                             fmt::format(R"("sources": [{{"name": "s", "table": "t", {}}}])", source),
                             fmt::format(R"({}, "recapture": {{"fixed": 0.5}}, "N0": {{}})", known_rates));
    add_table(project, "t", table);
    return project;
  };
  const double exact = log(120.0) + 3 * log(0.32) + 7 * log(0.68);
  const std::string_view array = "release,released,r3\n1,10,3\n";
  CHECK(log_likelihood_of(with(R"("kind": "m_array", "skipped": [2])", array)) == about(exact, 1e-12));
  CHECK(log_likelihood_of(with(R"("kind": "m_array", "skipped": [2], "weight": 0.25)", array)) ==
        about(exact / 4, 1e-12));
  CHECK(log_likelihood_of(with(R"("kind": "histories")", "history,frequency\n1.1,3\n1.0,7\n")) ==
        about(exact, 1e-12));
  CHECK_THAT(messages_of(with(R"("kind": "m_array", "skipped": [3])", "release,released,r2,r3\n1,10,0,3\n")),
             says("yet marked animals were seen"));
  CHECK_THAT(messages_of(with(R"("kind": "m_array")", "release,released,r2,observer\n1,10,3,x\n")),
             says("does not use the column \"observer\""));
}

TEST_CASE("broods are of the class that their row names, and birds ringed as juveniles are the young",
          "[analysis][small]") {
  Project project =
      project_of("time,count\n1,20\n2,\n",
                 R"("stages": [{"name": "juvenile", "adult": true}, {"name": "old", "adult": true}],
    "pre_breeding": true, "sources": [{"name": "nests", "kind": "productivity", "table": "nests"}, {"name": "rings", "kind": "m_array", "table": "rings"}],
    "parameters": {"fecundity[juvenile]": {"fixed": 1}, "fecundity[old]": {"fixed": 3}, "survival[young]": {"fixed": 0.2}, "recapture": {"fixed": 1}})",
                 "stage");
  add_table(project, "nests", "time,class,young,broods\n1,juvenile,0,2\n1,old,0,5\n");
  add_table(project, "rings", "age,release,released,r2\njuvenile,1,4,0\n");
  CHECK(log_likelihood_of(project) == about(-2 - 15 + 4 * log(0.8), 1e-12));
  CHECK_THAT(messages_of(project), says("taken for the young of the year"));
}

TEST_CASE(
    "exact counts, with a proportional or an additive process error, have the evidence of a closed form",
    "[analysis][small]") {
  const bool is_additive = GENERATE(false, true);
  const std::vector<double> counts{100, 108, 96, 120, 111};
  const double sd = is_additive ? 12 : 0.1;
  // These rates hold the population steady, and the error leaves its classes' shares alone.
  const Project project =
      staged(counts_csv(counts),
             fmt::format(R"("exact_counts": true, "process": {{"error": "{}"}})",
                         is_additive ? "normal" : "lognormal_median"),
             fmt::format(R"({}, "sigma_proc": {{"prior": "lognormal", "meanlog": {}, "sdlog": 1e-4}})",
                         known_rates, log(sd)));
  double exact = 0;
  for (std::size_t t = 1; t < counts.size(); ++t)
    exact += log(is_additive ? normal_density(counts[t], counts[t - 1], sd)
                             : normal_density(log(counts[t]), log(counts[t - 1]), sd) / counts[t]);
  const NamedFit named = fit_of(project);
  CHECK(named.fit->criteria.evidence.value == near(exact, 0.02));
  CHECK(named.fit->states.back().q2_5 == about(111, 1e-9));
}

TEST_CASE("an additive process error beside a counting error matches a random walk's evidence",
          "[analysis][small]") {
  const Project project = staged(
      counts_csv({100, 115}), fmt::format(R"({}, "process": {{"error": "normal"}})", counted_normally),
      fmt::format(
          R"({}, "sigma_proc": {{"fixed": 12}}, "sigma_obs": {{"fixed": 5}}, "N0": {{"prior": "normal", "mean": 100, "sd": 0.001}})",
          known_rates));
  CHECK(fit_of(project).fit->criteria.evidence.value ==
        near(log(normal_density(100, 100, 5) * normal_density(115, 100, 13)), 0.02));
}

TEST_CASE("Maunder's normaliser keeps the mean of the recruits", "[analysis][small]") {
  const auto model = model_of(staged("year,count,rain\n1,50,1\n2,50,4\n3,50,2\n4,50,\n",
                                     fmt::format(R"({}, "constant_recruitment": true,
      "influences": [{{"on": "recruitment", "kind": "covariate", "column": "rain", "normalised": true}}])",
                                                 counted_normally),
                                     R"("recruits": {"fixed": 20})"));
  const Matrix numbers =
      dynamic_cast<const structured::StructuredModel&>(*model).numbers(PriorDraw(*model).draw());
  CHECK(numbers(1, 0) + numbers(2, 0) + numbers(3, 0) == about(60, 1e-12));
  CHECK(numbers(1, 0) != numbers(2, 0));
}

TEST_CASE("a stage model at several sites is the sites' own models, joined by what they share",
          "[analysis][small]") {
  const std::string options = fmt::format(R"({}, "process": {{"error": "lognormal"}})", counted_normally);
  const std::string_view rates =
      R"("survival[a]": {"fixed": 0.5}, "survival[b]": {"fixed": 0.8}, "sigma_obs": {"fixed": 10}, "sigma_proc": {"fixed": 0.1})";
  const std::string prior = R"("prior": "lognormal", "meanlog": 4.5, "sdlog": 0.5)";
  const std::string csv =
      "site,year,count\nA,2001,100\nA,2002,120\nA,2003,135\nB,2001,70\nB,2002,62\nB,2003,50\n";
  const auto evidence_of = [&](const std::string& table, const std::string& fecundity, std::string_view by) {
    return fit_of(
               staged(table, options,
                      fmt::format(R"({}, "fecundity[b]": {}, "N0": {{{}{}}})", rates, fecundity, by, prior)))
        .fit->criteria.evidence.value;
  };
  const std::string by_site = R"({"by": "population", "fixed": 0.7, "levels": {"B": {"fixed": 0.2}}})";
  CHECK(evidence_of(csv, by_site, R"("by": "population", )") ==
        near(evidence_of(counts_csv({100, 120, 135}), R"({"fixed": 0.7})", "") +
                 evidence_of(counts_csv({70, 62, 50}), R"({"fixed": 0.2})", ""),
             0.05));

  Project project = staged(csv, options, fmt::format(R"({}, "fecundity[b]": {})", rates, by_site));
  check_gradient(*model_of(project));
  project.projection = {.years = 1, .scenarios = scenarios_of(R"({"name": "none"}, {"name": "no deaths at B",
    "measures": [{"kind": "change", "parameter": "survival", "to": 1, "populations": ["B"]}]})")};
  const Results results = results_of(project);
  const auto gain = [&](std::string_view site) {
    const auto& futures = results.assessments[0].part(site).scenarios;
    return futures[1].projection.bands.back().q50 / futures[0].projection.bands.back().q50;
  };
  CHECK(gain("A") == 1);
  CHECK(gain("B") > 1.25);
}

TEST_CASE("options of stage models are refused where they cannot apply", "[analysis][small]") {
  const auto complaints = [](std::string_view options) {
    return messages_of(
        staged(counts_csv({50, 52, 55}), fmt::format("{}, {}", counted_normally, options), ""));
  };
  CHECK_THAT(complaints(R"("two_sexes": true, "ordered_survival": true)"), says("two_sexes"));
  CHECK_THAT(complaints(R"("immigrants": true, "immigration": true)"), says("Choose one"));
  CHECK_THAT(complaints(R"("exact_counts": true)"), says("no observation error"));
  CHECK_THAT(complaints(R"("process": {"error": "poisson"})"), says("demographic"));
  CHECK_THAT(complaints(R"("influences": [{"on": "survival", "kind": "trend", "persistent": true}])"),
             says("only yearly variation"));
}

}  // namespace rookery::testing
