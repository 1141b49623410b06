#include "web/sparql/results.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "base/text/json_escape.hpp"
#include "base/text/markup.hpp"
#include "base/text/strings.hpp"
#include "web/formats/json.hpp"

namespace formsql::sparql {
namespace {

Error malformed(std::string_view cause) {
    return source_error("the answer is not in SPARQL's JSON format: {}", cause);
}

Term read_term(const Json& json) {
    std::string type;
    std::string language;
    std::string direction;
    std::string datatype;
    std::optional<std::string> value;
    for (const auto& [name, member] : json.members()) {
        if (name == "value" && member.kind() != Json::Kind::Object) value = member.text();
        if (name == "type") type = member.text();
        if (name == "xml:lang") language = member.text();
        if (name == "its:dir") direction = member.text();
        if (name == "datatype") datatype = member.text();
    }
    if (type == "triple")
        throw source_error(
            "the answer has a triple term, which is not supported; select its SUBJECT() or OBJECT()");
    if (!direction.empty() && !language.empty()) language += "--" + direction;
    if (!value || (language + datatype).find('"') != std::string::npos)
        throw malformed(abridged(json.text()));
    if (type == "uri" || type == "bnode") return type == "uri" ? Term::iri(*value) : Term::blank(*value);
    // Virtuoso sends "typed-literal", which comes from an early draft of the format.
    if (type != "literal" && type != "typed-literal") throw malformed(abridged(json.text()));
    return Term::literal(*value, language, datatype);
}

const char* type_of(const Term& term) {
    if (term.is(Term::Kind::Iri)) return "uri";
    return term.is(Term::Kind::Blank) ? "bnode" : "literal";
}

/// What a literal has beside its text, by the names that JSON and XML share. A value may be empty.
std::array<std::pair<std::string_view, std::string_view>, 3> attributes_of(const Term& term) {
    return {{{"xml:lang", term.language()}, {"its:dir", term.direction()}, {"datatype", term.datatype()}}};
}

void append_json_term(std::string& out, const Term& term) {
    out.append(R"({"type": ")").append(type_of(term)).append(R"(", "value": )");
    append_json_string(out, term.text());
    for (const auto& [name, value] : attributes_of(term)) {
        if (value.empty()) continue;
        out.append(", \"").append(name).append("\": ");
        append_json_string(out, value);
    }
    out += '}';
}

std::string as_json(const Solutions& solutions) {
    if (solutions.truth) return fmt::format("{{\"head\": {{}}, \"boolean\": {}}}\n", *solutions.truth);
    std::vector<std::string> names;
    for (const Term& variable : solutions.variables) names.push_back(json_string(variable.text()));
    std::string out = R"({"head": {"vars": [)" + join(names, ", ") + R"(]}, "results": {"bindings": [)";
    for (const Solution& row : solutions.rows) {
        out += out.ends_with('[') ? "\n{" : ",\n{";
        for (size_t i = 0; i < row.size(); ++i) {
            if (row[i].is(Term::Kind::Unbound)) continue;
            out.append(out.ends_with('{') ? "" : ", ").append(names[i]).append(": ");
            append_json_term(out, row[i]);
        }
        out += '}';
    }
    return out + "]}}\n";
}

std::string xml_text(std::string_view text) {
    if (std::any_of(text.begin(), text.end(),
                    [](char c) { return c >= 0 && c < ' ' && c != '\t' && c != '\n' && c != '\r'; }))
        throw source_error("the answer has a control character, which XML cannot hold; ask for JSON");
    return replace_all(escape_markup(text), "\r", "&#13;");
}

std::string xml_term(const Term& term) {
    std::string attributes;
    if (!term.direction().empty())
        attributes = R"( xmlns:its="http://www.w3.org/2005/11/its" its:version="2.0")";
    for (const auto& [name, value] : attributes_of(term)) {
        if (!value.empty()) attributes += fmt::format(" {}=\"{}\"", name, xml_text(value));
    }
    return fmt::format("<{0}{1}>{2}</{0}>", type_of(term), attributes, xml_text(term.text()));
}

std::string as_xml(const Solutions& solutions) {
    std::string out =
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<sparql "
        "xmlns=\"http://www.w3.org/2005/sparql-results#\">\n<head>";
    if (solutions.truth)
        return out + fmt::format("</head>\n<boolean>{}</boolean>\n</sparql>\n", *solutions.truth);
    for (const Term& variable : solutions.variables)
        out += fmt::format("<variable name=\"{}\"/>", xml_text(variable.text()));
    out += "</head>\n<results>\n";
    for (const Solution& row : solutions.rows) {
        out += "<result>";
        for (size_t i = 0; i < row.size(); ++i) {
            if (row[i].is(Term::Kind::Unbound)) continue;
            out += fmt::format("<binding name=\"{}\">{}</binding>", xml_text(solutions.variables[i].text()),
                               xml_term(row[i]));
        }
        out += "</result>\n";
    }
    return out + "</results>\n</sparql>\n";
}

std::string csv_cell(const Term& term) {
    const std::string_view text = term.is(Term::Kind::Blank) ? term.code() : term.text();
    return text.find_first_of("\",\r\n") == std::string_view::npos ? std::string(text) : enclosed(text, '"');
}

/// Writes a term for TSV. A blank node's label is escaped, since a store may put any character in it.
std::string tsv_cell(const Term& term) {
    if (!term.is(Term::Kind::Blank)) return term.to_sparql();
    std::string label = "_:";
    for (const char c : term.text())
        label += is_letter(c) || is_digit(c) ? std::string(1, c)
                                             : fmt::format("_{:02x}", static_cast<unsigned char>(c));
    return label;
}

/// Writes CSV or TSV. Neither format defines the result of an ASK, so it gets one column, as stores give it.
std::string as_lines(const Solutions& solutions, std::string (*cell)(const Term&), std::string_view separator,
                     std::string_view line_end) {
    if (solutions.truth)
        return fmt::format("{0}{1}{2}{1}", cell(Term::variable("boolean")), line_end, *solutions.truth);
    std::string out;
    const auto write = [&](const Solution& row) {
        for (const Term& term : row) out.append(&term == row.data() ? "" : separator).append(cell(term));
        out += line_end;
    };
    write(solutions.variables);
    std::for_each(solutions.rows.begin(), solutions.rows.end(), write);
    return out;
}

}  // namespace

size_t Solutions::column(const Term& variable) const {
    return static_cast<size_t>(std::find(variables.begin(), variables.end(), variable) - variables.begin());
}

Solutions read_results(const std::string& json) {
    const JsonText text(json);
    Solutions solutions;
    if (const std::optional<Json> truth = text.root().find("boolean");
        truth && truth->kind() == Json::Kind::Boolean) {
        solutions.truth = truth->value() == 1;
        return solutions;
    }
    const std::optional<Json> names = text.root().at({"head", "vars"});
    const std::optional<Json> bindings = text.root().at({"results", "bindings"});
    if (!names || !bindings || bindings->kind() != Json::Kind::Array)
        throw malformed("it has no variables, or no bindings");
    for (const Json& name : names->items()) solutions.variables.push_back(Term::variable(name.text()));
    for (const Json& binding : bindings->items()) {
        Solution& row = solutions.rows.emplace_back(solutions.variables.size());
        for (const auto& [name, term] : binding.members()) {
            const size_t column = solutions.column(Term::variable(name));
            if (column == row.size()) throw malformed(fmt::format("its head lacks ?{}", abridged(name)));
            row[column] = read_term(term);
        }
    }
    return solutions;
}

std::string write_results(const Solutions& solutions, ResultFormat format) {
    switch (format) {
        case ResultFormat::Xml: return as_xml(solutions);
        case ResultFormat::Csv: return as_lines(solutions, csv_cell, ",", "\r\n");
        case ResultFormat::Tsv: return as_lines(solutions, tsv_cell, "\t", "\n");
        case ResultFormat::Json: break;
    }
    return as_json(solutions);
}

}  // namespace formsql::sparql
