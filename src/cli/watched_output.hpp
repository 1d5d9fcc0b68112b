#pragma once

#include <cerrno>
#include <ostream>
#include <system_error>

namespace rookery::cli {

/// Passes text on to a stream at once, and keeps the reason for the first failure, which a stream forgets.
class WatchedOutput : public std::streambuf {
 public:
  explicit WatchedOutput(std::ostream& target) : target_(target) {}

  [[nodiscard]] std::error_code failure() const { return failure_; }

 protected:
  std::streamsize xsputn(const char* text, std::streamsize count) override {
    errno = 0;
    if (!failure_ && !target_.write(text, count).flush())
      failure_.assign(errno != 0 ? errno : EIO, std::generic_category());
    return failure_ ? 0 : count;
  }

  int_type overflow(int_type code) override {
    if (code == traits_type::eof()) return traits_type::not_eof(code);
    const char letter = traits_type::to_char_type(code);
    return xsputn(&letter, 1) == 1 ? code : traits_type::eof();
  }

 private:
  std::ostream& target_;
  std::error_code failure_;
};

}  // namespace rookery::cli
