#include "studies/batch/parts.hpp"

#include <mutex>
#include <set>

#include "base/parallel.hpp"
#include "base/problem.hpp"
#include "base/text.hpp"

namespace rookery {

void run_parts(const BatchFolder& folder, Shard shard, const Control& control, const PartMaker& make,
               const PartListener& listener) {
  const BatchClaim claim(folder, shard);
  folder.note_shard_count(shard.count);
  std::mutex turn;
  std::stop_source halt;
  const std::stop_callback follow(control.stop, [&] { halt.request_stop(); });
  parallel_for(folder.record().parts, control.threads, [&](std::size_t part) {
    if (!shard.has(part) || halt.stop_requested()) return;
    try {
      const bool is_done = folder.has(part);
      const std::optional<std::string> text = is_done ? folder.read(part) : make(part, halt.get_token());
      if (!text) return;
      if (!is_done) folder.write(part, *text);
      const std::scoped_lock lock(turn);
      listener(part, *text);
    } catch (...) {
      // A full disk would fail every other part too, and only after fitting it.
      halt.request_stop();
      throw;
    }
  });
}

const BatchFolder* holder_of(const std::vector<BatchFolder>& folders, std::size_t part) {
  const auto found =
      std::ranges::find_if(folders, [&](const BatchFolder& folder) { return folder.has(part); });
  return found == folders.end() ? nullptr : &*found;
}

void check_complete(const std::vector<BatchFolder>& folders) {
  const BatchFolder& first = folders.front();
  for (const BatchFolder& folder : folders) {
    if (folder.record() != first.record())
      throw InputError(to_utf8(folder.path()), "holds another {} than {} does.", name_of(folder.record().job),
                       to_utf8(first.path()));
  }
  const std::size_t count = first.shard_count();
  std::set<std::size_t> unfinished;
  std::size_t lacking = 0;
  for (std::size_t part = 0; part < first.record().parts; ++part) {
    if (holder_of(folders, part) != nullptr) continue;
    unfinished.insert(part % count + 1);
    ++lacking;
  }
  std::vector<std::string> shards =
      mapped(unfinished, [&](const std::size_t number) { return fmt::format("{}/{}", number, count); });
  if (lacking > 0)
    throw InputError(to_utf8(first.path()),
                     "{} of {} {} are not done. These shards are missing or unfinished: {}.", lacking,
                     first.record().parts, entry_of(first.record().job).label, listed(shards, 100));
}

}  // namespace rookery
