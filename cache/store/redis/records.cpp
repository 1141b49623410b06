#include "cache/store/redis/records.hpp"

#include <xxhash.h>

#include <map>

#include "cache/store/audit.hpp"
#include "cache/store/tuple_hash.hpp"

namespace formsql::redis {
namespace {

constexpr size_t kNameBytes = 24;
constexpr size_t kIdDigits = 16;

/// Decodes a record and checks its types. `shape` has a letter for each value: i (integer), r (real) or t
/// (text).
Row decode_as(std::string_view record, std::string_view shape) {
    Row row = decode_row(record);
    const auto fits = [](const Value& value, char letter) {
        if (letter == 'i') return value.is_integer();
        return letter == 'r' ? value.is_real() : value.is_text();
    };
    if (!std::equal(row.begin(), row.end(), shape.begin(), shape.end(), fits))
        throw make_error(ErrorCode::Cache,
                         "the cache in Redis is damaged; empty it with `formsql cache clear`");
    return row;
}

std::map<std::string, std::string> fields_of(const Reply& hash) {
    std::map<std::string, std::string> fields;
    for (size_t i = 0; i + 1 < hash.items.size(); i += 2)
        fields.emplace(hash.items[i].text, hash.items[i + 1].text);
    fields.erase("");  // This placeholder only keeps Redis from deleting an empty hash.
    return fields;
}

std::string name_from(SourceId source, uint64_t hash, std::string_view encoded) {
    const XXH128_hash_t content = XXH3_128bits_withSeed(encoded.data(), encoded.size(), source);
    std::string name;
    for (const uint64_t part : {hash, content.high64, content.low64}) append_digit(name, part);
    return name;
}

}  // namespace

std::string padded(int64_t number) {
    return fmt::format("{:0{}}", number, kIdDigits);
}

std::string encode_view(const View& view) {
    return encode_row({encode_region(view.region), view.fetched_at.count(), view.row_count, view.requests,
                       view.annotation});
}

ViewPtr decode_view(ViewId id, std::string_view record) {
    const Row row = decode_as(record, "tiiit");
    return std::make_shared<const View>(View{id,
                                             decode_region(row[0].text()),
                                             Time(row[1].integer()),
                                             row[2].integer(),
                                             row[3].integer(),
                                             {},
                                             row[4].text()});
}

std::string encode_usage(const Usage& usage) {
    return encode_row({usage.id, static_cast<int64_t>(usage.source), usage.used, usage.hits, usage.requests,
                       usage.expires.count(), usage.score});
}

Usage decode_usage(std::string_view record) {
    const Row row = decode_as(record, "iiiiiir");
    return {row[0].integer(), static_cast<SourceId>(row[1].integer()),
            row[2].integer(), row[3].integer(),
            row[4].integer(), Time(row[5].integer()),
            row[6].real()};
}

std::string encode_source(const SourceRef& source) {
    const std::vector<std::string> names = source.schema->column_names();
    return encode_row({static_cast<int64_t>(source.id), source.schema->name(),
                       encode_row(Row(names.begin(), names.end()))});
}

StoredSource decode_source(std::string_view record) {
    const Row row = decode_as(record, "itt");
    StoredSource source{static_cast<SourceId>(row[0].integer()), row[1].text(), {}};
    for (const Value& name : decode_row(row[2].text())) source.columns.push_back(name.to_text());
    return source;
}

std::string tuple_name(const SourceRef& source, const Row& row, std::string_view encoded) {
    return name_from(source.id, tuple_hash(source, row, encoded), encoded);
}

std::vector<std::string> audit_group(const Reply& everything) {
    Audit audit;
    std::map<std::string, int64_t> numbers;  // An Audit identifies tuples by number.
    const auto number_of = [&](const std::string& name) {
        return numbers.try_emplace(name, std::ssize(numbers) + 1).first->second;
    };
    std::map<std::string, std::string> parts = fields_of(everything.items.at(1));
    for (const auto& [field, record] : parts) {
        if (!field.ends_with("record")) continue;
        const std::string id = field.substr(0, kIdDigits);
        const std::string& members = parts[id + "members"];
        std::vector<int64_t> tuples;
        for (size_t at = 0; at < members.size(); at += kNameBytes)
            tuples.push_back(number_of(members.substr(at, kNameBytes)));
        const ViewPtr view = decode_view(parse_integer(id).value_or(0), record);
        audit.see_view(view->id, static_cast<SourceId>(parse_integer(parts[id + "source"]).value_or(0)),
                       encode_region(view->region), view->row_count,
                       parse_integer(parts[id + "bytes"]).value_or(0), encode_ids(tuples));
    }
    std::map<std::string, std::string> references = fields_of(everything.items.at(3));
    for (const auto& [name, data] : fields_of(everything.items.at(2))) {
        const uint64_t hash = name.size() == kNameBytes ? digit_at(name, 0) : 0;
        const SourceId source =
            audit.see_tuple(number_of(name), parse_integer(references[name]).value_or(0), hash, data);
        if (source != 0 && name != name_from(source, hash, data)) audit.report_changed(number_of(name));
    }
    const std::vector<Reply>& totals = everything.items.at(0).items;
    return std::move(audit).finish({totals.at(0).number, totals.at(1).number, totals.at(2).number});
}

}  // namespace formsql::redis
