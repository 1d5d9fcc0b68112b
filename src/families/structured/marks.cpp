#include "families/structured/marks.hpp"

#include "base/text.hpp"

namespace rookery::structured {
namespace {

/// Gathers animals with the same release and the same sightings since under one node.
class MarkTree {
 public:
  MarkTree(const Classes& classes, double step) : classes_(classes), step_(step) {}

  /// `number` animals released in that class, and whether they were seen at each later step.
  void add(double time, std::size_t released_as, const std::vector<bool>& seen, double number) {
    std::optional<std::size_t> node;
    for (std::size_t k = 0; k < seen.size() && number > 0; ++k) {
      node = child(node, k > 0 && seen[k - 1], time + static_cast<double>(k + 1) * step_, released_as);
      data_[*node].trials += number;
      data_[*node].value += seen[k] ? number : 0;
    }
  }

  void finish(const SourceTable& table, std::vector<double> skipped, Source& source, Problems& remarks) {
    std::map<double, Datum> by_time;
    for (const Datum& datum : data_) {
      source.data.emplace_back(binomial_datum(datum.time, datum.value, datum.trials)).is_scored =
          !is_among(skipped, datum.time, step_);
      by_time[datum.time].value += datum.value;
      by_time[datum.time].trials += datum.trials;
    }
    const double usual =
        by_time.empty() ? 0 : median(mapped(by_time, [](const auto& own) { return own.second.value; }));
    for (const auto& [time, all] : by_time) {
      constexpr double surely_some = 5;
      if (all.value > 0 && is_among(skipped, time, step_))
        throw InputError(table.place() + ".skipped", "{} is skipped, yet marked animals were seen then.",
                         time_text(time));
      if (all.value == 0 && usual >= surely_some && !is_among(skipped, time, step_))
        remarks.warn(table.place() + ".skipped",
                     "no marked animal was seen in {}. If nobody looked, list that time as skipped.",
                     time_text(time));
    }
    marks_.skipped = std::move(skipped);
    if (!data_.empty()) source.times.lower = std::ranges::min(data_, {}, &Datum::time).time - step_;
    source.content = std::move(marks_);
  }

 private:
  std::size_t child(std::optional<std::size_t> parent, bool seen_before, double time,
                    std::size_t released_as) {
    const auto [entry, is_new] =
        index_.emplace(std::tuple(parent, seen_before, time, released_as), data_.size());
    if (!is_new) return entry->second;
    const std::size_t oldest = classes_.size() - 1;
    MarkNode node{parent, seen_before, released_as};
    if (classes_.first_male > 0) {
      node.last = oldest;
    } else if (parent || released_as <= oldest) {
      node.first = std::min(
          oldest, (parent ? marks_.nodes[*parent].first : released_as) + (classes_.are_ages ? 1 : 0));
      node.last = std::min(oldest, (parent ? marks_.nodes[*parent].last : released_as) + 1);
    }
    marks_.nodes.push_back(node);
    data_.push_back({time});
    return entry->second;
  }

