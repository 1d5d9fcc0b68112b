#pragma once

#include "families/structured/classes.hpp"
#include "project/project.hpp"

/// Changes to stage and age models that reach beyond one option.
namespace rookery::ui {

/// Everything that names the stage follows. A name that is empty or taken changes nothing.
void rename_stage(Project& project, std::size_t model, std::size_t stage, const std::string& name);
/// New stages go before the last, and so do those that are removed.
void set_stage_count(StageSpec& spec, std::size_t count);
void rename_source(ModelSpec& model, std::size_t source, const std::string& name);
/// For a column of the main table.
void rename_column_in_classes(ModelSpec& model, const std::string& from, const std::string& to);

/// Adds the table to the project, and to the model a source of the kind that the table looks like.
void add_source(Project& project, std::size_t model, FurtherTable further);
/// Its table goes too, unless another source reads it.
void remove_source(Project& project, std::size_t model, std::size_t source);

/// The names that a scenario can take from: those that every model with classes has.
Cells classes_in_common(const Project& project);

}  // namespace rookery::ui
