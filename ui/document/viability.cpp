#include "document/viability.hpp"

#include "base/text.hpp"
#include "model/validator.hpp"

namespace rookery::ui {
namespace {

/// A beta or a lognormal with that mean and SD.
ParameterEntry entry_for(const StatedRate& rate, bool is_chance, const std::string& what) {
  if (!rate.mean) throw InputError("", "Give {}.", what);
  const double mean = *rate.mean;
  const double sd = rate.sd.value_or(0);
  if (mean < 0 || (is_chance && mean > 1))
    throw InputError("", "Give {} as {}.", what, is_chance ? "a chance from 0 to 1" : "a number from 0 up");
  if (sd == 0) return {Fixed{mean}};
  if (sd < 0 || mean == 0 || (is_chance && square(sd) >= mean * (1 - mean)))
    throw InputError("", "No {} of {} can have an SD of {}.", what.substr(what.find(' ') + 1), mean, sd);
  if (!is_chance) {
    const double variance = log1p(square(sd / mean));
    return {prior_spec("lognormal", {rounded(log(mean) - variance / 2, 4), rounded(sqrt(variance), 4)})};
  }
  const double size = mean * (1 - mean) / square(sd) - 1;
  return {prior_spec("beta", {rounded(mean * size, 4), rounded((1 - mean) * size, 4)})};
}

}  // namespace

Project viability_project(const StatedLifeCycle& stated) {
  StageSpec spec;
  spec.first_state = FirstState::estimated;
  Entries entries;
  for (const StatedStage& stage : stated.stages) {
    if (stage.name.empty()) throw InputError("", "Give each stage a name.");
    const auto add = [&](std::string_view parameter, ParameterEntry entry) {
      entries.push_back({fmt::format("{}[{}]", parameter, stage.name), std::move(entry)});
    };
    spec.stages.push_back({stage.name, stage.fecundity.mean > 0});
    add("N0", entry_for({stage.number}, false, "today's number of " + in_quotes(stage.name)));
    add("survival", entry_for(stage.survival, true, "the survival of " + in_quotes(stage.name)));
    if (spec.stages.back().adult)
      add("fecundity", entry_for(stage.fecundity, false, "the recruits of " + in_quotes(stage.name)));
    if (&stage == &stated.stages.back()) continue;
    if (!(stage.years >= 1))
      throw InputError("", "The stage {} must last a year or more.", in_quotes(stage.name));
    if (stage.years > 1) add("advance", {Fixed{rounded(1 / stage.years.value_or(1), 4)}});
  }
  if (std::ranges::none_of(spec.stages, &LifeStage::adult))
    throw InputError("", "Give the recruits per adult of the stages that breed.");
  for (const auto& [rate, sd] : {std::pair(Rate::survival, stated.survival_variation),
                                 std::pair(Rate::recruitment, stated.breeding_variation)}) {
    if (!sd)
      throw InputError(
          "", "Say how much the rates vary from year to year. Giving 0 for none will understate the risk.");
    if (*sd == 0) continue;
    spec.influences.push_back({rate, InfluenceKind::random});
    entries.push_back({fmt::format("sigma[{}]", name_of(rate)), {Fixed{*sd}}});
  }
  Project project{.title = "Viability analysis",
                  .models = {{"stated rates", spec, std::move(entries)}},
                  .projection = ProjectionSettings{.years = stated.years.value_or(0),
                                                   .scenarios = {{"do nothing"}},
                                                   .quasi_extinction = stated.threshold,
                                                   .demographic = true}};
  throw_on_error(Validation(project).all_problems());
  return project;
}

}  // namespace rookery::ui
