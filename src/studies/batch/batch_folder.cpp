#include "studies/batch/batch_folder.hpp"

#include <fmt/format.h>

#include "base/limits.hpp"
#include "base/release.hpp"
#include "base/replacement.hpp"
#include "project/json.hpp"

namespace rookery {

void fields(auto& io, Is<BatchRecord> auto& record) {
  io.required("release", record.release);
  io.required("job", record.job);
  io.required("parts", record.parts);
  io.required("fingerprint", record.fingerprint);
  io("by", record.by);
  io("scaled", record.scaled);
}

namespace {

constexpr std::string_view batch_record_name = "batch.json";

template <class T>
T read_json_file(const Path& path) {
  return json::read<T>(json::parse(read_file(path, limits::project_bytes), to_utf8(path)), to_utf8(path));
}

bool is_there(const Path& path) {
  std::error_code ignored;
  return std::filesystem::exists(path, ignored);
}

/// Hidden files do not count: another shard may be writing the record at this moment.
bool holds_visible_files(const Path& folder) {
  std::error_code ignored;
  return std::ranges::any_of(std::filesystem::directory_iterator(folder, ignored), [](const auto& entry) {
    return !to_utf8(entry.path().filename()).starts_with('.');
  });
}

}  // namespace

std::string BatchRecord::remark() const {
  if (release == rookery::release) return "";
  return fmt::format("Rookery {} made these fits; to make them anew, choose another folder.", release);
}

std::string BatchFolder::release_for(const Path& path) {
  if (path.empty() || !is_there(path / batch_record_name)) return std::string(release);
  const BatchFolder folder(path);
  return folder.is_complete() ? folder.record().release : std::string(release);
}

BatchFolder::BatchFolder(Path path) : path_(std::move(path)) {
  if (!is_there(path_ / batch_record_name))
    throw InputError(to_utf8(path_), "holds no batch or study: it has no batch.json.");
  record_ = read_json_file<BatchRecord>(path_ / batch_record_name);
}

BatchFolder::BatchFolder(Path path, BatchRecord record) : path_(std::move(path)), record_(std::move(record)) {
  // Looked at before it is locked, so that a folder that is refused is left as it was.
  const bool is_begun = check_contents();
  const FolderLock lock(path_, FolderLock::Access::shared);
  std::error_code error;
  std::filesystem::create_directories(parts(), error);
  if (error) throw InputError(to_utf8(path_), "cannot be written: {}.", error.message());
  if (!is_begun && !check_contents())
    write_file_atomically(path_ / batch_record_name, json::print(json::write(record_)));
}

bool BatchFolder::check_contents() const {
  const bool is_used = holds_visible_files(path_);
  if (is_used && !is_there(path_ / batch_record_name))
    throw InputError(to_utf8(path_), "holds other files. A {} needs a new or empty folder.",
                     name_of(record_.job));
  if (is_used && BatchFolder(path_).record() != record_)
    throw InputError(
        to_utf8(path_),
        "holds a {} of other data, settings or release. Choose another folder, or empty this one.",
        name_of(BatchFolder(path_).record().job));
  return is_used;
}

// Hidden parts outlive a folder's being emptied, and must not pass for another batch's.
Path BatchFolder::file_of(std::size_t part) const {
  return parts() / fmt::format("{}-{}.json", safe_file_name(record_.fingerprint), part + 1);
}

bool BatchFolder::has(std::size_t part) const { return is_there(file_of(part)); }

bool BatchFolder::is_complete() const {
  std::size_t done = 0;
  while (done < record_.parts && has(done)) ++done;
  return done == record_.parts;
}

std::string BatchFolder::read(std::size_t part) const {
  return read_file(file_of(part), limits::project_bytes);
}

void BatchFolder::write(std::size_t part, std::string_view text) const {
  write_file_atomically(file_of(part), text);
}

void BatchFolder::note_shard_count(std::size_t count) const {
  write_file_atomically(parts() / "shards", std::to_string(count));
}

std::size_t BatchFolder::shard_count() const {
  return is_there(parts() / "shards")
             ? std::max<std::size_t>(1, read_json_file<std::size_t>(parts() / "shards"))
             : 1;
}

BatchClaim::BatchClaim(const BatchFolder& folder, Shard shard) : lock_(folder.path(), shard.access()) {
  // Two jobs that start together may both have found the folder empty.
  if (!folder.check_contents()) throw InputError(to_utf8(folder.path()), "has been emptied meanwhile.");
  if (shard.count > 1) {
    shard_lock_.emplace(folder.path(), FolderLock::Access::sole,
                        fmt::format("{}-of-{}", shard.number, shard.count));
    return;
  }
  clear_leftovers(folder.path());
  clear_leftovers(folder.parts());
}

}  // namespace rookery
