#include "families/abundance/growth_laws.hpp"
#include "inference/saved_work.hpp"
#include "output/draw_files.hpp"
#include "output/run_files.hpp"
#include "output/tables.hpp"
#include "support/every_model.hpp"
#include "support/testing.hpp"

namespace rookery::testing {

TEST_CASE("every growth law and error mode reaches every table, and survives saving", "[analysis]") {
  const std::size_t law = GENERATE(range(std::size_t{0}, abundance::growth_laws().size()));
  CAPTURE(abundance::growth_laws()[law].name);
  const Project project = project_with_every_mode(law);
  Results results = results_of(project);
  for (NamedFit& named : results.fits) named.hindcast = hindcast(*named.fit, {1}, {});
  const std::vector<ResultTable> tables = all_tables(results, project.decision);
  const bool has_capacity = abundance::growth_laws()[law].has_capacity();
  for (const ResultTable& table : tables) {
    CAPTURE(table.name);
    const bool is_of_another_model = contains(
        std::array{"catastrophes", "site_trends", "site_totals", "site_index", "site_total_trends",
                   "site_lines", "covariate_effects", "life_table", "curves", "curve_levels", "depensation",
                   "allee", "class_courses", "sources", "rate_sensitivity", "model_sets"},
        table.name);
    CHECK(table.rows.empty() == (is_of_another_model || (!has_capacity && (table.name == "reference_points" ||
                                                                           table.name.starts_with("kobe")))));
    for (std::size_t row = 0; row < table.rows.size(); ++row) {
      REQUIRE(table.rows[row].size() == table.columns.size());
      for (const std::string_view name : {"mean", "expected_cost", "p_decline", "p_value", "residual",
                                          "overlap", "expected_yield", "mean_deviance", "log_evidence"}) {
        if (find_named(table.columns, name) != nullptr && !std::isfinite(table.number(row, name)))
          FAIL(name << " in row " << row);
      }
    }
  }
  const Work work = parse_work(work_text(project, results.fits), "saved", {});
  CHECK(work.notes.empty());
  const std::vector<ResultTable> reopened =
      all_tables(analyse(work.fits, management_settings(work.project), {}), work.project.decision);
  for (std::size_t i = 0; i < tables.size(); ++i) CHECK(to_csv(reopened[i]) == to_csv(tables[i]));
}

TEST_CASE("odd names stay text in CSV, and become safe and distinct file names", "[analysis]") {
  const ResultTable table{
      "t", {{"name", ""}, {"value", ""}}, {{"=1+1", -2.5}, {"a \"b\", c", no_value}, {"-3", infinity}}};
  CHECK(to_csv(table) == "name,value\n'=1+1,-2.5\n\"a \"\"b\"\", c\",\n-3,Inf\n");
  CHECK(draw_file_names({"../a/b", "A b", "<b>", "", "con", "theta-logistic", "Möwe"}) ==
        std::vector<std::string>{"draws/a_b.csv", "draws/A_b_2.csv", "draws/b.csv", "draws/unnamed.csv",
                                 "draws/con_.csv", "draws/theta-logistic.csv", "draws/Möwe.csv"});
}

TEST_CASE("CODA files index each parameter's draws", "[analysis]") {
  Project project = project_of(sample_csv, R"("growth": "exponential", "process": {"error": "lognormal"})");
  project.sampler = {.chains = 2, .burn_in = 100, .thin = 3, .draws = 10};
  const NamedFit named = fit_of(project);
  const std::vector<OutputFile> files = coda_files(*named.fit, "m");
  REQUIRE(names_in(files) == std::vector<std::string>{"m_index.txt", "m_chain1.txt", "m_chain2.txt"});
  CHECK(files[0].contents == "r 1 10\nsigma_proc 11 20\n");
  CHECK(split(files[2].contents, '\n').at(10) == "103 " + exact_text(named.fit->draws.parameters(10, 1)));
}

TEST_CASE("an output folder holds one run, and whatever else the user put there", "[analysis]") {
  const ScratchFolder scratch;
  write_output_folder(scratch.path(),
                      {{"summary.csv", "old"}, {"decision.csv", "old"}, {"draws/a.csv", "old"}});
  const std::string notes = scratch.write("draws/notes.csv", "mine");
  write_output_folder(scratch.path(), {{"summary.csv", "new"}, {"draws/b.csv", "new"}});
  CHECK(contents_of(scratch / "summary.csv") == "new");
  CHECK(contents_of(notes) == "mine");
  CHECK_FALSE(exists(scratch / "decision.csv"));
  CHECK_FALSE(exists(scratch / "draws/a.csv"));

  const std::string states = scratch.write("states.csv", "mine");
  CHECK_THROWS_WITH(write_output_folder(scratch.path(), {{"summary.csv", "newer"}, {"states.csv", "newer"}}),
                    says("is not the result of an earlier fit"));
  CHECK(contents_of(states) == "mine");
  CHECK(contents_of(scratch / "summary.csv") == "new");
}

}  // namespace rookery::testing
