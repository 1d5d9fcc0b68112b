#pragma once

#include "studies/batch/batch_run.hpp"
#include "studies/lab/trial.hpp"

namespace rookery {

/// A mean or a rate over data sets, each of which may add several cases.
class Average {
 public:
  void add(double total, double cases = 1);

  [[nodiscard]] double data_sets() const { return data_sets_; }
  [[nodiscard]] double value() const { return total_ / cases_; }
  /// It allows for cases of one data set going together.
  [[nodiscard]] double standard_error() const;
  /// The same for a share, but not 0 where every case went one way.
  [[nodiscard]] double error_of_rate() const;

 private:
  double data_sets_ = 0;
  double total_ = 0;
  double cases_ = 0;
  double squared_totals_ = 0;
  double squared_cases_ = 0;
  double products_ = 0;
};

/// Running totals for each cell of a study, for each level of a factor, for each generator, and for all.
class StudySummary {
 public:
  explicit StudySummary(std::shared_ptr<const StudyPlan> plan) : plan_(std::move(plan)) {}

  /// Throws InputError if the trial is not of this study.
  void add(std::size_t number, const Trial& trial);

  [[nodiscard]] const Study& study() const { return plan_->study(); }
  [[nodiscard]] const BatchTally& tally() const { return tally_; }
  [[nodiscard]] ResultTable estimates() const;
  [[nodiscard]] ResultTable detections() const;
  [[nodiscard]] ResultTable choices() const;
  [[nodiscard]] ResultTable fits() const;
  /// Each estimate of each data set.
  [[nodiscard]] ResultTable data_sets() const;
  [[nodiscard]] std::vector<ResultTable> tables() const {
    return {estimates(), detections(), choices(), fits(), data_sets()};
  }
  [[nodiscard]] std::size_t fits_left_out() const {
    return tally_.of(SeriesStatus::not_converged) + tally_.of(SeriesStatus::skipped);
  }

 private:
  struct Errors {
    Average truth, error, squared_error, variance, in_95, in_50, median_error, mode_error;
  };
  struct Choice {
    Average picked, above_half;
  };
  struct Detection {
    std::string question;
    std::string by;
    Presence presence;

    bool operator<(const Detection& other) const {
      return std::tie(question, presence, by) < std::tie(other.question, other.presence, other.by);
    }
  };
  struct Group {
    std::string generator;
    std::string setting;
    Average redraws{};
    std::vector<BatchTally> statuses{};
    std::map<std::pair<std::size_t, std::string>, Errors> errors{};
    std::map<Detection, Average> detections{};
    /// After the models comes whichever is true.
    std::map<std::pair<Criterion, std::size_t>, Choice> choices{};
  };

  void add_to(Group& group, const StudyCell& cell, const Trial& trial) const;
  void add_choices(Group& group, const StudyCell& cell, const Trial& trial) const;
  void add_detections(Group& group, const StudyCell& cell, const Trial& trial) const;

  std::shared_ptr<const StudyPlan> plan_;
  BatchTally tally_;
  std::vector<std::vector<ResultCell>> data_set_rows_;
  /// The keys sort the whole first, then each generator with its levels and last its cells.
  std::map<std::vector<std::size_t>, Group> groups_;
};

}  // namespace rookery
