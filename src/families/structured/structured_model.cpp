#include "families/structured/structured_model.hpp"

#include <numeric>

#include "base/text.hpp"
#include "families/structured/hidden.hpp"

namespace rookery::structured {

namespace {

/// A draw's past, worked out again.
struct DrawnHistory {
  DrawnHistory(const StructuredModel& model, const Draw& draw)
      : history(model.design()), likelihood(model.design()) {
    const std::vector<double> values = model.parameters().expanded(draw.parameters);
    const Values hidden = draw.states.subspan(model.design().steps());
    history.process.set_values(values);
    likelihood.set(values);
    const Values log_multipliers = hidden.subspan(model.design().layout.log_multipliers);
    collapsed =
        history.run(hidden, [&](std::size_t t, Values /*expected*/) { return log_multipliers[t - 1]; })
            .has_value();
  }

  History<double> history;
  Likelihood<double> likelihood;
  /// Never for a draw, but it can be at the means of the draws.
  bool collapsed = false;
};

}  // namespace

StructuredModel::StructuredModel(FamilySpec options, Design design, ParameterTable table)
    : Model(std::move(options), std::move(table)), design_(std::move(design)) {
  std::vector<Observation> observations;
  for (const Source& source : design_.sources) {
    const auto* counts = std::get_if<Counts>(&source.content);
    for (std::size_t k = 0; k < source.data.size(); ++k) {
      if (!design_.scores(source, source.data[k])) continue;
      Observation& own =
          observations.emplace_back(Observation{source.data[k].step, source.data[k].value, 0, "", false,
                                                source.name, counts != nullptr, source.data[k].weight});
      if (counts == nullptr) continue;
      const Count& count = counts->layout.series.counts[k];
      own.survey = counts->layout.series.surveys[count.survey].name;
      own.on_another_scale = counts->layout.is_on_another_scale(count);
    }
  }
  std::size_t first = 0;
  const auto is_informed = [&](std::size_t t) {
    const auto is_then = [&](const Observation& own) { return own.step <= t + (own.is_count ? 0 : 1); };
    return design_.timeline.harvest[t] > 0 || std::ranges::any_of(observations, is_then);
  };
  while (first + 1 < design_.steps() && !is_informed(first)) ++first;
  lay_out({{"", design_.timeline, 0, 1, first}}, std::move(observations), design_.layout.end);
  state_meaning_.classes = design_.classes.names;
  if (const Counts* main = design_.main_counts())
    state_meaning_.uncounted_classes = design_.classes.size() - main->classes.size();
  if (has_data()) set_up_density();
}

ModelWords StructuredModel::words() const {
  const ClassNames& harvested = design_.spec.harvested;
  ModelWords words{
      .demographic = "demographic stochasticity",
      .sizes = "Sizes are totals over all classes.",
      .harvested = harvested.empty() ? "all classes alike" : in_quotes(join(harvested, ", ")) + " only"};
  if (design_.spec.two_sexes || design_.spec.immigrants)
    words.why_no_msy =
        "No maximum sustainable yield is worked out with two sexes, or with a number of immigrants. Use the "
        "sustainable harvest.";
  if (design_.spec.immigrants)
    words.caution =
        "Immigrants are taken to keep coming, however few are left here. If their source declines too, the "
        "risks are understated.";
  return words;
}

std::vector<Hierarchy> StructuredModel::hierarchies() const {
  std::vector<Hierarchy> all = table_.hierarchies();
  const auto add = [&](const Parameter& spread, bool is_weight, std::size_t first, std::size_t end) {
    std::optional<Hierarchy::Source> source = spread.slot ? table_.source_for(*spread.slot) : std::nullopt;
    if (!source || first >= end || source->fixed == 0) return;
    source->is_weight = is_weight;
    Hierarchy& own = all.emplace_back(
        Hierarchy{{std::nullopt, any_number, 0}, *source, std::vector<std::size_t>(end - first)});
    std::iota(own.scores.begin(), own.scores.end(), coordinates_.parameters + first);
  };
  for (const RatePlan& plan : design_.rates) {
    if (plan.is_smooth())
      add(plan.weight, true, plan.first_hidden + static_cast<std::size_t>(plan.schedule.order) - 1,
          plan.first_hidden + plan.classes.size() - 1);
  }
  for (const InfluencePlan& plan : design_.influences) {
    if (plan.spec.kind == InfluenceKind::random && !plan.spec.correlated && !plan.spec.persistent)
      add(plan.size, false, plan.first_hidden, plan.first_hidden + design_.steps());
  }
  add(design_.first_weight, true, design_.layout.first_numbers, design_.layout.log_multipliers);
  return all;
}

Process<double> StructuredModel::process_at(const Draw& draw) const {
  Process<double> process(design_);
  process.set_values(table_.expanded(draw.parameters));
  process.set_rates(further_states(draw));
  return process;
}

LifeTable StructuredModel::life_table(const Draw& draw) const {
  return life_table_of(design_, process_at(draw), last_numbers(draw));
}

Matrix StructuredModel::numbers(const Draw& draw) const {
  const DrawnHistory past(*this, draw);
  Matrix result(0, design_.classes.size());
  for (std::size_t t = 0; t < design_.steps(); ++t) result.add_row(past.history.numbers(t));
  return result;
}

void StructuredModel::class_history(const Draw& draw, ClassGroup group, Part part,
                                    std::span<double> sizes) const {
  const Selection classes = group == ClassGroup::adults ? design_.classes.adults() : design_.harvested;
  if (classes.size() == design_.classes.size()) return history(draw.states, part, sizes);
  const DrawnHistory past(*this, draw);
  for (std::size_t t = 0; t < sizes.size(); ++t)
    sizes[t] = viable(sum_over(classes, past.history.numbers(design_.steps() - sizes.size() + t)));
}

std::vector<double> StructuredModel::influenced_rates(const Draw& draw, std::size_t influence) const {
  const DrawnHistory past(*this, draw);
  const InfluencePlan& plan = design_.influences[influence];
  std::vector<double> rates(design_.steps());
  for (std::size_t t = 0; t < rates.size(); ++t)
    rates[t] = past.history.rates(t)[plan.spec.on][plan.classes.front()];
  return rates;
}

std::vector<Derived> StructuredModel::derived() const {
  std::vector<Derived> all;
  for (const auto& [rate, name, label] : names_of(Rate{})) {
    const RatePlan& plan = design_.rates[rate];
    for (std::size_t k = 1; plan.is_smooth() && k < plan.classes.size(); ++k)
      all.push_back(
          {fmt::format("{}[{}]", name, design_.classes.names[plan.classes[k]]), std::string(label)});
  }
  if (design_.spec.constant_recruitment) return all;
  all.insert(all.end(), {{"lambda", "Growth in a step"}, {"generation_time", "Generation time"}});
  if (design_.has_density()) all.push_back({"lambda_max", "Growth in a step, when rare"});
  return all;
}

void StructuredModel::derive(const Draw& draw, std::span<double> derived) const {
  auto next = derived.begin();
  for (const auto& rate : names_of(Rate{})) {
    const RatePlan& plan = design_.rates[rate.value];
    for (std::size_t k = 1; plan.is_smooth() && k < plan.classes.size(); ++k)
      *next++ = unlinked(rate.value, further_states(draw)[plan.first_hidden + k - 1]);
  }
  if (design_.spec.constant_recruitment) return;
  const LifeTable table = life_table(draw);
  *next++ = table.lambda;
  *next++ = table.generation_time;
  if (design_.has_density())
    *next = life_table_of(design_, process_at(draw), std::vector<double>(design_.classes.size())).lambda;
}

void StructuredModel::log_likelihoods(const Draw& draw, std::span<double> pointwise) const {
  DrawnHistory past(*this, draw);
  std::ranges::fill(pointwise, impossible);
  auto next = pointwise.begin();
  if (!past.collapsed)
    past.likelihood.for_each_term(past.history, [&](const Datum& datum, const Term<double>& term) {
      *next++ = term.log_density(datum);
    });
}

void StructuredModel::predict(const Draw& draw, Random& random, std::span<Prediction> predictions) const {
  DrawnHistory past(*this, draw);
  std::ranges::fill(predictions, Prediction{});
  auto next = predictions.begin();
  if (!past.collapsed)
    past.likelihood.for_each_term(past.history, [&](const Datum& datum, const Term<double>& term) {
      *next++ = term.predict(datum, random);
    });
}

void StructuredModel::simulate_states(Values parameters, Random& random, std::span<double> states) const {
  const std::vector<double> values = table_.expanded(parameters);
  History<double> history(design_);
  Likelihood<double> likelihood(design_);
  history.process.set_values(values);
  likelihood.set(values);
  std::vector<double> scores(design_.layout.hidden);
  std::ranges::generate(scores, [&] { return random.normal(); });
  std::vector<double> hidden(scores.size());
  fill_hidden<double>(design_, history.process, scores, hidden);
  history.run(hidden, [&](std::size_t t, Values expected) {
    return hidden[design_.layout.log_multipliers + t - 1] =
               log(std::max(1e-300, history.process.draw_multiplier(t - 1, expected, random)));
  });
  write_states(design_, history, likelihood, hidden, states);
}

void StructuredModel::expected_counts(const Draw& draw, std::span<double> counts) const {
  std::ranges::copy(further_states(draw).subspan(design_.layout.expected_counts, design_.steps()),
                    counts.begin());
}

std::vector<Production> StructuredModel::productions(const Draw& draw) const {
  return {production_of(design_, process_at(draw), last_numbers(draw))};
}

std::vector<Catastrophe> StructuredModel::catastrophes(const Draw& draw) const {
  if (!design_.errors.catastrophes) return {};
  const Process<double> process = process_at(draw);
  std::vector<Catastrophe> steps(design_.steps());
  for (std::size_t t = 1; t < steps.size(); ++t)
    steps[t] = process.noise(t - 1).catastrophe_at(
        exp(further_states(draw)[design_.layout.log_multipliers + t - 1]), 1);
  return steps;
}

}  // namespace rookery::structured
