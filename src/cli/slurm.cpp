#include "cli/slurm.hpp"

#include <fmt/format.h>

#include <ostream>

namespace rookery::cli {

std::string shell_word(std::string_view text) {
  std::string word = "'";
  for (const char c : text) word += c == '\'' ? std::string(R"('\'')") : std::string(1, c);
  return word + "'";
}

Path write_slurm_jobs(const BatchFolder& folder, const std::string& command, std::size_t tasks) {
  const Path scripts = folder.path() / "slurm";
  std::error_code ignored;
  std::filesystem::create_directories(scripts, ignored);
  folder.note_shard_count(tasks);
  // Status 3 only says that some fit did not converge, and must not hold the merge back.
  write_file_atomically(scripts / "array.sh", fmt::format(R"(#!/bin/sh
#SBATCH --job-name=rookery-{2} --array=1-{0} --output=array-%a.log
"${{ROOKERY:-rookery}}" {1} --out .. \
  --shard "$SLURM_ARRAY_TASK_ID/{0}" --threads "${{SLURM_CPUS_PER_TASK:-1}}" || [ $? -eq 3 ]
)",
                                                          tasks, command, name_of(folder.record().job)));
  write_file_atomically(scripts / "merge.sh", R"(#!/bin/sh
#SBATCH --job-name=rookery-merge --output=merge.log
"${ROOKERY:-rookery}" merge .. || [ $? -eq 3 ]
)");
  write_file_atomically(scripts / "submit.sh", R"sh(#!/bin/sh
# Arguments go to sbatch, as in: sh submit.sh --partition=short --time=30
# Set ROOKERY to the program's path unless the nodes find it as rookery.
set -e
cd "$(dirname "$0")"
array=$(sbatch --parsable "$@" array.sh)
# After any ending, so that the merge can name the shards that failed.
sbatch --dependency="afterany:${array%%;*}" "$@" merge.sh
)sh");
  return scripts / "submit.sh";
}

Exit announce_jobs(const Path& script, Console console) {
  console.out << "Submit the jobs with: sh " << to_utf8(script) << '\n';
  return Exit::done;
}

}  // namespace rookery::cli
