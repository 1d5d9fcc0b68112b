#include "families/structured/design.hpp"

#include "base/limits.hpp"
#include "base/text.hpp"
#include "model/by_step.hpp"

namespace rookery::structured {
namespace {

/// Refuses those that do not go together.
void check_options(const StructuredSpec& spec, const Dataset& data, const std::string& path) {
  if (spec.process && spec.process->dependence.any())
    throw InputError(path + ".process",
                     "autocorrelation, shared years, a wandering capacity and a changing trend are options "
                     "of abundance models. Here, put an influence on a vital rate.");
  const bool is_smooth =
      std::ranges::any_of(spec.rates, [](const auto& own) { return own.second.by == RateLayout::smooth; });
  if (spec.two_sexes && (is_smooth || spec.ordered_survival || spec.first_state == FirstState::tied ||
                         spec.constant_recruitment))
    throw InputError(
        path + ".two_sexes",
        "cannot go with smooth schedules, ordered survivals, tied first numbers or constant recruitment.");
  if (spec.immigrants && (spec.immigration || spec.constant_recruitment))
    throw InputError(
        path + ".immigrants",
        "cannot be told from immigration for each adult, or from constant recruitment. Choose one.");
  if (!spec.exact_counts) return;
  if (!data.has_data() || spec.observation || !spec.process || spec.process->catastrophes ||
      !spec.use_counts || spec.first_state != FirstState::stable)
    throw InputError(
        path + ".exact_counts",
        "need counts in use, a process error without catastrophes, no observation error, and the "
        "stable distribution at the first time.");
}

class Designer {
 public:
  Designer(const StructuredSpec& spec, Classes classes, const Dataset& data, std::string path,
           Problems& remarks)
      : spec_(spec), data_(data), path_(std::move(path)), remarks_(remarks) {
    design_.spec = spec;
    design_.classes = std::move(classes);
  }

  Design make(const Entries& entries, double last_time) {
    check_options(spec_, data_, path_);
    design_.has_partial_advance = std::ranges::any_of(entries, [](const NamedEntry& named) {
      return named.name.starts_with(name_of(Rate::advance)) && named.entry != ParameterEntry{Fixed{1}};
    });
    if (spec_.lag < 1 || spec_.lag > 100) throw InputError(path_ + ".lag", "must be from 1 to 100.");
    read_sources();
    lay_out_times(last_time);
    read_harvests();
    set_up_process();
    for (const auto& rate : names_of(Rate{})) plan_rate(rate.value);
    for (std::size_t i = 0; i < spec_.influences.size(); ++i)
      plan_influence(spec_.influences[i], fmt::format("{}.influences[{}]", path_, i));
    lay_out_states();
    return std::move(design_);
  }

 private:
  [[nodiscard]] const Classes& classes() const { return design_.classes; }

  template <class Content>
  [[nodiscard]] bool has_source(bool (*condition)(const Content&) = nullptr) const {
    return std::ranges::any_of(design_.sources, [&](const Source& source) {
      const auto* content = std::get_if<Content>(&source.content);
      return content != nullptr && (condition == nullptr || condition(*content));
    });
  }

  void read_sources() {
    if (!data_.has_data()) {
      if (spec_.observation || !spec_.sources.empty())
        throw InputError(path_ + (spec_.observation ? ".observation" : ".sources"),
                         "needs a table, and the project has no data.");
      return;
    }
    if (spec_.observation || spec_.exact_counts)
      design_.sources.push_back(read_main_counts(spec_, classes(), data_, path_, remarks_));
    for (std::size_t i = 0; i < spec_.sources.size(); ++i) {
      const SourceSpec& source = spec_.sources[i];
      const std::string place = fmt::format("{}.sources[{}]", path_, i);
      if (trimmed(source.name).empty() ||
          std::ranges::count(spec_.sources, source.name, &SourceSpec::name) > 1)
        throw InputError(place + ".name", "each source needs a name of its own.");
      if (source.kind == SourceKind::productivity && spec_.constant_recruitment)
        throw InputError(
            place,
            "young per brood inform fecundity, which a model with constant recruitment does not have.");
      design_.sources.push_back(read_source(source, classes(), data_, place, remarks_));
    }
    if (std::ranges::none_of(design_.sources, &Source::used))
      throw InputError(
          path_ + ".observation",
          "the model has no data. Give the counts an observation error, or add or switch on a source.");
    design_.source_scales.resize(design_.sources.size());
  }

