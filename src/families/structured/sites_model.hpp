#pragma once

#include "families/structured/structured_model.hpp"
#include "model/data_sheet.hpp"
#include "model/family.hpp"

namespace rookery::structured {

/// One population's own model, in which every parameter counts as estimated, so that it can be given any
/// values.
struct Site {
  std::string name;
  double weight = 1;
  Shared<std::optional<Dataset>> data;
  DataSheet::RowsByTable rows;
  std::shared_ptr<const StructuredModel> model{};
  /// For each of its parameters, where that is among the values of all the sites.
  std::vector<std::size_t> value_indices{};
  /// Where its further states and its latent coordinates begin.
  std::size_t first_further = 0;
  std::size_t first_latent = 0;
};

/// One life cycle at several sites, which share the parameters that do not go by population.
class SitesModel final : public Model, private Dynamics {
 public:
  SitesModel(FamilySpec options, std::vector<Site> sites, ParameterTable table);

  /// A draw, as one site's model reads it.
  struct SiteDraw {
    std::vector<double> parameters, states;

    [[nodiscard]] Draw draw() const { return {parameters, states}; }
  };

  [[nodiscard]] const std::vector<Site>& sites() const { return sites_; }
  [[nodiscard]] SiteDraw at_site(std::size_t p, const Draw& draw) const;
  void set_states(std::size_t p, Values own, std::span<double> states) const;

  [[nodiscard]] std::unique_ptr<Evaluator> evaluator() const override;
  [[nodiscard]] const Dynamics* dynamics() const override { return this; }
  [[nodiscard]] ModelWords words() const override;
  [[nodiscard]] std::vector<Derived> derived() const override;
  void derive(const Draw& draw, std::span<double> derived) const override;
  void log_likelihoods(const Draw& draw, std::span<double> pointwise) const override;
  void predict(const Draw& draw, Random& random, std::span<Prediction> predictions) const override;
  void simulate_states(Values parameters, Random& random, std::span<double> states) const override;
  void simulate_data(Values parameters, std::span<double> states, Random& random,
                     DataSheet& sheet) const override;
  void expected_counts(const Draw& draw, std::span<double> counts) const override;
  void class_history(const Draw& draw, ClassGroup group, Part part, std::span<double> sizes) const override;
  [[nodiscard]] std::vector<Production> productions(const Draw& draw) const override;

 private:
  [[nodiscard]] std::unique_ptr<Simulator> simulator(const Draw& draw,
                                                     const SimulatorOptions& options) const override;
  [[nodiscard]] std::vector<Lever> levers() const override;
  [[nodiscard]] std::vector<RecordedCovariate> covariates() const override;
  [[nodiscard]] bool has_trending_rates() const override {
    return sites_.front().model->dynamics()->has_trending_rates();
  }
  [[nodiscard]] ClassSet classes_named(const ClassNames& names, const std::string& place) const override {
    return sites_.front().model->dynamics()->classes_named(names, place);
  }
  /// Calls `visit(the site's model, its draw, its share of `results`)` for each site, which takes
  /// `count(model)` of them.
  void for_each_site(const Draw& draw, auto results, const auto& count, const auto& visit) const;

  std::vector<Site> sites_;
};

/// For a table with several populations. Throws InputError.
void build_at_sites(const FamilySpec& options, const Classes& classes, const Entries& entries,
                    const Dataset& data, const std::string& path, BuiltModel& built);

}  // namespace rookery::structured
