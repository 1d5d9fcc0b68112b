#include "support/testing.hpp"
#include "ui/driver.hpp"
#include "widgets/result_view.hpp"

namespace rookery::testing {

TEST_CASE("dependent errors and the weights of the advice are chosen by clicking", "[ui][weights]") {
  Driver driver;
  Project project =
      project_of(three_sites_csv, R"("growth": "gompertz", "observation": {"error": "lognormal"},
    "process": {"error": "lognormal"})");
  for (const char* law : {"exponential", "random_drift"}) {
    project.models.push_back(project.models.front());
    project.models.back().name = law;
    std::get<AbundanceSpec>(project.models.back().options).growth = std::string(law);
  }
  project.sampler.target_ess = 200;
  project.checks.hindcast_years = 0;
  driver.document().open({project}, {});
  driver.go_to(ui::Step::models);
  driver.click("The capacity wanders");
  driver.click("Good and bad years come in runs");
  driver.choose("Years are shared", "Within each coast");
  CHECK(std::get<AbundanceSpec>(driver.document().project().models[0].options).dependence() ==
        Dependence{.autocorrelated = true, .wandering_capacity = true, .correlation = Correlation{"coast"}});
  driver.press(QKeySequence("F5"));
  driver.wait_for_results();

  driver.go_to(ui::Step::compare);
  driver.click("Make that even");
  driver.choose("Average by", QString::fromStdString(std::string(entry_of(AdviceWeights::forecast).label)));
  driver.wait_for_results();
  driver.show_tab("Sets");
  CHECK(driver.find<ui::ResultView>("Sets of models").table().number(0, "prior_probability") ==
        near(0.5, 1e-9));
  const ModelWeight& first = driver.document().results().model_weights.front();
  CHECK(std::isfinite(first.forecast_score));
  CHECK(first.advice_weight == first.forecast_weight);
}

}  // namespace rookery::testing
