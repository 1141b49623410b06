// The json and jsonl output formats. Each row is an object, in one array or on a line of its own.

#include "frontends/output/json.hpp"

#include <set>

#include "base/text/json_escape.hpp"
#include "frontends/output/writer.hpp"

namespace formsql {
namespace {

class JsonWriter final : public Writer {
public:
    explicit JsonWriter(bool in_array) : in_array_(in_array) {}

    /// JSON readers keep only one of two members with the same name, so a repeated column name gets a number.
    void begin(const std::vector<std::string>& columns) override {
        out_.clear();
        keys_.clear();
        std::set<std::string> used;
        const std::set<std::string> given(columns.begin(), columns.end());
        for (const std::string& column : columns) {
            std::string name = column;
            for (int copy = 2; used.contains(name) || (name != column && given.contains(name)); ++copy)
                name = column + "_" + std::to_string(copy);
            keys_.push_back((keys_.empty() ? "{" : ", ") + json_string(name) + ": ");
            used.insert(std::move(name));
        }
    }

    void add(std::span<const Cell> row) override {
        if (in_array_) out_ += out_.empty() ? "[" : ",\n ";
        for (size_t i = 0; i < row.size(); ++i) {
            out_ += keys_[i];
            append_json(out_, row[i]);
        }
        out_ += in_array_ ? "}" : "}\n";
    }

    std::string_view finish() override {
        if (in_array_) out_ += out_.empty() ? "[]\n" : "]\n";
        return out_;
    }

private:
    bool in_array_;
    std::vector<std::string> keys_;
    std::string out_;
};

}  // namespace

void append_json(std::string& out, const Cell& cell) {
    switch (cell.kind) {
        case Cell::Kind::Null: out += "null"; break;
        case Cell::Kind::Text: append_json_string(out, cell.bytes); break;
        case Cell::Kind::Blob: append_json_string(out, cell.value().text()); break;
        default: append_plain(out, cell);
    }
}

std::unique_ptr<Writer> make_json_writer(const OutputOptions& /*options*/) {
    return std::make_unique<JsonWriter>(true);
}

std::unique_ptr<Writer> make_jsonl_writer(const OutputOptions& /*options*/) {
    return std::make_unique<JsonWriter>(false);
}

}  // namespace formsql
