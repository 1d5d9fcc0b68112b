#pragma once

#include <algorithm>
#include <functional>
#include <vector>

namespace rookery {

bool contains(const auto& range, const auto& value) {
  return std::find(range.begin(), range.end(), value) != range.end();
}

/// What `function`, or a pointer to a member, gives for each element.
auto mapped(auto&& range, const auto& function) {
  std::vector<std::decay_t<decltype(std::invoke(function, *range.begin()))>> results;
  results.reserve(range.size());
  for (auto&& element : range) results.push_back(std::invoke(function, element));
  return results;
}

}  // namespace rookery
