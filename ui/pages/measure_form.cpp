#include "pages/measure_form.hpp"

#include "base/text.hpp"
#include "document/class_edits.hpp"
#include "output/headline.hpp"
#include "pages/classes/class_options.hpp"
#include "pages/limit_fields.hpp"

namespace rookery::ui {
namespace {

constexpr std::array<const char*, std::variant_size_v<Intervention>> kind_labels{
    "Release",      "Translocation", "Change to a rate", "Future of a covariate",
    "Trends go on", "Ceiling",       "Harvest rule"};

QString key_of(const char* name) { return QString("projection.scenarios.measures.") + name; }

/// The names that `names_of_model` gives for every model that can be projected.
Cells in_common(const Validation& validation, const auto& names_of_model) {
  std::optional<Cells> common;
  for (const BuiltModel& built : validation.models) {
    if (!built.model || built.model->dynamics() == nullptr) continue;
    const Cells own = distinct(names_of_model(*built.model));
    if (!common) common = own;
    std::erase_if(*common, [&](const std::string& name) { return !contains(own, name); });
  }
  return common.value_or(Cells{});
}

/// Likewise, for any of them.
Cells in_any(const Validation& validation, const auto& names_of_model) {
  Cells all;
  for (const BuiltModel& built : validation.models) {
    if (built.model && built.model->dynamics() != nullptr)
      std::ranges::move(names_of_model(*built.model), std::back_inserter(all));
  }
  return distinct(all);
}

/// The window states an uncertain amount as a normal. Any other prior from a file is shown by its median.
std::pair<double, std::optional<double>> mean_and_sd(const Amount& amount) {
  const auto* prior = std::get_if<PriorSpec>(&amount);
  if (prior == nullptr) return {std::get<double>(amount), std::nullopt};
  if (prior->distribution == "normal") return {prior->arguments.at("mean"), prior->arguments.at("sd")};
  try {
    return {rounded(make_prior(*prior, any_number).quantile(0.5), 3), std::nullopt};
  } catch (const std::domain_error&) {
    return {0, std::nullopt};  // the validator says what is wrong
  }
}

Amount amount_from(double mean, std::optional<double> sd) {
  return sd ? Amount(prior_spec("normal", {mean, *sd})) : Amount(mean);
}

}  // namespace

std::size_t MeasureForm::scenario_index() const {
  return std::min(document_.focus().scenario, document_.project().projection.value().scenarios.size() - 1);
}

template <class Kind>
void MeasureForm::only_for(const std::function<bool(const Kind&)>& condition) {
  only_if([this, condition] {
    return shown_as<Kind>() != nullptr && (!condition || condition(*shown_as<Kind>()));
  });
}

template <class Kind, class Value>
auto MeasureForm::field(Value Kind::*member) {
  return bound(
      document_, "Change a measure", [ this, member ](auto& project) -> auto& {
        auto& measure = project.projection.value().scenarios[scenario_index()].measures[shown()];
        if constexpr (std::is_same_v<Kind, Measure>) {
          return measure.*member;
        } else {
          return std::get<Kind>(measure.what).*member;
        }
      });
}

template <class Kind>
void MeasureForm::edit_as(const std::function<void(Kind&)>& change) {
  edit(
      "Change a measure", [&](Scenario& own) { change(std::get<Kind>(own.measures[shown()].what)); },
      "Change a measure");
}

void MeasureForm::edit(const QString& description, const std::function<void(Scenario&)>& change,
                       const QString& merge_key) {
  document_.edit(
      description, [&](Project& project) { change(project.projection.value().scenarios[scenario_index()]); },
      merge_key);
}

MeasureForm::MeasureForm(Document& document) : document_(document) {
  add_list();
  add_movements();
  add_change();
  add_covariate();
  only_for<Ceiling>();
  add_number(
      {"No more than", key_of("size"), "At the end of each step, any more than this are removed or lost."},
      field(&Ceiling::size));
  add_rule();
  add_scope();
  add_tuning();
}

Cells MeasureForm::changeable() const {
  return in_common(document_.validation(), [](const Model& model) {
    Cells names;
    for (const Lever& lever : model.dynamics()->levers()) {
      // One population or class is chosen by the ticks below, so hundreds of levels need not be listed.
      const ParameterInfo& info = model.parameters().infos()[lever.slot];
      names.insert(names.end(),
                   {lever.names.back(),
                    contains(lever.names, info.name) && info.level.empty() ? info.name : lever.names.back()});
    }
    return names;
  });
}

Cells MeasureForm::covariates() const {
  return in_any(document_.validation(),
                [](const Model& model) { return names_in(model.dynamics()->covariates()); });
}

Cells MeasureForm::populations() const {
  return in_common(document_.validation(), [](const Model& model) {
    return model.has_several_populations() ? names_in(model.populations()) : Cells{};
  });
}

std::vector<std::pair<Option, Measure>> MeasureForm::new_measures() const {
  const Assessment* assessment = document_.focused_assessment();
  const double size = assessment != nullptr && !assessment->states.empty()
                          ? std::max(1.0, rounded(2 * assessment->states.back().q50, 2))
                          : 100;
  std::vector<Intervention> kinds{Release{}};
  if (const Cells names = populations(); names.size() > 1)
    kinds.emplace_back(Translocation{.number = 0, .source = names[0], .target = names[1]});
  if (const Cells names = changeable(); !names.empty()) kinds.emplace_back(ParameterChange{names.front()});
  if (const Cells names = covariates(); !names.empty())
    kinds.emplace_back(CovariateFuture{.column = names.front(), .change_per_step = 0});
  if (!in_any(document_.validation(), [](const Model& model) {
         return Cells(model.dynamics()->has_trending_rates() ? 1 : 0);
       }).empty())
    kinds.emplace_back(ContinuedTrends{});
  kinds.insert(kinds.end(), {Ceiling{size}, HarvestRule{}});
  return mapped(kinds, [](const Intervention& what) {
    const Measure measure{what};
    return std::pair(Option{std::string(measure.kind()), kind_labels.at(what.index())}, measure);
  });
}

void MeasureForm::add_list() {
  add_heading("Its measures");
  add_choice({"Add a measure", "projection.scenarios.measures",
              "Something to do beside, or in place of, a plain harvest."},
             [this] {
               return with_blank("Choose…",
                                 mapped(new_measures(), [](const auto& own) { return own.first; }));
             },
             {[] { return std::string(); },
              [this](const std::string& kind) {
                for (const auto& offer : new_measures()) {
                  if (offer.first.key != kind) continue;
                  edit("Add a measure", [&](Scenario& own) { own.measures.push_back(offer.second); });
                  document_.refocus([this](Focus& focus) { focus.measure = scenario().measures.size() - 1; });
                }
              }});
  only_if([this] { return !scenario().measures.empty(); });
  add_choice(
      {"Measure", key_of("kind"), "The one that the fields below are for."},
      [this] {
        Options options;
        for (const Measure& own : scenario().measures)
          options.push_back({std::to_string(options.size()),
                             fmt::format("{}. {}", options.size() + 1, kind_labels.at(own.what.index()))});
        return options;
      },
      {[this] { return std::to_string(shown()); },
       [this](const std::string& index) {
         document_.refocus([&](Focus& focus) {
           focus.measure = static_cast<std::size_t>(parse_number(index).value_or(0));
         });
       }});
}

void MeasureForm::add_movements() {
  only_for<Release>();
  add_number({"Released each step", key_of("number"),
              "They are added at the start of the step, and then breed and survive like the rest."},
             field(&Release::number));
  add_number({"Survive release (%)", key_of("survival"), "The share that lives through being released."},
             field(&Release::survival), 100);
  only_for<Translocation>();
  const auto choices = [this] { return options_from(populations()); };
  add_choice({"Move from", key_of("source"), "The population that gives."}, choices,
             field(&Translocation::source));
  add_choice({"Move to", key_of("target"), "The population that receives."}, choices,
             field(&Translocation::target));
  const auto either = [this](std::optional<double> Translocation::*member) {
    return Binding<std::optional<double>>{[=, this] { return shown_as<Translocation>()->*member; },
                                          [=, this](const std::optional<double>& value) {
                                            edit_as<Translocation>([&](Translocation& move) {
                                              if (value) move.number = move.share = std::nullopt;
                                              move.*member = value;
                                            });
                                          }};
  };
  add_number({"Moved each step", key_of("number"), "Fewer are moved if there are not so many.", "A share"},
             either(&Translocation::number));
  add_number({"Or a share (%)", key_of("share"), "Of the population that gives.", "A number"},
             either(&Translocation::share), 100);
  add_number({"Survive the move (%)", key_of("survival"), "The share that arrives."},
             field(&Translocation::survival), 100);
}

void MeasureForm::add_change() {
  using Own = ParameterChange;
  only_for<Own>();
  add_choice(
      {"Parameter", key_of("parameter"), "One that acts on the future in every model of the project."},
      [this] { return options_from(changeable()); }, field(&Own::parameter));
  add_enum<ChangeBy>(
      {"Change", key_of("by"), "What is done to it, in each draw."},
      {[this] { return shown_as<Own>()->by; },
       [this](const std::optional<ChangeBy>& by) {
         edit_as<Own>([&](Own& change) {
           change = {change.parameter, by.value_or(ChangeBy::times), by == ChangeBy::add ? 0.0 : 1.0};
         });
       }});
  add_number({"Amount", key_of("amount"), "Multiplying by 1.1 raises it by a tenth."},
             {[this] { return mean_and_sd(shown_as<Own>()->amount).first; },
              [this](const std::optional<double>& mean) {
                edit_as<Own>([&](Own& change) {
                  change.amount = amount_from(mean.value_or(0), mean_and_sd(change.amount).second);
                });
              }});
  add_number({"Give or take (SD)", key_of("sd"),
              "A measure's effect is seldom known. Each future then draws its own amount, from a normal.",
              "Certain"},
             {[this] { return mean_and_sd(shown_as<Own>()->amount).second; },
              [this](const std::optional<double>& sd) {
                edit_as<Own>(
                    [&](Own& change) { change.amount = amount_from(mean_and_sd(change.amount).first, sd); });
              }});
  only_for<Own>([](const Own& change) { return change.by != ChangeBy::to || change.each_step; });
  add_check({"Again in every step", key_of("each_step"), "The parameter then keeps trending."},
            field(&Own::each_step));
}

void MeasureForm::add_covariate() {
  using Own = CovariateFuture;
  only_for<Own>();
  add_choice(
      {"Covariate", key_of("column"), "Its future is set here, in place of being drawn from its past."},
      [this] { return options_from(covariates()); }, field(&Own::column));
  const auto only = [this](auto Own::*member) {
    using Value = std::remove_cvref_t<decltype(Own{}.*member)>;
    return Binding<Value>{[=, this] { return shown_as<Own>()->*member; },
                          [=, this](const Value& value) {
                            edit_as<Own>([&](Own& future) {
                              if (value != Value{}) future = {future.column};
                              future.*member = value;
                            });
                          }};
  };
  add_number({"Hold it at", key_of("value"), "In the table's units.", "Not held"}, only(&Own::value));
  add_number({"Or change each step", key_of("change_per_step"),
              "It goes on from its last recorded value, by this much in each step.", "No trend"},
             only(&Own::change_per_step));
  add_numbers({"Or in turn", key_of("schedule"),
               "A value for each step, such as: 30, 20, 10. The last one then stands.", "No schedule"},
              only(&Own::schedule));
}

void MeasureForm::add_rule() {
  using Own = HarvestRule;
  only_for<Own>();
  add_number({"Rate (%)", key_of("rate"), "The share of the estimated size that is taken above the trigger."},
             field(&Own::rate), 100);
  add_number({"Trigger", key_of("trigger"),
              "Below this estimate the rate falls, in a straight line to 0 at the limit."},
             field(&Own::trigger));
  add_number(
      {"Limit", key_of("limit"), "Below this estimate the quota is 0, as soon as the largest change allows."},
      field(&Own::limit));
  add_rule_shares();
  only_for<Own>();
  add_number({"Survey CV (%)", key_of("survey_cv"),
              "How far the estimate strays from the true size. The rule never sees the truth."},
             field(&Own::survey_cv), 100);
  add_whole({"Delay (steps)", key_of("delay"), "How old the estimate is when it is used."},
            field(&Own::delay));
  add_whole({"New quota every", key_of("every"), "The steps for which a quota stands."}, field(&Own::every));
  add_number({"Largest change (%)", key_of("max_change"), "From one quota to the next.", "Any"},
             field(&Own::max_change), 100);
  add_number({"Take CV (%)", key_of("take_cv"), "How far the real take strays from the quota."},
             field(&Own::take_cv), 100);
}

/// A manager cannot know each draw's truth, so a share is turned into a number once, from the median.
void MeasureForm::add_rule_shares() {
  using Own = HarvestRule;
  only_for<Own>([this](const Own& /*rule*/) {
    const Assessment* assessment = document_.focused_assessment();
    return assessment != nullptr && !assessment->posterior.is_sum() &&
           assessment->productivity.reference.share >= 0.5;
  });
  const auto share_of = [this](double Own::*member, Band ReferencePoints::*point) {
    const auto whole = [=, this] {
      return (document_.focused_assessment()->productivity.reference.*point).q50;
    };
    return Binding<std::optional<double>>{
        [=, this] { return rounded(shown_as<Own>()->*member / whole(), 3); },
        [=, this](const std::optional<double>& share) {
          edit_as<Own>([&](Own& rule) { rule.*member = rounded(share.value_or(0) * whole(), 4); });
        }};
  };
  const std::string help =
      "Another way to give it. It is turned into a number once, from the posterior median.";
  add_number({"Rate, % of MSY's", key_of("rate_share"), help},
             share_of(&Own::rate, &ReferencePoints::harvest_rate_at_msy), 100);
  add_number({"Trigger, % of MSY's", key_of("trigger_share"), help},
             share_of(&Own::trigger, &ReferencePoints::size_at_msy), 100);
  add_number({"Limit, % of K", key_of("limit_share"), help},
             share_of(&Own::limit, &ReferencePoints::capacity), 100);
}

void MeasureForm::add_scope() {
  const auto has_measure = [this] { return !scenario().measures.empty(); };
  only_if(has_measure);
  add_whole({"From step", key_of("from"), "The first projected step is 1."}, field(&Measure::from));
  add_whole({"Until step", key_of("until"), "The last step in which it acts.", "For ever"},
            field(&Measure::until));
  only_if([=, this] {
    return has_measure() && shown_as<Translocation>() == nullptr &&
           (populations().size() > 1 || !scenario().measures[shown()].populations.empty());
  });
  add_ticks(
      {"Only at", key_of("populations"), "With no tick, it acts on each population."},
      [this] { return options_from(populations()); }, field(&Measure::populations));
  only_if([=, this] {
    return has_measure() && shown_as<CovariateFuture>() == nullptr &&
           shown_as<ContinuedTrends>() == nullptr &&
           (!classes_in_common(document_.project()).empty() || !scenario().measures[shown()].classes.empty());
  });
  add_ticks(
      {"Only the classes", key_of("classes"),
       "With no tick, it acts on all of them, and a rule on those that the model harvests."},
      [this] { return class_options(classes_in_common(document_.project())); }, field(&Measure::classes));
  only_if(has_measure);
  const auto remove = [this] {
    edit("Remove a measure", [this](Scenario& own) {
      own.measures.erase(own.measures.begin() + static_cast<std::ptrdiff_t>(shown()));
      if (own.tune && own.number(own.tune->number) == nullptr) own.tune.reset();
    });
  };
  add_wide(
      row_of({make_button("Remove this measure", "Undo brings it back.", remove, Look::quiet), nullptr}));
}

void MeasureForm::add_tuning() {
  always();
  add_heading("Tune it");
  add_choice(
      {"Search for", "projection.scenarios.tune.number",
       "Rookery sets that number so that the limits are just kept. What you typed for it is then not used."},
      [this] {
        Options options = options_in(names_of(TunedNumber{}));
        std::erase_if(options, [this](const Option& own) {
          return Scenario(scenario()).number(from_name<TunedNumber>(own.key).value()) == nullptr;
        });
        return with_blank("Nothing", options);
      },
      {[this] { return scenario().tune ? name_of(scenario().tune.value().number) : ""; },
       [this](const std::string& name) {
         const std::optional<TunedNumber> number = from_name<TunedNumber>(name);
         edit("Tune a scenario", [&](Scenario& own) {
           own.tune =
               number ? std::optional(Tuning{*number, own.tune.value_or(Tuning{}).limits}) : std::nullopt;
         });
       }});
  add_limit_fields(*this, "Keeping", "projection.scenarios.tune.limits", "The objectives' limits",
                   [this] { return scenario().tune.has_value(); },
                   {[this] {
                      const std::vector<Limit>& limits = scenario().tune.value().limits;
                      return limits.empty() ? std::nullopt : std::optional(limits.front());
                    },
                    [this](const std::optional<Limit>& limit) {
                      edit(
                          "Tune a scenario",
                          [&](Scenario& own) {
                            std::vector<Limit>& limits = own.tune.value().limits;
                            limits.resize(limit ? std::max<std::size_t>(1, limits.size()) : 0);
                            if (limit) limits.front() = *limit;
                          },
                          "Tune a scenario");
                    }});
  always();
  add_note([this] { return scenario().tune ? tuning_in_words(document_.results(), scenario().name) : ""; },
           Look::banner);
}

}  // namespace rookery::ui
