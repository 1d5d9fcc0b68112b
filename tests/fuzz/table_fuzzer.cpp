#include <cstdlib>

#include "model/starter.hpp"
#include "model/validator.hpp"
#include "project/project_file.hpp"
#include "support/reading.hpp"
#include "support/workbooks.hpp"
#include "table/import.hpp"

namespace {

/// An altered zip archive hardly ever passes its checksums, so a workbook's XML is altered and then packed.
std::string file_of(std::string_view bytes) {
  namespace books = rookery::testing::books;
  if (bytes.starts_with("<worksheet")) return books::xlsx({{.xml = std::string(bytes)}});
  if (bytes.starts_with("<document-content")) return books::zip({{"content.xml", std::string(bytes)}});
  return std::string(bytes);
}

}  // namespace

/// Any bytes either are refused with a message, or become a project that validates and saves without loss.
extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
  using namespace rookery;
  Import import;
  try {
    import = import_bytes(file_of({bytes, size}), "fuzz");
  } catch (const InputError&) {
    return 0;
  }
  const Project project =
      starter_project({.read = import.used, .table = import.table, .columns = import.roles}, import.notes);
  const Validation validation(project);
  if (validation.data.size() > 0 && to_csv(validation.data.tidy()).empty()) std::abort();
  if (parse_project(project_text(project), "saved") != project) std::abort();
  return 0;
}
