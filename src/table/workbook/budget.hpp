#pragma once

#include "base/limits.hpp"
#include "base/problem.hpp"

namespace rookery::workbook {

/// What a workbook may still grow by. Compression, shared strings, repeats and merges all let a few bytes
/// stand for very many, so each is paid for before it is expanded.
class Budget {
 public:
  explicit Budget(std::string source) : source_(std::move(source)) {}

  void spend(std::size_t bytes, std::size_t times = 1) {
    if (times != 0 && bytes > left_ / times)
      throw InputError(source_, "unpacks to more than the limit of {} MB.",
                       limits::unpacked_bytes / 1'000'000);
    left_ -= bytes * times;
  }

 private:
  std::string source_;
  std::size_t left_ = limits::unpacked_bytes;
};

}  // namespace rookery::workbook
