#include "model/scenario_plan.hpp"

#include "base/text.hpp"

namespace rookery {
namespace {

/// The values that a changed parameter may take. An open end is moved in a little, so that formulas hold
/// there.
Interval range_for_changes(const ParameterInfo& info) {
  constexpr double margin = 1e-12;
  constexpr double greatest = 1e100;
  const double gap = info.closed ? 0 : margin;
  return {std::max(info.domain.lower + gap, -greatest), std::min(info.domain.upper - gap, greatest)};
}

class MeasurePlanner {
 public:
  MeasurePlanner(const ScenarioPlan& scenario, MeasurePlan& plan, std::string path)
      : scenario_(scenario), model_(*scenario.model), plan_(plan), path_(std::move(path)) {
    for (const std::string& name : distinct(plan.measure.populations))
      plan.populations.push_back(population_named(name, "populations"));
    for (std::size_t p = 0; plan.measure.populations.empty() && p < model_.populations().size(); ++p)
      plan.populations.push_back(p);
    plan.classes = model_.dynamics()->classes_named(plan.measure.classes, path_ + ".classes");
    for (const MeasurePlan& other : scenario.measures)
      plan.key += other.measure.what.index() == plan.measure.what.index() ? 1U : 0U;
  }

  void operator()(const auto& /*needs no more*/) const {}

  void operator()(const Translocation& move) const {
    plan_.populations = {population_named(move.source, "source"), population_named(move.target, "target")};
  }

  void operator()(const CovariateFuture& future) const {
    const RecordedCovariate* found = find_named(scenario_.covariates, future.column);
    if (found != nullptr) plan_.covariate = static_cast<std::size_t>(found - scenario_.covariates.data());
  }

  void operator()(const ParameterChange& change) const {
    find_levers(change.parameter);
    plan_.key = 0;
    for (const char letter : change.parameter)
      plan_.key = scrambled(plan_.key + static_cast<unsigned char>(letter));
    for (const MeasurePlan& other : scenario_.measures) plan_.key += other.key == plan_.key ? 1U : 0U;
    const std::string place = fmt::format("{}.{}", path_, name_of(change.by));
    if (const auto* spec = std::get_if<PriorSpec>(&change.amount)) {
      const Interval own = model_.parameters().infos()[plan_.levers.front().slot].domain;
      try {
        plan_.prior = make_prior(
            *spec, change.by == ChangeBy::to ? own : (change.by == ChangeBy::times ? positive : any_number));
      } catch (const std::domain_error& error) {
        throw InputError(place, error.what());
      }
    }
    const double amount = plan_.prior ? plan_.prior->quantile(0.5) : std::get<double>(change.amount);
    for (const Lever& lever : plan_.levers) check_possible({&lever, change.by, amount, {}}, place);
  }

 private:
  [[nodiscard]] std::size_t population_named(const std::string& name, std::string_view key) const {
    const std::vector<Population>& all = model_.populations();
    const Population* found = name.empty() ? nullptr : find_named(all, name);
    if (found != nullptr) return static_cast<std::size_t>(found - all.data());
    throw InputError(fmt::format("{}.{}", path_, key), "there is no population {}.{}", in_quotes(name),
                     all.size() > 1 ? suggestion(name, names_in(all)) : " It has only one.");
  }

  void find_levers(const std::string& parameter) const {
    const std::vector<Lever> all = model_.dynamics()->levers();
    Cells known;
    for (const Lever& lever : all) {
      known.push_back(lever.names.back());
      const bool is_chosen = plan_.measure.classes.empty() ||
                             (lever.rate_of_class && contains(plan_.classes, lever.rate_of_class->second));
      if (!contains(lever.names, parameter) || !contains(plan_.populations, lever.population) || !is_chosen)
        continue;
      plan_.levers.push_back(lever);
      plan_.domains.push_back(range_for_changes(model_.parameters().infos()[lever.slot]));
    }
    if (!plan_.levers.empty()) return;
    const std::string place = path_ + ".parameter";
    if (std::ranges::any_of(all, [&](const Lever& lever) { return contains(lever.names, parameter); }))
      throw InputError(place, "{} does not act on the populations or classes that the measure names.",
                       in_quotes(parameter));
    const bool exists = std::ranges::any_of(model_.parameters().infos(), [&](const ParameterInfo& info) {
      return info.name == parameter || info.group == parameter;
    });
    throw InputError(place, "{} {}. These can be changed: {}.", in_quotes(parameter),
                     exists ? "has no effect on the future" : "is not a parameter",
                     listed(distinct(known), 20));
  }