  void lay_out_times(double last_time) {
    const Timeline main = timeline_from(data_, 0);
    const double step = main.step;
    Interval span{main.times.front(), std::max(last_time, main.times.back())};
    for (std::size_t i = 0; i < spec_.sources.size(); ++i) {
      const Source& source = *find_named(design_.sources, spec_.sources[i].name);
      const double distance =
          std::max(source.times.lower - main.times.back(), main.times.front() - source.times.upper);
      if (distance > 20 * step || source.times.upper - source.times.lower > 2000 * step) {
        throw InputError(fmt::format("{}.sources[{}].first_time", path_, i),
                         "its times, {} to {}, are far from the main table's, {} to {}. If they number the "
                         "occasions, say when the first was.",
                         source.times.lower, source.times.upper, main.times.front(), main.times.back());
      }
      span = {std::min(span.lower, source.times.lower), std::max(span.upper, source.times.upper)};
    }
    design_.timeline = {{}, step, {}};
    for (auto t = std::llround((span.lower - main.times.front()) / step);
         t <= std::llround((span.upper - main.times.front()) / step); ++t)
      design_.timeline.times.push_back(rounded(main.times.front() + static_cast<double>(t) * step, 13));
    if ((design_.steps() < 2 && data_.has_data()) || design_.steps() * classes().size() > limits::states)
      throw InputError(path_, "needs two times or more, and at most {} classes × times.", limits::states);
    for (Source& source : design_.sources) {
      for (Datum& datum : source.data) datum.step = step_at(datum.time, source);
      if (auto* examinations = std::get_if<Examinations>(&source.content)) {
        for (Examinations::Row& row : examinations->rows) row.step = step_at(row.time, source);
      }
    }
  }

  [[nodiscard]] std::size_t step_at(double time, const Source& source) const {
    const double steps = (time - design_.timeline.times.front()) / design_.timeline.step;
    if (abs(steps - std::round(steps)) > 0.01)
      throw InputError(path_ + ".sources", "the time {} of {} falls between the main table's steps.", time,
                       in_quotes(source.name));
    return static_cast<std::size_t>(std::llround(steps));
  }

  void add_harvest(const std::string& column, Selection from, const std::string& place) {
    Timeline& timeline = design_.timeline;
    std::vector<double> takes = harvests_by_step(data_, data_.all_rows(), timeline, column, place);
    for (std::size_t t = 0; t < takes.size(); ++t) {
      if (!std::isnan(takes[t])) timeline.harvest[t] = std::fmax(0, timeline.harvest[t]) + takes[t];
    }
    if (const Cells blanks = blank_times(timeline, takes); !blanks.empty())
      remarks_.warn(place, unrecorded_harvests(blanks));
    design_.harvests.push_back({std::move(from), std::move(takes)});
  }

  void read_harvests() {
    design_.timeline.harvest.assign(design_.steps(), no_value);
    design_.harvested = classes().select(spec_.harvested, path_ + ".harvested");
    if (!spec_.harvest) return;
    if (data_.has(Role::harvest))
      add_harvest(data_.column_name(Role::harvest), design_.harvested, "data.columns.harvest");
    for (std::size_t i = 0; i < spec_.harvests.size(); ++i) {
      const auto& [column, from] = spec_.harvests[i];
      const std::string place = fmt::format("{}.harvests[{}]", path_, i);
      if (data_.role_of(column) || std::ranges::count(spec_.harvests, column, &ClassHarvest::column) > 1)
        throw InputError(place, "{} is in use already.", in_quotes(column));
      add_harvest(column, classes().select(from, place + ".classes"), place + ".column");
    }
  }

  void set_up_process() {
    design_.errors = resolve_errors(std::nullopt, spec_.process, data_, path_);
    const ErrorChoice& error = design_.errors.process;
    if (error && error.form->support == Support::whole)
      throw InputError(
          path_ + ".process.error",
          R"(cannot be of whole numbers, since it is shared among the classes. For each animal's own luck, set "demographic".)");
    if (design_.has_additive_error() && design_.errors.catastrophes)
      throw InputError(path_ + ".process.catastrophes",
                       "need an error in proportion to the size, such as lognormal.");
    design_.struck = classes().select(spec_.struck, path_ + ".struck");
    if (!spec_.exact_counts) return;
    const Datum& first = design_.sources.front().data.front();
    if (design_.main_counts()->classes != design_.struck || first.step > 0)
      throw InputError(path_ + ".exact_counts",
                       "need the process error to act on just the classes that are counted, and a count at "
                       "the model's first time.");
    design_.known_first = first.value;
  }

  [[nodiscard]] Selection classes_with(Rate rate) const {
    Selection all = classes().select({}, "");
    Selection all_but_last = all;
    std::erase_if(all_but_last, [this](std::size_t i) { return classes().is_last(i); });
    switch (rate) {
      case Rate::survival:
        return classes().plus_group ? all : all_but_last;
      case Rate::advance:
        return classes().are_ages ? Selection{} : all_but_last;
      case Rate::fecundity:
        return spec_.constant_recruitment ? Selection{} : classes().breeders();
      case Rate::recruitment:
        return {0};
      case Rate::recapture:
        return has_source<Marks>() ? all : Selection{};
      case Rate::catchability:
        return has_source<Examinations>([](const Examinations& own) {
          return std::ranges::any_of(
              own.rows, [](const Examinations::Row& row) { return row.catch_at_effort.has_value(); });
        })
                   ? all
                   : Selection{};
      case Rate::marking_survival:
        return has_source<Examinations>() ? all : Selection{};
    }
    return {};
  }

