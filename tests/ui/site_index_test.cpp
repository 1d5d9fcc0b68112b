#include "support/testing.hpp"
#include "ui/driver.hpp"
#include "widgets/result_view.hpp"

namespace rookery::testing {

TEST_CASE("groups, a change of slope and the trend's window are set in the window", "[ui][sites]") {
  Driver driver;
  Project project = project_of(three_sites_csv, R"("quadratic": false)", "site_trend");
  project.sampler.target_ess = 200;
  project.checks.hindcast_years = 0;
  driver.document().open({project}, {});
  driver.go_to(ui::Step::models);
  driver.click("Sites share good and bad years");
  driver.type("Damping", "0.7");
  driver.type("Slope changes in", "2004");
  driver.choose("Groups of sites", "coast");
  CHECK(driver.document().project().models[0].options ==
        FamilySpec(
            SiteTrendSpec{.year_effects = true, .damping = 0.7, .groups = "coast", .change_times = {2004}}));
  driver.click("Fit this model");
  driver.wait_for_results();
  const auto fit = driver.document().models()[0].fit;
  driver.go_to(ui::Step::fit);
  driver.show_tab("Index");
  driver.type("Trend from", "2003");
  driver.wait_for_results();
  const ResultTable trends = driver.find<ui::ResultView>("Index").table();
  CHECK(trends.number(0, "from") == 2003);
  CHECK(trends.rows.size() == 3 * trends.where("group", "All sites").rows.size());
  CHECK(driver.document().models()[0].fit == fit);
}

}  // namespace rookery::testing
