#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace rookery {

/// How an enumerator is written in files (`name`) and shown to people (`label`).
template <class Enum>
struct Named {
  Enum value;
  std::string_view name;
  std::string_view label;
};

/// An enum opts in by declaring `names_of(Enum)` beside itself.
template <class Enum>
concept NamedEnum = requires(Enum value) {
  names_of(value);
};

template <NamedEnum Enum>
Named<Enum> entry_of(Enum value) {
  const auto names = names_of(value);
  return *std::ranges::find(names, value, &Named<Enum>::value);
}

template <NamedEnum Enum>
std::string name_of(Enum value) {
  return std::string(entry_of(value).name);
}

template <NamedEnum Enum>
std::optional<Enum> from_name(std::string_view name) {
  for (const auto& entry : names_of(Enum{})) {
    if (entry.name == name) return entry.value;
  }
  return std::nullopt;
}

/// The names in a catalogue: any range of things with a `name`.
template <class Catalogue>
std::vector<std::string> names_in(const Catalogue& catalogue) {
  std::vector<std::string> names;
  names.reserve(catalogue.size());
  for (const auto& entry : catalogue) names.emplace_back(entry.name);
  return names;
}

/// The entry of that name, or null.
template <class Catalogue>
auto find_named(Catalogue& catalogue, std::string_view name) -> decltype(&*catalogue.begin()) {
  for (auto& entry : catalogue) {
    if (entry.name == name) return &entry;
  }
  return nullptr;
}

template <class Range, class Value>
bool contains(const Range& range, const Value& value) {
  return std::find(range.begin(), range.end(), value) != range.end();
}

}  // namespace rookery
