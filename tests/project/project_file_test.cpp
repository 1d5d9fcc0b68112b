#include "project/project_file.hpp"

#include "project/settings_checks.hpp"
#include "support/reading.hpp"
#include "support/testing.hpp"

namespace rookery::testing {
namespace {

/// Makes projects with every key in use, whether or not they make sense.
class ProjectMaker {
 public:
  explicit ProjectMaker(std::uint64_t seed) : random_(seed) {}

  Project project() {
    Project made{text(),
                 data(),
                 several([&] { return model(); }),
                 {random_.index(1000) << 50U, number(), Method::random_walk, 3, maybe(random_.index(9)),
                  maybe(random_.index(9)), maybe(random_.index(9)), maybe(number())}};
    made.projection =
        maybe(ProjectionSettings{number(), several([&] {
                                   return Scenario{text(), number(), number(), numbers(), maybe(number())};
                                 }),
                                 numbers(), maybe(number()), coin()});
    made.decision = maybe(DecisionSettings{numbers(), texts(), several([&] {
                                             return Action{text(), numbers()};
                                           })});
    made.advice = {number(), maybe(number()), maybe(number()), number()};
    made.checks.hindcast_years = static_cast<int>(random_.index(9));
    return made;
  }

 private:
  bool coin() { return random_.uniform() < 0.5; }
  double number() {
    return coin() ? std::round(100 * random_.normal()) : random_.normal() * exp(30 * random_.normal());
  }
  std::vector<double> numbers() {
    return several([&] { return number(); });
  }
  Cells texts() {
    return several([&] { return text(); });
  }

  std::string text() {
    static const Cells pieces{"a", "Möwe", "\"",  "\\",   "\n", "=",  "<b>", "/",
                              " ", "007",  "1e3", "1.50", "-0", "12", "🐦"};
    return join(several([&] { return pieces[random_.index(pieces.size())]; }), "");
  }

  template <class Value>
  std::optional<Value> maybe(Value value) {
    return coin() ? std::optional(std::move(value)) : std::nullopt;
  }

  template <class Make>
  std::vector<std::invoke_result_t<Make>> several(Make make) {
    std::vector<std::invoke_result_t<Make>> values(random_.index(4));
    for (auto& value : values) value = make();
    return values;
  }

  Entries entries(int depth) {
    Entries made;
    for (const std::string& name : distinct(texts())) made.push_back({name, entry(depth)});
    return made;
  }

  ParameterEntry entry(int depth) {
    PriorSpec prior = prior_spec(distributions()[random_.index(distributions().size())].name,
                                 {number(), number(), number()});
    prior.lower = maybe(number());
    prior.upper = maybe(number());
    prior.on = static_cast<PriorScale>(random_.index(3));
    if (depth > 0 && coin())
      prior.hyperparameters =
          Entries{{prior.arguments.extract(prior.arguments.begin()).key(), entry(depth - 1)}};
    const std::array<decltype(ParameterEntry::rule), 4> rules{DefaultPrior{}, Fixed{number()}, SameAs{text()},
                                                              prior};
    return {rules.at(random_.index(4)), text(), depth > 0 ? entries(depth - 1) : Entries{}};
  }

  ModelSpec model() {
    AbundanceSpec abundance{
        text(),
        maybe(ObservationSpec{text(), maybe(number()), SeMode::plus_extra}),
        maybe(ProcessSpec{text(), maybe(number()), coin()}),
        2,
        coin(),
        texts(),
        several([&] { return texts(); }),
        maybe(Competition{text(), several([&] { return texts(); }), several([&] { return numbers(); })})};
    if (coin()) abundance.growth = GrowthByPopulation{{text(), text()}};
    const SiteTrendSpec sites{
        maybe(number()), several([&] {
          return SiteCovariate{text(), CovariateShape::peak, maybe(number()), maybe(number())};
        })};
    return {text(),
            std::array<FamilySpec, 3>{abundance, StockRecruitSpec{text()}, sites}.at(random_.index(3)),
            entries(1), number()};
  }

