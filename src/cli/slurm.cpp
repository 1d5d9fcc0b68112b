#include "cli/slurm.hpp"

#include <fmt/format.h>

#include "project/project_file.hpp"

namespace rookery::cli {
namespace {

std::string shell_word(std::string_view text) {
  std::string word = "'";
  for (const char c : text) word += c == '\'' ? std::string(R"('\'')") : std::string(1, c);
  return word + "'";
}

}  // namespace

Path write_slurm_jobs(const Batch& batch, const BatchFolder& folder, std::size_t tasks) {
  const Path scripts = folder.path() / "slurm";
  std::error_code ignored;
  std::filesystem::create_directories(scripts, ignored);
  folder.note_shard_count(tasks);
  write_file_atomically(scripts / "project.rookery", project_text(batch.project()));
  // Status 3 only says that some fit did not converge, and must not hold the merge back.
  write_file_atomically(scripts / "array.sh",
                        fmt::format(R"(#!/bin/sh
#SBATCH --job-name=rookery-batch --array=1-{0} --output=array-%a.log
"${{ROOKERY:-rookery}}" batch project.rookery --by={1}{2} --out .. \
  --shard "$SLURM_ARRAY_TASK_ID/{0}" --threads "${{SLURM_CPUS_PER_TASK:-1}}" || [ $? -eq 3 ]
)",
                                    tasks, shell_word(batch.by()), batch.scaled() ? " --scale" : ""));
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

}  // namespace rookery::cli