  /// A change is refused if it leaves the domain at all the values that the prior thinks likely.
  void check_possible(const Alteration& alteration, const std::string& place) const {
    const ParameterTable& table = model_.parameters();
    const std::size_t slot = alteration.lever->slot;
    const ParameterInfo& info = table.infos()[slot];
    const Prior* prior = table.prior_of(slot);
    const auto at = [&](double p) {
      return alteration.unbounded(prior != nullptr ? prior->quantile(p) : table.fixed_value(slot));
    };
    const Interval allowed = range_for_changes(info);
    const bool is_above = std::min(at(0.01), at(0.99)) > allowed.upper;
    if (!is_above && !(std::max(at(0.01), at(0.99)) < allowed.lower)) return;
    throw InputError(
        place, "{} would become {}, but must {} {}.", alteration.lever->names.front(), rounded_text(at(0.5)),
        info.closed ? (is_above ? "not be above" : "not be below") : (is_above ? "be below" : "be above"),
        is_above ? info.domain.upper : info.domain.lower);
  }

  const ScenarioPlan& scenario_;
  const Model& model_;
  MeasurePlan& plan_;
  std::string path_;
};

void plan_recent_takes(ScenarioPlan& plan, const std::string& path) {
  const Model& model = *plan.model;
  const auto scaled = [&](Values takes) {
    return plan.scenario.recent_harvest.value_or(0) * std::fmax(0, recent_take(takes, model.timeline().step));
  };
  plan.recent_takes.resize(model.populations().size());
  if (!plan.scenario.recent_harvest) return;
  if (std::isnan(recent_take(model.timeline().harvest, model.timeline().step)))
    throw InputError(path + ".recent_harvest", "no harvest is recorded.");
  const auto by_class = plan.scenario.classes.empty() ? model.dynamics()->class_harvests()
                                                      : std::span<const ClassHarvestRecord>();
  for (const ClassHarvestRecord& record : by_class)
    plan.recent_class_takes.push_back({&record.classes, scaled(record.takes)});
  for (std::size_t p = 0; by_class.empty() && p < plan.recent_takes.size(); ++p)
    plan.recent_takes[p] = scaled(model.timeline(p).harvest);
}

}  // namespace

double MeasurePlan::draw_amount(Random& random) const {
  return prior ? prior->quantile(random.uniform())
               : std::get<double>(std::get<ParameterChange>(measure.what).amount);
}

std::vector<Alteration> MeasurePlan::alterations(double amount, int step) const {
  const auto& change = std::get<ParameterChange>(measure.what);
  const double repeats = change.each_step ? step - measure.from + 1 : 1;
  const double whole = change.by == ChangeBy::times ? viable(std::pow(amount, repeats)) : amount * repeats;
  std::vector<Alteration> all(levers.size());
  for (std::size_t k = 0; k < all.size(); ++k) all[k] = {&levers[k], change.by, whole, domains[k]};
  return all;
}

double recent_take(Values takes, double step) {
  constexpr double years = 3;
  while (!takes.empty() && std::isnan(takes.back())) takes = takes.first(takes.size() - 1);
  if (takes.empty()) return no_value;
  const std::size_t steps =
      std::clamp<std::size_t>(static_cast<std::size_t>(std::llround(years / step)), 1, takes.size());
  std::vector<double> recorded(takes.end() - static_cast<std::ptrdiff_t>(steps), takes.end());
  std::erase_if(recorded, [](double take) { return std::isnan(take); });
  return mean(recorded);
}

ScenarioPlan plan_scenario(const Model& model, const Scenario& scenario, const std::string& path) {
  ScenarioPlan plan{&model, scenario};
  for (const Population& population : model.populations())
    plan.is_harvested.push_back(scenario.populations.empty() || population.name.empty() ||
                                contains(scenario.populations, population.name));
  plan_recent_takes(plan, path);
  if (!scenario.measures.empty()) plan.covariates = model.dynamics()->covariates();
  for (std::size_t i = 0; i < scenario.measures.size(); ++i) {
    MeasurePlan own{scenario.measures[i]};
    std::visit(MeasurePlanner(plan, own, fmt::format("{}.measures[{}]", path, i)), scenario.measures[i].what);
    plan.measures.push_back(std::move(own));
  }
  return plan;
}

}  // namespace rookery
