#include "base/base64.hpp"

#include "support/testing.hpp"

namespace rookery::testing {

TEST_CASE("base 64 matches the vectors of RFC 4648, round-trips any bytes and refuses damage", "[project]") {
  const auto encoded = [](std::string_view bytes) { return to_base64(std::as_bytes(std::span(bytes))); };
  const Cells vectors{"", "Zg==", "Zm8=", "Zm9v", "Zm9vYg==", "Zm9vYmE=", "Zm9vYmFy"};
  for (std::size_t length = 0; length < vectors.size(); ++length)
    CHECK(encoded(std::string_view("foobar").substr(0, length)) == vectors[length]);
  Random random(1);
  for (std::string bytes; bytes.size() < 300; bytes += static_cast<char>(random.index(256)))
    CHECK(from_base64(encoded(bytes)) == bytes);
  for (const char* damaged : {"Zg=", "Zm 8", "Z===", "Zg==Zg=="}) CHECK_FALSE(from_base64(damaged));
}

}  // namespace rookery::testing
