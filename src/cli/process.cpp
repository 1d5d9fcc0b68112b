#include "cli/process.hpp"

#include <fmt/format.h>

#define BOOST_DLL_USE_STD_FS
#include <boost/dll/runtime_symbol_info.hpp>
#include <iostream>

#ifdef _WIN32
#include <process.h>
#include <windows.h>
#else
#include <unistd.h>
#endif
#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace rookery::cli {
namespace {

#ifdef _WIN32
/// Windows hands a program one line, which its C library splits again by these rules.
std::string as_argument(const std::string& text) {
  std::string word = "\"";
  std::size_t backslashes = 0;
  for (const char c : text) {
    if (c == '"') word.append(backslashes + 1, '\\');
    backslashes = c == '\\' ? backslashes + 1 : 0;
    word += c;
  }
  return word.append(backslashes, '\\') + '"';
}

int execute(const Path& path, char* const* words) {
  return static_cast<int>(_spawnv(_P_WAIT, to_utf8(path).c_str(), words));
}
#else
std::string as_argument(const std::string& text) { return text; }

int execute(const Path& path, char* const* words) { return execv(path.c_str(), words); }
#endif

}  // namespace

Console standard_console() {
#ifdef _WIN32
  SetConsoleOutputCP(CP_UTF8);
  // The progress line needs escape codes, which a console obeys only when it is asked to.
  const HANDLE errors = GetStdHandle(STD_ERROR_HANDLE);
  DWORD mode = 0;
  const bool is_terminal =
      GetConsoleMode(errors, &mode) && SetConsoleMode(errors, mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
#else
  const bool is_terminal = isatty(2) != 0;
#endif
  return {std::cout, std::cerr, is_terminal};
}

void keep_freed_memory() {
#ifdef __GLIBC__
  constexpr int most_kept = 32 << 20;
  mallopt(M_MMAP_THRESHOLD, most_kept);
  mallopt(M_TRIM_THRESHOLD, most_kept);
#endif
}

int become(const std::string& program, const std::vector<std::string>& arguments) {
  const Path own = boost::dll::program_location();
  const Path path = (own.parent_path() / program).replace_extension(own.extension());
  std::vector<std::string> words{as_argument(to_utf8(path))};
  std::ranges::transform(arguments, std::back_inserter(words), as_argument);
  std::vector<char*> pointers(words.size() + 1);
  std::ranges::transform(words, pointers.begin(), [](std::string& word) { return word.data(); });
  if (const int status = execute(path, pointers.data()); status >= 0) return status;
  throw std::runtime_error(fmt::format("the window and reports need {}, which did not start: {}.",
                                       to_utf8(path), std::generic_category().message(errno)));
}

}  // namespace rookery::cli