  void plan_rate(Rate rate) {
    RatePlan& plan = design_.rates[rate];
    plan.classes = classes_with(rate);
    plan.schedule = schedule_of(rate, spec_, classes());
    plan.parameters.resize(classes().size() + 1);
    plan.absent = rate == Rate::recruitment ? 1 : 0;
    const std::string place = fmt::format("{}.rates.{}", path_, name_of(rate));
    if (rate == Rate::recruitment && spec_.rates.contains(rate))
      throw InputError(place, "has one value, and no schedule.");
    if (plan.schedule.by != RateLayout::smooth || plan.classes.size() < 2) return;
    if (plan.schedule.order < 1 || plan.schedule.order > 3)
      throw InputError(place + ".order", "must be 1, 2 or 3.");
    if (rate == Rate::survival && spec_.ordered_survival)
      throw InputError(path_ + ".ordered_survival",
                       R"(a smooth schedule is ordered by its own "monotone": "rising".)");
    plan.weight = {fmt::format("weight[{}]", name_of(rate))};
  }

  void plan_influence(const Influence& spec, const std::string& place) {
    InfluencePlan plan{spec, name_of(spec.on), design_.rates[spec.on].classes,
                       classes().select(spec.density_of, place + ".density_of")};
    if (!spec.classes.empty() && spec.on != Rate::recruitment) {
      plan.target += " of " + join(spec.classes, "+");
      const Selection having = std::exchange(
          plan.classes, classes().select(spec.classes, place + ".classes", spec.on == Rate::survival));
      std::erase_if(plan.classes,
                    [&](std::size_t i) { return i < classes().size() && !contains(having, i); });
    } else if (spec.on == Rate::survival && classes().has_young) {
      plan.classes.push_back(classes().size());
    }
    if (spec.centre && spec.kind != InfluenceKind::covariate)
      throw InputError(place + ".centre", "is only for a covariate.");
    if ((spec.correlated || spec.persistent) && spec.kind != InfluenceKind::random)
      throw InputError(place, "only yearly variation can be correlated or persistent.");
    if (spec.normalised && (spec.kind != InfluenceKind::covariate || is_probability(spec.on)))
      throw InputError(place + ".normalised",
                       "is only for a covariate of fecundity, recruitment or catchability.");
    if (spec.correlated && std::ranges::count(spec_.influences, true, &Influence::correlated) < 2)
      remarks_.warn(place + ".correlated",
                    "has no effect until a second yearly variation is correlated too.");
    if (plan.classes.empty()) throw InputError(place, "this model has no {} to influence.", plan.target);
    for (const InfluencePlan& other : design_.influences) {
      const bool alike = spec.is_density() ? other.spec.is_density()
                                           : other.spec.kind == spec.kind && other.spec.column == spec.column;
      if (alike && other.target == plan.target)
        throw InputError(place, "the {} has such an influence already.", plan.target);
    }
    if (spec.kind == InfluenceKind::covariate) {
      plan.covariate =
          values_by_step(data_, data_.all_rows(), design_.timeline, spec.column, place + ".column");
      if (const Cells blanks = blank_times(design_.timeline, plan.covariate); !blanks.empty())
        throw InputError(place + ".column", missing_covariate(spec.column, blanks));
      for (double& value : plan.covariate) value -= spec.centre.value_or(0);
    } else if (spec.kind == InfluenceKind::trend) {
      const std::vector<double>& times = design_.timeline.times;
      for (const double time : times) plan.covariate.push_back(time - (times.front() + times.back()) / 2);
    }
    design_.influences.push_back(std::move(plan));
  }

  void lay_out_states() {
    std::size_t next = 0;
    const auto take = [&](std::size_t count) { return std::exchange(next, next + count); };
    for (RatePlan& plan : design_.rates)
      plan.first_hidden = take(plan.is_smooth() ? plan.classes.size() - 1 : 0);
    for (InfluencePlan& plan : design_.influences)
      plan.first_hidden = take(plan.spec.kind == InfluenceKind::random ? design_.steps() : 0);
    StateLayout& layout = design_.layout;
    if (spec_.demographic)
      layout.chances_per_step =
          (spec_.two_sexes ? 2 : 1) + classes().size() +
          (design_.has_partial_advance ? design_.rates[Rate::advance].classes.size() : 0);
    layout.chances = take(layout.chances_per_step * (design_.steps() - 1));
    layout.first_numbers = take(spec_.first_state == FirstState::tied ? classes().size() - 1 : 0);
    layout.log_multipliers = take(spec_.process ? design_.steps() - 1 : 0);
    layout.hidden = next;
    layout.expected_counts = take(design_.steps());
    layout.last_numbers = take(classes().size());
    layout.densities = take(design_.influences.size() * design_.lag());
    layout.end = next;
  }

  const StructuredSpec& spec_;
  const Dataset& data_;
  std::string path_;
  Problems& remarks_;
  Design design_;
};

}  // namespace

Design make_design(const StructuredSpec& spec, const Entries& entries, Classes classes, const Dataset& data,
                   double last_time, const std::string& path, Problems& remarks) {
  return Designer(spec, std::move(classes), data, path, remarks).make(entries, last_time);
}

}  // namespace rookery::structured
