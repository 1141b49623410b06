#include "authoring/learn/write_up.hpp"

#include <algorithm>

namespace formsql {
namespace {

using Role = Survey::Role;

bool has_line(const DraftLines& lines, std::string_view key) {
    return std::any_of(lines.begin(), lines.end(), [&](const DraftLine& line) { return line.key == key; });
}

void add_once(DraftLines& lines, DraftLine line) {
    if (!has_line(lines, line.key)) lines.push_back(std::move(line));
}

std::string toml_value(const Value& value) {
    return value.is_number() ? value.to_text() : toml_text(value.text());
}

void write_request(const Survey& survey, const SearchTarget& target, Draft& draft) {
    const Submission& submission = target.submission;
    Fields fields = target.form_selector.empty() ? submission.fields : Fields();
    for (const Control& control : target.controls)
        fields = with_field(std::move(fields), control.name, std::nullopt);
    override_fields(fields, survey.constants);
    DraftLines lines{{"url", toml_text(submission.action)}};
    if (submission.post) lines.push_back({"method", toml_text("POST")});
    if (submission.post && submission.body == BodyType::Multipart)
        lines.push_back({"body", toml_text("multipart")});
    if (!target.form_selector.empty()) {
        lines = {
            {"form",
             toml_table({{"url", toml_text(submission.page)}, {"select", toml_text(target.form_selector)}}),
             "loaded first, for its hidden fields and its charset"}};
    }
    // A site must not be able to make the description read the user's environment variables.
    std::erase_if(fields, [](const Field& field) { return field.value.find("${") != std::string::npos; });
    if (!fields.empty()) lines.push_back({"fields", toml_fields(fields), "sent with every search"});
    draft.request.insert(draft.request.begin(), lines.begin(), lines.end());
    draft.request.push_back({"rate", toml_text("5/s"), "lower it if the site asks for less"});
    draft.request.push_back({"robots", "true"});
}

void write_results(const Survey& survey, const ListLayout& layout, Draft& draft) {
    if (layout.format != "html") draft.results.push_back({"format", toml_text(layout.format)});
    if (layout.format != "csv") draft.results.push_back({"rows", toml_text(layout.rows)});
    if (survey.empty) draft.results.insert(draft.results.end(), survey.empty->begin(), survey.empty->end());
    if (!survey.empty && layout.format == "html")
        draft.remarks.push_back(
            unconfirmed("how the site says that it found nothing. Until [results] has `empty`, such a page "
                        "is an error."));
    if (survey.total)
        draft.results.push_back(
            {"total", *survey.total,
             survey.is_total_confirmed ? "" : unconfirmed("no search was seen to have this many rows")});
    if (survey.paging) {
        draft.results.push_back(survey.paging->line);
    } else if (survey.cap) {
        draft.results.push_back(
            {"cap", std::to_string(*survey.cap),
             unconfirmed(
                 "no search gave more. To have one split by a range, give its column nullable = false")});
    } else {
        draft.remarks.push_back(unconfirmed(survey.total
                                                ? "paging. No search had a second page; one that has will be "
                                                  "an error until [results] says how to get there."
                                                : "paging. No search had a second page, and no total was "
                                                  "found: try an example with many rows."));
        if (layout.format == "html")
            draft.results.push_back({"next", toml_text("[rel~=next][href]"), unconfirmed("the usual link")});
    }
}

/// Copies one column's `null` texts to the others. A site marks a missing value alike in all columns, though
/// the rows seen may show that in only a few.
void share_null_marks(std::vector<DraftColumn>& columns) {
    std::optional<DraftLine> mark;
    for (const DraftColumn& column : columns) {
        for (const DraftLine& line : column.spelling) {
            if (line.key == "null" && !mark)
                mark = DraftLine{line.key, line.value, "as seen in another column"};
        }
    }
    if (!mark) return;
    for (DraftColumn& column : columns) add_once(column.spelling, *mark);
}

std::string toml_field(const Role& role) {
    const std::string name = toml_text(role.control.name);
    return role.with.empty() ? name : toml_table({{"field", name}, {"with", toml_fields(role.with)}});
}

class ColumnWriter {
public:
    ColumnWriter(const Survey& survey, const Prober& prober, Draft& draft)
        : survey_(survey), prober_(prober), draft_(draft) {
        draft.columns = prober.layout().columns;
        for (size_t i = 0; i < draft.columns.size(); ++i) {
            draft.columns[i].spelling = survey.spellings[i].lines;
            if (draft.columns[i].name.empty() && is_fixed_text(survey.spellings[i].type))
                draft.columns[i].name = type_name(survey.spellings[i].type);
        }
        if (prober.layout().format == "html") share_null_marks(draft.columns);
    }

