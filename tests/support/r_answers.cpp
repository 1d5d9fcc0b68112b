#include "support/r_answers.hpp"

#include <random>

#include "support/fixtures.hpp"

namespace rookery::testing {

nlohmann::json r_answers(const std::string& topic) {
  return nlohmann::json::parse(contents_of(source_path("tests/fixtures/r_answers.json"))).at(topic);
}

std::vector<double> portable_noise(std::size_t count, unsigned seed) {
  std::minstd_rand engine(seed);
  std::vector<double> values(count);
  for (double& value : values) value = normal_quantile(static_cast<double>(engine()) / 2147483647);
  return values;
}

}  // namespace rookery::testing
