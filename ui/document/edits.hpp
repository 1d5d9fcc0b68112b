#pragma once

#include "project/dataset.hpp"
#include "project/project.hpp"

/// Changes to a project that take more than setting a value.
namespace rookery::ui {

/// `wanted`, numbered if it is taken.
std::string unused_name(const std::string& wanted, const std::vector<std::string>& taken);

/// Adds those of the usual candidates that the project does not have yet.
void add_usual_candidates(Project& project);
/// With an error form that suits the data.
void add_model(Project& project);
/// After a change of options: drops the entries, change points and links that name a parameter the model has
/// lost.
void drop_lost_parameters(Project& project, std::size_t model);

/// With a law for each of `populations`: the one that it has so far.
GrowthByPopulation laws_by_population(const AbundanceSpec& spec, const Cells& populations);
/// The columns that sort the populations into groups.
Cells population_groupings(const Dataset& data);

/// A column of years and one of counts, with no rows yet. Models are chosen once there are counts to suit.
Project blank_sheet();
/// It has columns to type in, and nothing else yet.
bool is_blank_sheet(const Project& project);

/// Grows the table as far as `block` (rows of cells) reaches from that cell.
void write_cells(DataSpec& data, CellPosition first, const std::vector<Cells>& block);
/// The new row's time follows the last one's.
void append_row(DataSpec& data);
void remove_rows(DataSpec& data, const std::vector<std::size_t>& rows);
/// Roles, filters, covariates and their parameters follow the new name.
void rename_column(Project& project, std::size_t column, const std::string& name);
/// Gives a role to one column, or with "" to none; the column gives up any other role.
void assign_role(Roles& roles, Role role, const std::string& column);
/// Reads the columns whose numbers were in doubt again, with `mark` if it is given.
void settle_doubts(Table& table, std::optional<DecimalMark> mark);

/// To four figures, over the rows in use; 0 if it has no numbers.
double mean_of_column(const Dataset& data, const std::string& column);

/// Gives the project the default projection and decision, as far as it lacks them.
void add_default_projection(Project& project);

}  // namespace rookery::ui
