#include "families/structured/parameters.hpp"

#include "base/text.hpp"
#include "families/structured/typical.hpp"
#include "model/parameters/default_priors.hpp"

namespace rookery::structured {
namespace {

/// About as sure as a few animals would make it, and never with a pole at either end.
PriorSpec beta_about(double mean) {
  const double size = std::max(4.0, 1.5 / std::min(mean, 1 - mean));
  return prior_spec("beta", {rounded(mean * size, 3), rounded((1 - mean) * size, 3)});
}

class Declarer {
 public:
  Declarer(Design& design, const Entries& entries)
      : design_(design), classes_(design.classes), entries_(entries) {}

  ParameterPlan declare(const std::string& path, Problems& remarks) {
    for (const Rate rate : {Rate::survival, Rate::advance}) declare_rate(rate);
    if (design_.spec.two_sexes) {
      design_.female_share =
          add({"female_share", "Share of females at birth", "The rest of the young are males.", unit_interval,
               prior_spec("beta", {20, 20}), false, 0.5});
      design_.mates = add({"mates", "Females for each male",
                           "How many females one adult male can mate with; 1 if they breed in pairs.",
                           positive, lognormal_around(10, 0.5), false, 10});
    } else if (classes_.has_young && !design_.spec.constant_recruitment) {
      design_.female_share = add({"female_share", "Share of the young that count",
                                  "One half if the model is of females, and fecundity counts both sexes.",
                                  unit_interval, prior_spec("beta", {20, 20}), true, 1});
    }
    typical_ = typical_of(design_, entries_, typical_rates(Rate::survival, 0),
                          typical_rates(Rate::advance, 1), typical_of_parameter(design_.female_share, 1));
    for (const Rate rate : {Rate::fecundity, Rate::recapture, Rate::catchability, Rate::marking_survival})
      declare_rate(rate);
    declare_recruits();
    for (InfluencePlan& influence : design_.influences) declare_influence(influence);
    for (ParameterInfo& info : noise_parameters(
             design_.errors, typical_.sizes.typical * sum_over<double>(design_.struck, typical_.shares))) {
      // This model has one population, so even an additive error has one value.
      info.usual_by.clear();
      add(std::move(info));
    }
    for (std::size_t s = 0; s < design_.sources.size(); ++s) declare_source(s);
    std::ranges::copy_if(names_in(plan_.infos), std::back_inserter(plan_.changeable),
                         [&](const std::string& name) { return !contains(lasting_, name); });
    declare_first_state();
    for (std::size_t change = 0; change < design_.spec.change_points.size(); ++change) {
      plan_.add_change(
          design_.spec.change_points[change],
          [&](const std::string& name) { return fmt::format("{}_{}", name, change + 2); }, path, remarks);
      add(change_time(design_.timeline, change + 1));
    }
    if (!typical_.sizes_are_known && !design_.sources.empty()) {
      remarks.warn(path + ".parameters.N0",
                   "nothing was counted, so sizes are on a scale of your choosing, and lambda rests on the "
                   "priors of any rate that no table informs.");
    }
    return std::move(plan_);
  }

 private:
  Parameter add(ParameterInfo info) {
    Parameter parameter{info.name};
    if (find_named(plan_.infos, info.name) == nullptr) plan_.infos.push_back(std::move(info));
    return parameter;
  }

  [[nodiscard]] double typical_of_parameter(const Parameter& parameter, double absent) const {
    const ParameterInfo* info = find_named(plan_.infos, parameter.name);
    return info == nullptr ? absent : typical_value(*info, entries_);
  }

  /// A smooth schedule is taken to be level.
  [[nodiscard]] std::vector<double> typical_rates(Rate rate, double absent) const {
    const RatePlan& plan = design_.rates[rate];
    std::vector<double> values(plan.parameters.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
      const bool as_before = i > 0 && contains(plan.classes, i) &&
                             (plan.is_smooth() || plan.parameters[i].name == plan.parameters[i - 1].name);
      values[i] = as_before ? values[i - 1] : typical_of_parameter(plan.parameters[i], absent);
    }
    return values;
  }