  DataSpec data() {
    DataSpec made{text(),
                  {maybe("s" + text()), maybe("e" + text()), maybe(Separator::bar), maybe(DecimalMark::comma),
                   maybe(2), maybe(Layout::years_across), texts()}};
    for (const std::string& name : distinct(texts()))
      made.table.columns.push_back({name, Cells{text(), exact_text(number()), text()}, text()});
    made.columns = {{Role::count, text()}, {Role::survey, text()}};
    made.where[text()] = texts();
    made.exclude = several([&] { return random_.index(9); });
    made.time = {maybe(number()), maybe(SeasonYear::end), maybe(DateUnit::month)};
    return made;
  }

  Random random_;
};

Project parsed_with(std::string_view keys) {
  return parse_project(fmt::format(R"({{"format": 1, "data": {{}}, {}}})", keys), "p.rookery");
}

}  // namespace

TEST_CASE("any project reads back as it was written", "[project]") {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const Project project = ProjectMaker(seed).project();
    const std::string text = project_text(project);
    CAPTURE(seed, text);
    REQUIRE(parse_project(text, "p") == project);
  }
}

TEST_CASE("faults in a project file are named by path and cause", "[project]") {
  const std::string model = R"("models": [{"name": "m", "family": "abundance", )";
  const auto [keys, place, cause] = GENERATE_COPY(table<std::string, std::string, std::string>({
      {R"("samplr": {})", "samplr", "Did you mean \"sampler\"?"},
      {R"("sampler": {"seed": "1"})", "sampler.seed", "must be a number"},
      {R"("sampler": {"draws": 2.5})", "sampler.draws", "whole number"},
      {R"("sampler": {"seed": -1})", "sampler.seed", "0 or more"},
      {R"("sampler": {"method": "gibbs"})", "sampler.method", "not a known choice"},
      {R"("title": "a", "title": "b")", "p.rookery", "appears twice"},
      {R"("title": )", "p.rookery", "line 1"},
      {"\"title\": " + std::string(100, '[') + std::string(100, ']'), "p.rookery", "more than 64 deep"},
      {model + R"("grwoth": "ricker"}])", "models[0].grwoth", "\"growth\""},
      {model + R"("lag": 1}])", "models[0].growth", "is missing"},
      {model + R"("growth": "ricker", "parameters": {"r": {"prior": "normal", "mean": 0, "sigma": 1}}}])",
       "models[0].parameters.r.sigma", "not a known key"},
      {model + R"("growth": "ricker", "parameters": {"r": {"prior": "norml"}}}])", "parameters.r.prior",
       "\"normal\""},
      {model + R"("growth": "ricker", "parameters": {"r": {"fixed": 1, "same_as": "K"}}}])", "parameters.r",
       "only one of"},
  }));
  CHECK_THROWS_WITH(parsed_with(keys), says(place) && says(cause));
}

TEST_CASE("a newer format is refused as such, whatever else it holds", "[project]") {
  CHECK_THROWS_WITH(parse_project(R"({"novelty": 1, "format": 2})", "p"), says("newer release"));
}

TEST_CASE("settings that make no sense are named", "[project]") {
  const auto [keys, place] = GENERATE(table<std::string, std::string>({
      {R"("sampler": {"chains": 0})", "sampler.chains"},
      {R"("projection": {"years": 0})", "projection.years"},
      {R"("projection": {"bins": [5, 5]})", "projection.bins"},
      {R"("projection": {"scenarios": [{"name": "a", "harvest_rate": 5}]})",
       "projection.scenarios[0].harvest_rate"},
      {R"("projection": {"scenarios": [{"name": "a"}, {"name": "a"}]})", "projection.scenarios[1].name"},
      {R"("decision": {"trend_limits": [0], "states": ["a"], "actions": []})", "decision.states"},
      {R"("decision": {"trend_limits": [0], "states": ["a", "b"], "actions": [{"name": "x", "costs": [1]}]})",
       "decision.actions[0].costs"},
      {R"("advice": {"risk_limit": 5})", "advice.risk_limit"},
  }));
  CHECK(std::ranges::count(check_settings(parsed_with(keys), 1), place, &Problem::place) == 1);
}

}  // namespace rookery::testing
