#include <cmath>

#include "base/text.hpp"
#include "table/derived_columns.hpp"
#include "table/meaning/count_columns.hpp"
#include "table/meaning/steps.hpp"
#include "table/meaning/totals.hpp"

namespace rookery {
namespace {

TableAnswer layout_answer(std::string label, Layout layout) {
  return {std::move(label), [layout](TableChoices& choices) { choices.read.layout = layout; }};
}

template <class Test>
Cells those_of(Cells names, Test test) {
  std::erase_if(names, [&](const std::string& name) { return !test(name); });
  return names;
}

template <class Test>
bool most_of(const Cells& names, Test test) {
  return 2 * std::ranges::count_if(names, test) > std::ssize(names);
}

class CountFinder {
 public:
  explicit CountFinder(Reading& reading) : reading_(reading) {}

  void find() {
    if (reading_.is_chosen(Role::count) || reading_.column(Role::count) != nullptr) return take_as_named();
    const std::optional<Layout> layout = reading_.used.layout;
    const bool may_stack =
        !layout || (layout == Layout::years_across && reading_.column(Role::time) != nullptr);
    const bool must_stack = layout && layout != Layout::rows && layout != Layout::years_across;
    if (reading_.choices.is_complete && reading_.is_open(Role::count)) return;
    if ((!must_stack && !reading_.choices.is_complete && find_pairs()) ||
        (!reading_.is_open(Role::count) && !names_a_stacked_column()))
      return;
    candidates_ = possible_counts(reading_);
    if (candidates_.empty() && !must_stack) return make_index();
    totals_ = total_columns(reading_, candidates_);
    if (must_stack) return stack(*layout);
    if (may_stack && names_a_stacked_column())
      return stack(expected_layout().value_or(likely_layout().value_or(Layout::populations_across)));
    if (const std::optional<std::string> best = best_claim()) return take(*best);
    const std::optional<Layout> likely = may_stack ? likely_layout() : std::nullopt;
    if (likely)
      return stack(*likely == Layout::species_across ? *likely : expected_layout().value_or(*likely));
    if (!totals_.empty() && !has_stray_total()) return take(totals_.back().name);
    if (const Cells called = those_of(candidates_, names_a_total);
        called.size() == 1 && candidates_.size() == 2)
      return take(called.front());
    ask_which();
  }

 private:
  void take_as_named() {
    const Cells parts = columns_named(reading_.table, reading_.roles.at(Role::count));
    if (parts.size() < 2) return;
    reading_.ignored.insert(reading_.ignored.end(), parts.begin(), parts.end());
    reading_.roles[Role::count] = add_up(reading_.table, parts, true);
    reading_.note(fmt::format("the count is the sum of {}, and a gap wherever one of them is empty.",
                              quoted_list(parts)));
  }

  /// A project names the column that stacking makes.
  [[nodiscard]] bool names_a_stacked_column() const {
    return !reading_.is_open(Role::count) &&
           contains(Cells{"count", "index"}, reading_.roles.at(Role::count));
  }

  /// The one whose column of labels the user has named in a role, a filter or a batch.
  [[nodiscard]] std::optional<Layout> expected_layout() const {
    const TableChoices& choices = reading_.choices;
    const auto is_named = [&](Role role) {
      const std::string name = name_of(role);
      return !reading_.table.index_of(name) &&
             (choices.where.contains(name) || choices.where_not.contains(name) || choices.batch_by == name ||
              (choices.roles.contains(role) && choices.roles.at(role) == name));
    };
    if (is_named(Role::survey)) return Layout::surveys_across;
    return is_named(Role::population) ? std::optional(Layout::populations_across) : std::nullopt;
  }

  bool find_pairs() {
    Roles pair;
    for (const Role role : {Role::spawners, Role::recruits}) {
      Cells found =
          reading_.is_open(role) ? columns_named_as(reading_, role) : Cells{reading_.roles.at(role)};
      if (found.size() > 1)
        found = those_of(found, [&](const std::string& name) { return reading_.meaning(name).exact; });
      if (found.size() == 1 && !found.front().empty()) pair[role] = found.front();
    }
    if (pair.size() < 2) return reading_.is_chosen(Role::recruits);
    reading_.roles.merge(pair);
    const Cells counts = those_of(possible_counts(reading_), names_the_count);
    if (counts.size() == 1) reading_.roles.emplace(Role::count, counts.front());
    return true;
  }

