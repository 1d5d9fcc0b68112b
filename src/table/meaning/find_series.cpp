#include <cmath>

#include "base/text.hpp"
#include "table/absences.hpp"
#include "table/derived_columns.hpp"
#include "table/meaning/steps.hpp"

namespace rookery {
namespace {

/// In the order in which they are tried as parts of a series' name.
enum class LabelKind { place, identifier, animal_class, unknown_text, unknown_numbers };

struct Label {
  std::string name;
  LabelKind kind;
  Partition levels;
  bool has_blanks;
  bool is_text;
};

bool is_clock_time(const std::string& cell) { return cell.find(':') < 3 && is_digit(cell.front()); }

/// Finds the fewest columns that, with the time, tell the counts apart. A column names series only if its
/// values recur over time, which sets it apart from a row's number, a date or another measurement.
class SeriesFinder {
 public:
  explicit SeriesFinder(Reading& reading)
      : reading_(reading), rows_(reading.counted_rows()), times_(reading.groups_by({Role::time}, rows_)) {}

  void find() {
    if (!reading_.is_open(Role::population)) obey_population();
    if (reading_.choices.is_complete) return settle_absences();
    find_species();
    if (reading_.is_open(Role::survey)) find_named_survey();
    const bool finds_key = reading_.is_open(Role::population);
    if (finds_key) choose_key();
    if (reading_.column(Role::time) != nullptr) find_method();
    if (finds_key) extend_key();
    settle_absences();
    if (finds_key) name_population();
    ask_about_quantities();
  }

 private:
  void obey_population() {
    const Cells named = columns_named(reading_.table, reading_.roles.at(Role::population));
    if (named.size() > 1) reading_.roles[Role::population] = combine_labels(reading_.table, named);
    reading_.ignored.insert(reading_.ignored.end(), named.begin(), named.end());
    for (const std::string& name : named) {
      // Naming the species as populations is asking for them in one model.
      if (reading_.is_chosen(Role::population) && reading_.meaning(name).role == Role::species)
        reading_.roles.emplace(Role::species, "");
    }
  }

  [[nodiscard]] Partition levels_of(const std::string& name) const { return {reading_.cells(name), rows_}; }

  [[nodiscard]] bool has_blanks(const std::string& name) const {
    const Cells& cells = reading_.cells(name);
    return std::ranges::any_of(rows_, [&](std::size_t row) { return cells[row].empty(); });
  }

  /// By all that is settled, and by `key`.
  [[nodiscard]] Partition cells_by(const std::vector<Label>& key) const {
    Partition cells = times_;
    for (const Role role : {Role::species, Role::survey, Role::population}) {
      if (const Column* column = reading_.column(role)) cells = cells.crossed_with(levels_of(column->name));
    }
    for (const Label& label : key) cells = cells.crossed_with(label.levels);
    return cells;
  }

  [[nodiscard]] Partition series_by(const std::vector<Label>& key) const {
    Partition series(rows_.size());
    for (const Label& label : key) series = series.crossed_with(label.levels);
    return series;
  }

  /// A series has counts at two times or more, on average.
  [[nodiscard]] bool recurs(const Partition& series) const {
    return reading_.column(Role::time) == nullptr ? series.repeats() > 0
                                                  : series.crossed_with(times_).size() >= 2 * series.size();
  }

  void find_species() {
    if (!reading_.is_open(Role::species)) return;
    Cells found = reading_.free_columns([&](const std::string& name, const HeaderMeaning& meaning) {
      return meaning.role == Role::species && (meaning.exact || !reading_.holds_numbers(name));
    });
    if (found.empty()) {
      found = reading_.free_columns([&](const std::string& name, const HeaderMeaning& meaning) {
        if ((meaning.role && meaning.role != Role::population) || meaning.topic == Topic::auxiliary ||
            reading_.holds_numbers(name))
          return false;
        Cells labels = distinct(reading_.cells(name));
        if (2 * labels.size() > reading_.table.rows()) return false;
        constexpr std::size_t labels_examined = 300;
        labels.resize(std::min(labels.size(), labels_examined));
        return are_species_names(labels);
      });
    }
    const auto rank = [&](const std::string& name) {
      const Cells& cells = reading_.cells(name);
      return std::tuple(!contains(cells, ""), reading_.meaning(name).exact, distinct(cells).size(),
                        !reading_.holds_numbers(name));
    };
    const auto best = std::ranges::max_element(found, {}, rank);
    if (best == found.end()) return;
    if (distinct(reading_.cells(*best)).size() > 1) reading_.roles[Role::species] = *best;
    if (reading_.column(Role::species) != nullptr)
      reading_.ignored.insert(reading_.ignored.end(), found.begin(), found.end());
  }

