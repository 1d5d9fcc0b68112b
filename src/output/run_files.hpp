#pragma once

#include "management/results.hpp"
#include "output/folder.hpp"
#include "table/result_table.hpp"

namespace rookery {

/// Every file that a run on these models could write.
std::vector<std::string> possible_file_names(const std::vector<std::string>& models, Depth depth);

/// The files of `rookery fit`, which the window exports too. `problems` are the notes and warnings on the
/// input.
std::vector<OutputFile> run_files(const Project& project, const Results& results, const Problems& problems,
                                  double seconds);

/// The bytes of an xlsx workbook: the tables of `run_files`, then those of `more`, then the warnings and
/// notes.
std::string results_workbook(const Project& project, const Results& results, const Problems& problems,
                             const std::vector<ResultTable>& more = {});

/// The names that `path_files` could use for these models and their average.
std::vector<std::string> path_file_names(std::vector<std::string> models);
/// One for each model that was projected, and for the average.
std::vector<OutputFile> path_files(const Results& results);

/// In sizes/, one for each model.
std::vector<OutputFile> size_files(const std::vector<NamedFit>& fits);

/// Of the models that have them.
ResultTable profile_table(const std::vector<NamedFit>& fits, const Control& control);

/// Only draws/ and summary.csv.
std::vector<OutputFile> draws_only_files(const std::vector<NamedFit>& fits);

}  // namespace rookery