  /// Catch over effort, for each fleet that has both.
  void make_index() {
    const auto columns_for = [&](Role role) {
      return reading_.is_chosen(role) ? Cells{reading_.roles.at(role)} : columns_named_as(reading_, role);
    };
    const Cells catches = columns_for(Role::harvest);
    const Cells efforts = columns_for(Role::effort);
    std::map<std::string, std::string> pairs = companions_of(reading_, catches, Role::effort);
    if (catches.size() == 1 && efforts.size() == 1) pairs = {{catches.front(), efforts.front()}};
    if (pairs.empty()) return ask_which();
    for (const auto& [taken, effort] : pairs) {
      if (!reading_.table.index_of(taken) || !reading_.table.index_of(effort)) return ask_which();
      candidates_.push_back(add_ratio(taken, effort));
    }
    reading_.roles[Role::effort] = "";
    reading_.warn(
        fmt::format("the table has no count, so catch over effort is taken as an index of abundance: {}.",
                    quoted_list(candidates_)));
    if (candidates_.size() > 1) return stack_counts(reading_, candidates_, Layout::surveys_across, true);
    reading_.roles[Role::count] = candidates_.front();
  }

  std::string add_ratio(const std::string& taken, const std::string& effort) {
    const std::vector<double> catches = numbers_of(reading_.cells(taken));
    const std::vector<double> efforts = numbers_of(reading_.cells(effort));
    Cells ratios(catches.size());
    for (std::size_t row = 0; row < ratios.size(); ++row) {
      const std::string& cell = reading_.cells(effort)[row];
      // A faulty effort stands in the ratio's place, where it will be reported.
      ratios[row] =
          cell.empty() || efforts[row] >= 0 ? cell_for(rounded(catches[row] / efforts[row], 6)) : cell;
    }
    const std::string doubt = find_named(reading_.table.columns, effort)->doubt;
    std::string name = add_column(reading_.table, taken + " per unit effort", std::move(ratios));
    reading_.table.columns.back().doubt = doubt;
    return name;
  }

  /// The candidates that are not totals.
  [[nodiscard]] Cells parts() const {
    return those_of(candidates_, [&](const std::string& name) {
      return find_named(totals_, name) == nullptr && !names_a_total(name);
    });
  }

  /// A total of only a few of the columns shows that the rest are of other things, such as harvests or
  /// samples.
  [[nodiscard]] bool has_stray_total() const {
    return !totals_.empty() && most_of(parts(), [&](const std::string& name) {
      return std::ranges::none_of(totals_, [&](const Total& total) { return contains(total.parts, name); });
    });
  }

  void take(const std::string& name) {
    reading_.roles[Role::count] = name;
    const Total* total = find_named(totals_, name);
    if (total != nullptr)
      reading_.note(fmt::format("{} is the sum of {}, and is taken as the count (--count).", in_quotes(name),
                                quoted_list(total->parts)));
    // Beside a column that is plainly the count, only other counts are worth a doubt.
    Cells rivals = those_of(candidates_, [&](const std::string& other) {
      if (other == name || (total != nullptr && contains(total->parts, other))) return false;
      return !names_the_count(name) ||
             (reading_.meaning(other).role == Role::count && reading_.meaning(other).exact);
    });
    // If nothing but the others' names speaks for it, any of them may have been misjudged.
    if (rivals.empty() && !reading_.meaning(name).role && total == nullptr && !names_animals(name) &&
        !names_a_total(name)) {
      rivals = reading_.free_columns([&](const std::string& other, const HeaderMeaning& meaning) {
        return !meaning.role &&
               (meaning.topic == Topic::auxiliary || meaning.topic == Topic::possible_effort) &&
               reading_.holds_numbers(other);
      });
    }
    const NumberProfile profile = reading_.profile(name);
    if (profile.least == 0 && profile.greatest == 1 && profile.whole == 1)
      reading_.warn(
          fmt::format("{} is taken as the count, but holds only 0 and 1, as a yes or no would. Choose "
                      "another if it is wrong (--count).",
                      in_quotes(name)));
    if (!rivals.empty())
      reading_.warn(fmt::format(
          "{} is taken as the count, though {} could be too. Choose another if it is wrong (--count).",
          in_quotes(name), quoted_list(rivals)));
  }

