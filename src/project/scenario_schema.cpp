#include "project/schema.hpp"

namespace rookery::json {

void fields(auto& io, Is<Release> auto& freed) {
  io.required("number", freed.number);
  io("survival", freed.survival);
}

void fields(auto& io, Is<Translocation> auto& move) {
  io("number", move.number);
  io("share", move.share);
  io.required("source", move.source);
  io.required("target", move.target);
  io("survival", move.survival);
}

void fields(auto& io, Is<ParameterChange> auto& change) {
  io.required("parameter", change.parameter);
  io.required(name_of(change.by), change.amount);
  io.added("each_step", change.each_step);
}

void fields(auto& io, Is<CovariateFuture> auto& future) {
  io.required("column", future.column);
  io("value", future.value);
  io("schedule", future.schedule);
  io("change_per_step", future.change_per_step);
}

void fields(auto& /*io*/, Is<ContinuedTrends> auto& /*trends*/) {}

void fields(auto& io, Is<Ceiling> auto& ceiling) { io.required("size", ceiling.size); }

void fields(auto& io, Is<HarvestRule> auto& rule) {
  io.required("rate", rule.rate);
  io("limit", rule.limit);
  io("trigger", rule.trigger);
  io("survey_cv", rule.survey_cv);
  io("delay", rule.delay);
  io("every", rule.every);
  io("take_cv", rule.take_cv);
  io("max_change", rule.max_change);
}

void fields(auto& io, Is<Tuning> auto& search) {
  io.required("number", search.number);
  io("limits", search.limits);
}

namespace {

void measure_fields(auto& io, auto& measure) {
  std::visit([&](auto& own) { fields(io, own); }, measure.what);
  io("from", measure.from);
  io("until", measure.until);
  io("populations", measure.populations);
  io("classes", measure.classes);
}

template <class... Kinds>
void choose_kind(std::variant<Kinds...>& what, const std::string& kind, const std::string& path) {
  const bool known = ((kind == Kinds::kind && (what = Kinds{}, true)) || ...);
  if (!known) unknown_name(kind, path, "kind of measure", {std::string(Kinds::kind)...});
}

/// The key that holds a change's amount also says what is done with it.
ChangeBy way_of_change(ObjectReader& reader, const std::string& path) {
  std::vector<ChangeBy> given;
  for (const auto& way : names_of(ChangeBy{})) {
    if (reader.find(way.name) != nullptr) given.push_back(way.value);
  }
  if (given.size() != 1) throw InputError(path, R"(needs exactly one of "times", "add" and "to".)");
  return given.front();
}

}  // namespace

template <>
struct Codec<Measure> {
  static Measure read(const Json& json, const std::string& path) {
    ObjectReader reader(json, path);
    Measure measure;
    std::string kind;
    reader("kind", kind);
    if (kind.empty()) throw InputError(path, R"(needs a "kind", such as "release".)");
    choose_kind(measure.what, kind, member_path(path, "kind"));
    if (auto* change = std::get_if<ParameterChange>(&measure.what)) change->by = way_of_change(reader, path);
    measure_fields(reader, measure);
    reader.finish();
    return measure;
  }
  static Json write(const Measure& measure) {
    ObjectWriter writer;
    writer("kind", std::string(measure.kind()));
    measure_fields(writer, measure);
    return writer.take();
  }
};

namespace {

void scenario_fields(auto& io, auto& scenario) {
  io.required("name", scenario.name);
  io("harvest", scenario.harvest);
  io("harvest_rate", scenario.harvest_rate);
  io("recent_harvest", scenario.recent_harvest);
  io("schedule", scenario.schedule);
  io("threshold", scenario.threshold);
  io("populations", scenario.populations);
  io("classes", scenario.classes);
  io("cost", scenario.cost);
  io("measures", scenario.measures);
  io("tune", scenario.tune);
}

}  // namespace

Scenario Codec<Scenario>::read(const Json& json, const std::string& path) {
  ObjectReader reader(json, path);
  Scenario scenario;
  scenario_fields(reader, scenario);
  reader.finish();
  return scenario;
}

Json Codec<Scenario>::write(const Scenario& scenario) {
  ObjectWriter writer;
  scenario_fields(writer, scenario);
  return writer.take();
}

}  // namespace rookery::json
