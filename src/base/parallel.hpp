#pragma once

#include <cstddef>
#include <functional>

namespace rookery {

/// As asked, or one for each core if that is 0.
unsigned thread_count(unsigned threads);

/// Runs `task(0)` … `task(count - 1)` on up to `threads` threads (0: one for each core) and rethrows the
/// failure of the lowest index. Tasks that own their random stream give the same result on any number of
/// threads.
void parallel_for(std::size_t count, unsigned threads, const std::function<void(std::size_t)>& task);

}  // namespace rookery