  /// The column whose name gives it a better claim than all others, if there is one.
  [[nodiscard]] std::optional<std::string> best_claim() const {
    if (candidates_.size() == 1) return candidates_.front();
    const Cells named = those_of(candidates_, [&](const std::string& name) {
      const HeaderMeaning& meaning = reading_.meaning(name);
      return meaning.role == Role::count || meaning.role == Role::spawners || names_a_size(name);
    });
    if (named.size() > 1 && std::ranges::all_of(named, names_an_index)) return std::nullopt;
    const Cells exact =
        those_of(named, [&](const std::string& name) { return reading_.meaning(name).exact; });
    for (const Cells& found : {those_of(named, names_the_count), exact, named}) {
      if (found.size() != 1) continue;
      // Where some columns add up to another, the arithmetic says more than a name does.
      const auto involves_it = [&](const Total& total) {
        return contains(total.parts, found.front()) ||
               (total.name == found.front() && !names_the_count(total.name));
      };
      if (std::ranges::none_of(totals_, involves_it)) return found.front();
    }
    return std::nullopt;
  }

  /// Beside counts, a column of small fractions or of negative numbers measures something else.
  [[nodiscard]] bool are_alike(const Cells& columns) const {
    bool has_counts = false;
    bool has_fractions = false;
    for (const std::string& name : columns) {
      const NumberProfile profile = reading_.profile(name);
      if (profile.least < 0 && profile.whole < 1 && profile.least != std::floor(profile.least)) return false;
      has_counts = has_counts || profile.whole == 1;
      has_fractions = has_fractions || (profile.whole < 0.5 && profile.greatest < 100);
    }
    return !has_counts || !has_fractions;
  }

  [[nodiscard]] bool are_fractional(const Cells& columns) const {
    return most_of(columns, [&](const std::string& name) { return reading_.profile(name).whole < 0.5; });
  }

  [[nodiscard]] bool has_shared_harvest(const Cells& columns) const {
    if (!reading_.is_open(Role::harvest)) return reading_.is_chosen(Role::harvest);
    return !columns_named_as(reading_, Role::harvest).empty() &&
           companions_of(reading_, columns, Role::harvest).empty();
  }

  /// Nothing if the table does not show it.
  [[nodiscard]] std::optional<Layout> likely_layout() const {
    const Cells columns = parts();
    if (columns.size() < 2 || reading_.column(Role::time) == nullptr) return std::nullopt;
    constexpr std::size_t many_columns = 10;
    if (std::ranges::all_of(columns, names_a_repeat) && totals_.empty() && !has_shared_harvest(columns))
      return Layout::replicates_across;
    if (reading_.rows_were_species || are_species_names(columns))
      return (columns.size() > many_columns || are_alike(columns)) && !has_shared_harvest(columns)
                 ? std::optional(Layout::species_across)
                 : std::nullopt;
    const bool are_indices = std::ranges::all_of(columns, names_an_index) ||
                             most_of(columns, names_a_fleet) ||
                             (has_shared_harvest(columns) &&
                              (are_fractional(columns) || std::ranges::any_of(columns, names_an_index)));
    if (are_indices && totals_.empty()) return Layout::surveys_across;
    // Without names, the second column of numbers could as well be a standard error or a catch.
    const auto is_unclear = [&](const std::string& name) {
      return is_placeholder(name) || reading_.meaning(name).exact || names_a_class(name) ||
             names_an_index(name);
    };
    // A few short words in lower case over fractions are as likely the names of variables as of places.
    const auto is_variable = [](const std::string& name) {
      return name == ascii_lower(name) && is_letter(name.front()) && !names_a_place(name);
    };
    if (columns.size() <= 3 && totals_.empty() && std::ranges::all_of(columns, is_variable) &&
        std::ranges::any_of(columns,
                            [&](const std::string& name) { return reading_.profile(name).whole < 0.5; }))
      return std::nullopt;
    // In many languages a species' name has one capital, and a place's has one for each word.
    const auto is_vernacular = [](const std::string& name) {
      const std::string last = name.substr(name.rfind(' ') + 1);
      return last != name && is_letter(last.front()) && last == ascii_lower(last) && !names_a_place(name) &&
             !meaning_of(name).role;
    };
    if (most_of(columns, is_vernacular) && totals_.empty()) return std::nullopt;
    if (has_several_series(reading_) || has_shared_harvest(columns) || has_stray_total() ||
        std::ranges::any_of(columns, is_unclear) || !are_alike(columns))
      return std::nullopt;
    return Layout::populations_across;
  }

