#pragma once

#include <zip.h>

#include <map>
#include <memory>
#include <pugixml.hpp>

#include "table/workbook/budget.hpp"

namespace rookery::workbook {

/// The zip archive of XML parts that an xlsx or ods file is.
class Archive {
 public:
  /// `bytes` must outlive the archive.
  Archive(std::string_view bytes, const std::string& source);

  [[nodiscard]] bool has(const std::string& name) const { return index_of(name).has_value(); }
  /// Empty if there is no such part. `options` are pugixml's.
  pugi::xml_document part(const std::string& name, unsigned options = pugi::parse_ws_pcdata_single);

  [[nodiscard]] const std::string& source() const { return source_; }
  Budget& budget() { return budget_; }

 private:
  [[nodiscard]] std::optional<zip_uint64_t> index_of(const std::string& name) const;

  std::string source_;
  Budget budget_;
  std::unique_ptr<zip_t, void (*)(zip_t*)> zip_{nullptr, zip_discard};
  std::map<std::string, zip_uint64_t> indices_;
};

// Writers differ in their namespace prefixes, so these go by the local names.
std::string_view local_name(pugi::xml_node node);
pugi::xml_node child(pugi::xml_node parent, std::string_view name);
std::vector<pugi::xml_node> children(pugi::xml_node parent, std::string_view name);
pugi::xml_attribute attribute(pugi::xml_node node, std::string_view name);

}  // namespace rookery::workbook
