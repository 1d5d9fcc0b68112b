#include "families/site_trend/findings.hpp"
#include "inference/saved_work.hpp"
#include "model/starter.hpp"
#include "output/basis.hpp"
#include "output/headline.hpp"
#include "output/tables.hpp"
#include "project/project_file.hpp"
#include "support/joint_normal.hpp"
#include "support/testing.hpp"

namespace rookery::testing {
namespace {

/// Counts so large that they are as good as exact, from 2001 on.
std::string exact_counts(int sites, int years, const auto& log_size, const std::string& more_columns = "",
                         const std::function<std::string(int)>& more_cells = {}) {
  std::string csv = "site,year,count" + more_columns + "\n";
  for (int site = 0; site < sites; ++site) {
    for (int t = 0; t < years; ++t)
      csv += fmt::format("s{},{},{:.0f}{}\n", site, 2001 + t, 1e6 * exp(log_size(site, t)),
                         more_cells ? more_cells(site) : "");
  }
  return csv;
}

/// Two sites of one size in 2005, with nothing uncertain but the future.
Project diverging_sites(const std::string& options) {
  Project project = project_of(
      exact_counts(2, 5, [](int site, int t) { return (site == 0 ? 0.2 : -0.1) * (t - 4); }),
      options +
          R"(, "reference_time": 2005, "parameters": {"sigma_year": {"fixed": 0}, "intercept": {"fixed": 13.815510557964274},
      "slope": {"by": "population", "fixed": 0.2, "levels": {"s1": {"prior": "normal", "mean": -0.1, "sd": 1e-7}}}})",
      "site_trend");
  project.projection = {.years = 40};
  return project;
}

}  // namespace

TEST_CASE("forecasts with year effects match those of a random walk with drift, conditioned directly",
          "[analysis][sites]") {
  const double rho = GENERATE(0.0, 0.7);
  CAPTURE(rho);
  constexpr std::size_t years = 7;
  constexpr std::size_t ahead = 6;
  constexpr std::array common{0.0, -0.3, -0.1, 0.05, -0.05, 0.1, 0.45};
  const auto level = [&](int site, int t) {
    return common.at(static_cast<std::size_t>(t)) + 0.2 * std::sin(3.0 * t + 2 * site);
  };
  Project project =
      project_of(exact_counts(2, years, level), R"("year_effects": true, "damping": 0.8, "parameters": {
    "intercept": {"by": "population", "prior": "normal", "mean": 14, "sd": 10}, "slope": {"prior": "normal", "mean": 0, "sd": 10},
    "sigma_year": {"fixed": 0.15}, "sigma_passing": {"fixed": 0.15}, "sigma_lasting": {"fixed": 0.1}})",
                 "site_trend");
  if (rho > 0) {
    std::get<SiteTrendSpec>(project.models[0].options).serial_correlation = true;
    project.models[0].parameters.push_back({"rho_year", {Fixed{rho}}});
  }
  project.sampler.target_ess = 4000;
  project.projection = {.years = ahead};

  constexpr std::size_t times = years + ahead;
  JointNormal direct{std::vector<double>(2 * times), Matrix(2 * times, 2 * times)};
  for (std::size_t i = 0; i < 2 * times; ++i) {
    for (std::size_t j = 0; j < 2 * times; ++j) {
      const auto s = static_cast<double>(i % times);
      const auto t = static_cast<double>(j % times);
      direct.covariance(i, j) =
          (i / times == j / times ? 100 : 0) + 100 * (s - 3) * (t - 3) + square(0.1) * std::min(s, t) +
          (s == t ? square(0.15) : 0) +
          (i / times == j / times ? square(0.15) * std::pow(rho, abs(s - t)) / (1 - rho * rho) : 0);
    }
  }
  for (int site = 0; site < 2; ++site) {
    for (std::size_t t = 0; t < years; ++t)
      direct.observe(static_cast<std::size_t>(site) * times + t, level(site, static_cast<int>(t)));
  }

  const Results results = results_of(project);
  REQUIRE(results.assessments[0].posterior.trusted());
  const std::vector<Band>& bands = results.assessments[0].part("s0").scenarios[0].projection.bands;
  for (const std::size_t step : {std::size_t{1}, ahead}) {
    CAPTURE(step);
    const Band& found = bands[bands.size() - 1 - (ahead - step)];
    const std::size_t k = years - 1 + step;
    const double sd = sqrt(direct.covariance(k, k));
    CHECK(log(found.q50 / 1e6) == near(direct.means[k], 0.08 * sd));
    CHECK(log(found.q97_5 / found.q2_5) / (2 * 1.96) == about(sd, 0.05));
  }
}

