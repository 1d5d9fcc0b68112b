#include "support/testing.hpp"
#include "ui/driver.hpp"
#include "widgets/result_view.hpp"

namespace rookery::testing {
namespace {

using ui::Step;

const ScenarioResults& last_scenario(Driver& driver) {
  return driver.document().focused_assessment()->scenarios.back();
}

void add_scenario(Driver& driver, const QString& name) {
  driver.go_to(Step::project);
  driver.click("Add");
  driver.type("Name", name);
}

}  // namespace

TEST_CASE("a reintroduction is built from stated rates by clicking, and its release is tuned", "[ui]") {
  Driver driver;
  driver.click("Viability analysis without data…");
  CHECK_FALSE(driver.find<QAbstractButton>("Create").isEnabled());
  for (const auto& [field, value] :
       std::initializer_list<std::pair<const char*, const char*>>{{"Number today of stage 1", "0"},
                                                                  {"Number today of stage 2", "4"},
                                                                  {"Survival of stage 1", "0.6"},
                                                                  {"Survival of stage 2", "0.88"},
                                                                  {"Survival SD of stage 2", "0.01"},
                                                                  {"Recruits per adult of stage 2", "0.22"},
                                                                  {"Yearly variation in survival", "0.2"},
                                                                  {"Yearly variation in recruits", "0.3"},
                                                                  {"Years ahead", "30"}})
    driver.type(field, value);
  driver.click("Create");
  driver.wait_for_results();
  const double unaided = last_scenario(driver).risk.p_quasi_extinct;
  CHECK(unaided > 0.3);

  add_scenario(driver, "releases");
  driver.choose("Add a measure", "Release");
  driver.type("Released each step", "1");
  driver.type("Until step", "5");
  driver.wait_for_results();
  CHECK(last_scenario(driver).risk.p_quasi_extinct < unaided - 0.1);
  driver.choose("Search for", "The smallest release");
  driver.wait_for_results();
  CHECK(last_scenario(driver).risk.p_quasi_extinct <= 0.05);
  const double least = driver.document().results().tuned.at(0).value();
  driver.choose("Search for", "Nothing");
  driver.type("Released each step", QString::number(least - 1));
  driver.wait_for_results();
  CHECK(last_scenario(driver).risk.p_quasi_extinct > 0.05);
  driver.type("Released each step", QString::number(least));
  driver.wait_for_results();

  driver.go_to(Step::decide);
  CHECK_THAT(driver.text_of("conclusion").toStdString(), says("The best option is \"releases\""));
  driver.show_tab("Rates that matter");
  CHECK_THAT(driver.text_of("sentence").toStdString(), says("Survival (adult)"));
}

TEST_CASE("a harvest rule is built by clicking, from shares of the reference points", "[ui]") {
  Driver driver;
  driver.open_example("South Atlantic albacore");
  driver.click("Fit and decide");
  driver.wait_for_results();
  CHECK_THAT(driver.text_of("sentence").toStdString(),
             says("overfished") && says("The present take is 29.6"));
  CHECK_THAT(driver.text_of("conclusion").toStdString(), says("The best option is \"catch 10\""));

  add_scenario(driver, "rule");
  driver.choose("Add a measure", "Harvest rule");
  driver.wait_for_results();
  const ReferencePoints points = driver.document().focused_assessment()->productivity.reference;
  driver.type("Trigger, % of MSY's", "100");
  driver.type("Limit, % of K", "20");
  driver.type("Rate, % of MSY's", "50");
  driver.type("Survey CV (%)", "20");
  driver.type("Delay (steps)", "1");
  driver.wait_for_results();
  const auto rule = std::get<HarvestRule>(last_scenario(driver).projection.scenario.measures.at(0).what);
  CHECK(rule.rate == about(points.harvest_rate_at_msy.q50 / 2, 1e-3));
  CHECK(rule.limit == about(points.capacity.q50 / 5, 1e-3));
  CHECK(rule.survey_cv == 0.2);
  CHECK(last_scenario(driver).consequences[Performance::yield_variation] > 0.2);

  driver.go_to(Step::decide);
  CHECK(driver.find<ui::ResultView>("Consequences").table().rows.size() == 7);
  driver.choose("Goal", "Final size");
  driver.wait_for_results();
  CHECK_THAT(driver.text_of("conclusion").toStdString(), says("The best option is \"no harvest\""));
}

}  // namespace rookery::testing
