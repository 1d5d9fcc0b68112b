#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "base/ranges.hpp"

namespace rookery {

/// T, whether or not it is const, so that one list of a file's keys serves for reading and for writing.
template <class Own, class T>
concept Is = std::same_as<std::remove_const_t<Own>, T>;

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
  return mapped(catalogue, [](const auto& entry) { return std::string(entry.name); });
}

/// The entry of that name, or null.
template <class Catalogue>
auto find_named(Catalogue& catalogue, std::string_view name) -> decltype(&*catalogue.begin()) {
  for (auto& entry : catalogue) {
    if (entry.name == name) return &entry;
  }
  return nullptr;
}

}  // namespace rookery