TEST_CASE("with damping the total keeps its own trend, and without it the steepest site runs away",
          "[analysis][sites]") {
  const auto last_size = [](const Project& project) {
    return results_of(project).assessments[0].scenarios[0].projection.bands.back();
  };
  CHECK(last_size(diverging_sites(R"("quadratic": false)")).q50 == about(1e6 * (exp(8) + exp(-4)), 1e-4));
  const double slope_of_total = log(2 / (exp(-0.8) + exp(0.4))) / 4;
  const double on_trend = 2e6 * exp(40 * slope_of_total);
  CHECK(last_size(diverging_sites(R"("damping": 0)")).q50 == about(on_trend, 1e-4));
  const Band damped = last_size(diverging_sites(R"("damping": 0.8)"));
  CHECK(damped.mean == about(on_trend, 0.03));
  CHECK(damped.q97_5 > 2 * damped.q2_5);
}

TEST_CASE("a measure that sets a damped site's slope to 0 holds the site still", "[analysis][sites]") {
  Project project = diverging_sites(R"("damping": 0.8)");
  project.projection = {
      .years = 5,
      .scenarios = scenarios_of(
          R"({"name": "hold", "measures": [{"kind": "change", "parameter": "slope", "to": 0}]})")};
  const Results results = results_of(project);
  const Band& last = results.assessments[0].part("s0").scenarios[0].projection.bands.back();
  CHECK(last.q2_5 == about(1e6, 1e-6));
  CHECK(last.q97_5 == about(1e6, 1e-6));
}

TEST_CASE("the index and its trends follow the weights, the groups, the base and the window",
          "[analysis][sites]") {
  const auto level = [](int site, int t) { return (site < 2 ? 0.1 : -0.2) * t + (t == 1 ? -0.4 : 0); };
  Project project = project_of(
      exact_counts(3, 6, level, ",habitat,weight",
                   [](int site) { return site < 2 ? ",heath,1" : ",dunes,10"; }),
      R"("year_effects": true, "damping": 0.8, "groups": "habitat", "parameters": {"sigma_year": {"fixed": 0.02},
         "slope": {"prior": "normal", "mean": 0, "sd": 1}})",
      "site_trend");
  project.sampler.target_ess = 400;
  project.trends = {.from = 2002, .to = 2004, .base = 2003};
  const Results results = results_of(project);
  const Assessment& whole = results.assessments[0];
  const SiteFindings& findings = *site_findings(whole);
  const auto total = [&](int t) { return 2 * exp(level(0, t)) + 10 * exp(level(2, t)); };
  const std::vector<SiteIndex>& groups = findings.indices.groups;
  REQUIRE(mapped(groups, &SiteIndex::group) == Cells{"", "heath", "dunes"});
  CHECK(groups[1].sites == 2);
  for (int t = 0; t < 6; ++t) {
    CHECK(groups[0].index.yearly[static_cast<std::size_t>(t)].q50 == about(total(t) / total(2), 1e-3));
    CHECK(groups[2].index.yearly[static_cast<std::size_t>(t)].q50 ==
          about(exp(level(2, t) - level(2, 2)), 1e-3));
  }
  CHECK(groups[0].index.smooth[2].q50 == 1);
  CHECK(groups[0].index.smooth[1].q50 > 1.15 * groups[0].index.yearly[1].q50);
  CHECK(groups[0].trends[0].multiplier.q50 == about(sqrt(total(3) / total(1)), 1e-3));
  // The dip of 2002 lies 1.5 years before the middle, and the squares of such distances add up to 17.5.
  const double heath_slope = 0.1 + 0.4 * 1.5 / 17.5;
  CHECK(log(groups[1].trends[1].multiplier.q50) == near(heath_slope, 1e-3));
  CHECK(summary_of(*results.fits[0].fit, "group_slope[dunes]").band.q50 == near(-0.3, 0.005));
  CHECK(log(findings.lines[0][5].q50 / findings.lines[0][0].q50) == near(5 * heath_slope, 0.01));
  CHECK_THAT(status_in_words(whole),
             says("From 2002 to 2004 the trend of the total") && says("In \"dunes\""));

  const ResultTable between = trends_table(results).where("population", "total");
  CHECK(between.number(1, "from") == 2002);
  CHECK(between.number(1, "change_q50") == near(total(3) / total(1) - 1, 2e-3));

  const auto weighted_by = [&](double heath, double dunes) {
    return heath_slope - 0.3 * 10 * dunes / (2 * heath + 10 * dunes);
  };
  const auto summed = [&](int site) {
    double sizes = 0;
    for (int t = 0; t < 6; ++t) sizes += exp(level(site, t));
    return sizes;
  };
  const ResultTable trends = site_trend_table(results);
  CHECK(trends.where("measure", "last year").number(0, "slope") ==
        near(weighted_by(exp(0.5), exp(-1)), 0.002));
  CHECK(trends.where("measure", "all years").number(0, "slope") ==
        near(weighted_by(summed(0), summed(2)), 0.002));
}

