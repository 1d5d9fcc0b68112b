#include "families/structured/structured_model.hpp"

#include "families/structured/marks.hpp"
#include "model/data_sheet.hpp"

namespace rookery::structured {
namespace {

class SourceSimulator {
 public:
  SourceSimulator(const StructuredModel& model, Values parameters, Values states, Random& random,
                  DataSheet& sheet)
      : design_(model.design()),
        values_(model.parameters().expanded(parameters)),
        hidden_(states.begin() + static_cast<std::ptrdiff_t>(design_.steps()),
                states.begin() + static_cast<std::ptrdiff_t>(design_.steps() + design_.layout.hidden)),
        likelihood_(design_),
        random_(random),
        sheet_(sheet) {
    design_.spec.until.reset();
    likelihood_.set(values_);
  }

  void run(std::span<double> states) {
    bool lasts = replay();
    // What is caught at an effort is removed, and so changes all that follows.
    for (std::size_t t = 0; t < design_.steps() && lasts; ++t) {
      if (draw_catches(t)) lasts = replay();
    }
    write_states(design_, *history_, likelihood_, hidden_, states);
    if (!lasts) return;
    likelihood_.for_each_term(*history_, [&](const Datum& datum, const Term<double>& term) {
      replicates_[&datum] = term.predict(datum, random_).replicate;
    });
    for (const Source& source : design_.sources) {
      if (source.used) std::visit([&](const auto& content) { write(source, content); }, source.content);
    }
  }

 private:
  bool replay() {
    history_.emplace(design_).process.set_values(values_);
    return !history_->run(hidden_, [&](std::size_t t, Values /*expected*/) {
      return hidden_[design_.layout.log_multipliers + t - 1];
    });
  }

  bool draw_catches(std::size_t t) {
    bool any = false;
    for (Source& source : design_.sources) {
      auto* examinations = std::get_if<Examinations>(&source.content);
      if (examinations == nullptr || !source.used) continue;
      for (Examinations::Row& row : examinations->rows) {
        if (row.step != t || !row.catch_at_effort) continue;
        double caught = 0;
        likelihood_.for_each_term(*history_, [&](const Datum& datum, const Term<double>& term) {
          if (&datum == &source.data[*row.catch_at_effort]) caught = term.predict(datum, random_).replicate;
        });
        row.examined = std::fmax(examinations->error->allows(0) ? 0 : 1, std::round(caught));
        if (row.recaptures) source.data[*row.recaptures].trials = row.examined;
        any = true;
      }
    }
    return any;
  }

  [[nodiscard]] SourceTable table_of(const Source& source) const {
    return {*find_named(design_.spec.sources, source.name), design_.classes, sheet_.data(), source.name};
  }

  void put(const SourceTable& table, std::size_t row, std::size_t column, double value) {
    sheet_.set_cell(table.spec().table, {row, column}, value);
  }

  void write(const Source& source, const Counts& counts) {
    const SourceSpec* spec = find_named(design_.spec.sources, source.name);
    const ErrorChoice& error = counts.layout.errors.observation;
    for (std::size_t k = 0; k < source.data.size(); ++k) {
      sheet_.set_count(spec == nullptr ? "" : spec->table, counts.dataset->value(),
                       counts.layout.series.counts[k].row,
                       error ? replicates_.at(&source.data[k])
                             : sum_over(counts.classes, history_->numbers(source.data[k].step)),
                       error && error.form->scale == ScaleKind::additive);
    }
  }

  void write(const Source& source, const Productivity& /*content*/) {
    const SourceTable table = table_of(source);
    for (const Datum& datum : source.data)
      put(table, datum.row, table.column("young"), replicates_.at(&datum));
  }

  void write(const Source& source, const Composition& composition) {
    const SourceTable table = table_of(source);
    std::vector<double> numbers(composition.groups.size());
    for (std::size_t k = 0; k < source.data.size(); ++k) {
      const Datum& first = source.data[k];
      if (composition.group_of[k] > 0) continue;
      std::ranges::transform(composition.groups, numbers.begin(), [&](const Selection& group) {
        return sum_over(group, history_->numbers(first.step));
      });
      double remaining = first.trials;
      for (std::size_t g = 0; g < numbers.size(); ++g) {
        const double drawn = random_.binomial(remaining, numbers[g] / sum(Values(numbers).subspan(g)));
        put(table, first.row, composition.columns[g], drawn);
        remaining -= drawn;
      }
    }
  }

  void write(const Source& source, const Examinations& examinations) {
    const SourceTable table = table_of(source);
    for (const Examinations::Row& row : examinations.rows) {
      if (row.catch_at_effort)
        put(table, source.data[*row.catch_at_effort].row, table.column("examined"), row.examined);
      if (!table.has("recaptured") || !(row.recaptures || row.catch_at_effort)) continue;
      const Datum& datum = source.data[row.recaptures ? *row.recaptures : *row.catch_at_effort];
      put(table, datum.row, table.column("recaptured"), row.recaptures ? replicates_.at(&datum) : no_value);
    }
  }

