#pragma once

#include "project/dataset.hpp"
#include "table/import.hpp"

/// What a person should know of a table before any model is fitted to it.
namespace rookery {

/// The data of a table that was just imported under `choices`. Its warnings become the data's doubts, and
/// leave `import`.
DataSpec data_from(Import& import, const TableChoices& choices, std::string file);

/// The populations that have no count above 0, if some other has one.
Cells empty_series(const Dataset& data);
/// The warning that those are not fitted.
Problem empty_series_warning(const Cells& names);

/// Some series has several counts at one time.
bool has_replicates(const Dataset& data);

/// The warnings that hold for every model: the import's doubts, replicates, and numbers that look like codes.
Problems review(const DataSpec& spec, const Dataset& data);

/// The question which species to fit, if the rows in use hold several.
std::optional<Problem> species_question(const Dataset& data);

/// The data are capture histories, with no counts.
bool has_only_histories(const Dataset& data);

}  // namespace rookery
