#include <numeric>

#include <tuple>

#include "families/structured/structured_model.hpp"
#include "project/project_file.hpp"
#include "support/gradients.hpp"
#include "support/reading.hpp"

namespace rookery::testing {
namespace {

constexpr std::string_view classes_csv =
    "year,count,harvest,rain,cull,pups,young,broods\n2001,400,10,0.2,3,110,31,20\n2002,430,12,-1,0,125,40,"
    "22\n"
    "2003,415,0,0.5,5,,28,19\n2004,470,15,1.1,2,140,,\n2005,,9,0,4,131,35,25\n2006,520,11,-0.4,1,150,44,24\n";
constexpr std::string_view three_stages =
    R"("stages": [{"name": "a"}, {"name": "b", "adult": true}, {"name": "c", "adult": true}])";
constexpr std::string_view with_counts = R"("observation": {"error": "lognormal"})";

Project classes_project(std::string_view options, std::string_view family = "stage") {
  Project project = project_of(
      classes_csv,
      fmt::format("{}, {}", family == "stage" ? three_stages : R"("ages": 6, "maturity": 3)", options),
      family);
  project.data.columns = {{Role::time, "year"}, {Role::count, "count"}, {Role::harvest, "harvest"}};
  add_table(project, "marks",
            "release,released,r2,r3,r4,never\n1,20,6,2,1,11\n2,26,0,9,2,15\n3,31,0,0,12,19\n");
  add_table(project, "rings",
            "ch,freq\n1100,4\n1110,2\n1010,2\n1001,1\n1000,11\n0110,7\n0101,2\n0100,11\n0011,12\n0010,8\n");
  add_table(project, "samples", "year,juveniles,adults\n2002,14,30\n2005,0,9\n");
  add_table(project, "nets",
            "year,age,effort,examined,recaptured,released\n2001,1,5,12,0,30\n2002,2,4,9,2,0\n2002,1,4,15,0,"
            "25\n2003,3,6,8,1,0\n");
  return project;
}

/// A model whose parameters are all fixed but for the counting error, with its one possible past.
struct FixedModel {
  explicit FixedModel(const Project& project)
      : model(std::dynamic_pointer_cast<const structured::StructuredModel>(model_of(project))),
        parameters(model->parameter_count()),
        states(model->state_count()) {
    outputs_at(*model, model->starting_points().row(0), parameters, states);
  }
  [[nodiscard]] Draw draw() const { return {parameters, states}; }