  void write(const Source& source, const Marks& marks) {
    skipped_ = marks.skipped;
    const SourceTable table = table_of(source);
    table.spec().kind == SourceKind::m_array ? write_m_array(table) : write_histories(table);
  }

  /// Whether one animal, released in that class, is seen at each of so many later steps.
  std::string sightings(double time, std::size_t of_class, std::size_t steps) {
    const auto first = static_cast<std::size_t>(
        std::llround((time - design_.timeline.times.front()) / design_.timeline.step));
    const std::size_t size = design_.classes.size();
    std::string seen(steps, '0');
    for (std::size_t t = first; t < first + steps && t + 1 < design_.steps(); ++t) {
      const std::vector<double>& advance = history_->rates(t)[Rate::advance];
      if (random_.uniform() > history_->rates(t)[Rate::survival][of_class]) break;
      if (of_class == size) {
        const bool is_male = design_.spec.two_sexes && random_.uniform() > history_->rates(t).female_share();
        of_class = is_male ? design_.classes.first_male : 0;
      } else if (!design_.classes.is_last(of_class) &&
                 (advance.empty() || random_.uniform() < advance[of_class])) {
        ++of_class;
      }
      if (random_.uniform() > history_->spared(t, of_class)) break;
      if (random_.uniform() < history_->rates(t + 1)[Rate::recapture][of_class]) seen[t - first] = '1';
    }
    for (std::size_t k = 0; k < steps; ++k) {
      if (is_among(skipped_, time + static_cast<double>(k + 1) * design_.timeline.step,
                   design_.timeline.step))
        seen[k] = '.';
    }
    return seen;
  }

  void write_m_array(const SourceTable& table) {
    const auto all_columns = recapture_columns(table);
    for (std::size_t row = 0; row < table.table().rows(); ++row) {
      std::vector<std::optional<std::size_t>> columns;
      double stated = table.whole(row, "never");
      for (const auto& [when, column] : all_columns) {
        if (when > table.time(row) + table.step() / 2) columns.push_back(column);
        if (column) stated += std::fmax(0, table.whole(row, *column));
      }
      const auto released =
          static_cast<std::size_t>(table.has("released") ? table.whole(row, "released") : stated);
      const std::size_t of_class = released_class(table, design_.classes, row);
      std::vector<double> firsts(columns.size() + 1);
      for (std::size_t animal = 0; animal < released; ++animal)
        ++firsts[std::min(columns.size(), sightings(table.time(row), of_class, columns.size()).find('1'))];
      for (std::size_t k = 0; k < columns.size(); ++k) {
        if (const std::optional<std::size_t> column = columns[k]) put(table, row, *column, firsts[k]);
      }
      if (table.has("never")) put(table, row, table.column("never"), firsts.back());
    }
  }

  void write_histories(const SourceTable& table) {
    const std::size_t column = table.column("history");
    const Cells& histories = *table.table().columns[column].cells;
    const std::size_t occasions = std::ranges::max_element(histories, {}, &std::string::size)->size();
    const bool are_grouped = table.has("frequency");
    if (are_grouped && table.spec().table.empty())
      throw InputError(table.place(),
                       "histories with frequencies need a table of their own to be simulated.");
    std::map<std::pair<std::size_t, std::string>, double> frequencies;
    for (std::size_t row = 0; row < histories.size(); ++row) {
      const std::size_t release = occasions - histories[row].size() + histories[row].find('1');
      const std::size_t of_class = released_class(table, design_.classes, row);
      const auto animals = static_cast<std::size_t>(are_grouped ? table.whole(row, "frequency") : 1);
      for (std::size_t animal = 0; animal < animals; ++animal)
        ++frequencies[{
            row, std::string(release, '0') + '1' +
                     sightings(time_of_occasion(table, release + 1), of_class, occasions - release - 1)}];
    }
    const auto rows = mapped(frequencies, [](const auto& animals) { return animals.first.first; });
    if (are_grouped) sheet_.pick_rows(table.spec().table, rows);
    std::size_t row = 0;
    for (const auto& [animals, number] : frequencies) {
      if (are_grouped) put(table, row, table.column("frequency"), number);
      sheet_.set_text(table.spec().table, {row++, column}, animals.second);
    }
  }

  Design design_;
  std::vector<double> values_;
  std::vector<double> hidden_;
  std::optional<History<double>> history_;
  Likelihood<double> likelihood_;
  std::map<const Datum*, double> replicates_;
  /// Of the marks that are being written.
  std::vector<double> skipped_;
  Random& random_;
  DataSheet& sheet_;
};

}  // namespace

void StructuredModel::simulate_data(Values parameters, std::span<double> states, Random& random,
                                    DataSheet& sheet) const {
  SourceSimulator(*this, parameters, states, random, sheet).run(states);
}

}  // namespace rookery::structured
