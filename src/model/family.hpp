#pragma once

#include "model/model.hpp"
#include "project/dataset.hpp"
#include "table/result_table.hpp"

namespace rookery {

struct Assessment;
struct Fit;
struct ManagementSettings;
struct Results;

/// A model of the project joined to its data, as far as that went.
struct BuiltModel {
  /// Null if `problems` holds an error.
  std::shared_ptr<const Model> model;
  Problems problems;
  /// Known even when an entry is at fault, so that a form can still be shown.
  std::vector<ParameterInfo> parameters;
  /// The parameters that a change point may list.
  std::vector<std::string> changeable;
};

/// The places at which a model's options name other things, so that those can be listed or renamed.
struct References {
  /// Of the main table.
  std::vector<std::string*> columns{};
  std::vector<std::string*> parameters{};
  Cells tables{};
  /// It may also read columns by their usual names.
  bool reads_any_column = false;
  bool has_data_switched_off = false;
};

/// How a hindcast keeps the latest data from a model.
enum class HoldOut {
  /// The later rows are left out, and with them any population that has too few counts before.
  drop_rows,
  /// The later counts are emptied, and every population stays.
  empty_counts,
  /// The model keeps its layout, and its options leave the later data out of the likelihood.
  by_options
};

struct SteadyTrend {
  ModelSpec model;
  /// The parameter that is below 0 in a decline.
  std::string rate;
};

/// All that generic code knows of a kind of model before it is built, and after it is fitted. Each folder of
/// `src/families` implements it, and only the first three functions are needed.
class Family {
 public:
  Family(std::string_view key, std::string_view own_label, std::string_view own_help)
      : name(key), label(own_label), help(own_help) {}
  virtual ~Family() = default;

  /// Fills in `built` as far as it can. `path` is the model's in the project. Throws InputError.
  virtual void build(const ModelSpec& spec, const Dataset& data, const std::string& path,
                     BuiltModel& built) const = 0;
  /// A few sensible models for these data; at least one. They score the same data, so they can be compared.
  [[nodiscard]] virtual std::vector<ModelSpec> candidates(const Dataset& data) const = 0;
  /// What the options assume, as a sentence without its full stop.
  [[nodiscard]] virtual std::string in_words(const FamilySpec& options) const = 0;

  /// The default models of a table that calls for this family; otherwise none.
  [[nodiscard]] virtual std::vector<ModelSpec> defaults_for(const Dataset& /*data*/) const { return {}; }
  /// A model that is a default for some tables of counts, whether or not it is for this one.
  [[nodiscard]] virtual std::optional<ModelSpec> default_named(const std::string& /*name*/,
                                                               const Dataset& /*data*/) const {
    return std::nullopt;
  }
  [[nodiscard]] virtual References references(FamilySpec& /*options*/) const { return {}; }
  /// Whether it can be built on stated rates alone.
  [[nodiscard]] virtual bool works_without_data() const { return false; }
  [[nodiscard]] virtual bool takes_times_between_steps() const { return false; }
  /// Reports the settings that name classes which a built model lacks.
  virtual void check_classes(const ProjectionSettings& projection, const ModelSpec& model,
                             Problems& problems) const;
  /// Changes the options as a hindcast to that time needs.
  virtual HoldOut hold_out(FamilySpec& /*options*/, double /*last_time*/) const { return HoldOut::drop_rows; }

  /// Whether simulated counts can go on from a fit's last time.
  [[nodiscard]] virtual bool can_continue(const FamilySpec& /*options*/) const { return false; }
  /// The nearest model with one steady rate of change, if there is one.
  [[nodiscard]] virtual std::optional<SteadyTrend> steady_trend(const ModelSpec& /*model*/,
                                                                const Dataset& /*data*/) const {
    return std::nullopt;
  }
  /// A table for a study to fill, unless yearly counts will do. It takes the values that shape it out of
  /// `values`.
  virtual std::optional<DataSpec> blank_design(std::size_t /*length*/,
                                               std::map<std::string, double>& /*values*/,
                                               Random& /*random*/) const {
    return std::nullopt;
  }

  /// These add the results that only this family has.
  virtual void complete_fit(Fit& /*fit*/) const {}
  virtual void complete_assessment(Assessment& /*assessment*/, const ManagementSettings& /*settings*/) const {
  }
  [[nodiscard]] virtual std::vector<ResultTable> tables(const Results& /*results*/) const { return {}; }
  /// Those results in sentences, for one model. Some may be empty.
  [[nodiscard]] virtual Cells sentences(const Assessment& /*assessment*/,
                                        const AdviceSettings& /*advice*/) const {
    return {};
  }
  /// A fault of the release that made a saved fit, if it may have touched that fit. It follows "which".
  [[nodiscard]] virtual std::string_view earlier_fault(const Fit& /*fit*/) const { return {}; }

  const std::string_view name;
  const std::string_view label;
  const std::string_view help;
};

template <class Own>
const Family& only_instance() {
  static const Own instance;
  return instance;
}

/// In the order of `FamilySpec`.
const std::vector<const Family*>& families();
const Family& family_of(const FamilySpec& options);

/// `path` is the model's in the project, for messages.
BuiltModel build_model(const ModelSpec& spec, const Dataset& data, const std::string& path = "model");
/// The defaults of the last family in the registry that these data call for.
std::vector<ModelSpec> usual_candidates(const Dataset& data);
/// As `Family::default_named`, in any family.
std::optional<ModelSpec> candidate_named(const std::string& name, const Dataset& data);

}  // namespace rookery
