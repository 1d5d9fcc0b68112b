#include "project/json.hpp"

#include <fmt/format.h>

#include <set>

#include "base/limits.hpp"
#include "table/encoding.hpp"

namespace rookery::json {
namespace {

/// A first pass that builds nothing, so that absurd input is refused before it costs memory.
class Screener : public nlohmann::json_sax<Json> {
 public:
  explicit Screener(std::string source) : source_(std::move(source)) {}

  bool null() override { return true; }
  bool boolean(bool /*value*/) override { return true; }
  bool number_integer(number_integer_t /*value*/) override { return true; }
  bool number_unsigned(number_unsigned_t /*value*/) override { return true; }
  bool number_float(number_float_t /*value*/, const string_t& /*text*/) override { return true; }
  bool string(string_t& /*value*/) override { return true; }
  bool binary(binary_t& /*value*/) override { return true; }
  bool start_object(std::size_t /*size*/) override { return descend(); }
  bool start_array(std::size_t /*size*/) override { return descend(); }
  bool end_object() override { return ascend(); }
  bool end_array() override { return ascend(); }

  bool key(string_t& name) override {
    if (!keys_.back().insert(name).second)
      refuse(fmt::format("the key {} appears twice in one object.", in_quotes(name)));
    if (keys_.back().size() > limits::columns)
      refuse(fmt::format("an object has more than {} keys.", limits::columns));
    return true;
  }

  bool parse_error(std::size_t /*position*/, const std::string& /*token*/,
                   const Json::exception& error) override {
    std::string_view reason = error.what();
    reason.remove_prefix(reason.find("] ") + 2);
    refuse(fmt::format("is not valid JSON: {}", as_valid_utf8(reason.substr(0, 300))));
  }

 private:
  [[noreturn]] void refuse(std::string message) const { throw InputError(source_, std::move(message)); }

  bool descend() {
    if (keys_.size() >= limits::json_depth)
      refuse(fmt::format("is nested more than {} deep.", limits::json_depth));
    keys_.emplace_back();
    return true;
  }

  bool ascend() {
    keys_.pop_back();
    return true;
  }

  std::string source_;
  std::vector<std::set<std::string>> keys_;
};

std::string flat(const Json& json) { return json.dump(-1, ' ', false, Json::error_handler_t::replace); }

void print_into(std::string& text, const Json& json, std::size_t depth) {
  if (!json.is_structured()) {
    text += flat(json);
    return;
  }
  const bool plain =
      std::none_of(json.begin(), json.end(), [](const Json& item) { return item.is_structured(); });
  const bool one_line = plain && (json.is_array() || json.size() <= 6);
  text += json.is_array() ? '[' : '{';
  for (auto item = json.begin(); item != json.end(); ++item) {
    if (item != json.begin()) text += one_line ? ", " : ",";
    if (!one_line) text += "\n" + std::string(2 * depth + 2, ' ');
    if (json.is_object()) text += flat(item.key()) + ": ";
    print_into(text, *item, depth + 1);
  }
  if (!one_line) text += "\n" + std::string(2 * depth, ' ');
  text += json.is_array() ? ']' : '}';
}

}  // namespace

Json parse(std::string_view text, const std::string& source) {
  Screener screener(source);
  Json::sax_parse(text, &screener);
  return Json::parse(text);
}

std::string print(const Json& json) {
  std::string text;
  print_into(text, json, 0);
  return text + "\n";
}

void wrong_type(const Json& json, const std::string& path, std::string_view wanted) {
  std::string found = json.is_array() ? "a list" : "an object";
  if (!json.is_structured())
    found = json.is_string() ? "the text " + in_quotes(json.get<std::string>()) : flat(json);
  throw InputError(path.empty() ? "the project" : path, "must be {}, but is {}.", wanted, found);
}

void unknown_name(const std::string& name, const std::string& path, std::string_view kind,
                  const std::vector<std::string>& known) {
  throw InputError(path, "{} is not a known {}.{}", in_quotes(name), kind, suggestion(name, known));
}

std::string member_path(const std::string& path, std::string_view key) {
  return path.empty() ? std::string(key) : fmt::format("{}.{}", path, key);
}

ObjectReader::ObjectReader(const Json& json, std::string path) : json_(json), path_(std::move(path)) {
  if (!json.is_object()) wrong_type(json, path_, "an object in { }");
}

const Json* ObjectReader::find(std::string_view key) {
  const auto member = json_.find(known_.emplace_back(key));
  return member == json_.end() || member->is_null() ? nullptr : &*member;
}

void ObjectReader::finish() const {
  for (const auto& item : json_.items()) {
    if (!contains(known_, item.key()))
      unknown_name(item.key(), member_path(path_, item.key()), "key", known_);
  }
  if (!missing_.empty()) throw InputError(member_path(path_, missing_), "is missing.");
}

bool Codec<bool>::read(const Json& json, const std::string& path) {
  if (!json.is_boolean()) wrong_type(json, path, "true or false");
  return json.get<bool>();
}

double Codec<double>::read(const Json& json, const std::string& path) {
  if (!json.is_number()) wrong_type(json, path, "a number");
  return json.get<double>();
}

Json Codec<double>::write(double value) {
  if (!std::isfinite(value)) return nullptr;
  const bool whole = value == std::floor(value) && std::abs(value) < 1e15;
  return whole ? Json(static_cast<std::int64_t>(value)) : Json(value);
}

std::string Codec<std::string>::read(const Json& json, const std::string& path) {
  if (!json.is_string()) wrong_type(json, path, "text in quotation marks");
  return json.get<std::string>();
}

}  // namespace rookery::json
