#include "project/schema.hpp"

namespace rookery::json {

template <>
struct Codec<Entries> {
  static Entries read(const Json& json, const std::string& path);
  static Json write(const Entries& entries);
};

namespace {

ParameterEntry read_entry(const Json& json, const std::string& path);

PriorSpec read_prior(ObjectReader& reader, const std::string& path) {
  PriorSpec prior;
  Entries hyperparameters;
  reader("prior", prior.distribution);
  const Distribution* distribution = find_named(distributions(), prior.distribution);
  if (distribution == nullptr)
    unknown_name(prior.distribution, member_path(path, "prior"), "prior", names_in(distributions()));
  for (const Argument& argument : distribution->arguments) {
    const std::string name(argument.name);
    if (const Json* value = reader.find(name); value != nullptr && value->is_object()) {
      hyperparameters.push_back({name, read_entry(*value, member_path(path, name))});
    } else {
      reader.required(name, prior.arguments[name]);
    }
  }
  prior.hyperparameters = std::move(hyperparameters);
  reader("lower", prior.lower);
  reader("upper", prior.upper);
  reader("on", prior.on);
  return prior;
}

ParameterEntry read_entry(const Json& json, const std::string& path) {
  if (!json.is_object())
    wrong_type(json, path, R"(an entry such as {"fixed": 1} or {"prior": "normal", "mean": 0, "sd": 1})");
  ObjectReader reader(json, path);
  ParameterEntry entry;
  const Json* prior = reader.find("prior");
  const Json* fixed = reader.find("fixed");
  const Json* same_as = reader.find("same_as");
  if (std::ranges::count(std::array{prior, fixed, same_as}, nullptr) < 2)
    throw InputError(path, R"(may have only one of "prior", "fixed" and "same_as".)");
  if (prior != nullptr) entry.rule = read_prior(reader, path);
  if (fixed != nullptr) entry.rule = Fixed{read<double>(*fixed, member_path(path, "fixed"))};
  if (same_as != nullptr) entry.rule = SameAs{read<std::string>(*same_as, member_path(path, "same_as"))};
  reader("by", entry.by);
  Entries levels;
  reader("levels", levels);
  entry.levels = std::move(levels);
  reader.finish();
  return entry;
}

Json write_entry(const ParameterEntry& entry) {
  ObjectWriter writer;
  if (const auto* fixed = std::get_if<Fixed>(&entry.rule)) writer("fixed", fixed->value);
  if (const auto* same = std::get_if<SameAs>(&entry.rule)) writer.required("same_as", same->name);
  if (const auto* prior = std::get_if<PriorSpec>(&entry.rule)) {
    writer("prior", prior->distribution);
    for (const std::string& name : names_in(find_named(distributions(), prior->distribution)->arguments)) {
      if (prior->arguments.contains(name)) writer(name, prior->arguments.at(name));
      if (const NamedEntry* estimated = find_named(*prior->hyperparameters, name))
        writer.required(name, write_entry(estimated->entry));
    }
    writer("lower", prior->lower);
    writer("upper", prior->upper);
    if (prior->on != PriorScale::value) writer("on", prior->on);
  }
  writer("by", entry.by);
  writer("levels", *entry.levels);
  return writer.take();
}

}  // namespace

Amount Codec<Amount>::read(const Json& json, const std::string& path) {
  if (!json.is_object()) return json::read<double>(json, path);
  ObjectReader reader(json, path);
  if (reader.find("prior") == nullptr)
    wrong_type(json, path, R"(a number, or a prior such as {"prior": "normal", "mean": 0, "sd": 1})");
  PriorSpec prior = read_prior(reader, path);
  reader.finish();
  if (!prior.hyperparameters->empty()) throw InputError(path, "the arguments of this prior must be numbers.");
  return prior;
}

Json Codec<Amount>::write(const Amount& amount) {
  const auto* prior = std::get_if<PriorSpec>(&amount);
  return prior != nullptr ? write_entry({*prior}) : json::write(std::get<double>(amount));
}

Entries Codec<Entries>::read(const Json& json, const std::string& path) {
  if (!json.is_object()) wrong_type(json, path, "an object in { }");
  Entries entries;
  for (const auto& item : json.items())
    entries.push_back({item.key(), read_entry(item.value(), member_path(path, item.key()))});
  return entries;
}

Json Codec<Entries>::write(const Entries& entries) {
  Json object = Json::object();
  for (const auto& [name, entry] : entries) object[name] = write_entry(entry);
  return object;
}

void fields(auto& io, Is<ObservationSpec> auto& observation) {
  io.required("error", observation.error);
  io("robust", observation.robust);
  io("se", observation.se);
}

template <>
struct Codec<Correlation> {
  static void fields(auto& io, auto& correlation) {
    io("within", correlation.within);
    io.added("factors", correlation.factors);
  }
  static Correlation read(const Json& json, const std::string& path) {
    Correlation correlation;
    if (json == "all") return correlation;
    constexpr std::string_view wanted = R"("all", or have one of "within" and "factors")";
    if (!json.is_object()) wrong_type(json, path, wanted);
    ObjectReader reader(json, path);
    fields(reader, correlation);
    reader.finish();
    if (correlation.within.empty() == (correlation.factors == 0)) wrong_type(json, path, wanted);
    return correlation;
  }
  static Json write(const Correlation& correlation) {
    ObjectWriter writer;
    fields(writer, correlation);
    return correlation == Correlation{} ? Json("all") : writer.take();
  }
};

void fields(auto& io, Is<ProcessSpec> auto& process) {
  io.required("error", process.error);
  io("robust", process.robust);
  io("catastrophes", process.catastrophes);
  io.added("autocorrelated", process.dependence.autocorrelated);
  io.added("wandering_capacity", process.dependence.wandering_capacity);
  io.added("changing_trend", process.dependence.changing_trend);
  io("correlation", process.dependence.correlation);
}

template <>
struct Codec<Competition> {
  static void fields(auto& io, auto& competition) {
    io("within", competition.within);
    io("neighbours", competition.neighbours);
    io("matrix", competition.matrix);
    io("order", competition.order);
  }
  static Competition read(const Json& json, const std::string& path) {
    Competition competition;
    if (json == "all") return competition;
    ObjectReader reader(json, path);
    fields(reader, competition);
    reader.finish();
    if (competition == Competition{})
      wrong_type(json, path, R"("all", or have "within", "neighbours" or "matrix")");
    return competition;
  }
  static Json write(const Competition& competition) {
    ObjectWriter writer;
    fields(writer, competition);
    return competition == Competition{} ? Json("all") : writer.take();
  }
};

template <>
struct Codec<decltype(AbundanceSpec::growth)> {
  using Growth = decltype(AbundanceSpec::growth);
  static Growth read(const Json& json, const std::string& path) {
    return json.is_object() ? Growth(json::read<GrowthByPopulation>(json, path))
                            : json::read<std::string>(json, path);
  }
  static Json write(const Growth& growth) {
    return std::visit([](const auto& value) { return json::write(value); }, growth);
  }
};

void fields(auto& io, Is<Interaction> auto& interaction) {
  io.required("of", interaction.of);
  io.required("on", interaction.on);
  io("least", interaction.least);
}

void fields(auto& io, Is<DepletionPrior> auto& prior) {
  io.required("time", prior.time);
  io.required("lower", prior.lower);
  io.required("upper", prior.upper);
}

void fields(auto& io, Is<AbundanceSpec> auto& spec) {
  io.required("growth", spec.growth);
  io("observation", spec.observation);
  io("process", spec.process);
  io("lag", spec.lag);
  io("harvest", spec.harvest);
  io("covariates", spec.covariates);
  io("change_points", spec.change_points);
  io("competition", spec.competition);
  io("centres", spec.centres);
  io.added("scaled_errors", spec.scaled_errors);
  io.added("formula", spec.formula);
  io.added("harvest_cv", spec.harvest_cv);
  io.added("harvest_interval", spec.harvest_interval);
  io.added("depletion_priors", spec.depletion_priors);
  io.added("use_counts", spec.use_counts, true);
  io.added("interactions", spec.interactions);
  io.added("dispersal", spec.dispersal);
  io.added("populations_by", spec.populations_by);
}

void fields(auto& io, Is<StockRecruitSpec> auto& spec) {
  io.required("curve", spec.curve);
  io("spawners_per_recruit", spec.spawners_per_recruit);
  io("natural_mortality", spec.natural_mortality);
  io("same_units", spec.same_units);
  io.added("covariates", spec.covariates);
  io.added("autocorrelated", spec.autocorrelated);
  io.added("stock", spec.stock);
  io.added("spawners_per_recruit_column", spec.spawners_per_recruit_column);
  io.added("natural_mortality_column", spec.natural_mortality_column);
  io.added("exponential_priors", spec.exponential_priors);
  io("harvest", spec.harvest);
  io("until", spec.until);
}

void fields(auto& io, Is<SiteCovariate> auto& covariate) {
  io.required("column", covariate.column);
  io("shape", covariate.shape);
  io("centre", covariate.centre);
  io("scale", covariate.scale);
  io("drift", covariate.drift);
}

void fields(auto& io, Is<SiteTrendSpec> auto& spec) {
  io("reference_time", spec.reference_time);
  io("covariates", spec.covariates);
  io("quadratic", spec.quadratic);
  io("drop_empty_sites", spec.drop_empty_sites);
  io.added("year_effects", spec.year_effects);
  io.added("damping", spec.damping);
  io.added("groups", spec.groups);
  io.added("change_times", spec.change_times);
  io.added("serial_correlation", spec.serial_correlation);
  io.added("slope_by_size", spec.slope_by_size);
}

void fields(auto& io, Is<Schedule> auto& schedule) {
  io.required("by", schedule.by);
  io("order", schedule.order);
  io("monotone", schedule.monotone);
}

void fields(auto& io, Is<Influence> auto& influence) {
  io.required("on", influence.on);
  io.required("kind", influence.kind);
  io("classes", influence.classes);
  io("column", influence.column);
  io("density_of", influence.density_of);
  io("centre", influence.centre);
  io.added("correlated", influence.correlated);
  io.added("persistent", influence.persistent);
  io.added("normalised", influence.normalised);
}

void fields(auto& io, Is<ClassHarvest> auto& harvest) {
  io.required("column", harvest.column);
  io("classes", harvest.classes);
}

void fields(auto& io, Is<SourceSpec> auto& source) {
  io.required("name", source.name);
  io.required("kind", source.kind);
  io("table", source.table);
  io("use", source.use);
  io("columns", source.columns);
  io("classes", source.classes);
  io("labels", source.labels);
  io("error", source.error);
  io("robust", source.robust);
  io("first_time", source.first_time);
  io("lethal", source.lethal);
  io.added("weight", source.weight, 1.0);
  io.added("skipped", source.skipped);
}

void structured_fields(auto& io, auto& spec) {
  io("observation", spec.observation);
  io("counted", spec.counted);
  io("use_counts", spec.use_counts);
  io("process", spec.process);
  io("struck", spec.struck);
  io("lag", spec.lag);
  io("harvest", spec.harvest);
  io("harvested", spec.harvested);
  io("harvests", spec.harvests);
  io("change_points", spec.change_points);
  io("first_state", spec.first_state);
  io("pre_breeding", spec.pre_breeding);
  io("immigration", spec.immigration);
  io("constant_recruitment", spec.constant_recruitment);
  io("ordered_survival", spec.ordered_survival);
  io("rates", spec.rates);
  io("influences", spec.influences);
  io("sources", spec.sources);
  io.added("demographic", spec.demographic);
  io.added("immigrants", spec.immigrants);
  io.added("two_sexes", spec.two_sexes);
  io.added("exact_counts", spec.exact_counts);
  io.added("count_weight", spec.count_weight, 1.0);
  io("until", spec.until);
}

void fields(auto& io, Is<LifeStage> auto& stage) {
  io.required("name", stage.name);
  io("adult", stage.adult);
}

void fields(auto& io, Is<StageSpec> auto& spec) {
  io.required("stages", spec.stages);
  structured_fields(io, spec);
}

void fields(auto& io, Is<AgeSpec> auto& spec) {
  io.required("ages", spec.ages);
  io.required("maturity", spec.maturity);
  io("plus_group", spec.plus_group);
  structured_fields(io, spec);
}

namespace {

void model_fields(auto& io, auto& model) {
  std::visit([&](auto& spec) { fields(io, spec); }, model.options);
  io("parameters", model.parameters);
  io("prior_weight", model.prior_weight);
}

template <class... Specs>
void choose_family(std::variant<Specs...>& options, const std::string& family, const std::string& path) {
  const bool known = ((family == Specs::family && (options = Specs{}, true)) || ...);
  if (!known) unknown_name(family, path, "family", {std::string(Specs::family)...});
}

}  // namespace

ModelSpec Codec<ModelSpec>::read(const Json& json, const std::string& path) {
  ObjectReader reader(json, path);
  ModelSpec model;
  std::string family(AbundanceSpec::family);
  reader.required("name", model.name);
  reader.required("family", family);
  choose_family(model.options, family, member_path(path, "family"));
  model_fields(reader, model);
  reader.finish();
  return model;
}

Json Codec<ModelSpec>::write(const ModelSpec& model) {
  ObjectWriter writer;
  writer.required("name", model.name);
  writer.required("family", std::string(model.family()));
  model_fields(writer, model);
  return writer.take();
}

}  // namespace rookery::json