    void write(const Role& role) {
        const Control& control = role.control;
        const bool is_usable =
            role.filter && !draft_.columns[role.filter->column].ops.contains(role.filter->op) &&
            (is_free_text(survey_.spellings[role.filter->column].type) ||
             (role.filter->op != Operator::Contains && role.filter->op != Operator::Prefix));
        if (is_usable) {
            write_filter(role, *role.filter);
        } else if (role.narrows || (role.filter && role.is_required)) {
            write_hidden(role);
        } else if (control.lists_all && !control.is_guessed && !is_scope(control)) {
            draft_.remarks.push_back(unconfirmed(
                fmt::format("what the field '{}' does. It was not seen to filter a column.", control.name)));
        }
    }

private:
    bool is_scope(const Control& menu) const {
        return std::any_of(survey_.roles.begin(), survey_.roles.end(),
                           [&](const Role& role) { return has_field(role.with, menu.name); });
    }

    void write_requirement(const Role& role, DraftColumn& column, const Spelling& spelling) const {
        const Control& control = role.control;
        if (role.is_required)
            add_once(
                column.capabilities,
                {"in", toml_text("mandatory"),
                 role.is_surely_required ? "" : unconfirmed("the site may choose a value if none is given")});
        if (role.is_required && control.options.empty() && role.example &&
            !spelling.read(*role.example).is_null()) {
            add_once(column.capabilities,
                     {"example", toml_value(spelling.read(*role.example)), "for `formsql check`"});
        }
        const bool has_wild_card = control.wild_card && !control.wild_card->empty();
        if (!role.is_required && (has_wild_card || (survey_.sends_blanks && control.lists_all)))
            add_once(column.capabilities, {"any", toml_text(control.wild_card.value_or(""))});
    }

    /// Writes a menu's options as the column's domain, unless the rows have values that the menu lacks.
    void write_menu(const Control& control, bool by_label, const std::set<Value>& seen, DraftColumn& column,
                    const Spelling& spelling) const {
        std::set<Value> values;
        std::vector<std::string> domain;
        std::vector<std::pair<std::string, std::string>> codes;
        for (const auto& [code, label] : control.options) {
            const Value value = spelling.read(by_label ? label : code);
            if (value.is_null() || !values.insert(value).second) continue;
            domain.push_back(toml_value(value));
            if (spelling.write(value) != code) codes.emplace_back(value.to_text(), toml_text(code));
        }
        const bool is_equality = column.ops.contains(Operator::Equal) || column.ops.contains(Operator::In);
        if (control.lists_all && is_equality &&
            std::includes(values.begin(), values.end(), seen.begin(), seen.end()))
            add_once(column.capabilities, {"domain", toml_table({{"set", toml_list(domain)}})});
        std::vector<std::string> patterns;
        for (const Value& value : values) patterns.push_back(quote_regex(value.to_text()));
        // A value that is not on the menu must not be sent as if it were.
        if (!has_line(column.capabilities, "domain") && (control.lists_all || !codes.empty()))
            add_once(column.capabilities, {"accepts", toml_text(join(patterns, "|"))});
        if (!codes.empty()) add_once(column.capabilities, {"codes", toml_table(codes)});
    }

    void write_filter(const Role& role, const Filter& filter) {
        DraftColumn& column = draft_.columns[filter.column];
        const Spelling& spelling = survey_.spellings[filter.column];
        if (filter.op == Operator::Equal || filter.op == Operator::In)
            column.name = snake_case(role.control.name);
        column.ops[filter.op] = toml_field(role);
        write_requirement(role, column, spelling);
        if (filter.ignores_case) add_once(column.capabilities, {"ignore_case", "true"});
        // Dialects differ on what a backslash does, so no quoting is safe.
        if (filter.reads_patterns)
            add_once(column.capabilities, {"accepts", toml_text(R"([^\\^$.*+?()\[\]{}|]+)"),
                                           "the site reads the text as a regular expression"});
        std::set<Value> seen;
        for (const Sample& sample : prober_.samples()) {
            for (const Row& row : sample.rows)
                seen.insert(row[filter.column].is_null() ? Value()
                                                         : spelling.read(row[filter.column].text()));
        }
        seen.erase(Value());
        if (!role.control.options.empty()) write_menu(role.control, filter.by_label, seen, column, spelling);
    }

    void write_hidden(const Role& role) {
        DraftColumn& column = draft_.columns.emplace_back(
            DraftColumn{.name = snake_case(role.control.name), .ops = {{Operator::Equal, toml_field(role)}}});
        const Spelling spelling = spelling_of({}, false);
        column.capabilities.push_back(
            {"out", "false", "it narrows the search by something that no column shows"});
        write_requirement(role, column, spelling);
        if (!role.control.options.empty()) write_menu(role.control, true, {}, column, spelling);
    }

    const Survey& survey_;
    const Prober& prober_;
    Draft& draft_;
};

}  // namespace

void write_up(const Survey& survey, Prober& prober, Draft& draft) {
    write_request(survey, prober.target(), draft);
    write_results(survey, prober.layout(), draft);
    ColumnWriter columns(survey, prober, draft);
    for (const Role& role : survey.roles) columns.write(role);
}

}  // namespace formsql
