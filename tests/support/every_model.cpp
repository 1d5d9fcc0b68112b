#include "support/every_model.hpp"

#include "families/abundance/growth_laws.hpp"
#include "model/observation/error_forms.hpp"
#include "model/starter.hpp"
#include "support/fixtures.hpp"

namespace rookery::testing {

Project project_with_every_mode(std::size_t law) {
  const auto form = [&](std::size_t shift) {
    return std::string(error_forms()[(law + shift) % error_forms().size()].name);
  };
  const abundance::GrowthLaw& growth = abundance::growth_laws().at(law);
  AbundanceSpec spec{.growth = std::string(growth.name),
                     .lag = growth.has_capacity() && law % 3 == 0 ? 2 : 1};
  if (law % 4 == 1) spec.covariates = {"rain"};
  if (law % 4 == 2) spec.change_points = {{"r"}};

  Project project = project_of(sample_csv, R"("growth": "exponential")");
  project.models.clear();
  spec.observation = {.error = form(0), .se = law < 4 ? static_cast<SeMode>(law) : SeMode::ignore};
  project.models.push_back({"observation", spec});
  spec.process = {.error = form(5)};
  project.models.push_back({"both", spec});
  spec.observation.reset();
  project.models.push_back({"process", spec});
  project.sampler = {.target_ess = 10, .chains = 2, .draws = 100};
  project.projection = {4, {{"none"}, {"rule", 2, 0.05, {9}, 30}}, {50, 100}, 20, law % 2 == 0};
  project.decision = starter_decision();
  project.checks.hindcast_years = 1;
  return project;
}

}  // namespace rookery::testing
