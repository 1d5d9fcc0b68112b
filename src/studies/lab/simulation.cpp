#include "studies/lab/simulation.hpp"

#include "base/text.hpp"
#include "management/path.hpp"
#include "model/data_sheet.hpp"
#include "model/family.hpp"
#include "project/project_file.hpp"

namespace rookery {
namespace {

/// One for each reported parameter; NaN where none is chosen.
std::vector<double> chosen_in_order(const ParameterTable& table, const Recipe& recipe) {
  std::vector<double> given(table.reported().size(), no_value);
  // A level's name sorts after its parameter's, and so has the last word.
  for (const auto& [name, value] : recipe.values) {
    bool found = name == missing_share_name;
    for (std::size_t j = 0; j < given.size(); ++j) {
      const ParameterInfo& info = table.reported_info(j);
      if (info.name != name && info.group != name) continue;
      if (!(info.closed ? info.domain.contains(value) : info.domain.surrounds(value)))
        throw InputError(name, "cannot be {}: it lies between {} and {}.", value, info.domain.lower,
                         info.domain.upper);
      given[j] = value;
      found = true;
    }
    if (found) continue;
    throw InputError(name,
                     find_named(table.infos(), name) != nullptr
                         ? fmt::format("is fixed or shared in {}, so it cannot be chosen here.",
                                       in_quotes(recipe.model.name))
                         : fmt::format("{} has no such parameter. It has {}.", in_quotes(recipe.model.name),
                                       listed(table.reported_names(), 20)));
  }
  return given;
}

void check_can_continue(const Recipe& recipe) {
  if (!recipe.posterior || !recipe.values.empty())
    throw InputError(recipe.place, "counts can only be continued from a posterior, with no chosen values.");
  if (!family_of(recipe.model.options).can_continue(recipe.model.options))
    throw InputError(recipe.place,
                     "only site trends, and abundance models without covariates, can continue their counts.");
}

/// A posterior draw's own past, and then a future without harvest.
void continue_states(const Model& fitted, const Draw& draw, const Model& model, Random& random,
                     std::span<double> states) {
  const std::size_t more = model.timeline().times.size() - fitted.timeline().times.size();
  PathRecord record(model.populations().size(), more);
  PathRandom stream(random);
  project_path(plan_scenario(fitted, {}), draw, {more}, stream, record);
  for (std::size_t p = 0; p < model.populations().size(); ++p) {
    const std::span<double> own = model.populations()[p].among(states);
    std::ranges::copy(fitted.populations()[p].among(draw.states), own.begin());
    std::ranges::copy(record.sizes.row(p).last(more), own.last(more).begin());
  }
}

void delete_counts(const Recipe& recipe, Random& random, DataSheet& sheet) {
  const auto share = recipe.values.find(std::string(missing_share_name));
  if (share == recipe.values.end()) return;
  const Dataset& data = sheet.data();
  if (!Interval{0, 0.9}.contains(share->second) || !data.has(Role::count))
    throw InputError(share->first, "is a share of a table's counts, from 0 to 0.9.");
  const Interval ends{data.number(Role::time, 0), data.number(Role::time, data.size() - 1)};
  for (std::size_t i = 0; i < data.size(); ++i) {
    if (random.uniform() < share->second && ends.surrounds(data.number(Role::time, i)))
      sheet.set(Role::count, i, no_value);
  }
}

bool all_survive(const Model& model, Values states) {
  return std::ranges::all_of(model.populations(), [&](const Population& population) {
    return std::ranges::all_of(population.among(states),
                               [](double size) { return size > 0 && size < 1e100; });
  });
}

std::vector<TrueValue> true_values(const Model& model, const Draw& draw) {
  std::vector<TrueValue> all;
  const std::vector<double> values = model.parameters().expanded(draw.parameters);
  all.reserve(values.size());
  for (std::size_t i = 0; i < values.size(); ++i)
    all.push_back({model.parameters().infos()[i].name, values[i]});
  const std::vector<Derived> derived = model.derived();
  std::vector<double> following(derived.size());
  model.derive(draw, following);
  for (std::size_t k = 0; k < derived.size(); ++k) all.push_back({derived[k].name, following[k]});
  std::erase_if(all, [&](const TrueValue& own) {
    return !std::isfinite(own.value) || !model.is_recoverable(own.name);
  });
  return all;
}

std::vector<TrueTrajectory> true_trajectories(const Model& model, const Draw& draw, Random& random) {
  std::vector<double> counts(model.state_count());
  model.expected_counts(draw, counts);
  // Drawn from its chance given the states, each step's catastrophe is as if it had been drawn before them.
  const std::vector<Catastrophe> catastrophes = model.catastrophes(draw);
  std::vector<TrueTrajectory> trajectories;
  for (const Population& population : model.populations()) {
    const Values sizes = population.among(draw.states);
    const Values expected = population.among(Values(counts));
    TrueTrajectory trajectory{population.name,
                              population.timeline.times,
                              {sizes.begin(), sizes.end()},
                              {expected.begin(), expected.end()}};
    for (std::size_t t = 1; t < sizes.size() && !catastrophes.empty(); ++t) {
      if (random.uniform() < catastrophes[population.first_state + t].probability)
        trajectory.catastrophes.push_back(trajectory.times[t]);
    }
    trajectories.push_back(std::move(trajectory));
  }
  return trajectories;
}

Problems notes_on(const Recipe& recipe, std::size_t redraws) {
  Problems notes;
  if (redraws > 0)
    notes.note(recipe.place, "{} died out or could not be fitted, and went unused.",
               counted(redraws, "earlier draw"));
  FamilySpec options = recipe.model.options;
  if (family_of(options).references(options).has_data_switched_off)
    notes.warn(recipe.place, "the data that it has switched off are not simulated, and stay as they were.");
  return notes;
}

std::string csv_of_table(const Table& table) { return to_csv(as_result_table("data", table)); }

}  // namespace

std::shared_ptr<const Fit> posterior_to_draw_on(const Project& project, const ModelSpec& model,
                                                const std::string& place, const Control& control) {
  Problems faults;
  const Dataset data(project.data, faults);
  throw_on_error(faults);
  const BuiltModel built = build_model(model, data, place);
  throw_on_error(built.problems);
  auto fit = std::make_shared<const Fit>(
      fit_model(inputs_for(project, *built.model), built.model, Depth::draws_only, control));
  if (!fit->verdict.trusted && !control.stop.stop_requested())
    throw InputError(place,
                     "its fit did not converge, so it has no posterior to draw on. " + fit->verdict.reason);
  return fit;
}

Simulation simulate(const DataSpec& design, const Recipe& recipe, Random& random) {
  constexpr std::size_t most_tries = 500;
  const Fit* fit = recipe.posterior.get();
  if (recipe.continues) check_can_continue(recipe);
  // A fit's own model has its defaults settled, which a design of another length would otherwise shift.
  const ModelSpec& spec = fit == nullptr ? recipe.model : fit->inputs.model;
  Problems faults;
  const Dataset data(design, faults);
  throw_on_error(faults);
  const BuiltModel built = build_model(spec, data, recipe.place);
  throw_on_error(built.problems);
  const Model& model = *built.model;
  const std::vector<double> chosen = chosen_in_order(model.parameters(), recipe);
  std::string objection = "a population died out, or grew past all bounds";
  for (std::size_t redraws = 0; redraws < most_tries; ++redraws) {
    std::vector<double> parameters = chosen;
    const std::size_t pick = fit == nullptr ? 0 : random.index(fit->draws.size());
    for (std::size_t j = 0; j < parameters.size() && fit != nullptr; ++j) {
      const std::optional<std::size_t> column = fit->column_of(model.parameters().reported_info(j).name);
      if (column && std::isnan(parameters[j])) parameters[j] = fit->value(pick, *column);
    }
    if (!model.parameters().complete_reported(random, parameters)) {
      objection = "the change points, or the ordered survivals, were out of order";
      continue;
    }
    std::vector<double> states(model.state_count());
    const bool continues = recipe.continues && fit != nullptr;
    continues ? continue_states(*fit->model, fit->draws[pick], model, random, states)
              : model.simulate_states(parameters, random, states);
    if (!all_survive(model, states)) continue;
    DataSheet sheet(design, data, continues ? fit->model->timeline().times.back() : -infinity);
    model.simulate_data(parameters, states, random, sheet);
    if (!all_survive(model, states)) continue;
    delete_counts(recipe, random, sheet);
    DataSpec made = sheet.finish();
    Problems refusals;
    const Dataset check(made, refusals);
    if (!has_error(refusals)) refusals = build_model(recipe.model, check, recipe.place).problems;
    if (has_error(refusals)) {
      objection = "the data were refused: " +
                  std::ranges::find(refusals, Severity::error, &Problem::severity)->text();
      continue;
    }
    Truth truth{recipe.model.name, true_values(model, {parameters, states}),
                true_trajectories(model, {parameters, states}, random), fingerprint_of_counts(made)};
    return {std::move(made), std::move(truth), redraws, notes_on(recipe, redraws)};
  }
  throw InputError(recipe.place, "{} tries gave no usable data; choose other values. In the last, {}",
                   most_tries, objection.ends_with('.') ? objection : objection + ".");
}

Project exercise_from(Project project, const Simulation& simulation) {
  project.title = "Simulated data";
  project.data = simulation.data;
  return project;
}

std::vector<OutputFile> simulation_files(const Project& project, const Simulation& simulation) {
  std::vector<OutputFile> files{{"exercise.rookery", project_text(exercise_from(project, simulation))},
                                {"data.csv", csv_of_table(simulation.data.table)},
                                {"truth.json", truth_text(simulation.truth)}};
  for (const FurtherTable& further : simulation.data.tables)
    files.push_back({fmt::format("data-{}.csv", safe_file_name(further.name)), csv_of_table(further.table)});
  return files;
}

}  // namespace rookery