  std::shared_ptr<const structured::StructuredModel> model;
  std::vector<double> parameters;
  std::vector<double> states;
};

void fix(Project& project, const std::map<std::string, double>& values) {
  for (const auto& [name, value] : values) set_entry(project.models[0].parameters, name, {Fixed{value}});
}

const std::map<std::string, double> plain_rates{
    {"survival[a]", 0.5},  {"survival[b]", 0.7}, {"survival[c]", 0.8}, {"fecundity[b]", 0.4},
    {"fecundity[c]", 1.1}, {"N0[a]", 150},       {"N0[b]", 90},        {"N0[c]", 160}};

Project plain_project(std::string_view options, const std::map<std::string, double>& more = {}) {
  Project project =
      classes_project(fmt::format(R"({}, "first_state": "estimated", {})", with_counts, options));
  fix(project, plain_rates);
  fix(project, more);
  return project;
}

}  // namespace

TEST_CASE("stage and age gradients match finite differences, and the options survive saving", "[model]") {
  const auto [family, options] = GENERATE(table<std::string, std::string>({
      {"stage", R"("ordered_survival": true, "parameters": {"advance[b]": {}})"},
      {"stage",
       R"("lag": 2, "influences": [{"on": "fecundity", "kind": "linear"}, {"on": "survival", "kind": "theta", "classes": ["a"], "density_of": ["c"]}])"},
      {"stage",
       R"("process": {"error": "gamma", "catastrophes": true}, "struck": ["a"], "first_state": "estimated")"},
      {"stage",
       R"("change_points": [["survival[c]"]], "harvests": [{"column": "cull", "classes": ["a"]}], "parameters": {"change_1": {"fixed": 2003}})"},
      {"stage",
       R"("pre_breeding": true, "immigration": true, "sources": [{"name": "m", "kind": "m_array", "table": "marks", "first_time": 2001, "classes": ["young"]},
         {"name": "h", "kind": "histories", "table": "rings", "first_time": 2002, "robust": 0.01}, {"name": "p", "kind": "productivity", "robust": 0.02}],
         "parameters": {"advance[a]": {}})"},
      {"age",
       R"("influences": [{"on": "recruitment", "kind": "random"}, {"on": "survival", "kind": "random"}, {"on": "survival", "kind": "trend"},
         {"on": "fecundity", "kind": "covariate", "column": "rain"}, {"on": "recruitment", "kind": "ricker"}, {"on": "survival", "kind": "beverton_holt", "classes": ["1-2"]}])"},
      {"age",
       R"("plus_group": false, "first_state": "tied", "rates": {"survival": {"by": "smooth", "order": 3}, "fecundity": {"by": "smooth", "order": 1, "monotone": "rising"}})"},
      {"age",
       R"("constant_recruitment": true, "rates": {"marking_survival": {"by": "shared"}, "catchability": {"by": "smooth", "monotone": "falling"}},
         "sources": [{"name": "n", "kind": "examined", "table": "nets"}, {"name": "s", "kind": "composition", "table": "samples"},
         {"name": "pups", "kind": "counts", "classes": ["1"], "columns": {"count": "pups"}, "error": "negative_binomial"}])"},
  }));
  CAPTURE(options);
  const Project project = classes_project(fmt::format("{}, {}", with_counts, options), family);
  check_gradient(*model_of(project));
  const Project reopened = parse_project(project_text(project), "saved");
  CHECK(reopened.models == project.models);
  CHECK(reopened.data.tables == project.data.tables);
}

TEST_CASE("lambda, the stable distribution, generation time and elasticities match power iteration",
          "[model]") {
  Random random(static_cast<std::uint64_t>(GENERATE(range(0, 20))));
  std::map<std::string, double> rates;
  for (const char* name : {"survival[a]", "survival[b]", "survival[c]", "advance[a]", "advance[b]"})
    rates[name] = 0.1 + 0.89 * random.uniform();
  for (const char* name : {"fecundity[b]", "fecundity[c]"}) rates[name] = exp(random.normal());
  const auto growth = [](std::map<std::string, double> r, double births = 1) {
    using Row = std::array<double, 3>;
    const std::array<Row, 3> matrix{
        {{r["survival[a]"] * (1 - r["advance[a]"]), births * r["fecundity[b]"], births * r["fecundity[c]"]},
         {r["survival[a]"] * r["advance[a]"], r["survival[b]"] * (1 - r["advance[b]"]), 0},
         {0, r["survival[b]"] * r["advance[b]"], r["survival[c]"]}}};
    Row shape{1, 1, 1};
    double lambda = 0;
    for (int step = 0; step < 3000; ++step) {
      Row next{};
      for (std::size_t i = 0; i < 3; ++i)
        next.at(i) = std::inner_product(shape.begin(), shape.end(), matrix.at(i).begin(), 0.0);
      lambda = sum(next);
      std::ranges::transform(next, shape.begin(), [&](double number) { return number / lambda; });
    }
    return std::pair(lambda, shape);
  };
  const FixedModel fixed(plain_project(R"("harvest": false)", rates));
  const structured::LifeTable table = fixed.model->life_table(fixed.draw());
  const auto [lambda, shape] = growth(rates);
  CHECK(table.lambda == about(lambda, 1e-10));
  CHECK(table.generation_time == about(1e-7 / log(growth(rates, exp(1e-7)).first / lambda), 1e-4));
  for (std::size_t i = 0; i < 3; ++i) {
    CHECK(table.stable[i] == near(shape.at(i), 1e-9));
    for (const Rate rate : {Rate::survival, Rate::advance, Rate::fecundity}) {
      const std::string name = fmt::format("{}[{}]", name_of(rate), std::string_view("abc")[i]);
      if (!rates.contains(name)) continue;
      std::map<std::string, double> nudged = rates;
      nudged[name] *= exp(1e-7);
      CHECK(table.elasticities[rate][i] == near(log(growth(nudged).first / lambda) / 1e-7, 1e-5));
    }
  }
}

