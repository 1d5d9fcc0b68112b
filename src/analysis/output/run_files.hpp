#pragma once

#include "analysis/output/folder.hpp"
#include "analysis/results.hpp"

namespace rookery {

/// Every file that a run on these models could write.
std::vector<std::string> possible_file_names(const std::vector<std::string>& models, Depth depth);

/// The files of `rookery fit`, which the window exports too. `problems` are the notes and warnings on the
/// input.
std::vector<OutputFile> run_files(const Project& project, const Results& results, const Problems& problems,
                                  double seconds);

/// Only draws/ and summary.csv.
std::vector<OutputFile> draws_only_files(const std::vector<NamedFit>& fits);

}  // namespace rookery
