#pragma once

#include <variant>

#include "families/structured/classes.hpp"
#include "model/observation/count_model.hpp"

/// The data of an integrated model, broken into single counts and binomial outcomes.
namespace rookery::structured {

/// One term of the likelihood.
struct Datum {
  double time = 0;
  double value = 0;
  /// Of a binomial outcome; for young, the broods; for the examined, the effort.
  double trials = 0;
  /// Set once the model's times are known.
  std::size_t step = 0;
  /// The log of the binomial coefficient.
  double log_ways = 0;
  /// Of its table, for a sample, broods or an examination.
  std::size_t row = 0;
  /// False where nobody looked, and for a first count that is taken as given.
  bool is_scored = true;
  double weight = 1;
};

Datum binomial_datum(double time, double successes, double trials);

/// A series of counts of some classes.
struct Counts {
  CountLayout layout;
  /// Whose rows the layout names.
  Shared<std::optional<Dataset>> dataset;
  Selection classes;
};

/// A multinomial sample is a binomial one for each group but the last, among those not in an earlier group.
struct Composition {
  std::vector<Selection> groups;
  /// For each group, in the table.
  std::vector<std::size_t> columns;
  /// For each datum.
  std::vector<std::size_t> group_of;
};

/// Marked animals that share a history so far. Of those that the node's datum covers, so many are seen.
struct MarkNode {
  /// The node of the step before, or nothing if they were released then.
  std::optional<std::size_t> parent;
  bool seen_before = false;
  /// The classes that they can be in at this step are `first` to `last`; before it, if released,
  /// `released_as`.
  std::size_t released_as = 0;
  std::size_t first = 0;
  std::size_t last = 0;
};

/// An m-array or capture histories: a node for each datum, parents first.
struct Marks {
  std::vector<MarkNode> nodes;
  /// The times at which nobody looked.
  std::vector<double> skipped;
};

struct Productivity {
  /// The parents, for each datum.
  std::vector<Selection> classes;
};

/// Maunder's (2004) design. A row may have a datum for its recaptures, and one for its number examined.
struct Examinations {
  struct Row {
    double time = 0;
    std::size_t step = 0;
    Selection classes;
    double released = 0;
    double examined = 0;
    std::optional<std::size_t> recaptures{};
    std::optional<std::size_t> catch_at_effort{};
  };

  /// In order of time.
  std::vector<Row> rows;
  bool lethal = true;
  const ErrorForm* error = nullptr;
};

struct Source {
  /// Empty for the main counts.
  std::string name;
  bool used = true;
  double robust = 0;
  std::vector<Datum> data;
  std::variant<Counts, Composition, Marks, Productivity, Examinations> content;
  /// Its first and last time.
  Interval times{infinity, -infinity};
};

/// The main table's counts. Throws InputError.
Source read_main_counts(const StructuredSpec& spec, const Classes& classes, const Dataset& data,
                        const std::string& path, Problems& remarks);

/// Throws InputError. `place` is the source's path in the project.
Source read_source(const SourceSpec& spec, const Classes& classes, const Dataset& data,
                   const std::string& place, Problems& remarks);

}  // namespace rookery::structured
