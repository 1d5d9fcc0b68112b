#include "table/vocabulary.hpp"

#include <set>

#include "base/text.hpp"
#include "table/encoding.hpp"
#include "table/word_lists.hpp"

namespace rookery {
namespace {

/// Whether `part` stands in `text` with `boundary`, or an end, on both sides.
bool stands_alone(std::string_view part, std::string_view text, char boundary) {
  for (std::size_t at = text.find(part); !part.empty() && at != std::string_view::npos;
       at = text.find(part, at + 1)) {
    const std::size_t end = at + part.size();
    if ((at == 0 || text[at - 1] == boundary) && (end == text.size() || text[end] == boundary)) return true;
  }
  return false;
}

bool is_one_of(std::string_view words, std::string_view list) { return stands_alone(words, list, ','); }

bool mentions(std::string_view words, std::string_view list) {
  while (!list.empty()) {
    const std::string_view phrase = list.substr(0, list.find(','));
    if (stands_alone(phrase, words, ' ')) return true;
    list.remove_prefix(std::min(list.size(), phrase.size() + 1));
  }
  return false;
}

/// Folded, without a trailing "(units)", and with "PupCount" as two words.
std::string name_words(std::string_view header) {
  const std::size_t units = header.find_first_of("([", 1);
  std::string spaced;
  for (const char c : header.substr(0, std::min<std::size_t>(units, 200))) {
    if (c >= 'A' && c <= 'Z' && !spaced.empty() && spaced.back() >= 'a' && spaced.back() <= 'z')
      spaced += ' ';
    spaced += c;
  }
  return folded(spaced);
}

std::string without_digits(std::string words) {
  std::ranges::replace_if(words, is_digit, ' ');
  return join(split(words, ' '), " ");
}

std::string_view last_word(std::string_view words) { return words.substr(words.rfind(' ') + 1); }

const words::ForRole& words_for(Role role) {
  return *std::ranges::find(words::roles, role, &words::ForRole::role);
}

Topic topic_of(std::string_view words) {
  for (const auto& [topic, anywhere, whole] : words::topics) {
    if (is_one_of(words, whole)) return topic;
  }
  if (is_one_of(last_word(words), "sex,stage,lifestage")) return Topic::animal_class;
  for (const auto& [topic, anywhere, whole] : words::topics) {
    if (mentions(words, anywhere)) return topic;
  }
  return Topic::unknown;
}

/// "Route number" and "species code" name labels, although "number" alone is a count.
std::optional<Role> labelled_by(std::string_view words) {
  const std::size_t space = words.rfind(' ');
  if (space == std::string_view::npos || !is_one_of(last_word(words), words::label_endings))
    return std::nullopt;
  const std::string_view thing = last_word(words.substr(0, space));
  if (is_one_of(thing, "species,taxon,sp,spp")) return Role::species;
  const bool is_size = is_one_of(thing, "population,pop,stock,herd") && last_word(words) == "number";
  const bool is_place =
      is_one_of(thing, words::places) || is_one_of(thing, "population,pop,stock,herd,series,unit");
  return is_place && !is_size ? std::optional(Role::population) : std::nullopt;
}

std::optional<std::string> creature_in(const std::string& words) {
  for (const std::string& word : split(words, ' ')) {
    for (const std::string_view plural : {"", "s", "es"}) {
      const std::string singular = word.substr(0, word.size() - plural.size());
      if (word.ends_with(plural) && is_one_of(singular, words::creatures)) return singular;
    }
  }
  return std::nullopt;
}

/// "Lower Umpqua" and "Snow Goose" are names, although their first words are those of a limit and of the
/// weather.
bool is_proper_name(std::string_view header, const std::string& words) {
  const std::size_t space = words.find(' ');
  if (space == std::string::npos) return false;
  if (creature_in(std::string(last_word(words))) &&
      !mentions(words, "rate,ratio,lcl,ucl,ci,survival,mortality,age,weight,length,mass,min,max,lower,upper"))
    return true;
  const std::string rest = words.substr(space + 1);
  const bool has_capitals = std::ranges::count_if(header, [](char c) { return c >= 'A' && c <= 'Z'; }) >= 2;
  return has_capitals && is_one_of(words.substr(0, space), "lower,upper,high,low,long") &&
         std::ranges::none_of(rest, is_digit) && topic_of(rest) == Topic::unknown && !meaning_of(rest).role &&
         !mentions(rest, "bound,confidence,credible,interval,quartile,quantile,est");
}

HeaderMeaning partial_meaning(const std::string& words, const std::string& unsplit) {
  for (const Role error : {Role::cv, Role::se}) {
    if (mentions(words, words_for(error).anywhere) || mentions(unsplit, words_for(error).anywhere))
      return {error};
  }
  const Topic topic = topic_of(words);
  if (mentions(words, words::index) && !mentions(words, "lower,upper,lcl,ucl,ci,name,id") &&
      topic != Topic::condition)
    return {Role::count, words == "cpue"};
  // The last word says what "count year" is.
  if (is_one_of(last_word(without_digits(words)), words_for(Role::time).anywhere) &&
      !mentions(words, "of,per,young"))
    return {Role::time};
  if (mentions(words, words_for(Role::effort).anywhere)) return {Role::effort};
  // "High Island" and "Long Point" are places, and "max count" is a count.
  const bool is_place =
      topic == Topic::auxiliary && names_a_place(words) && !mentions(words, "lat,lon,latitude,longitude");
  const bool is_peak = topic == Topic::auxiliary && mentions(words, "max,high") &&
                       (mentions(words, words::animals) || mentions(words, "daily,weekly,annual,peak"));
  if (topic != Topic::unknown && !is_place && !is_peak) return {.topic = topic};
  for (const words::ForRole& entry : words::roles) {
    if (mentions(words, entry.anywhere) || mentions(without_digits(words), entry.anywhere))
      return {entry.role};
  }
  if (mentions(words, "estimate,biomass,density,n,nb,num,no")) return {Role::count};
  return {};
}

bool is_latin_binomial(std::string label) {
  std::ranges::replace_if(
      label, [](char c) { return c == '_' || c == '.'; }, ' ');
  const Cells parts = split(label, ' ');
  const auto ends_in_latin = [](const std::string& word) {
    return word.size() > 3 &&
           std::ranges::any_of(split("a us um is i ae es or x o ns on", ' '),
                               [&](const std::string& ending) { return word.ends_with(ending); });
  };
  return parts.size() >= 2 && parts.size() <= 3 && parts[0] != ascii_lower(parts[0]) &&
         parts[1] == ascii_lower(parts[1]) && ends_in_latin(parts[0]) && ends_in_latin(parts[1]);
}

}  // namespace

HeaderMeaning meaning_of(std::string_view header) {
  const std::string words = name_words(header);
  const std::string unsplit = folded(header);
  if (const std::optional<Role> role = labelled_by(words)) return {role, true, Topic::identifier};
  for (const auto& [role, anywhere, whole] : words::roles) {
    const auto names_role = [&, anywhere = anywhere, whole = whole](const std::string& name) {
      return is_one_of(name, anywhere) || is_one_of(name, whole);
    };
    // "Count (SE)" is not a count, so units must not name another role.
    const bool error_in_units = role == Role::count && mentions(unsplit, "se,cv,sd");
    if (!error_in_units && (names_role(words) || names_role(unsplit)))
      return {role, true, role == Role::time ? topic_of(words) : Topic::unknown};
  }
  if (header.size() > 3 && header.ends_with("ID") && words.find(' ') == std::string::npos)
    return {.topic = Topic::identifier};
  const bool is_percentage = header.find('%') != std::string_view::npos;
  const HeaderMeaning meaning = partial_meaning(words, unsplit);
  if (!meaning.role && !is_percentage && is_proper_name(header, words)) return {};
  return is_percentage && meaning.role != Role::cv ? HeaderMeaning{.topic = Topic::auxiliary} : meaning;
}

std::string subject_of(std::string_view header) {
  Cells kept = split(name_words(header), ' ');
  std::erase_if(kept, [](const std::string& word) {
    const auto names_role = [&](Role role) {
      return is_one_of(word, words_for(role).anywhere) || is_one_of(word, words_for(role).whole);
    };
    return is_one_of(word, "of,std,err,standard,log,ln,est") || is_one_of(word, words::index) ||
           std::ranges::any_of(std::array{Role::count, Role::se, Role::cv, Role::harvest, Role::effort},
                               names_role);
  });
  return join(kept, " ");
}

bool names_a_total(std::string_view cell) {
  const std::string words = name_words(cell);
  const std::string first = words.substr(0, words.find(' '));
  return is_one_of(words, words::totals) || is_one_of(first, "total,tot,sum,summe,gesamt,all") ||
         is_one_of(last_word(words), "total,totals,subtotal");
}

bool names_an_index(std::string_view header) {
  return mentions(folded(header), words::index) || mentions(name_words(header), words::index) ||
         mentions(folded(header), words::density);
}

bool names_animals(std::string_view header) {
  const std::string words = name_words(header);
  return !names_an_index(header) &&
         (mentions(words, words::animals) || mentions(words, "n,nhat,spawners,census") || creature_in(words));
}

bool names_the_count(std::string_view header) { return is_one_of(name_words(header), words::the_count); }

bool names_a_class(std::string_view header) {
  const std::string words = without_digits(name_words(header));
  // As in "Nmales".
  return mentions(words, words::classes) ||
         (words.starts_with('n') && is_one_of(words.substr(1), words::classes));
}

bool names_a_fleet(std::string_view header) {
  return mentions(without_digits(name_words(header)), words::fleets);
}

bool names_a_place(std::string_view header) {
  return mentions(without_digits(name_words(header)), words::places);
}

bool names_a_repeat(std::string_view header) {
  const std::string words = name_words(header);
  const auto digits = std::ranges::count_if(words, is_digit);
  return digits > 0 && digits <= 2 && is_digit(words.back()) &&
         is_one_of(without_digits(words), words::repeats);
}

bool names_a_kind_of_count(std::string_view header) {
  return is_one_of(name_words(header), "count type,counttype,type of count,unit,units");
}

bool names_a_season(std::string_view header) {
  return mentions(name_words(header), "season,winter,saison,temporada");
}

bool names_a_visit(std::string_view header) { return mentions(name_words(header), words::visits); }

bool names_a_size(std::string_view header) { return is_one_of(name_words(header), words::sizes); }

bool is_placeholder(std::string_view header) {
  std::string words = folded(header);
  const bool numbered = !words.empty() && is_digit(words.back());
  while (!words.empty() && (is_digit(words.back()) || words.back() == ' ')) words.pop_back();
  return numbered && is_one_of(words, "v,x,col,column,var,field,spalte,colonne,columna,unnamed");
}

Logarithm logarithm_in(std::string_view header) {
  const std::string words = name_words(header) + " " + folded(header);
  if (mentions(words, "log10,log 10,lg")) return Logarithm::base_10;
  if (mentions(words, "ln,loge,log e,natural log,lnn")) return Logarithm::natural;
  return mentions(words,
                  "log,logs,logged,logarithm,logn,logcount,logabundance,logcpue,sdlog,selog,logse,logsd")
             ? Logarithm::unknown_base
             : Logarithm::none;
}

bool are_species_names(const Cells& labels) {
  std::set<std::string> kinds;
  std::size_t named = 0;
  for (const std::string& label : labels) {
    const std::string words = name_words(label);
    const bool ends_in_a_place = is_one_of(last_word(without_digits(words)), words::places);
    const std::optional<std::string> kind =
        is_latin_binomial(label) ? std::optional(label) : creature_in(words);
    if (!kind || ends_in_a_place) continue;
    kinds.insert(*kind);
    ++named;
  }
  return kinds.size() >= 2 && 3 * named >= labels.size();
}

}  // namespace rookery