TEST_CASE("a change of slope is found, gives each period its trend, and the last one goes on",
          "[analysis][sites]") {
  const auto level = [](int site, int t) { return 0.5 * site + (t < 3 ? 0.1 * t : 0.3 - 0.15 * (t - 3)); };
  Project project = project_of(exact_counts(2, 9, level), R"("change_times": [2004], "damping": 0.8,
    "parameters": {"sigma_year": {"fixed": 0.002}, "slope": {"prior": "normal", "mean": 0, "sd": 1}})",
                               "site_trend");
  project.sampler.target_ess = 400;
  project.projection = {.years = 4};
  const Results results = results_of(project);
  const Assessment& whole = results.assessments[0];
  CHECK(summary_of(*results.fits[0].fit, "slope_change[2004]").band.q50 == near(-0.25, 1e-3));
  CHECK(summary_of(*results.fits[0].fit, "intercept[s0]").band.q50 == near(log(1e6) + level(0, 4), 1e-3));
  CHECK(site_findings(whole)->trends[1].slope.q50 == near(level(0, 8) / 8, 1e-3));
  const std::vector<Trend>& trends = site_findings(whole)->indices.groups[0].trends;
  REQUIRE(trends.size() == 3);
  CHECK(log(trends[1].multiplier.q50) == near(0.1, 1e-3));
  CHECK(log(trends[2].multiplier.q50) == near(-0.15, 1e-3));
  CHECK(log(whole.part("s0").scenarios[0].projection.bands.back().q50 / 1e6) == near(level(0, 12), 0.005));
}

TEST_CASE("slopes that go with size are found, and each site's trend includes that part",
          "[analysis][sites]") {
  const auto level = [](int site, int t) { return site + (0.05 * site - 0.1) * (t - 2); };
  Project project = project_of(exact_counts(4, 5, level), R"("slope_by_size": true,
    "parameters": {"sigma_year": {"fixed": 0.01}, "slope": {"prior": "normal", "mean": 0, "sd": 1}})",
                               "site_trend");
  project.sampler.target_ess = 400;
  const Results results = results_of(project);
  CHECK(summary_of(*results.fits[0].fit, "size_slope").band.q50 == near(0.05, 1e-3));
  CHECK(site_trend_table(results).where("population", "s3").number(0, "slope") == near(0.05, 1e-3));
}

TEST_CASE("a bare table's few weights are strata, so that the heavy sites keep their own trend",
          "[analysis][sites]") {
  std::string csv = "site,year,count,weight\n";
  Random random(1);
  for (int k = 0; k < 20 * 8; ++k) {
    const bool is_heavy = k / 8 < 4;
    csv += fmt::format("s{},{},{},{}\n", k / 8, 2001 + k % 8,
                       random.poisson(12 * exp((is_heavy ? -0.15 : 0.05) * (k % 8))), is_heavy ? 30 : 1);
  }
  Problems notes;
  Project project = starter_project(project_of(csv, R"("quadratic": false)", "site_trend").data, notes);
  project.sampler.target_ess = 200;
  const Results results = results_of(project);
  const std::vector<SiteIndex>& groups = site_findings(results.assessments[0])->indices.groups;
  CHECK(mapped(groups, &SiteIndex::group) == Cells{"", "weight 30", "weight 1"});
  const double true_slope = log((120 * exp(-0.15 * 7) + 16 * exp(0.05 * 7)) / 136) / 7;
  CHECK(log(groups[0].trends[0].multiplier.q50) == near(true_slope, 0.04));
}

