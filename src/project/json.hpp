#pragma once

#include <nlohmann/json.hpp>

#include <utility>

#include "base/names.hpp"
#include "base/problem.hpp"
#include "base/text.hpp"

/// Typed values to and from JSON. Only the files that read and write saved work include this.
namespace rookery::json {

using Json = nlohmann::ordered_json;

/// Throws InputError for bad syntax, a repeated key or nesting beyond the limit.
Json parse(std::string_view text, const std::string& source);
/// Indented, with each list of plain values on one line.
std::string print(const Json& json);

[[noreturn]] void wrong_type(const Json& json, const std::string& path, std::string_view wanted);
[[noreturn]] void unknown_name(const std::string& name, const std::string& path, std::string_view kind,
                               const std::vector<std::string>& known);
std::string member_path(const std::string& path, std::string_view key);

/// Unless it is specialised, it calls `fields(io, value)`, an overload that names each of the keys once.
template <class T>
struct Codec;

template <class T>
T read(const Json& json, const std::string& path) {
  return Codec<T>::read(json, path);
}

template <class T>
Json write(const T& value) {
  return Codec<T>::write(value);
}

class ObjectReader {
 public:
  ObjectReader(const Json& json, std::string path);

  /// Leaves `value` as it is if the key is absent or null.
  template <class T>
  void operator()(std::string_view key, T& value) {
    if (const Json* member = find(key)) value = read<T>(*member, member_path(path_, key));
  }

  template <class T>
  void added(std::string_view key, T& value, const T& /*usual*/ = {}) {
    (*this)(key, value);
  }

  template <class T>
  void required(std::string_view key, T& value) {
    if (find(key) == nullptr && missing_.empty()) missing_ = key;
    (*this)(key, value);
  }

  /// Makes `key` known, and gives its value if it has one.
  const Json* find(std::string_view key);
  /// Throws for an unknown key first, since a misspelt key is also a missing one.
  void finish() const;

 private:
  const Json& json_;
  std::string path_;
  std::vector<std::string> known_;
  std::string missing_;
};

class ObjectWriter {
 public:
  /// Leaves out what is absent or empty.
  template <class T>
  void operator()(std::string_view key, const T& value) {
    Json member = write(value);
    const bool blank = member.empty() || (member.is_string() && member.get_ref<const std::string&>().empty());
    if (!blank) json_[std::string(key)] = std::move(member);
  }

  template <class T>
  void required(std::string_view key, const T& value) {
    json_[std::string(key)] = write(value);
  }

  /// For a key that release 1.0.0 lacked. What does not use it is then written, and fingerprinted, as it was.
  template <class T>
  void added(std::string_view key, const T& value, const T& usual = {}) {
    if (value != usual) required(key, value);
  }

  Json take() { return std::move(json_); }

 private:
  Json json_ = Json::object();
};

template <class T>
struct Codec {
  static T read(const Json& json, const std::string& path) {
    T value{};
    ObjectReader reader(json, path);
    fields(reader, value);
    reader.finish();
    return value;
  }
  static Json write(const T& value) {
    ObjectWriter writer;
    fields(writer, value);
    return writer.take();
  }
};

template <>
struct Codec<Json> {
  static Json write(const Json& value) { return value; }
};

template <>
struct Codec<bool> {
  static bool read(const Json& json, const std::string& path);
  static Json write(bool value) { return value; }
};

template <>
struct Codec<double> {
  static double read(const Json& json, const std::string& path);
  /// Null for what is not finite.
  static Json write(double value);
};

template <>
struct Codec<std::string> {
  static std::string read(const Json& json, const std::string& path);
  static Json write(const std::string& value) { return value; }
};

template <std::integral T>
struct Codec<T> {
  static T read(const Json& json, const std::string& path) {
    if (json.is_number_unsigned() && std::in_range<T>(json.get<std::uint64_t>())) return json.get<T>();
    const double value = Codec<double>::read(json, path);
    const bool fits = value >= static_cast<double>(std::numeric_limits<T>::min()) &&
                      value < static_cast<double>(std::numeric_limits<T>::max());
    if (value != std::floor(value)) wrong_type(json, path, "a whole number");
    if (!fits) wrong_type(json, path, value < 0 ? "0 or more" : "a smaller number");
    return static_cast<T>(value);
  }
  static Json write(T value) { return value; }
};

template <NamedEnum T>
struct Codec<T> {
  static T read(const Json& json, const std::string& path) {
    const std::string name = Codec<std::string>::read(json, path);
    if (const std::optional<T> value = from_name<T>(name)) return *value;
    unknown_name(name, path, "choice", names_in(names_of(T{})));
  }
  static Json write(T value) { return name_of(value); }
};

template <class T>
struct Codec<std::optional<T>> {
  static std::optional<T> read(const Json& json, const std::string& path) {
    return Codec<T>::read(json, path);
  }
  static Json write(const std::optional<T>& value) { return value ? Codec<T>::write(*value) : Json(); }
};

template <class T>
struct Codec<std::vector<T>> {
  static std::vector<T> read(const Json& json, const std::string& path) {
    if (!json.is_array()) wrong_type(json, path, "a list in [ ]");
    std::vector<T> values;
    for (const Json& item : json)
      values.push_back(Codec<T>::read(item, path + "[" + std::to_string(values.size()) + "]"));
    return values;
  }
  static Json write(const std::vector<T>& values) {
    Json list = Json::array();
    for (const T& value : values) list.push_back(Codec<T>::write(value));
    return list;
  }
};

template <class Key, class T>
struct Codec<std::map<Key, T>> {
  static std::map<Key, T> read(const Json& json, const std::string& path) {
    if (!json.is_object()) wrong_type(json, path, "an object in { }");
    std::map<Key, T> values;
    for (const auto& item : json.items()) {
      const std::string at = member_path(path, item.key());
      values[Codec<Key>::read(item.key(), at)] = Codec<T>::read(item.value(), at);
    }
    return values;
  }
  static Json write(const std::map<Key, T>& values) {
    Json object = Json::object();
    for (const auto& [key, value] : values)
      object[Codec<Key>::write(key).template get<std::string>()] = Codec<T>::write(value);
    return object;
  }
};

}  // namespace rookery::json
