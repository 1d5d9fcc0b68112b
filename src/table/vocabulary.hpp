#pragma once

#include "table/table.hpp"

namespace rookery {

/// What a column is about, where its role does not say.
enum class Topic {
  unknown,
  /// A confidence limit, a coordinate, a rate or a remark.
  auxiliary,
  /// The weather, a trait or a habitat.
  condition,
  /// An ID or a code.
  identifier,
  /// The day, observer or number of a visit.
  visit,
  month,
  quarter,
  /// A sex, age or stage.
  animal_class,
  /// A method, gear or kind of count.
  method,
  /// It says which quantity each row holds.
  quantity,
  /// It may be effort, but the name is not enough to tell.
  possible_effort,
};

/// What a column's name says about it, in the main European languages.
struct HeaderMeaning {
  std::optional<Role> role{};
  /// The whole name is the role's word, units aside; otherwise it only contains it.
  bool exact = false;
  Topic topic = Topic::unknown;
};

HeaderMeaning meaning_of(std::string_view header);

/// What is left of a name without the words for its role: "north" for both "Count North" and "se_north".
std::string subject_of(std::string_view header);

/// "Total", "Summe", "Mean" and their like.
bool names_a_total(std::string_view cell);
/// "CPUE", "index", "density": counts in other units than the harvest's.
bool names_an_index(std::string_view header);
/// "Escapement", "pairs", "number": animals, one by one.
bool names_animals(std::string_view header);
/// "Count", "abundance", "N": the main figure, as against "pups" or "biomass".
bool names_the_count(std::string_view header);
/// "Males", "calves", "adults".
bool names_a_class(std::string_view header);
/// "JPN_LL", "trawl": a fishing fleet or its gear.
bool names_a_fleet(std::string_view header);
/// "Seal Island", "site 3".
bool names_a_place(std::string_view header);
/// "Visit 2", "count_3": one of several repeat counts.
bool names_a_repeat(std::string_view header);
/// "Count type" or "units": whether a count is of nests, chicks or adults.
bool names_a_kind_of_count(std::string_view header);
bool names_a_season(std::string_view header);
/// "Day", "week", "visit": which of a year's visits a count is from.
bool names_a_visit(std::string_view header);
/// "Population" or "herd", which over numbers is their size and not a label.
bool names_a_size(std::string_view header);
/// "V1", "column 2": a name that says nothing.
bool is_placeholder(std::string_view header);

enum class Logarithm { none, natural, base_10, unknown_base };

/// Whether the name says that the column holds logarithms.
Logarithm logarithm_in(std::string_view header);

/// Whether the labels read as the names of different species, in English or Latin.
bool are_species_names(const Cells& labels);

}  // namespace rookery
