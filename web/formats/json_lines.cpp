#include "web/formats/json_lines.hpp"

#include "base/error.hpp"
#include "base/text/strings.hpp"

namespace formsql {
namespace {

/// Whether a record is a number with nothing after it to show that all its digits have come.
bool may_be_a_cut_number(std::string_view record) {
    const std::string_view value = trimmed(record);
    return !value.empty() && (is_digit(value.front()) || value.front() == '-') && is_digit(record.back());
}

Error record_error(bool is_sequence, size_t index, bool is_last, std::string_view why) {
    return source_error("{} {}{}: {}", is_sequence ? "record" : "line", is_sequence ? index : index + 1,
                        is_last ? ", which is the last and may have been cut off" : "", why);
}

void check_record(const std::vector<std::string_view>& records, size_t index, bool is_sequence) {
    if (trimmed(records[index]).empty()) return;
    try {
        const JsonText parsed{std::string(records[index])};
    } catch (const Error& error) {
        throw record_error(is_sequence, index, index + 1 == records.size(), error.what());
    }
}

}  // namespace

JsonText parse_json_lines(std::string_view text) {
    const bool is_sequence = trimmed(text).starts_with(kRecordSeparator);
    const std::vector<std::string_view> records = split(text, is_sequence ? kRecordSeparator : '\n');
    // One array is parsed much faster than each record alone, which is done only to name a faulty one.
    std::string array = "[";
    array.reserve(text.size() + 2);
    for (size_t i = 0; i < records.size(); ++i) {
        const std::string_view record = trimmed(records[i]);
        if (record.empty()) continue;
        const bool is_last = i + 1 == records.size();
        if ((is_sequence || is_last) && may_be_a_cut_number(records[i]))
            throw record_error(is_sequence, i, is_last, "it is a number with no line break after it");
        if (json_value_at_start(record).size() != record.size()) check_record(records, i, is_sequence);
        array.append(array.size() > 1 ? "," : "").append(record);
    }
    try {
        return JsonText(array + "]");
    } catch (const Error&) {
        for (size_t i = 0; i < records.size(); ++i) check_record(records, i, is_sequence);
        throw;
    }
}

}  // namespace formsql
