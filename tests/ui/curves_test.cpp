#include "report/report_file.hpp"
#include "support/testing.hpp"
#include "ui/driver.hpp"
#include "widgets/result_view.hpp"

namespace rookery::testing {

TEST_CASE("curves are fitted to pairs or to counts by clicking, and reach every page and the report",
          "[ui]") {
  const std::string_view csv = GENERATE(as<std::string_view>{}, sample_csv,
                                        "spawners,recruits\n10,31\n40,95\n40,70\n120,160\n75,150\n22,49\n");
  Driver driver;
  Project project = project_of(csv, R"("growth": "ricker")");
  project.sampler.target_ess = 200;
  project.checks.hindcast_years = 1;
  if (csv == sample_csv) project.projection = ProjectionSettings{.scenarios = {{"none"}}};
  driver.document().open({project}, {});
  driver.go_to(ui::Step::data);
  CHECK(driver.text_of("sentence").startsWith("6 pairs of spawners") == (csv != sample_csv));
  driver.go_to(ui::Step::models);
  driver.choose("Kind", "Stock and recruitment");
  driver.click("Duplicate");
  driver.choose("Curve", "Saila-Lorda");
  driver.go_to(ui::Step::fit);
  driver.click("Fit all");
  driver.wait_for_results();
  driver.show_tab("Depensation");
  CHECK(driver.text_of("sentence").contains("likelihood-ratio test"));
  driver.choose("Model", "m");
  driver.show_tab("Allee effect");
  CHECK(driver.text_of("sentence").contains("as if there is no Allee effect"));
  driver.type("A missed effect", "1e12");
  driver.wait_for_results();
  CHECK(driver.find<ui::ResultView>("Allee effect").table().number(0, "best") == 1);
  driver.tour([](const QString& /*page*/) {});
  const Results& results = driver.document().results();
  CHECK(results.leading()->scenarios.size() == (csv == sample_csv ? 1 : 0));
  const ScratchFolder scratch;
  ui::write_report(scratch / "r.html", ui::compose_report(driver.document().project(), results, {}));
  CHECK_THAT(contents_of(scratch / "r.html"), Catch::Matchers::ContainsSubstring("Allee index") &&
                                                  Catch::Matchers::ContainsSubstring("Predictive loss") &&
                                                  !Catch::Matchers::ContainsSubstring(" nan"));
}

}  // namespace rookery::testing
