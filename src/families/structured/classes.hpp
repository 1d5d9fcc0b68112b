#pragma once

#include <string>
#include <vector>

#include <span>
#include "project/model_spec.hpp"

namespace rookery::structured {

/// Indices of classes, in ascending order.
using Selection = std::vector<std::size_t>;

constexpr std::string_view young_name = "young";
constexpr std::string_view juveniles_name = "juveniles";
constexpr std::string_view adults_name = "adults";
/// With two sexes, these begin the names of classes.
constexpr std::string_view female_prefix = "female ";
constexpr std::string_view male_prefix = "male ";
constexpr int most_classes = 100;

/// The stages or ages of a model.
struct Classes {
  std::vector<std::string> names;
  std::vector<bool> adult;
  /// Survivors always move on, but for those of a plus group.
  bool are_ages = false;
  /// Survivors of the last class stay in it.
  bool plus_group = true;
  /// There are young of the year, who are in no class yet. They have the index `size()`.
  bool has_young = false;
  /// With two sexes the females' classes come first, and the males' from here on. Otherwise it is 0.
  std::size_t first_male = 0;

  [[nodiscard]] std::size_t size() const { return names.size(); }
  [[nodiscard]] std::string name(std::size_t index) const {
    return index < size() ? names[index] : std::string(young_name);
  }
  /// Nobody moves on from it.
  [[nodiscard]] bool is_last(std::size_t index) const {
    return index + 1 == size() || index + 1 == first_male;
  }
  [[nodiscard]] bool is_male(std::size_t index) const {
    return first_male > 0 && index >= first_male && index < size();
  }
  [[nodiscard]] Selection adults() const;
  /// The adults that give birth.
  [[nodiscard]] Selection breeders() const;
  /// All but the young if `chosen` is empty. Throws InputError at `place` for a name that means no class.
  [[nodiscard]] Selection select(const ClassNames& chosen, const std::string& place,
                                 bool young_allowed = false) const;
  /// Nothing if `chosen` is empty, or has such a name.
  [[nodiscard]] std::optional<Selection> select_known(const ClassNames& chosen,
                                                      bool young_allowed = false) const;
  /// Every name that `select` takes, ranges aside.
  [[nodiscard]] std::vector<std::string> choices(bool young_allowed = false) const;
};

/// Throws InputError. `path` is the model's in the project.
Classes classes_of(const StageSpec& spec, const std::string& path);
Classes classes_of(const AgeSpec& spec, const std::string& path);
/// Nothing if the model has no classes, or faulty ones.
std::optional<Classes> classes_in(const FamilySpec& options);

/// The project's, or else what is usual for that rate.
Schedule schedule_of(Rate rate, const StructuredSpec& spec, const Classes& classes);

template <class T>
T sum_over(const Selection& selection, std::span<const T> numbers) {
  T total = numbers[selection.front()];
  for (std::size_t k = 1; k < selection.size(); ++k) total += numbers[selection[k]];
  return total;
}

}  // namespace rookery::structured