TEST_CASE("a step follows the written equations", "[model]") {
  // From 150, 90 and 160 the plain step gives 212 recruits, 75 and 191.
  const auto [options, more,
              expected] = GENERATE(table<std::string, std::map<std::string, double>, std::vector<double>>({
      {R"("harvest": false)", {}, {212, 75, 191}},
      {R"("harvested": ["c"], "harvests": [{"column": "cull", "classes": ["a", "b"]}])",
       {},
       {212 * (1 - 3.0 / 287), 75 * (1 - 3.0 / 287), 181}},
      {R"("harvest": false, "influences": [{"on": "fecundity", "kind": "ricker"}])",
       {{"K", 800}},
       {212 * exp(-0.5), 75, 191}},
      {R"("harvest": false, "influences": [{"on": "recruitment", "kind": "beverton_holt", "density_of": ["c"]}])",
       {{"K[c]", 160}},
       {106, 75, 191}},
      {R"("harvest": false, "influences": [{"on": "survival", "kind": "linear", "classes": ["a"]}])",
       {{"K", 800}, {"min[survival of a]", 0.1}},
       {212, 45, 191}},
      {R"("harvest": false, "influences": [{"on": "survival", "kind": "theta", "classes": ["a"]}])",
       {{"K", 800}, {"min[survival of a]", 0.1}, {"theta[survival of a]", 2}},
       {212, 60, 191}},
      {R"("harvest": false, "influences": [{"on": "survival", "kind": "covariate", "column": "rain", "classes": ["a"]}])",
       {{"beta[survival of a: rain]", 5}},
       {212, 150 / (1 + exp(-1.0)), 191}},
      {R"("harvest": false, "pre_breeding": true, "immigration": true)",
       {{"survival[young]", 0.4}, {"female_share", 0.5}, {"immigration", 0.1}},
       {42.4 + 25, 75, 191}},
  }));
  CAPTURE(options);
  const FixedModel fixed(plain_project(options, more));
  for (std::size_t i = 0; i < 3; ++i)
    CHECK(fixed.model->numbers(fixed.draw())(1, i) == about(expected[i], 1e-12));
}

TEST_CASE("histories and their m-array have the same likelihood but for a constant", "[model]") {
  const auto difference = [](std::string_view source) {
    std::array<double, 2> totals{};
    for (const std::size_t k : {0U, 1U}) {
      Project project = plain_project(
          fmt::format(
              R"("use_counts": false, "harvest": false, "sources": [{{"name": "s", "first_time": 2001, "classes": ["c"], {}}}])",
              source),
          {{"survival[c]", k == 0 ? 0.6 : 0.8}, {"recapture", k == 0 ? 0.7 : 0.3}});
      const FixedModel fixed(project);
      std::vector<double> terms(fixed.model->observations().size());
      fixed.model->log_likelihoods(fixed.draw(), terms);
      totals.at(k) = sum(terms);
    }
    return totals[0] - totals[1];
  };
  const auto by_hand = [](double s, double p) {
    const std::array seen{s * p, s * s * (1 - p) * p, s * square(s * (1 - p)) * p};
    return 27 * log(seen[0]) + 4 * log(seen[1]) + log(seen[2]) + 11 * log(1 - seen[0] - seen[1] - seen[2]) +
           15 * log(1 - seen[0] - seen[1]) + 19 * log(1 - seen[0]);
  };
  const double expected = by_hand(0.6, 0.7) - by_hand(0.8, 0.3);
  CHECK(difference(R"("kind": "m_array", "table": "marks")") == about(expected, 1e-10));
  CHECK(difference(R"("kind": "histories", "table": "rings")") == about(expected, 1e-10));
}

