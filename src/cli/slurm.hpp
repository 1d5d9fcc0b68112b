#pragma once

#include "cli/commands.hpp"
#include "studies/batch/batch_folder.hpp"

namespace rookery::cli {

/// Quoted for a POSIX shell.
std::string shell_word(std::string_view text);

/// Writes a job array of that many shards, and the merge that waits for it, into the folder's `slurm`, from
/// which `command` is run. Returns the script that submits them. Throws InputError.
Path write_slurm_jobs(const BatchFolder& folder, const std::string& command, std::size_t tasks);
Exit announce_jobs(const Path& script, Console console);

}  // namespace rookery::cli
