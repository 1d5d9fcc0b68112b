#pragma once

#include "output/folder.hpp"
#include "studies/lab/truth.hpp"

namespace rookery {

/// By a parameter's name. That of a parameter with levels, such as K, sets them all.
using ChosenValues = std::map<std::string, double>;

/// Among the chosen values: the chance that each count is deleted, but for those of the first and last times.
constexpr std::string_view missing_share_name = "missing_share";

struct Recipe {
  ModelSpec model;
  ChosenValues values{};
  /// The other values are one draw from this fit of the model or, without it, from the priors.
  std::shared_ptr<const Fit> posterior{};
  /// The fitted counts and their states are kept, and only later ones are made.
  bool continues = false;
  /// Of the model, for messages.
  std::string place = "model";
};

struct Simulation {
  DataSpec data;
  Truth truth;
  /// The tries that were thrown away, because a population died out or the model could not score its counts.
  std::size_t redraws = 0;
  Problems notes{};
};

/// The model's fit to the project's data. Throws InputError, also if it does not converge.
std::shared_ptr<const Fit> posterior_to_draw_on(const Project& project, const ModelSpec& model,
                                                const std::string& place, const Control& control);

/// Fills a design (see survey_design.hpp) with data. Throws InputError.
Simulation simulate(const DataSpec& design, const Recipe& recipe, Random& random);

/// The project with the simulated data in place of its own, and nothing of the truth.
Project exercise_from(Project project, const Simulation& simulation);

/// The exercise, its tables as CSV, and the truth.
std::vector<OutputFile> simulation_files(const Project& project, const Simulation& simulation);

}  // namespace rookery