  /// A third of the recruits reach maturity, and adults live a third of the ages that are left to them.
  [[nodiscard]] double usual_survival(std::size_t i) const {
    if (i == classes_.size()) return 0.4;
    const auto adults = static_cast<double>(classes_.breeders().size());
    const auto all = static_cast<double>(design_.spec.two_sexes ? classes_.first_male : classes_.size());
    const double of_adults = 1 - 1 / std::max(4.0, adults / 3);
    const RateLayout layout = design_.rates[Rate::survival].schedule.by;
    if (classes_.adult[i] || layout == RateLayout::shared || layout == RateLayout::smooth) return of_adults;
    return std::max(0.5, std::pow(1.0 / 3, 1 / (all - adults)));
  }

  [[nodiscard]] ParameterInfo rate_info(Rate rate, std::size_t i, std::string name) const {
    ParameterInfo info{std::move(name),
                       std::string(entry_of(rate).label),
                       "",
                       is_probability(rate) ? unit_interval : positive,
                       prior_spec("beta", {1, 1}),
                       true};
    if (rate == Rate::survival) {
      info.help = "The chance of living through one step, without harvest and before any influence.";
      info.default_prior = beta_about(usual_survival(i));
      info.ascending = design_.spec.ordered_survival;
    } else if (rate == Rate::advance) {
      info.help = "The chance that a survivor moves on to the next stage; 1 if the stage lasts one step.";
      info.usual_value = 1;
    } else if (rate == Rate::fecundity) {
      info.help = classes_.has_young
                      ? "The young that an adult has in one step, before any influence."
                      : "What an adult adds to the first class in one step, before any influence.";
      info.default_prior = lognormal_around(typical_.fecundity * (design_.has_density() ? 1.5 : 1), 1);
    } else if (rate == Rate::recapture) {
      info.help = "The chance that a marked animal that is alive is seen.";
    } else if (rate == Rate::catchability) {
      info.help = "The share of a class that one unit of effort brings in to be examined.";
      info.default_prior = lognormal_around(typical_.catchability, 1.5);
    } else {
      info.help = "The chance of surviving being marked. It is 1 unless you say otherwise.";
      info.default_prior = beta_about(0.8);
      if (!design_.spec.rates.contains(rate)) info.usual_value = 1;
    }
    return info;
  }

  void declare_rate(Rate rate) {
    RatePlan& plan = design_.rates[rate];
    if (rate == Rate::survival && classes_.has_young)
      plan.parameters.back() = add(rate_info(rate, classes_.size(), bracketed(name_of(rate), young_name)));
    for (const std::size_t i : plan.classes) {
      ParameterInfo info = rate_info(rate, i, rate_name(rate, plan.schedule.by, classes_, i));
      if (!plan.is_smooth()) {
        plan.parameters[i] = add(std::move(info));
        continue;
      }
      info.closed = false;
      info.usual_value.reset();
      plan.parameters[i] = add(std::move(info));
      // The SD at which the schedule would wander by about 1 over its length.
      const double spread = 2 / std::pow(static_cast<double>(plan.classes.size()), plan.schedule.order - 0.5);
      add({plan.weight.name, fmt::format("Smoothness of {}", ascii_lower(entry_of(rate).label)),
           "The weight of the penalty on squared differences between ages: the greater, the smoother.",
           positive, lognormal_around(0.5 / square(spread), 1.5)});
      lasting_.insert(lasting_.end(), {plan.parameters[i].name, plan.weight.name});
      break;
    }
  }

  void declare_recruits() {
    if (design_.spec.constant_recruitment) {
      design_.rates[Rate::recruitment].parameters[0] =
          add({"recruits", "Mean recruits",
               "Those that enter the first class in a step, however few adults there are.", positive,
               typical_.sizes.size_prior(typical_.sizes.typical * typical_.shares[0])});
    } else if (design_.spec.immigration) {
      design_.immigration =
          add({"immigration", "Immigration", "The newcomers to the first class in a step, for each adult.",
               positive, lognormal_around(0.1, 1), true});
    } else if (design_.spec.immigrants) {
      design_.immigrants =
          add({"immigrants", "Immigrants",
               "The newcomers to the first class in a step, however small the population is.", positive,
               lognormal_around(0.1 * typical_.sizes.typical, 1), true});
    }
  }