  void stack(Layout layout) {
    const Cells columns = parts();
    for (const std::string& name : candidates_) {
      if (contains(columns, name)) continue;
      const Total* total = find_named(totals_, name);
      const std::string message =
          total == nullptr
              ? fmt::format(
                    "the column {} is not read. It is called a total, but is not the sum of the others. To "
                    "fit it, choose it (--count).",
                    in_quotes(name))
              : fmt::format(
                    "the column {} is the total of {}, and is not read. To fit it, choose it (--count).",
                    in_quotes(name), quoted_list(total->parts, 4));
      reading_.report(total != nullptr && names_a_total(name), message);
      reading_.ignored.push_back(name);
    }
    // A name may have been misjudged, so any column of counts that is left behind is named.
    const Cells left_behind =
        reading_.free_columns([&](const std::string& name, const HeaderMeaning& meaning) {
          const bool is_other = meaning.role || meaning.topic == Topic::identifier ||
                                meaning.topic == Topic::visit || contains(columns, name);
          return !is_other && reading_.holds_numbers(name) && reading_.profile(name).whole == 1 &&
                 reading_.profile(name).least >= 0 && !reading_.numbers_the_rows(name);
        });
    if (!left_behind.empty())
      reading_.warn(
          fmt::format("by their names, these columns are not counts, and are not read as series: {}.",
                      quoted_list(left_behind)));
    const bool is_sure = reading_.choices.read.layout == layout || reading_.choices.is_complete ||
                         layout == Layout::species_across ||
                         (layout == Layout::populations_across &&
                          (most_of(columns, names_a_place) || (!totals_.empty() && !has_stray_total()))) ||
                         (layout == Layout::surveys_across && std::ranges::all_of(columns, names_an_index));
    const std::map<Layout, std::string_view> read_as{
        {Layout::populations_across,
         "populations of one species, which add up to a total. If they are species, or surveys or indices of "
         "one stock, say so"},
        {Layout::surveys_across,
         "surveys or indices of one stock, each in its own units. If they are separate populations, say so"},
        {Layout::species_across, "different species. If they are not, say so"},
        {Layout::replicates_across,
         "replicates: repeat counts of the same animals. If they are not, say so"}};
    const std::string message =
        fmt::format("the columns {} are read as {} (--layout), or choose one as the count (--count).",
                    listed(columns), read_as.at(layout));
    reading_.report(is_sure, message);
    if (layout != Layout::surveys_across && layout != Layout::replicates_across &&
        has_shared_harvest(columns)) {
      reading_.warn(
          reading_.is_chosen(Role::harvest)
              ? "the one harvest is taken from every one of the populations."
              : "the harvest is not used, since the table does not say which population it was taken from.");
      reading_.roles.emplace(Role::harvest, "");
    }
    const bool are_indices =
        layout == Layout::surveys_across && (std::ranges::any_of(columns, names_an_index) ||
                                             most_of(columns, names_a_fleet) || are_fractional(columns));
    const bool is_named_count = names_a_stacked_column() && reading_.roles.at(Role::count) == "count";
    stack_counts(reading_, columns, layout, are_indices && !is_named_count);
  }

  void ask_which() {
    if (reading_.choices.is_complete) return;
    Cells offered = candidates_;
    if (offered.empty())
      offered = reading_.free_columns(
          [&](const std::string& name, auto& /*meaning*/) { return reading_.holds_numbers(name); });
    if (offered.empty()) return;
    constexpr std::size_t most_offered = 5;
    std::vector<TableAnswer> answers;
    for (std::size_t i = 0; i < std::min(offered.size(), most_offered); ++i)
      answers.push_back(role_answer(offered[i], Role::count, offered[i]));
    std::string others;
    if (const Cells classes = those_of(candidates_, names_a_class); classes.size() > 1) {
      answers.push_back(
          role_answer("The sum of " + listed(classes, 3), Role::count, name_for_several(classes)));
      others = fmt::format(" For a sum, write {}.", in_quotes(name_for_several(classes)));
    } else if (candidates_.size() > 1) {
      answers.insert(answers.end(), {layout_answer("Each is a population", Layout::populations_across),
                                     layout_answer("Each is a survey", Layout::surveys_across),
                                     layout_answer("Each is a species", Layout::species_across)});
      others = " If each is a population, a survey or a species, say so (--layout).";
    } else if (offered.size() == 1 && offered == columns_named_as(reading_, Role::harvest)) {
      answers.push_back(
          role_answer("It is a harvest, and nothing was counted", Role::harvest, offered.front()));
      others = " If it is a harvest and nothing was counted, say so (--harvest).";
    }
    reading_.ask(fmt::format("it is not clear which column is the count. Choose one (--count) of {}.{}",
                             quoted_list(offered, 12), others),
                 std::move(answers));
    reading_.questions.back().problem.place = "data.columns.count";
  }

  Reading& reading_;
  Cells candidates_;
  std::vector<Total> totals_;
};

}  // namespace

void find_counts(Reading& reading) { CountFinder(reading).find(); }

}  // namespace rookery