  void find_named_survey() {
    for (const std::string& name : reading_.free_columns(
             [](auto& /*name*/, const HeaderMeaning& m) { return m.role == Role::survey; })) {
      // Surveys that are numbered or dated one by one are visits.
      if (recurs(levels_of(name)) ||
          ((levels_of(name).size() <= 2 || levels_of(name).repeats() > 0) && !reading_.holds_numbers(name)))
        reading_.roles.emplace(Role::survey, name);
    }
  }

  [[nodiscard]] std::optional<LabelKind> kind_of_label(const std::string& name,
                                                       const HeaderMeaning& meaning) const {
    const bool is_text = !reading_.holds_numbers(name);
    const auto first = std::ranges::find_if_not(reading_.cells(name), &std::string::empty);
    if (parse_date(*first) || parse_season(*first) || is_clock_time(*first)) return std::nullopt;
    // The user has asked for all the species in one model.
    if (meaning.role == Role::species && (is_text || meaning.exact)) return LabelKind::place;
    const bool is_place = meaning.role == Role::population ||
                          (!meaning.role && meaning.topic == Topic::unknown && names_a_place(name));
    if (is_place && (is_text || meaning.topic == Topic::identifier)) return LabelKind::place;
    if (is_text && are_yes_or_no(reading_.cells(name))) return std::nullopt;
    const bool is_whole = is_text || reading_.profile(name).whole == 1;
    if (is_place && meaning.exact)
      return recurs(levels_of(name)) ? std::optional(LabelKind::place) : std::nullopt;
    if (!is_whole || (meaning.role && !is_place)) return std::nullopt;
    if (meaning.topic == Topic::identifier) return LabelKind::identifier;
    if (meaning.topic == Topic::animal_class) return LabelKind::animal_class;
    if (meaning.topic != Topic::unknown && !(meaning.topic == Topic::method && has_many_values(name)) &&
        !(meaning.topic == Topic::condition && is_text && is_habitat(name)))
      return std::nullopt;
    return is_text ? LabelKind::unknown_text : LabelKind::unknown_numbers;
  }

  /// More than a study has methods: a "unit" is then an area, and a "type" a kind of place.
  [[nodiscard]] bool has_many_values(const std::string& name) const {
    constexpr std::size_t most_methods = 15;
    return levels_of(name).size() > most_methods;
  }

  static bool are_yes_or_no(const Cells& cells) {
    const Cells answers{"", "true", "false", "t", "f", "yes", "no", "y", "n", "na"};
    const Cells values = distinct(cells);
    return values.size() <= 4 && std::ranges::all_of(values, [&](const std::string& cell) {
             return contains(answers, ascii_lower(cell));
           });
  }

  static bool is_habitat(const std::string& name) { return ascii_lower(name).starts_with("habitat"); }

  void list_labels() {
    for (const std::string& name : reading_.free_columns([](auto&, auto&) { return true; })) {
      const std::optional<LabelKind> kind = kind_of_label(name, reading_.meaning(name));
      if (!kind) continue;
      labels_.push_back({name, *kind, levels_of(name), has_blanks(name), !reading_.holds_numbers(name)});
    }
  }

  /// A named place tells series apart even where their times do not overlap.
  void choose_key() {
    list_labels();
    const Label* best = nullptr;
    const auto rank = [&](const Label& label) {
      return std::tuple(label.levels.size() > 1, !label.has_blanks, recurs(label.levels), label.levels.size(),
                        label.is_text);
    };
    const std::size_t repeats = cells_by({}).repeats();
    for (const Label& label : labels_) {
      const bool is_series_id = label.kind == LabelKind::identifier && recurs(label.levels) &&
                                label.levels.size() > 1 && repeats > 0 && cells_by({label}).repeats() == 0 &&
                                ascii_lower(label.name) == "id";
      const bool is_named = reading_.meaning(label.name).role.has_value() || repeats > 0;
      if (!is_series_id && (label.kind != LabelKind::place || !is_named)) continue;
      const bool is_needed = repeats > 0 && cells_by({label}).repeats() < repeats;
      const bool is_useful = is_needed || label.levels.size() <= 2 ||
                             (label.is_text ? label.levels.repeats() > 0 : recurs(label.levels));
      if (is_useful && (is_needed || !label.has_blanks) && (best == nullptr || rank(label) > rank(*best)))
        best = &label;
    }
    if (best != nullptr) key_.push_back(*best);
    grow_key(LabelKind::identifier);
  }

