#pragma once

#include "management/results.hpp"

namespace rookery {

enum class BasisTopic { models, checks, past, future, thresholds, objectives, measures };

constexpr auto names_of(BasisTopic /*tag*/) {
  using enum BasisTopic;
  return std::to_array<Named<BasisTopic>>({{models, "models", "Models"},
                                           {checks, "checks", "Checks"},
                                           {past, "past", "The past"},
                                           {future, "future", "The future"},
                                           {thresholds, "thresholds", "Thresholds"},
                                           {objectives, "objectives", "Objectives"},
                                           {measures, "measures", "Measures"}});
}

struct BasisNote {
  BasisTopic topic;
  std::string text;
  /// It is a reason to doubt the result, and not only a part of its meaning.
  bool is_caution = false;
};

/// What a result rests on, in plain words, cautions first.
std::vector<BasisNote> basis_of(const Results& results, const Assessment& assessment);

}  // namespace rookery
