#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace rookery::workbook {

/// The small file system that holds an xls workbook, as Microsoft's [MS-CFB] describes it. Only the streams
/// at its top are seen, since those below belong to embedded objects. Throws InputError if it is damaged.
class CompoundFile {
 public:
  /// `bytes` must outlive it.
  CompoundFile(std::string_view bytes, std::string source);

  /// Names are in lower case.
  [[nodiscard]] bool has(std::string_view name) const { return streams_.contains(name); }
  [[nodiscard]] std::optional<std::string> stream(std::string_view name) const;

 private:
  struct Extent {
    std::uint32_t start = 0;
    std::size_t size = 0;
  };

  /// Bytes cut into sectors, with the successor of each.
  struct Sectors {
    std::string_view bytes;
    std::size_t size = 0;
    std::vector<std::uint32_t> next{};
  };

  [[nodiscard]] std::string_view sector(const Sectors& sectors, std::uint32_t index) const;
  [[nodiscard]] std::string chain(const Sectors& sectors, Extent extent) const;
  void read_allocation();
  void read_directory();

  std::string source_;
  std::string_view header_;
  Sectors sectors_;
  /// The stream that the short streams are packed into.
  Extent container_;
  std::map<std::string, Extent, std::less<>> streams_;
};

}  // namespace rookery::workbook
