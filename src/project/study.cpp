#include "project/study.hpp"

#include "base/limits.hpp"
#include "project/project_file.hpp"
#include "project/schema.hpp"

namespace rookery {

void fields(auto& io, Is<Generator> auto& generator) {
  io.required("model", generator.model);
  io("true_model", generator.true_model);
  io("values", generator.values);
  io("cases", generator.cases);
  io("drawn", generator.drawn);
  io("replicates", generator.replicates);
  io("posterior", generator.posterior);
  io("continues", generator.continues);
}

void fields(auto& io, Is<Question> auto& question) {
  io.required("name", question.name);
  io("models", question.models);
  io("against", question.against);
  io("model", question.model);
  io("parameter", question.parameter);
  io("below", question.below);
  io("above", question.above);
  io("probability", question.probability);
  io("mean_above", question.mean_above);
  io("present_in", question.present_in);
}

void fields(auto& io, Is<Study> auto& study) {
  int format = 1;
  io.required("study", format);
  if (format != 1)
    throw InputError("study", "is format {}, and this release of Rookery reads only 1.", format);
  io("title", study.title);
  io("replicates", study.replicates);
  io("lengths", study.lengths);
  io.required("generators", study.generators);
  io.required("models", study.models);
  io("questions", study.questions);
  io("sampler", study.sampler);
  io("data", study.data);
}

Study parse_study(std::string_view text, const std::string& source, const Path& folder) {
  const json::Json file = json::parse(text, source);
  if (file.is_object() && file.contains("format") && !file.contains("study"))
    throw InputError(source, "is a project, not a study. To make a study of a project, use --more-years.");
  auto study = json::read<Study>(file, "");
  if (!file.contains(json::Json::json_pointer("/sampler/target_ess")))
    study.sampler.target_ess = Study{}.sampler.target_ess;
  Problems notes;
  if (study.data) load_table(*study.data, folder, notes);
  throw_on_error(notes);
  return study;
}

Study load_study(const Path& path) {
  return parse_study(read_file(path, limits::project_bytes), to_utf8(path), path.parent_path());
}

std::string study_text(const Study& study) { return json::print(json::write(study)); }

}  // namespace rookery