  /// Adds the labels up to that kind for as long as one tells more rows apart.
  void grow_key(LabelKind last) {
    constexpr std::size_t most_parts = 6;
    while (reading_.column(Role::time) != nullptr && key_.size() < most_parts) {
      const Partition cells = cells_by(key_);
      if (cells.repeats() == 0) return;
      const Partition series = series_by(key_);
      const Label* best = nullptr;
      std::tuple<LabelKind, std::size_t, bool, std::size_t, bool> best_rank;
      for (const Label& label : labels_) {
        if (label.kind > last) continue;
        const std::size_t left = cells.crossed_with(label.levels).repeats();
        if (left == cells.repeats() ||
            !is_credible(label, series.crossed_with(label.levels), cells.repeats(), left))
          continue;
        const std::tuple rank(label.kind, left, label.has_blanks, label.levels.size(), !label.is_text);
        if (best == nullptr || rank < best_rank) std::tie(best, best_rank) = std::tuple(&label, rank);
      }
      if (best == nullptr) return;
      key_.push_back(*best);
    }
  }

  /// One repeated year beside a column of remarks is a replicate, not a second population.
  [[nodiscard]] bool is_credible(const Label& label, const Partition& series, std::size_t repeats,
                                 std::size_t left) const {
    // An old name or a remark cuts many series in two, and tells few rows apart.
    if (!key_.empty() && 2 * (repeats - left) < series.size() - series_by(key_).size()) return false;
    if (label.kind == LabelKind::place) return !label.has_blanks || recurs(series);
    if (!recurs(series) || (label.has_blanks && !label.is_text)) return false;
    if (label.kind < LabelKind::unknown_text) return true;
    const bool is_common = 10 * repeats >= rows_.size();
    if (label.is_text) return (is_common || left == 0) && (repeats > 2 || 3 * repeats >= rows_.size());
    // Small measurements recur too, and split some rows by chance. A label's series are fuller than theirs.
    const std::size_t filled = series.crossed_with(times_).size();
    return is_common && filled >= 3 * series.size() &&
           (20 * left <= repeats || 2 * filled >= series.size() * times_.size());
  }

  /// A method or a gear that often tells rows apart is a survey.
  void find_method() {
    if (!reading_.is_open(Role::survey)) return;
    const Partition cells = cells_by(key_);
    std::size_t fewest = cells.repeats() + 1;
    for (const std::string& name : reading_.free_columns(
             [](auto& /*name*/, const HeaderMeaning& m) { return m.topic == Topic::method; })) {
      const Partition levels = levels_of(name);
      const std::size_t left = cells.crossed_with(levels).repeats();
      // Nests and chicks are in other units even where they were never counted in the same year.
      const bool is_needed =
          names_a_kind_of_count(name)
              ? !series_by(key_)
                     .crossed_with(reading_.groups_by({Role::species, Role::population}, rows_))
                     .determines(levels)
              : cells.repeats() > 2 && 2 * left <= cells.repeats();
      if (left >= fewest || !is_needed || !recurs(levels) || has_many_values(name) ||
          (has_blanks(name) && !names_a_kind_of_count(name)))
        continue;
      fewest = left;
      reading_.roles[Role::survey] = name;
    }
    if (const Column* survey = reading_.column(Role::survey); survey != nullptr && has_blanks(survey->name)) {
      Cells kinds = *survey->cells;
      std::ranges::replace(kinds, std::string(), std::string("not stated"));
      reading_.ignored.push_back(survey->name);
      reading_.roles[Role::survey] =
          add_column(reading_.table, survey->name + " or not stated", std::move(kinds));
    }
    if (const Column* survey = reading_.column(Role::survey)) {
      reading_.warn(
          fmt::format("the values of {} are read as surveys of the same animals, each in its own units. If "
                      "they are parts that add up, "
                      "make it the population (--population).",
                      in_quotes(survey->name)));
    }
  }

