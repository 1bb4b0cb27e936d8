#include "formats/input/json_node.hpp"

#include <cmath>
#include <set>

#include "base/basics.hpp"
#include "base/limits.hpp"
#include "text/text.hpp"

namespace evenroute::read {
namespace {

using nlohmann::json;

/// A pass that builds nothing, so that a document past the limits costs no memory.
class Inspector : public json::json_sax_t {
public:
    explicit Inspector(const std::string& name) : name_(name) {}

    bool null() override { return count(1); }
    bool boolean(bool /*value*/) override { return count(1); }
    bool number_integer(json::number_integer_t /*value*/) override { return count(1); }
    bool number_unsigned(json::number_unsigned_t /*value*/) override { return count(1); }
    bool number_float(json::number_float_t /*value*/, const std::string& /*text*/) override { return count(1); }
    bool string(std::string& /*value*/) override { return count(2); }
    bool binary(json::binary_t& /*value*/) override { return count(1); }
    bool start_object(std::size_t /*size*/) override { return enter(); }
    bool start_array(std::size_t /*size*/) override { return enter(); }
    bool end_object() override { return leave(); }
    bool end_array() override { return leave(); }

    bool key(std::string& key) override {
        if (!keys_.back().insert(key).second) refuse("{}: the key {} appears twice in one object", name_, quote(key));
        return count(2);
    }

    bool parse_error(std::size_t /*position*/, const std::string& /*token*/, const json::exception& error) override {
        const std::string_view message = error.what();
        const std::string_view cause = message.substr(message.find("] ") + 2);
        refuse("{}: {}", name_, cause.substr(0, std::min<std::size_t>(cause.find("; last read"), 300)));
    }

private:
    /// Values are weighed by the memory that they will take.
    bool count(std::size_t weight) {
        weight_ += weight;
        if (weight_ > limits::json_values) refuse("{}: the JSON holds more values than the limit", name_);
        return true;
    }

    bool enter() {
        keys_.emplace_back();
        if (count_of(keys_) > limits::json_depth)
            refuse("{}: the JSON is nested deeper than the limit of {}", name_, limits::json_depth);
        return count(3);
    }

    bool leave() {
        keys_.pop_back();
        return true;
    }

    const std::string& name_;
    std::vector<std::set<std::string>> keys_;
    std::size_t weight_ = 0;
};

}  // namespace

bool is_json(std::string_view text) {
    text = trim(text);
    // JSON has no comments, but its own error says so best.
    if ((text.starts_with("//") || text.starts_with("/*")) && text.ends_with('}')) return true;
    return text.starts_with('{') || (text.starts_with('[') && (text.ends_with(']') || text.starts_with("[[")));
}

void inspect_json(std::string_view text, const std::string& name) {
    Inspector inspector(name);
    json::sax_parse(text, &inspector);
}

json parse_json(std::string_view text, const std::string& name) {
    inspect_json(text, name);
    return json::parse(text);
}

JsonNode JsonNode::operator[](std::string_view key) const {
    static const json absent;
    if (!value_->is_object() && !value_->is_null()) fail("expected an object in { }");
    const auto found = value_->find(key);
    return {found == value_->end() ? absent : *found, this, key, 0};
}

std::vector<JsonNode> JsonNode::items() const {
    if (!value_->is_array() && !value_->is_null()) fail("expected a list in [ ]");
    std::vector<JsonNode> nodes;
    nodes.reserve(value_->size());
    for (const json& item : *value_) nodes.push_back({item, this, {}, nodes.size()});
    return nodes;
}

std::string JsonNode::text() const {
    if (value_->is_number_integer()) return value_->dump();
    if (!value_->is_string()) fail(*this ? "expected text" : "this is missing");
    return value_->get<std::string>();
}

std::vector<std::string> JsonNode::texts() const {
    std::vector<std::string> values;
    for (const JsonNode& item : items()) values.push_back(item.text());
    return values;
}

double JsonNode::number() const {
    if (!value_->is_number()) fail(*this ? "expected a number" : "this is missing");
    return value_->get<double>();
}

int JsonNode::whole() const {
    const double value = number();
    if (value != std::floor(value) || std::abs(value) > limits::magnitude) fail("expected a whole number");
    return static_cast<int>(value);
}

bool JsonNode::flag(bool otherwise) const {
    if (*this && !value_->is_boolean()) fail("expected true or false");
    return *this ? value_->get<bool>() : otherwise;
}

void JsonNode::allow_keys(std::span<const std::string_view> keys) const {
    if (!value_->is_object() && !value_->is_null()) fail("expected an object in { }");
    for (auto item = value_->begin(); item != value_->end(); ++item) {
        if (!contains(keys, item.key())) fail("unknown key " + quote(item.key()) + suggestion(item.key(), keys));
    }
}

void JsonNode::expect_format(std::string_view format, int newest_version) const {
    const JsonNode stated = (*this)["format"];
    if (stated && stated.text() != format)
        stated.fail(fmt::format("this file is {}, but '{}' is needed here", quote(stated.text()), format));
    const JsonNode version = (*this)["version"];
    if (version && (version.whole() < 1 || version.whole() > newest_version)) {
        version.fail(fmt::format("this evenroute reads versions up to {}; upgrade it to read version {}",
                                 newest_version, version.whole()));
    }
}

std::string JsonNode::path() const {
    if (parent_ == nullptr) return std::string(key_);
    if (key_.empty()) return fmt::format("{}[{}]", parent_->path(), index_);
    return fmt::format("{}{}{}", parent_->path(), parent_->parent_ == nullptr ? ": " : ".", key_);
}

void JsonNode::fail(const std::string& cause) const { refuse("{}: {}", path(), cause); }

}  // namespace evenroute::read