  void declare_influence(InfluencePlan& plan) {
    const Rate rate = plan.spec.on;
    const std::string_view scale = is_probability(rate) ? "log odds" : "log";
    if (plan.spec.kind == InfluenceKind::random) {
      plan.size = add({bracketed("sigma", plan.target), "Yearly variation",
                       fmt::format("The SD of the {} of {} from year to year.", scale, plan.target), positive,
                       lognormal_around(0.25, 0.8), true});
      declare_yearly_dependence(plan);
    } else if (!plan.spec.is_density()) {
      const double spread = standard_deviation(Values(plan.covariate).first(design_.steps() - 1));
      const bool is_trend = plan.spec.kind == InfluenceKind::trend;
      plan.size =
          add({is_trend ? bracketed("trend", plan.target)
                        : bracketed("beta", plan.target + ": " + plan.spec.column),
               is_trend ? "Trend" : "Effect of " + plan.spec.column,
               fmt::format("The change in the {} of {} for each unit of {}.", scale, plan.target,
                           is_trend ? "time" : plan.spec.column),
               any_number, prior_spec("normal", {0, rounded(0.5 / (spread > 1e-9 ? spread : 1), 3)})});
    } else {
      declare_density(plan);
    }
  }

  void declare_yearly_dependence(InfluencePlan& plan) {
    if (plan.spec.persistent)
      plan.persistence =
          add({bracketed("phi", plan.target), "Persistence",
               "The share of a year's effect that is left a step later. Near 1, the rate changes smoothly.",
               unit_interval, prior_spec("beta", {5, 2})});
    const auto leader = std::ranges::find_if(design_.influences,
                                             [](const InfluencePlan& own) { return own.spec.correlated; });
    if (!plan.spec.correlated || &*leader == &plan) return;
    plan.leader = static_cast<std::size_t>(leader - design_.influences.begin());
    plan.correlation = add({bracketed("rho", plan.target),
                            "Correlation",
                            fmt::format("How far its good years are those of {}.", leader->target),
                            {-1, 1},
                            prior_spec("normal", {0, 0.6})});
  }

  void declare_density(InfluencePlan& plan) {
    const InfluenceKind kind = plan.spec.kind;
    const double largest = typical_.sizes.largest * sum_over<double>(plan.density_of, typical_.shares);
    plan.size =
        add(in_sense("scale_of_density",
                     {bracketed("K", join(plan.spec.density_of, "+")), "Scale of density",
                      "Where a linear or theta rate reaches its least value, a Beverton-Holt one is halved, "
                      "and a Ricker one is down to 37%. The population settles elsewhere.",
                      positive, typical_.sizes.size_prior(2 * largest)}));
    if (kind == InfluenceKind::ricker || kind == InfluenceKind::beverton_holt) return;
    const RatePlan& rate = design_.rates[plan.spec.on];
    const double greatest = typical_of_parameter(
        rate.parameters[rate.is_smooth() ? rate.classes.front() : plan.classes.front()], 1);
    const bool bounded = is_probability(plan.spec.on);
    plan.least = add({bracketed("min", plan.target), "Value at K",
                      fmt::format("The {} where the density is K. Beyond that it goes on falling, down to 0.",
                                  plan.target),
                      bounded ? unit_interval : positive,
                      bounded ? beta_about(std::max(0.05, greatest / 2))
                              : lognormal_around(std::max(1e-9, greatest / 3), 1),
                      true});
    if (kind != InfluenceKind::theta) return;
    plan.theta = add({bracketed("theta", plan.target), "Shape of density dependence",
                      "Above 1, the rate falls only near K; below 1, it falls early.", positive,
                      lognormal_around(1, 0.5)});
  }

  void declare_source(std::size_t s) {
    const Source& source = design_.sources[s];
    if (const auto* counts = std::get_if<Counts>(&source.content)) return declare_counting(source, *counts);
    const auto* examinations = std::get_if<Examinations>(&source.content);
    if (examinations == nullptr || examinations->error->scale == ScaleKind::none ||
        design_.rates[Rate::catchability].classes.empty())
      return;
    const double unit = examinations->error->scale == ScaleKind::additive
                            ? 1 + std::ranges::max(source.data, {}, &Datum::value).value / 4
                            : 1;
    design_.source_scales[s] = add({bracketed("sigma_obs", source.name), "Error in the numbers examined",
                                    "How far they fall from effort × catchability × numbers.", positive,
                                    lognormal_around(0.2 * unit, 1)});
  }

