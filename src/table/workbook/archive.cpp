#include "table/workbook/archive.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "table/encoding.hpp"
#include "table/workbook/refusals.hpp"

namespace rookery::workbook {
namespace {

std::string_view without_prefix(std::string_view name) { return name.substr(name.find(':') + 1); }

/// Excel minds neither the case of a part's name nor the lean of its slashes.
std::string part_key(std::string_view name) {
  std::string key = ascii_lower(name);
  std::ranges::replace(key, '\\', '/');
  return key.starts_with('/') ? key.substr(1) : key;
}

}  // namespace

Archive::Archive(std::string_view bytes, const std::string& source) : source_(source), budget_(source) {
  zip_source_t* buffer = zip_source_buffer_create(bytes.data(), bytes.size(), 0, nullptr);
  if (buffer != nullptr) zip_.reset(zip_open_from_source(buffer, ZIP_RDONLY, nullptr));
  if (!zip_) {
    zip_source_free(buffer);
    refuse_damaged(source_, "its list of contents is missing or cannot be read");
  }
  const auto count = static_cast<zip_uint64_t>(zip_get_num_entries(zip_.get(), 0));
  for (zip_uint64_t i = 0; i < count; ++i) {
    if (const char* name = zip_get_name(zip_.get(), i, 0)) indices_.try_emplace(part_key(name), i);
  }
}

std::optional<zip_uint64_t> Archive::index_of(const std::string& name) const {
  const auto found = indices_.find(part_key(name));
  return found == indices_.end() ? std::nullopt : std::optional(found->second);
}

pugi::xml_document Archive::part(const std::string& name, unsigned options) {
  pugi::xml_document document;
  const std::optional<zip_uint64_t> index = index_of(name);
  zip_stat_t status;
  if (!index || zip_stat_index(zip_.get(), *index, 0, &status) != 0) return document;
  if (status.encryption_method != ZIP_EM_NONE) refuse_encrypted(source_);
  budget_.spend(status.size);
  const std::unique_ptr<zip_file_t, int (*)(zip_file_t*)> file(zip_fopen_index(zip_.get(), *index, 0),
                                                               zip_fclose);
  // Asking for a byte more makes libzip reach the end, where it verifies the checksum.
  std::string xml(status.size + 1, '\0');
  if (!file || zip_fread(file.get(), xml.data(), xml.size()) != static_cast<zip_int64_t>(status.size) ||
      zip_fread(file.get(), &xml.back(), 1) != 0 ||
      !document.load_buffer(xml.data(), status.size, pugi::parse_default | options)) {
    refuse_damaged(source_, fmt::format("its part {} cannot be read", in_quotes(as_valid_utf8(name))));
  }
  return document;
}

std::string_view local_name(pugi::xml_node node) { return without_prefix(node.name()); }

pugi::xml_node child(pugi::xml_node parent, std::string_view name) {
  return parent.find_child([&](pugi::xml_node node) { return local_name(node) == name; });
}

std::vector<pugi::xml_node> children(pugi::xml_node parent, std::string_view name) {
  std::vector<pugi::xml_node> found;
  for (const pugi::xml_node node : parent.children()) {
    if (local_name(node) == name) found.push_back(node);
  }
  return found;
}

pugi::xml_attribute attribute(pugi::xml_node node, std::string_view name) {
  return node.find_attribute([&](pugi::xml_attribute a) { return without_prefix(a.name()) == name; });
}

}  // namespace rookery::workbook
