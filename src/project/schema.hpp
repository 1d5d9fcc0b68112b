#pragma once

#include "project/json.hpp"
#include "project/project.hpp"

namespace rookery::json {

template <>
struct Codec<ModelSpec> {
  static ModelSpec read(const Json& json, const std::string& path);
  static Json write(const ModelSpec& model);
};

template <>
struct Codec<Amount> {
  static Amount read(const Json& json, const std::string& path);
  static Json write(const Amount& amount);
};

template <>
struct Codec<Scenario> {
  static Scenario read(const Json& json, const std::string& path);
  static Json write(const Scenario& scenario);
};

void fields(auto& io, Is<Limit> auto& limit) {
  io.required("of", limit.of);
  io("at_most", limit.at_most);
  io("at_least", limit.at_least);
}

template <>
struct Codec<DataSpec> {
  static DataSpec read(const Json& json, const std::string& path);
  static Json write(const DataSpec& data);
};

void fields(auto& io, Is<SamplerSettings> auto& sampler) {
  io("seed", sampler.seed);
  io("target_ess", sampler.target_ess);
  io("method", sampler.method);
  io("chains", sampler.chains);
  io("burn_in", sampler.burn_in);
  io("thin", sampler.thin);
  io("draws", sampler.draws);
  io("time_limit", sampler.time_limit);
}

/// Passes over the key `results`, which inference/saved_work reads.
template <>
struct Codec<Project> {
  static Project read(const Json& json, const std::string& path);
  static Json write(const Project& project);
};

}  // namespace rookery::json