TEST_CASE(
    "projections keep their mean under yearly variation and demographic chance, and harvest the chosen "
    "classes",
    "[model]") {
  const auto mean_after_two = [](const FixedModel& fixed, const Scenario& scenario, bool demographic) {
    std::vector<double> finals(20'000);
    double adults = 0;
    for (std::size_t i = 0; i < finals.size(); ++i) {
      const PathRecord path = path_of(*fixed.model, fixed.draw(), scenario, {2, demographic}, {3, i});
      finals[i] = path.sizes(0, 2);
      adults = path.adults(0, 1);
    }
    return std::tuple(mean(finals), standard_deviation(finals), adults);
  };
  const FixedModel plain(plain_project(R"("harvest": false)"));
  const Matrix numbers = plain.model->numbers(plain.draw());
  const Values n = numbers.row(5);
  const std::array next{0.4 * n[1] + 1.1 * n[2], 0.5 * n[0], 0.7 * n[1] + 0.8 * n[2]};
  const double expected = 0.5 * next[0] + 1.1 * next[1] + 1.9 * next[2];
  CHECK(std::get<0>(mean_after_two(plain, {}, false)) == about(expected, 1e-10));
  CHECK(std::get<2>(mean_after_two(plain, {}, false)) == about(next[1] + next[2], 1e-10));
  CHECK(std::get<0>(mean_after_two(plain, {.name = "", .harvest = 20, .classes = {"c"}}, false)) ==
        about(expected - 20 * 2.9, 1e-10));
  const auto [by_chance, spread, adults] = mean_after_two(plain, {}, true);
  CHECK(spread > sqrt(0.4 * next[1] + 1.1 * next[2]));
  CHECK(by_chance == near(expected, 4 * spread / sqrt(20'000.0)));

  const FixedModel varying(
      plain_project(R"("harvest": false, "influences": [{"on": "recruitment", "kind": "random"}])",
                    {{"sigma[recruitment]", 0.5}}));
  const auto [varied, variation, unused] = mean_after_two(varying, {}, false);
  // The past effects are all 0, which leaves the bias correction alone.
  const Matrix past = varying.model->numbers(varying.draw());
  const Values m = past.row(5);
  const double recruits = 0.4 * 0.5 * m[0] + 1.1 * (0.7 * m[1] + 0.8 * m[2]);
  CHECK(variation == about(recruits * sqrt(exp(0.25) - 1), 0.04));
  CHECK(varied == near(recruits + 0.5 * exp(-0.125) * (0.4 * m[1] + 1.1 * m[2]) + 0.35 * m[0] +
                           0.8 * (0.7 * m[1] + 0.8 * m[2]),
                       4 * variation / sqrt(20'000.0)));
}

TEST_CASE("a faulty stage model or table is refused, with the place and the cause", "[model]") {
  const auto [options, table_csv, message] = GENERATE(table<std::string, std::string, std::string>({
      {R"("counted": ["d"], "observation": {"error": "lognormal"})", "", "counted: \"d\" is no class"},
      {R"("counted": [""], "observation": {"error": "lognormal"})", "", "counted: \"\" is no class"},
      {R"("lag": 1)", "", "the model has no data"},
      {R"("sources": [{"name": "s", "kind": "m_array", "table": "mark"}])", "", "Did you mean \"marks\""},
      {R"("sources": [{"name": "s", "kind": "m_array", "table": "marks"}])", "", "say when the first was"},
      {R"("sources": [{"name": "s", "kind": "histories", "table": "t", "first_time": 2001}])",
       "ch\n0110\n0120\n1001\n", "line 3"},
      {R"("sources": [{"name": "s", "kind": "examined", "table": "t"}])",
       "year,examined,recaptured\n2002,4,5\n", "more were recaptured than were examined"},
      {R"("sources": [{"name": "s", "kind": "composition", "table": "t"}])", "year,a,b\n2002,4.5,5\n",
       "must be a whole number"},
      {R"("observation": {"error": "lognormal"}, "influences": [{"on": "recapture", "kind": "trend"}])", "",
       "has no recapture to influence"},
  }));
  Project project = classes_project(options);
  if (!table_csv.empty()) add_table(project, "t", table_csv);
  CHECK_THAT(messages_of(project), Catch::Matchers::ContainsSubstring(message));
}

}  // namespace rookery::testing