  void extend_key() {
    if (quantity_column().empty()) grow_key(LabelKind::unknown_numbers);
    drop_weak_parts();
    // A part that a later one implies is left out.
    for (std::size_t k = key_.size(); k-- > 0 && key_.size() > 1;) {
      std::vector<Label> others = key_;
      others.erase(others.begin() + static_cast<std::ptrdiff_t>(k));
      if (series_by(others).determines(key_[k].levels)) key_ = std::move(others);
    }
  }

  /// The time, and the columns that say on which day or visit of it a count was made.
  [[nodiscard]] Cells visit_columns() const {
    Cells names = reading_.free_columns([&](const std::string& name, const HeaderMeaning& meaning) {
      return (meaning.role == Role::time || names_a_visit(name)) &&
             std::ranges::none_of(reading_.cells(name), is_clock_time);
    });
    names.push_back(reading_.roles.at(Role::time));
    return names;
  }

  /// Where replicates remain whatever the key, a further code or a column under an unknown heading must do
  /// more than tell visits apart, as the observer's name would.
  void drop_weak_parts() {
    if (reading_.column(Role::time) == nullptr || 50 * cells_by(key_).repeats() <= rows_.size()) return;
    Partition visits(rows_.size());
    for (const std::string& name : visit_columns()) visits = visits.crossed_with(levels_of(name));
    for (std::size_t k = key_.size(); k-- > 0;) {
      const bool is_further_code =
          key_[k].kind == LabelKind::identifier && key_.front().kind == LabelKind::place;
      if (key_[k].kind < LabelKind::unknown_text && !is_further_code) continue;
      std::vector<Label> others = key_;
      others.erase(others.begin() + static_cast<std::ptrdiff_t>(k));
      const std::size_t gain =
          cells_by(others).crossed_with(visits).repeats() - cells_by(key_).crossed_with(visits).repeats();
      if (10 * gain < rows_.size()) key_ = std::move(others);
    }
  }

  /// Lists of what was found leave the zeros out, and a decline to none then looks like a gap.
  void settle_absences() {
    const Column* species = reading_.column(Role::species);
    const Column* count = reading_.column(Role::count);
    if (species == nullptr || count == nullptr || reading_.column(Role::time) == nullptr ||
        reading_.used.absences == Absences::gaps)
      return;
    Cells place = names_in(key_);
    for (const Role role : {Role::population, Role::survey}) {
      if (reading_.column(role) != nullptr && reading_.column(role) != species)
        place.push_back(reading_.roles.at(role));
    }
    const std::string species_name = species->name;
    const std::string count_name = count->name;
    if (reading_.used.absences == Absences::zeros) {
      const std::size_t added =
          fill_in_absences(reading_.table, species_name, place, visit_columns(), count_name);
      return reading_.note(fmt::format(
          "a species with no row for a visit to a place that it is known from is given a count of 0 ({}).",
          counted(added, "row")));
    }
    const auto zeros = std::ranges::count(numbers_of(*count->cells), 0.0);
    const auto ones = std::ranges::count(numbers_of(*count->cells), 1.0);
    constexpr std::ptrdiff_t ones_for_each_zero = 5;
    if (reading_.choices.is_complete || reading_.knows_absences || ones < ones_for_each_zero * (zeros + 1))
      return;
    reading_.warn(
        "the table has many counts of 1 and hardly any of 0, so it may list only the species that were "
        "found. A species with no row is "
        "taken as not counted, which would hide a decline. If it means that none was found, say so "
        "(--absences zeros).");
  }

  /// Indices that all stand beside the same catch are of one stock.
  [[nodiscard]] bool are_surveys(const Label& label) const {
    const Column* harvest = reading_.column(Role::harvest);
    if (!reading_.is_open(Role::survey) || label.levels.size() < 2 || label.kind == LabelKind::place)
      return false;
    const Column* count = reading_.column(Role::count);
    Cells names = distinct(reading_.cells(label.name));
    if (count != nullptr && names_an_index(count->name) &&
        2 * std::ranges::count_if(names, names_a_fleet) > std::ssize(names))
      return true;
    return harvest != nullptr && reading_.profile(harvest->name).greatest > 0 &&
           times_.determines(levels_of(harvest->name));
  }

