#pragma once

#include "model/model.hpp"
#include "project/dataset.hpp"

namespace rookery {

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

/// `path` is the model's in the project, for messages.
BuiltModel build_model(const ModelSpec& spec, const Dataset& data, const std::string& path = "model");

}  // namespace rookery
