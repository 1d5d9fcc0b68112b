#include "model/family.hpp"

#include <fmt/format.h>

#include "model/abundance/abundance_model.hpp"

namespace rookery {

BuiltModel build_model(const ModelSpec& spec, const Dataset& data, const std::string& path) {
  if (const auto* options = std::get_if<AbundanceSpec>(&spec.options)) {
    return data.size() == 0 ? BuiltModel{} : abundance::build(spec, *options, data, path);
  }
  BuiltModel built;
  built.problems.push_back({Severity::error, path + ".family",
                            fmt::format("this release cannot yet fit the {} family.", spec.family())});
  return built;
}

}  // namespace rookery
