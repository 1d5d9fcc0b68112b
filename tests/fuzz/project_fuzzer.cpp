#include <cstdlib>

#include "inference/saved_work.hpp"
#include "model/validator.hpp"
#include "project/project_file.hpp"
#include "support/reading.hpp"

/// Any text either is refused with a message, or opens, validates and saves without loss.
extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
  using namespace rookery;
  Work work;
  try {
    // A project without its own table names a file, and the fuzzer must not go reading the machine's.
    if (parse_project({bytes, size}, "fuzz").data.table.columns.empty()) return 0;
    work = parse_work({bytes, size}, "fuzz", {});
  } catch (const InputError&) {
    return 0;
  }
  const Validation validation(work.project);
  for (const BuiltModel& built : validation.models) {
    if (built.model &&
        built.model->evaluator()->density(built.model->starting_points().row(0)).total == impossible)
      std::abort();
  }
  if (parse_project(project_text(work.project), "saved") != work.project) std::abort();
  return 0;
}
