#include "table/workbook/workbook.hpp"

#include "table/workbook/biff_records.hpp"
#include "table/workbook/compound_file.hpp"
#include "table/workbook/formats.hpp"
#include "table/workbook/refusals.hpp"

namespace rookery::workbook {
namespace {

std::unique_ptr<Workbook> open_archived(std::string_view bytes, const std::string& source) {
  const auto archive = std::make_shared<Archive>(bytes, source);
  if (auto book = open_xlsx(archive)) return book;
  if (auto book = open_ods(archive)) return book;
  refuse_kind(source, "a zip archive but not a workbook, or a damaged one");
}

std::string records_in(const CompoundFile& file, const std::string& source) {
  // A file saved for both Excel 97 and Excel 5 has both streams, and the former has the whole of Unicode.
  for (const std::string_view name : {"workbook", "book"}) {
    if (std::optional<std::string> stream = file.stream(name)) return std::move(*stream);
  }
  if (file.has("encryptedpackage")) refuse_encrypted(source);
  refuse_kind(source, "an Office document but not a workbook, or a damaged one");
}

}  // namespace

std::unique_ptr<Workbook> open_workbook(std::string_view bytes, const std::string& source,
                                        const std::optional<std::string>& encoding) {
  if (bytes.starts_with("PK\x03\x04")) return open_archived(bytes, source);
  if (bytes.starts_with("\xD0\xCF\x11\xE0"))
    return open_xls(records_in(CompoundFile(bytes, source), source), source, encoding);
  if (biff::begins_a_stream(bytes)) return open_xls(std::string(bytes), source, encoding);
  return nullptr;
}

}  // namespace rookery::workbook
