#include "families/structured/templates.hpp"

#include "base/text.hpp"
#include "families/structured/source_table.hpp"
#include "model/observation/count_traits.hpp"
#include "model/parameters/parameter_info.hpp"
#include "project/data_review.hpp"

namespace rookery::structured {
namespace {

/// Counted just before breeding, with one fecundity and good and bad years in it.
StageSpec spring_census(std::vector<LifeStage> stages, RateLayout survival) {
  StageSpec spec{{.pre_breeding = true,
                  .rates = {{Rate::survival, {survival}}, {Rate::fecundity, {RateLayout::shared}}},
                  .influences = {{.on = Rate::fecundity}}},
                 std::move(stages)};
  return spec;
}

LifeTemplate songbird() {
  StageSpec spec = spring_census({{"yearling", true}, {"adult", true}}, RateLayout::shared);
  spec.immigration = true;
  spec.influences.push_back({.on = Rate::survival, .classes = {std::string(young_name)}});
  return {"songbird",
          "A songbird, counted before breeding",
          "The counts are of pairs or females, all of which breed from their first year. Half the fledglings "
          "are female. "
          "Birds ringed in the nest are the young. Newcomers arrive in proportion to the adults.",
          spec,
          {{"female_share", {Fixed{0.5}}}}};
}

LifeTemplate long_lived() {
  StageSpec spec =
      spring_census({{"1 year"}, {"2 years"}, {"3 years"}, {"adult", true}}, RateLayout::maturity);
  spec.counted = {"adult"};
  return {"long-lived",
          "A long-lived seabird or mammal",
          "The counts are of breeding pairs or females, which first breed at four years. Immature animals "
          "are not counted. "
          "Half the young are female. Change the number of stages to suit your species.",
          spec,
          {{"female_share", {Fixed{0.5}}},
           {"survival[adults]", {prior_spec("beta", {18, 2})}},
           {"survival[juveniles]", {prior_spec("beta", {8, 2})}}}};
}

LifeTemplate ungulate() {
  StageSpec spec = spring_census({{"yearling"}, {"adult", true}}, RateLayout::maturity);
  spec.two_sexes = true;
  spec.influences.push_back({.on = Rate::recruitment, .kind = InfluenceKind::beverton_holt});
  return {"ungulate",
          "A hunted deer or other ungulate",
          "The counts are of all animals of both sexes, in spring before the births. Females first breed at "
          "two years, and "
          "fewer calves are recruited in a crowded herd. On the Losses tab, say which classes are shot.",
          spec,
          {{"survival[adults]", {prior_spec("beta", {18, 2})}},
           {"survival[juveniles]", {prior_spec("beta", {12, 2})}},
           {"survival[young]", {prior_spec("beta", {6, 3})}},
           {"fecundity", {lognormal_around(0.9, 0.3)}}}};
}

/// Its occasions are 1, 2, 3 where the main table has years.
bool numbers_its_occasions(const SourceSpec& source, const Table& table, double first_time) {
  const Quantity* time = find_named(quantities_of(source.kind), "time");
  const std::optional<std::size_t> column = time == nullptr ? std::nullopt : column_for(*time, source, table);
  constexpr double surely_a_year = 1000;
  return first_time > surely_a_year &&
         (!column ||
          (table.rows() > 0 && parse_number(table.cell(0, *column)).value_or(infinity) < surely_a_year));
}

}  // namespace

const std::vector<LifeTemplate>& life_templates() {
  static const std::vector<LifeTemplate> all{songbird(), long_lived(), ungulate()};
  return all;
}

ModelSpec model_from(const LifeTemplate& chosen, const Dataset& data) {
  StageSpec spec = chosen.spec;
  if (data.size() == 0 || !data.has_data()) return {std::string(chosen.name), spec, chosen.parameters};
  if (any_row(data, [&](std::size_t i) { return !std::isnan(data.number(Role::count, i)); }))
    spec.observation = suitable_observation(data);
  if (likely_kind(data.table()) == SourceKind::productivity)
    spec.sources.push_back({"broods", SourceKind::productivity});
  const double first_time = data.number(Role::time, 0);
  for (const FurtherTable& further : data.further_tables()) {
    SourceSpec source{further.name, likely_kind(further.table), further.name};
    if (find_named(spec.sources, source.name) != nullptr) source.name += " table";
    if (numbers_its_occasions(source, further.table, first_time)) source.first_time = first_time;
    spec.sources.push_back(std::move(source));
  }
  return {std::string(chosen.name), std::move(spec), chosen.parameters};
}

}  // namespace rookery::structured