TEST_CASE("a total that one growing population carries is flagged", "[analysis][sites]") {
  Project project = diverging_sites(R"("quadratic": false)");
  project.projection = {.years = 10};
  const Results results = results_of(project);
  CHECK_THAT(join(mapped(basis_of(results, results.assessments[0]), &BasisNote::text), " "),
             says("rests on s0 going on growing") && says("hold 50% of it now") && says("fall by 63%"));
}

TEST_CASE("a rise in effort is no rise in the index", "[analysis][sites]") {
  std::string csv = "site,year,count,effort\n";
  for (int k = 0; k < 10; ++k)
    csv += fmt::format("s{},{},{},{}\n", k / 5, 2001 + k % 5, 100'000 * (1 + k % 5), 1 + k % 5);
  Project project =
      project_of(csv, R"("year_effects": true, "parameters": {"sigma_year": {"fixed": 0.02}})", "site_trend");
  project.sampler.target_ess = 200;
  const Results results = results_of(project);
  CHECK(site_findings(results.assessments[0])->indices.groups[0].index.yearly.back().q50 == near(1, 0.005));
}

TEST_CASE("the headline of any model leads with the project's window", "[analysis][sites]") {
  Project project = project_of(counts_csv({100, 120, 90, 60, 80, 110}),
                               R"("growth": "exponential", "process": {"error": "lognormal"})");
  project.sampler.target_ess = 200;
  project.trends = {.from = 2002, .to = 2004};
  CHECK_THAT(status_in_words(results_of(project).assessments[0]),
             says("From 2002 to 2004 it fell by 50%") && says("From 2001 to 2006"));
  CHECK(parse_work(project_text(project), "", {}).project.trends == project.trends);
  project.trends = {.from = 1990};
  CHECK_THAT(messages_of(project), says("trends.from") && says("2001 to 2006"));
  project.trends = {.from = 2004, .to = 2004};
  CHECK_THAT(messages_of(project), says("trends.to") && says("later"));
}

TEST_CASE("faulty groups, changes and damping are named, and only a bare table gets year effects",
          "[analysis][sites]") {
  const std::string csv =
      "site,year,count,habitat,soil\nA,2001,5,fen,peat\nA,2002,6,moor,\nA,2003,4,fen,\nB,2001,0,fen,\nB,2003,"
      "7,fen,\n";
  const auto complaints = [&](std::string_view options) {
    return messages_of(project_of(csv, options, "site_trend"));
  };
  CHECK_THAT(complaints(R"("groups": "habitat")"), says("line 3") && says("two groups"));
  CHECK_THAT(complaints(R"("groups": "soil")"), says("line 5") && says("no group"));
  CHECK_THAT(complaints(R"("groups": "habit")"), says("models[0].groups"));
  CHECK_THAT(complaints(R"("change_times": [2003])"), says("change_times") && says("between"));
  CHECK_THAT(complaints(R"("change_times": [2002, 2002])"), says("later than"));
  CHECK_THAT(complaints(R"("slope_by_size": true)"), says("slope_by_size") && says("random effect"));
  CHECK_THAT(complaints(R"("damping": 1)"), says("damping") && says("below 1"));
  CHECK_THAT(messages_of(project_of(csv + "B,2400,3,fen,\n", R"("year_effects": true)", "site_trend")),
             says("300 time steps"));

  const Project stated = project_of(csv, R"("quadratic": false)", "site_trend");
  CHECK_FALSE(contains(model_of(stated)->parameters().reported_names(), "sigma_lasting"));
  Problems notes;
  const Project bare = starter_project(stated.data, notes);
  CHECK(bare.models.at(0).name == "site trends");
  CHECK(contains(model_of(bare)->parameters().reported_names(), "sigma_lasting"));
}

}  // namespace rookery::testing
