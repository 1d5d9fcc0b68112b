#pragma once

#include "management/results.hpp"
#include "output/folder.hpp"

namespace rookery {

/// As R's `posterior::as_draws_df` reads it.
std::string draws_csv(const Fit& fit);

/// The same for the size at every past time, as `N[TIME]` or `N[POPULATION,TIME]`.
std::string sizes_csv(const Fit& fit);

/// A row for each population, scenario and path, and a column for each time from now on. It needs scenarios.
std::string paths_csv(const Assessment& whole);

/// "FOLDER/NAME.csv" for each name, made safe and kept apart even where file names ignore case.
std::vector<std::string> draw_file_names(const std::vector<std::string>& models,
                                         std::string_view folder = "draws");

/// Without the spaces and marks that R's reader splits at, and numbered where that would make two alike.
std::vector<std::string> coda_names(const std::vector<std::string>& parameters);

/// STEM_index.txt and a STEM_chainN.txt for each chain, as `coda::read.coda` reads them.
std::vector<OutputFile> coda_files(const Fit& fit, const std::string& stem);

}  // namespace rookery
