#include "calibration/designs.hpp"

#include <fmt/format.h>

#include "families/abundance/growth_laws.hpp"
#include "model/observation/error_forms.hpp"

namespace rookery::testing {
namespace {

Project on_one_series(std::string_view options) {
  return project_of(counts_csv({30, 36, 44, 52, 58, 67, 75, 81, 86, 90, 93, 96, 97, 99, 100}), options);
}

void add_laws(std::size_t first, std::size_t end, std::vector<Design>& designs) {
  constexpr std::array proportional{"gamma", "lognormal", "normal_cv", "lognormal_median"};
  // Beside a process error, an additive counting error takes ten times as long on the wildest of the prior's
  // draws.
  constexpr std::array relative{"gamma",     "log_student_t", "lognormal_median", "poisson",
                                "normal_cv", "lognormal",     "half_normal"};
  const std::vector<ErrorForm>& forms = error_forms();
  for (std::size_t i = first; i < end; ++i) {
    const std::string_view law = abundance::growth_laws()[i].name;
    const auto add = [&](std::string_view observation, std::string_view process) {
      const auto error = [](std::string_view form) {
        return form == "none" ? "null" : fmt::format(R"({{"error": "{}"}})", form);
      };
      designs.push_back({fmt::format("{} | {} | {}", law, observation, process),
                         on_one_series(fmt::format(R"("growth": "{}", "observation": {}, "process": {})", law,
                                                   error(observation), error(process)))});
    };
    add(forms[i % forms.size()].name, "none");
    add("none", forms[(i + 4) % forms.size()].name);
    add(relative.at(i % relative.size()), proportional.at(i % proportional.size()));
  }
}

void add_options(std::vector<Design>& designs) {
  designs.push_back(
      {"exponential, catastrophes | lognormal | lognormal", on_one_series(R"("growth": "exponential",
    "observation": {"error": "lognormal"}, "process": {"error": "lognormal", "catastrophes": true})")});
  designs.push_back({"exponential, a change point | gamma | gamma", on_one_series(R"("growth": "exponential",
    "observation": {"error": "gamma"}, "process": {"error": "gamma"}, "change_points": [["r"]])")});
  designs.push_back({"logistic, harvest, a covariate, a gap | lognormal | lognormal",
                     project_of(sample_csv, R"("growth": "logistic", "covariates": ["rain"],
    "observation": {"error": "lognormal", "se": "ignore"}, "process": {"error": "lognormal"})")});
  designs.push_back({"three exponentials, random r | lognormal | none",
                     project_of(three_sites_csv, R"("growth": "exponential",
    "observation": {"error": "lognormal"}, "parameters": {"r": {"by": "population", "prior": "normal", "mean": {}, "sd": {}}})")});
  designs.push_back({"three Beverton-Holts, competing | lognormal | none",
                     project_of(three_sites_csv, R"("growth": "beverton_holt",
    "observation": {"error": "lognormal"}, "competition": "all")")});
}

void add_other_families(std::vector<Design>& designs) {
  designs.push_back({"site trends | Poisson-lognormal | yearly",
                     project_of(three_sites_csv, R"("covariates": [])", "site_trend")});
  const std::string counts = counts_csv({200, 210, 205, 220, 228, 225, 240, 251, 247, 260});
  const std::string_view rates = R"("observation": {"error": "lognormal"})";
  const std::string_view stages = R"("stages": [{"name": "young"}, {"name": "old", "adult": true}])";
  const std::string_view ages = R"("ages": 4, "maturity": 2)";
  designs.push_back(
      {"two stages | lognormal | none", project_of(counts, fmt::format("{}, {}", stages, rates), "stage")});
  designs.push_back(
      {"four ages | lognormal | none", project_of(counts, fmt::format("{}, {}", ages, rates), "age")});
  std::string pairs = "spawners,recruits\n";
  for (int i = 1; i <= 20; ++i)
    pairs += fmt::format("{},{}\n", 50 * i, 50 * i * exp(1.2 - i / 15.0 + 0.3 * std::sin(2.0 * i)));
  for (const std::string_view curve : {"ricker", "sigmoid_beverton_holt", "gp_conditional", "gp"}) {
    designs.push_back(
        {fmt::format("recruitment, {} | none | lognormal", curve),
         project_of(pairs, fmt::format(R"("curve": "{}", "same_units": true)", curve), "stock_recruit")});
  }
  const std::string both = fmt::format(R"({}, "process": {{"error": "lognormal"}})", rates);
  designs.push_back({"two stages | lognormal | lognormal",
                     project_of(counts, fmt::format("{}, {}", stages, both), "stage")});
  designs.push_back(
      {"four ages | lognormal | lognormal", project_of(counts, fmt::format("{}, {}", ages, both), "age")});
}

/// Counts this far from the true sizes often lie where the law would collapse.
void add_noisy_counts(std::vector<Design>& designs) {
  for (const std::string_view error : {"lognormal", "gamma"}) {
    designs.push_back(
        {fmt::format("allee, counts with an error of 0.5 to 1.2 | {0} | {0}", error),
         on_one_series(fmt::format(
             R"("growth": "allee", "observation": {{"error": "{0}"}}, "process": {{"error": "{0}"}},
    "parameters": {{"sigma_obs": {{"prior": "uniform", "min": 0.5, "max": 1.2}}}})",
             error))});
  }
}

void add_site_options(std::vector<Design>& designs) {
  for (const auto& [name, options] :
       {std::pair<std::string_view, std::string_view>(
            "year effects, serial correlation, slope by size",
            R"("year_effects": true, "serial_correlation": true, "slope_by_size": true, "damping": 0.8)"),
        {"year effects, groups, a change of slope",
         R"("year_effects": true, "groups": "coast", "change_times": [2004])"}}) {
    designs.push_back({fmt::format("site trends, {} | Poisson-lognormal | yearly", name),
                       project_of(three_sites_csv, options, "site_trend")});
  }
}

void add_dependence(std::vector<Design>& designs) {
  const auto options = [](std::string_view law, std::string_view observation, std::string_view more) {
    return fmt::format(R"("growth": "{}", "scaled_errors": true, "observation": {{"error": "{}"}},
      "process": {{"error": "lognormal_median", {}}})",
                       law, observation, more);
  };
  for (const std::string_view observation : {"lognormal", "negative_binomial"}) {
    const auto name = [&](std::string_view model) {
      return fmt::format("dependence: {} | {} | lognormal_median", model, observation);
    };
    designs.push_back({name("gompertz, wandering capacity"),
                       on_one_series(options("gompertz", observation, R"("wandering_capacity": true)"))});
    designs.push_back({name("random_drift, changing trend"),
                       on_one_series(options("random_drift", observation, R"("changing_trend": true)"))});
    designs.push_back({name("exponential, autocorrelated"),
                       on_one_series(options("exponential", observation, R"("autocorrelated": true)"))});
    designs.push_back(
        {name("three random drifts, shared years"),
         project_of(three_sites_csv, options("random_drift", observation, R"("correlation": "all")"))});
  }
  designs.push_back({"dependence: three random drifts, a common factor | lognormal | lognormal_median",
                     project_of(three_sites_csv,
                                options("random_drift", "lognormal", R"("correlation": {"factors": 1})"))});
}

/// The two lognormals differ only by σ² / 2 in their centres.
Design with_wrong_likelihood() {
  Project project = on_one_series(R"("growth": "exponential", "observation": {"error": "lognormal"},
    "parameters": {"sigma_obs": {"prior": "uniform", "min": 0.4, "max": 0.8}})");
  AbundanceSpec fitted = std::get<AbundanceSpec>(project.models.front().options);
  fitted.observation.value().error = "lognormal_median";
  return {"**wrong on purpose** | lognormal, fitted as lognormal_median | none", std::move(project), fitted};
}

}  // namespace

std::vector<Design> calibration_designs() {
  std::vector<Design> designs;
  constexpr std::size_t first_laws = 13;
  add_laws(0, first_laws, designs);
  add_options(designs);
  add_other_families(designs);
  add_noisy_counts(designs);
  designs.push_back(with_wrong_likelihood());
  // A design's place in the list is its seed, so the later ones go last.
  add_site_options(designs);
  add_dependence(designs);
  add_laws(first_laws, abundance::growth_laws().size(), designs);
  add_further_designs(designs);
  return designs;
}

}  // namespace rookery::testing