  void declare_counting(const Source& source, const Counts& counts) {
    if (!counts.layout.errors.observation) return;
    const Series& series = counts.layout.series;
    const DefaultPriors defaults(counts.layout, {}, counts.dataset->value());
    std::map<std::string, std::vector<Use>> uses;
    for (std::size_t survey = 0; survey < series.surveys.size(); ++survey) {
      for (ParameterInfo& info : defaults.observation(exp(series.surveys[survey].log_ratio))) {
        Use use{{}, info.default_prior};
        for (const Count& count : series.counts) {
          if (count.survey == survey && (info.name != "sigma_obs" || std::isnan(count.own_scale)))
            use.rows.push_back(count.row);
        }
        if (use.rows.empty()) continue;
        info.usual_by =
            series.surveys.size() > 1 && info.name.starts_with("sigma") ? name_of(Role::survey) : "";
        info.name = bracketed(info.name, source.name);
        if (source.name.empty()) uses[info.name].push_back(std::move(use));
        add(std::move(info));
      }
    }
    for (auto& [name, own] : uses) set_uses(*find_named(plan_.infos, name), std::move(own));
  }

  void declare_first_state() {
    if (design_.spec.exact_counts) return design_.first_numbers.resize(1);
    const FirstState kind = design_.spec.first_state;
    for (std::size_t i = 0; i < (kind == FirstState::estimated ? classes_.size() : 1); ++i) {
      const bool is_total = kind == FirstState::stable;
      const double size = typical_.sizes.first * (is_total ? 1 : typical_.shares[i]);
      const ParameterInfo first{
          bracketed("N0", is_total ? "" : classes_.names[i]),
          "First size",
          is_total ? "The whole population at the first time."
                   : "The number in that class at the first time.",
          positive,
          typical_.sizes.size_prior(size),
          false,
          typical_.sizes_are_known || i > 0 ? std::nullopt : std::optional(rounded(size, 3))};
      design_.first_numbers.push_back(add(design_.sources.empty() ? as_size_today(first) : first));
    }
    if (kind != FirstState::tied) return;
    design_.first_weight = add({"weight[N0]", "Tie of the first numbers",
                                "The weight of the penalty on each first log number's squared distance from "
                                "what survival leaves of the class before.",
                                positive, lognormal_around(5, 1.2)});
  }

  Design& design_;
  const Classes& classes_;
  const Entries& entries_;
  Typical typical_;
  /// Those that no change point can change.
  Cells lasting_;
  ParameterPlan plan_;
};

}  // namespace

std::string bracketed(std::string_view name, std::string_view of) {
  return of.empty() ? std::string(name) : fmt::format("{}[{}]", name, of);
}

std::string rate_name(Rate rate, RateLayout layout, const Classes& classes, std::size_t index) {
  if (layout == RateLayout::shared) return name_of(rate);
  return bracketed(name_of(rate), layout == RateLayout::maturity
                                      ? std::string(classes.adult[index] ? adults_name : juveniles_name)
                                      : classes.names[index]);
}

ParameterPlan declare_parameters(Design& design, const Entries& entries, const std::string& path,
                                 Problems& remarks) {
  return Declarer(design, entries).declare(path, remarks);
}

void bind_parameters(Design& design, const ParameterPlan& plan, const ParameterTable& table,
                     const Dataset& data) {
  const auto bind = [&](Parameter& parameter) {
    parameter.slot = parameter ? table.slot(parameter.name, data, 0) : std::nullopt;
  };
  for (RatePlan& rate : design.rates) {
    std::ranges::for_each(rate.parameters, bind);
    bind(rate.weight);
  }
  for (InfluencePlan& own : design.influences) {
    for (Parameter* parameter : {&own.size, &own.least, &own.theta, &own.correlation, &own.persistence})
      bind(*parameter);
  }
  for (Parameter* parameter :
       {&design.female_share, &design.immigration, &design.immigrants, &design.mates, &design.first_weight})
    bind(*parameter);
  std::ranges::for_each(design.first_numbers, bind);
  std::ranges::for_each(design.source_scales, bind);
  const SlotFinder finder{plan, table, data};
  design.changes = finder.change_points(design.timeline, 0);
  design.noise = NoiseLayout::of(design.errors, finder, 0);
  for (const auto& [name, latest] : plan.renamed.back()) {
    RegimeSlots slots = finder.find(name, 0);
    if (std::ranges::count(slots, Slot()) == 0) design.changing.push_back(std::move(slots));
  }
  for (Source& source : design.sources) {
    if (auto* counts = std::get_if<Counts>(&source.content))
      counts->layout.bind({plan, table, counts->dataset->value()}, bracketed("", source.name));
  }
}

}  // namespace rookery::structured
