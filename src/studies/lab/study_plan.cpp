#include "studies/lab/study_plan.hpp"

#include "base/checksum.hpp"
#include "base/text.hpp"
#include "model/family.hpp"
#include "project/settings_checks.hpp"
#include "studies/lab/survey_design.hpp"

namespace rookery {
namespace {

constexpr std::size_t most_data_sets = 10'000'000;
constexpr std::size_t most_cells = 100'000;

void demand(bool holds, const std::string& place, const std::string& message) {
  if (!holds) throw InputError(place, message);
}

void demand_among(const Cells& names, const Cells& known, const std::string& place) {
  for (const std::string& name : names)
    demand(contains(known, name), place,
           fmt::format("the study has nothing called {}.{}", in_quotes(name), suggestion(name, known)));
}

Cells generator_names(const Study& study) {
  return mapped(study.generators, [&](const Generator& generator) { return generator.model.name; });
}

std::string generator_place(std::size_t generator) { return fmt::format("generators[{}]", generator); }

/// Takes out a value that shapes the design, and is no parameter.
double take_value(ChosenValues& values, const std::string& name, double usual) {
  const auto taken = values.extract(name);
  return taken ? taken.mapped() : usual;
}

DataSpec blank_design(const ModelSpec& model, std::size_t length, ChosenValues& values, Random& random) {
  if (std::optional<DataSpec> own = family_of(model.options).blank_design(length, values, random))
    return std::move(*own);
  const double populations = take_value(values, "populations", 1);
  demand(populations >= 1 && populations <= 1000 && populations == std::floor(populations), "populations",
         "must be a whole number from 1 to 1000.");
  return yearly_design(length, static_cast<std::size_t>(populations));
}

}  // namespace

StudyPlan::StudyPlan(Study study) : study_(std::move(study)), posteriors_(study_.generators.size()) {
  throw_on_error(check_settings({.models = study_.models, .sampler = study_.sampler}, 1));
  const Cells names = generator_names(study_);
  demand(!names.empty(), "generators", "a study needs a model to make its data.");
  demand(distinct(names).size() == names.size() && !contains(names, "all"), "generators",
         "each needs a model with a name of its own, other than \"all\".");
  demand(study_.data || !study_.lengths.empty(), "lengths", "are needed, since the study has no data.");
  check_questions();
  for (std::size_t g = 0; g < names.size(); ++g) add_cells(g);
}

void StudyPlan::check_questions() const {
  const Cells models = names_in(study_.models);
  demand(distinct(names_in(study_.questions)).size() == study_.questions.size(), "questions",
         "each needs a name of its own.");
  for (std::size_t q = 0; q < study_.questions.size(); ++q) {
    const Question& question = study_.questions[q];
    const std::string place = fmt::format("questions[{}]", q);
    demand_among(question.models, models, place + ".models");
    demand_among(question.against, models, place + ".against");
    demand_among(question.present_in, generator_names(study_), place + ".present_in");
    demand(question.models.empty() != question.parameter.empty(), place,
           R"(needs either "models" or a "parameter".)");
    if (question.parameter.empty()) {
      demand(distinct(question.models).size() < models.size() &&
                 std::ranges::find_first_of(question.models, question.against) == question.models.end(),
             place + ".models", "need other models to be set against.");
      continue;
    }
    demand_among({question.model}, models, place + ".model");
    demand((question.below ? 1 : 0) + (question.above ? 1 : 0) + (question.mean_above ? 1 : 0) == 1, place,
           R"(needs one of "below", "above" and "mean_above".)");
    demand(unit_interval.surrounds(question.probability), place + ".probability",
           "must lie between 0 and 1.");
  }
}

void StudyPlan::add_cells(std::size_t generator) {
  const Generator& own = study_.generators[generator];
  const std::string place = generator_place(generator);
  if (!own.true_model.empty()) demand_among({own.true_model}, names_in(study_.models), place + ".true_model");
  demand(study_.data || !(own.posterior || own.continues), place,
         "needs the study to have data to be fitted to.");
  std::vector<StudyCell> cells{{generator}};
  std::size_t factor = 0;
  const auto cross = [&](std::size_t levels, const auto& apply) {
    demand(cells_.size() + cells.size() * levels <= most_cells, place,
           fmt::format("makes more than {} combinations.", most_cells));
    std::vector<StudyCell> crossed;
    for (std::size_t k = 0; k < cells.size() * levels; ++k) {
      StudyCell& cell = crossed.emplace_back(cells[k / levels]);
      std::string text = apply(cell, k % levels);
      if (levels > 1) cell.settings.push_back({factor, k % levels, std::move(text)});
    }
    if (levels > 0) cells = std::move(crossed);
    ++factor;
  };
  cross(own.cases.size(), [&](StudyCell& cell, std::size_t level) {
    Cells texts;
    for (const auto& [name, value] : cell.values = own.cases[level])
      texts.push_back(fmt::format("{} = {}", name, value));
    return join(texts, ", ");
  });
  for (const ValueLists* lists : {&own.values, &own.drawn}) {
    for (const auto& [name, levels] : *lists) {
      demand(!levels.empty(), place, fmt::format("{} needs at least one value.", in_quotes(name)));
      demand(
          !(own.values.contains(name) && own.drawn.contains(name)) &&
              std::ranges::none_of(own.cases, [&key = name](const auto& one) { return one.contains(key); }),
          place, fmt::format("{} is given in two ways.", in_quotes(name)));
    }
  }
  for (const auto& list : own.values) {
    cross(list.second.size(), [&](StudyCell& cell, std::size_t level) {
      return fmt::format("{} = {}", list.first, cell.values[list.first] = list.second[level]);
    });
  }
  cross(study_.lengths.size(), [&](StudyCell& cell, std::size_t level) {
    cell.length = study_.lengths[level];
    return fmt::format("{} = {}", own.continues ? "more steps" : "length", study_.lengths[level]);
  });
  const std::size_t replicates = own.replicates.value_or(study_.replicates);
  demand(replicates > 0 && replicates <= (most_data_sets - size_) / cells.size(), "replicates",
         fmt::format("must be at least 1, and make no more than {} data sets in all.", most_data_sets));
  for (StudyCell& cell : cells) {
    cell.first = size_;
    size_ += replicates;
    cells_.push_back(std::move(cell));
  }
}

const StudyCell& StudyPlan::cell_of(std::size_t number) const {
  return *std::prev(std::ranges::upper_bound(cells_, number, {}, &StudyCell::first));
}

const std::string& StudyPlan::true_model_of(const StudyCell& cell) const {
  const Generator& generator = study_.generators[cell.generator];
  return generator.true_model.empty() ? generator.model.name : generator.true_model;
}

std::string StudyPlan::fingerprint(std::string_view made_by) const {
  Study essence = study_;
  essence.title.clear();
  if (essence.data) essence.data->file.clear();
  return checksum_of(fmt::format("{}\n{}", made_by, study_text(essence)));
}

void StudyPlan::prepare(const Control& control) {
  for (std::size_t g = 0; g < posteriors_.size(); ++g) {
    const Generator& generator = study_.generators[g];
    if (!(generator.posterior || generator.continues) || posteriors_[g]) continue;
    const Project project{
        .data = study_.data.value(), .models = {generator.model}, .sampler = study_.sampler};
    posteriors_[g] = posterior_to_draw_on(project, generator.model, generator_place(g) + ".model", control);
  }
  for (const StudyCell& cell : cells_) {
    if (control.stop.stop_requested()) return;
    const Simulation simulation = data_set(cell.first);
    if (cell.first == 0) check_models_on(simulation);
  }
}

/// A model that cannot be built on the first data set is taken to be at fault, and not the data.
void StudyPlan::check_models_on(const Simulation& simulation) const {
  Problems faults;
  const Dataset data(simulation.data, faults);
  for (std::size_t m = 0; m < study_.models.size(); ++m) {
    const BuiltModel built = build_model(study_.models[m], data, fmt::format("models[{}]", m));
    throw_on_error(built.problems);
    Cells known = built.model->parameters().reported_names();
    std::ranges::move(names_in(built.model->derived()), std::back_inserter(known));
    for (std::size_t q = 0; q < study_.questions.size(); ++q) {
      if (const Question& question = study_.questions[q]; question.model == study_.models[m].name)
        demand(contains(known, question.parameter), fmt::format("questions[{}].parameter", q),
               fmt::format("{} estimates only {}.", in_quotes(question.model), listed(known, 20)));
    }
  }
}

Simulation StudyPlan::data_set(std::size_t number) const {
  const StudyCell& cell = cell_of(number);
  const Generator& generator = study_.generators[cell.generator];
  Random random(study_.sampler.seed, Stream::study, number);
  Recipe recipe{generator.model, cell.values, posteriors_[cell.generator], generator.continues,
                generator_place(cell.generator) + ".model"};
  for (const auto& [name, choices] : generator.drawn)
    recipe.values[name] = choices[random.index(choices.size())];
  if (!study_.data) {
    const DataSpec design = blank_design(generator.model, cell.length.value(), recipe.values, random);
    return simulate(design, recipe, random);
  }
  std::optional<std::size_t> length = cell.length;
  Problems ignored;
  if (generator.continues) length = length_of(Dataset(*study_.data, ignored)) + length.value_or(0);
  return simulate(design_from(*study_.data, length, generator.continues), recipe, random);
}

}  // namespace rookery