  void name_population() {
    if (key_.size() == 1 && are_surveys(key_.front())) {
      reading_.roles[Role::survey] = key_.front().name;
      return reading_.warn(
          fmt::format("the values of {} are read as surveys or indices of one stock. If they are separate "
                      "populations, say so (--population).",
                      in_quotes(key_.front().name)));
    }
    Cells names = names_in(key_);
    if (const Column* species = reading_.column(Role::species);
        species != nullptr && species->name != reading_.choices.batch_by &&
        (names.empty() || !series_by(key_).determines(levels_of(species->name)))) {
      if (series_by(key_).size() == 1) names.clear();
      names.push_back(species->name);
    }
    if (reading_.used.layout == Layout::years_across) add_line_numbers(names);
    if (names.empty()) return;
    std::ranges::sort(names, {}, [&](const std::string& name) { return reading_.table.index_of(name); });
    reading_.roles[Role::population] = combine_labels(reading_.table, names);
    reading_.ignored.insert(reading_.ignored.end(), names.begin(), names.end());
    const bool is_sure =
        std::ranges::all_of(key_, [](const Label& label) { return label.kind <= LabelKind::identifier; });
    if (reading_.column(Role::time) != nullptr && times_.repeats() == 0 && series_by(key_).size() > 1) {
      return reading_.warn(
          fmt::format("the values of {} are read as separate populations, though no two were counted at the "
                      "same time. If they are one population, take that role away (--population none).",
                      quoted_list(names)));
    }
    if (is_sure && names.size() == 1) return;
    reading_.report(is_sure || (reading_.used.layout == Layout::years_across && names.size() == 1),
                    fmt::format("{} {} the series. Those of one species are read as populations, which add "
                                "up to a total (--population).",
                                quoted_list(names), names.size() == 1 ? "names" : "together name"));
  }

  /// With years across the top, each of the file's rows is a series, unless a column says that it is another
  /// visit.
  void add_line_numbers(Cells& names) {
    const Partition cells = cells_by(key_);
    if (cells.repeats() == 0 || reading_.used.repeats || reading_.table.lines->empty() ||
        !quantity_column().empty())
      return;
    const auto tells_visits = [&](const std::string& name, const HeaderMeaning& meaning) {
      return (meaning.topic == Topic::visit || meaning.topic == Topic::month) &&
             2 * cells.crossed_with(levels_of(name)).repeats() < cells.repeats();
    };
    if (!reading_.free_columns(tells_visits).empty()) return;
    Cells lines;
    for (const std::size_t line : *reading_.table.lines) lines.push_back(fmt::format("line {}", line));
    names.push_back(add_column(reading_.table, "line", std::move(lines)));
    reading_.warn(
        "some rows have the same labels, so each row is taken as a series of its own, and named by its line "
        "in the file.");
  }

  /// One that says what each row measures, if it tells rows apart.
  [[nodiscard]] std::string quantity_column() const {
    const Partition cells = cells_by(key_);
    if (cells.repeats() == 0) return "";
    const Cells found = reading_.free_columns([&](const std::string& name, const HeaderMeaning& meaning) {
      return meaning.topic == Topic::quantity && !reading_.holds_numbers(name) &&
             2 * cells.crossed_with(levels_of(name)).repeats() <= cells.repeats();
    });
    return found.empty() ? "" : found.front();
  }

  void ask_about_quantities() {
    const std::string column = quantity_column();
    if (column.empty()) return;
    Cells values = distinct(reading_.cells(column));
    std::vector<TableAnswer> answers;
    constexpr std::size_t most_offered = 6;
    for (std::size_t i = 0; i < std::min(values.size(), most_offered); ++i)
      answers.push_back({values[i], [column, value = values[i]](TableChoices& choices) {
                           choices.where[column] = {value};
                         }});
    answers.push_back(role_answer("Each is a population", Role::population, column));
    reading_.ask(fmt::format("the column {} says that the rows hold different quantities: {}. Keep the one "
                             "that is the count (--where {}=VALUE).",
                             in_quotes(column), quoted_list(values), column),
                 std::move(answers));
  }

  Reading& reading_;
  std::vector<std::size_t> rows_;
  Partition times_;
  std::vector<Label> labels_;
  std::vector<Label> key_;
};

}  // namespace

void find_series(Reading& reading) { SeriesFinder(reading).find(); }

}  // namespace rookery