  const Classes& classes_;
  double step_;
  Marks marks_;
  std::vector<Datum> data_;
  std::map<std::tuple<std::optional<std::size_t>, bool, double, std::size_t>, std::size_t> index_;
};

}  // namespace

bool is_among(Values times, double time, double step) {
  return std::ranges::any_of(times, [&](double own) { return abs(own - time) < step / 10; });
}

std::size_t released_class(const SourceTable& table, const Classes& classes, std::size_t row) {
  const Selection named = table.classes_at(row, true, classes.adults());
  if (!classes.is_male(named.front()) && classes.is_male(named.back()))
    throw InputError(
        table.place() + ".labels",
        "with two sexes, say which sex each group of marked animals is of. Only the young may be of either.");
  return named.front();
}

std::map<double, std::optional<std::size_t>> recapture_columns(const SourceTable& table) {
  std::map<double, std::optional<std::size_t>> columns;
  for (const std::size_t column : table.other_columns()) {
    const std::string& name = table.table().columns[column].name;
    const std::optional<double> number = parse_number(name.substr(name.find_last_not_of("0123456789") + 1));
    if (number && !columns.emplace(table.time_of(*number), column).second)
      throw InputError(table.place(), "two columns of its table end in {}.", *number);
  }
  if (columns.empty()) {
    throw InputError(table.place(),
                     "an m-array needs a column for each time of first recapture, with a name that ends in "
                     "that time, such as r2 or 1998.");
  }
  for (const double time : table.spec().skipped) {
    const bool is_missing =
        !is_among(mapped(columns, [](const auto& own) { return own.first; }), time, table.step());
    if (is_missing && time > columns.begin()->first - 1.01 * table.step() && time < columns.rbegin()->first)
      columns[time] = std::nullopt;
  }
  if (abs((columns.rbegin()->first - columns.begin()->first) / table.step() + 1 -
          static_cast<double>(columns.size())) > 1e-6)
    throw InputError(table.place(),
                     "the m-array's columns of recaptures must be one time step apart. List any time that is "
                     "left out as skipped.");
  return columns;
}

double time_of_occasion(const SourceTable& table, std::size_t occasion) {
  const auto number = static_cast<double>(occasion);
  return table.spec().first_time ? table.time_of(number) : number * table.step();
}

void read_m_array(const SourceTable& table, const Classes& classes, Source& source, Problems& remarks) {
  if (!table.has("released") && !table.has("never"))
    throw InputError(table.place() + ".columns.released",
                     "an m-array needs the number released, or the number never seen again.");
  const auto columns = recapture_columns(table);
  MarkTree tree(classes, table.step());
  for (std::size_t row = 0; row < table.table().rows(); ++row) {
    const double time = table.time(row);
    if (time + 1.01 * table.step() < columns.begin()->first || time > columns.rbegin()->first) {
      table.refuse(
          row, table.column("time"),
          fmt::format("a release at {} does not match the columns of recaptures, which run from {} to {}.",
                      time, columns.begin()->first, columns.rbegin()->first));
    }
    const std::size_t released_as = released_class(table, classes, row);
    std::vector<bool> seen;
    double recaptured = 0;
    for (const auto& [when, column] : columns) {
      const double number = column ? std::fmax(0, table.whole(row, *column)) : 0;
      if (when < time + table.step() / 2) {
        if (column && number > 0)
          table.refuse(row, *column, "these were seen again no later than their release.");
        continue;
      }
      seen.push_back(true);
      tree.add(time, released_as, seen, number);
      seen.back() = false;
      recaptured += number;
    }
    const double stated = table.whole(row, "never");
    const double never = table.has("released") ? table.whole(row, "released") - recaptured : stated;
    if (!(never >= 0) || (!std::isnan(stated) && stated != never)) {
      table.refuse(
          row, table.column(table.has("released") ? "released" : "never"),
          fmt::format("the number released must be the {} seen again plus those never seen.", recaptured));
    }
    tree.add(time, released_as, seen, never);
  }
  tree.finish(table, table.spec().skipped, source, remarks);
}

void read_histories(const SourceTable& table, const Classes& classes, Source& source, Problems& remarks) {
  const std::size_t column = table.column("history");
  const Cells& histories = *table.table().columns[column].cells;
  const std::size_t occasions = std::ranges::max_element(histories, {}, &std::string::size)->size();
  MarkTree tree(classes, table.step());
  std::vector<double> skipped = table.spec().skipped;
  for (std::size_t row = 0; row < histories.size(); ++row) {
    const std::string& history = histories[row];
    // As in MARK, a dot is an occasion on which nobody looked.
    for (std::size_t k = history.find('.'); k != std::string::npos; k = history.find('.', k + 1)) {
      const double time = time_of_occasion(table, occasions - history.size() + k + 1);
      if (!contains(skipped, time)) skipped.push_back(time);
    }
    const std::size_t release = history.find('1');
    if (release == std::string::npos || history.find_first_not_of("01.") != std::string::npos)
      table.refuse(row, column,
                   fmt::format("a history is a row of 0s and 1s with at least one 1, but this is {}.",
                               in_quotes(history)));
    if (history.size() < occasions && release > 0)
      table.refuse(
          row, column,
          fmt::format("this history has {} occasions, but the longest has {}.", history.size(), occasions));
    if (history.size() < occasions) {
      merge(remarks, {{Severity::warning, table.place(),
                       fmt::format("some histories are shorter than {} occasions. They are taken to have "
                                   "lost their leading zeros, as in a spreadsheet.",
                                   occasions)}});
    }
    const double number = table.has("frequency") ? table.number(row, table.column("frequency")) : 1;
    if (number != std::floor(number))
      table.refuse(row, table.column("frequency"), "this history needs a whole number as its frequency.");
    // As in MARK, a negative frequency is of animals that were not released after their last capture.
    const std::size_t end = number < 0 ? history.rfind('1') + 1 : history.size();
    std::vector<bool> seen;
    for (const char mark : history.substr(release + 1, end - release - 1)) seen.push_back(mark == '1');
    tree.add(time_of_occasion(table, occasions - history.size() + release + 1),
             released_class(table, classes, row), seen, abs(number));
  }
  tree.finish(table, std::move(skipped), source, remarks);
}

}  // namespace rookery::structured
