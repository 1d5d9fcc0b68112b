#include "studies/batch/batch_run.hpp"

#include "base/replacement.hpp"
#include "base/text.hpp"

namespace rookery {

BatchFolder batch_folder(const Path& path, const Batch& batch) {
  const std::string made_by = BatchFolder::release_for(path);
  return {path, {made_by, Job::batch, batch.size(), batch.fingerprint(made_by), batch.by(), batch.scaled()}};
}

void run_batch(const Batch& batch, const BatchFolder& folder, Shard shard, const Control& control,
               const SeriesListener& listener) {
  run_parts(
      folder, shard, control,
      [&](std::size_t series, const std::stop_token& stop) {
        const std::optional<SeriesResult> result = fit_series(batch, series, stop);
        return result ? std::optional(series_text(*result)) : std::nullopt;
      },
      [&](std::size_t series, const std::string& text) {
        listener(series, parse_series(text, folder.place_of(series)).overview);
      });
}

void BatchTally::add(const SeriesOverview& overview) {
  for (const ModelOutcome& outcome : overview.models) ++fits[outcome.status];
}

std::string BatchTally::in_words() const {
  return fmt::format(
      "{} converged, {} did not, and {} skipped.", counted(of(SeriesStatus::ok), "fit"),
      of(SeriesStatus::not_converged),
      fmt::format("{} {}", of(SeriesStatus::skipped), of(SeriesStatus::skipped) == 1 ? "was" : "were"));
}

MergedBatch merge_batch(const std::vector<BatchFolder>& folders, const Path& out,
                        const SummaryOptions& options) {
  check_complete(folders);
  const BatchFolder target(out, folders.front().record());
  BatchTally tally;
  BatchSummariser summariser(options);
  const BatchClaim claim(target);
  Replacement tables(claim.lock());
  for (std::size_t series = 0; series < target.record().parts; ++series) {
    const BatchFolder& holder = *holder_of(folders, series);
    const SeriesResult result = parse_series(holder.read(series), holder.place_of(series));
    tally.add(result.overview);
    const auto label = result.labels.find(target.record().by);
    summariser.add(result,
                   label == result.labels.end() ? "every series" : "the series " + in_quotes(label->second));
    for (const auto& [name, csv] : result.tables) {
      const std::string file = safe_file_name(name) + ".csv";
      // Only the first series gives its headings.
      tables.append(file, std::string_view(csv).substr(tables.has(file) ? csv.find('\n') + 1 : 0));
    }
  }
  BatchSummary summary = summariser.summary();
  // The parts of an earlier release hold nothing to sum up.
  const bool has_trends = summary.groups.front().index.has_value();
  for (const ResultTable& table : {summary.index_table(), summary.group_table(), summary.model_table()}) {
    if (table.rows.empty() || (!has_trends && options.group_by.empty())) {
      tables.retire(table.name + ".csv");
    } else {
      tables.append(table.name + ".csv", to_csv(table));
    }
  }
  tables.commit();
  return {tally, std::move(summary)};
}

}  // namespace rookery
