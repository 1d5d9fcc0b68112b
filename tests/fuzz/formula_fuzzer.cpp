#include <cstdlib>

#include "math/expression.hpp"

/// Any text either is refused with a message that points into it, or can be evaluated.
extern "C" int LLVMFuzzerTestOneInput(const char* bytes, std::size_t size) {
  using namespace rookery;
  try {
    const Expression expression({bytes, size});
    static_cast<void>(expression.evaluate<double>(
        [&](std::size_t name) { return static_cast<double>(expression.names().at(name).size()); }));
  } catch (const ExpressionError& error) {
    if (!std::string_view(error.what()).starts_with("at character ")) std::abort();
  }
  return 0;
}
