#include <fmt/format.h>

#include "calibration/designs.hpp"

namespace rookery::testing {
namespace {

constexpr std::string_view both_lognormal =
    R"("observation": {"error": "lognormal"}, "process": {"error": "lognormal"})";

void add_abundance_designs(const auto& add) {
  const std::string counts = counts_csv({30, 36, 44, 52, 58, 67, 75, 81, 86, 90, 93, 96});
  add("a typed law | lognormal | lognormal", counts,
      fmt::format(R"("growth": "formula", "formula": "N * exp(r * (1 - D / K)) + influx", {},
    "parameters": {{"influx": {{"prior": "lognormal", "meanlog": 1, "sdlog": 0.5}}}})",
                  both_lognormal));
  std::string stock = "year,count,catch\n2011,,60\n";
  for (int year = 2001; year <= 2010; ++year)
    stock += fmt::format("{0},,60\n{0}.37,{1},\n", year, 1000 - 30 * (year - 2001));
  const std::string fishery = fmt::format(
      R"("growth": "fox", {}, "harvest_cv": 0.2, "depletion_priors": [{{"time": 2008, "lower": 0.3, "upper": 0.7}}],
    "parameters": {{"depletion": {{"prior": "lognormal", "meanlog": -0.2, "sdlog": 0.2}}, "sigma_proc": {{"prior": "lognormal", "meanlog": -3, "sdlog": 0.4}}}})",
      both_lognormal);
  add("fox, uncertain catches, a depletion prior, counts between steps | lognormal | lognormal", stock,
      fishery);
  add("fox, catch only | none | lognormal", stock, fishery + R"(, "use_counts": false)");
  for (const auto& [name, option] :
       {std::pair("interactions",
                  R"("interactions": [{"of": "North", "on": "South"}, {"of": "South", "on": "North"}])"),
        {"dispersal", R"("dispersal": "all")"},
        {"series joined by coast", R"("populations_by": "coast")"}})
    add(fmt::format("random drifts, {} | lognormal | lognormal", name), three_sites_csv,
        fmt::format(R"("growth": "random_drift", {}, {})", both_lognormal, option));
  add("gompertz, interactions that cannot run away | lognormal | lognormal", three_sites_csv,
      fmt::format(R"("growth": "gompertz", {},
    "interactions": [{{"of": "North", "on": "South"}}, {{"of": "South", "on": "North"}}],
    "parameters": {{"r": {{"prior": "uniform", "min": 0.4, "max": 0.8}},
      "b[North on South]": {{"prior": "uniform", "min": -0.3, "max": 0.3}},
      "b[South on North]": {{"prior": "uniform", "min": -0.3, "max": 0.3}}}})",
                  both_lognormal));
}

void add_stage_designs(const auto& add) {
  const std::string counts = counts_csv({40, 42, 41, 44, 46, 45, 48, 50});
  const auto staged = [&](std::string_view name, std::string_view csv, std::string_view options) {
    add(fmt::format("two stages, {}", name), csv,
        fmt::format(R"("stages": [{{"name": "young"}}, {{"name": "old", "adult": true}}], {})", options),
        "stage");
  };
  staged("demographic, immigrants | poisson | none", counts,
         R"("observation": {"error": "poisson"}, "demographic": true, "immigrants": true)");
  staged(
      "two sexes | lognormal | none", counts,
      R"("observation": {"error": "lognormal"}, "two_sexes": true, "rates": {"survival": {"by": "maturity"}})");
  staged("correlated and persistent rates | lognormal | none", counts,
         R"("observation": {"error": "lognormal"}, "influences": [
    {"on": "fecundity", "kind": "random", "correlated": true, "persistent": true}, {"on": "survival", "kind": "random", "correlated": true}])");
  staged("exact counts | none | normal", counts, R"("exact_counts": true, "process": {"error": "normal"})");
  staged("three sites | lognormal | none", three_sites_csv, R"("observation": {"error": "lognormal"})");
}

void add_stock_designs(const auto& add) {
  const auto pairs = [](int stocks) {
    std::string csv = "population,year,spawners,recruits,heat\n";
    for (int k = 0; k < 12 * stocks; ++k) {
      const int spawners = 50 * (1 + 5 * k % 12);
      csv += fmt::format("s{},{},{},{},{}\n", k / 12, 2001 + k % 12, spawners,
                         spawners * exp(1 - spawners / 700.0 + 0.3 * std::sin(2.0 * k)), k % 3);
    }
    return csv;
  };
  add("recruitment, theta_ricker, a covariate, autocorrelated | none | lognormal", pairs(1),
      R"("curve": "theta_ricker", "same_units": true, "covariates": ["heat"], "autocorrelated": true)",
      "stock_recruit");
  for (const std::string_view curve : {"ricker", "gp"})
    add(fmt::format("recruitment, {}, three stocks | none | lognormal", curve), pairs(3),
        fmt::format(R"("curve": "{}", "same_units": true, "stock": "s0")", curve), "stock_recruit");
}

}  // namespace

void add_further_designs(std::vector<Design>& designs) {
  const auto add = [&](std::string_view name, std::string_view csv, std::string_view options,
                       std::string_view family = "abundance") {
    designs.push_back({fmt::format("further: {}", name), project_of(csv, options, family)});
  };
  add_abundance_designs(add);
  add_stage_designs(add);
  add_stock_designs(add);
}

}  // namespace rookery::testing
