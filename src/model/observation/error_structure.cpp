#include "model/observation/error_structure.hpp"

#include <fmt/format.h>

#include "base/text.hpp"

namespace rookery::abundance {
namespace {

class ErrorResolver {
 public:
  ErrorResolver(std::string path, Problems& problems) : path_(std::move(path)), problems_(problems) {}

  ErrorStructure resolve(const AbundanceSpec& spec, const Dataset& data) {
    ErrorStructure structure;
    if (spec.observation) structure.observation = error_choice(*spec.observation, "observation");
    if (spec.process) structure.process = error_choice(*spec.process, "process");
    if (!spec.observation && !spec.process)
      refuse("observation", R"(a model needs "observation" error, "process" error or both.)");
    structure.catastrophes = spec.process && spec.process->catastrophes;
    if (spec.change_points.size() > 20) refuse("change_points", "may hold at most 20 change points.");
    if (distinct(spec.covariates).size() != spec.covariates.size())
      refuse("covariates", "names a column twice.");

    if (spec.lag < 1) refuse("lag", "must be 1 or more.");
    structure.lag = static_cast<std::size_t>(std::max(1, spec.lag));
    if (spec.observation && structure.observation) {
      structure.se = spec.observation->se;
      check_standard_errors(structure, data);
    }
    return structure;
  }

 private:
  void refuse(std::string_view key, std::string message) {
    problems_.push_back({Severity::error, fmt::format("{}.{}", path_, key), std::move(message)});
  }

  ErrorChoice error_choice(const auto& spec, const std::string& key) {
    const ErrorChoice choice{find_named(error_forms(), spec.error), spec.robust.value_or(0)};
    if (!choice) {
      refuse(key + ".error", fmt::format("{} is not a known error.{}", in_quotes(spec.error),
                                         suggestion(spec.error, names_in(error_forms()))));
    }
    if (choice.robust < 0 || choice.robust >= 1)
      refuse(key + ".robust", "must be a share from 0 to below 1, such as 0.01.");
    if (choice && choice.robust > 0 && !choice.form->can_be_robust)
      refuse(key + ".robust", "goes only with a normal or lognormal error.");
    return choice;
  }

  void check_standard_errors(const ErrorStructure& structure, const Dataset& data) {
    if (structure.se == SeMode::ignore) return;
    const ScaleKind scale = structure.observation.form->scale;
    if (!data.has(Role::se) && !data.has(Role::cv)) {
      refuse("observation.se",
             "no column has the role se or cv. Give one that role, or ignore standard errors.");
    } else if (scale == ScaleKind::none || scale == ScaleKind::overdispersion) {
      refuse("observation.se",
             fmt::format("a {} error has no scale that a standard error could give. Choose another "
                         "error, or ignore standard errors.",
                         structure.observation.form->name));
    }
  }

  std::string path_;
  Problems& problems_;
};

}  // namespace

ErrorStructure resolve_errors(const AbundanceSpec& spec, const Dataset& data, const std::string& path,
                            Problems& problems) {
  return ErrorResolver(path, problems).resolve(spec, data);
}

}  // namespace rookery::abundance
