#pragma once

#include "cli/terminal.hpp"
#include "studies/batch/batch_folder.hpp"

namespace rookery::cli {

/// How a batch or a study is shared among machines.
struct Sharing {
  /// As in "2/8"; empty for all.
  std::string shard;
  /// How many tasks to write a Slurm job for, in place of fitting; 0 to fit.
  std::size_t slurm = 0;

  /// Throws InputError.
  [[nodiscard]] Shard own_shard() const;
};

void note_other_release(const BatchFolder& folder, Console console);

/// The progress line of a shard, whose first parts may be done already.
class PartProgress {
 public:
  PartProgress(const BatchFolder& folder, Shard shard, unsigned threads, Console console);

  [[nodiscard]] const Control& control() const { return control_; }
  void count_one();

 private:
  std::string_view noun_;
  ProgressLine line_;
  Control control_;
  Deadline clock_{{}, infinity};
  std::size_t total_ = 0;
  std::size_t resumed_ = 0;
  std::size_t done_ = 0;
};

}  // namespace rookery::cli
