// The result format for the JSON that a SPARQL endpoint returns. Each column is a variable, and each cell is
// the text of the term bound to it.

#include "base/text/strings.hpp"
#include "web/sparql/results.hpp"
#include "web/sparql/row_limit.hpp"
#include "wrappers/extract/page.hpp"
#include "wrappers/extract/row_builder.hpp"
#include "wrappers/sparql/source_query.hpp"

namespace formsql {
namespace {

using Rdf = sparql::Term;

void set_cell(RowBuilder& rows, size_t position, const Column& column, const Rdf& term) {
    if (term.is(Rdf::Kind::Unbound)) return;
    // A FILTER would leave such a row out, so that answers would depend on what was sent.
    if (is_numeric(column.type) && !is_enumerable(column.type) && !column.ops.empty() && !term.number())
        throw source_error(
            "the column {} has {}, which the endpoint does not take for a number; give it op = {{}}, or make "
            "it text",
            column.name, abridged(term.to_sparql()));
    if (column.type == Type::Integer && !column.ops.empty() && term.is_float())
        throw source_error("the column {} has {}, which the endpoint may have rounded; make it real",
                           column.name, term.to_sparql());
    const std::string_view text = term.is(Rdf::Kind::Blank) ? term.code() : term.text();
    // A FILTER compares only the date of a dateTime, so the cell holds only that.
    const size_t width = traits_of(column.type).text_width;
    const bool has_suffix =
        width != 0 && !column.ops.empty() && text.size() > width && !is_digit(text[width]);
    rows.set_text(position, std::string(has_suffix ? text.substr(0, width) : text));
}

class SparqlDocument final : public Document {
public:
    explicit SparqlDocument(const HttpResponse& response)
        : solutions_(sparql::read_results(response.body)),
          truncated_(find_header(response.headers, sparql::kRowLimitHeader)) {
        if (find_header(response.headers, sparql::kIncompleteHeader))
            throw source_error(
                "the endpoint gave up part way, and its answer is incomplete; narrow the statement");
    }

    std::optional<std::string> first(const Locator& /*locator*/) const override { return std::nullopt; }

    bool read_rows(const Description& description, RowBuilder& rows) const override {
        if (is_count()) return true;
        std::vector<size_t> positions;
        for (const ColumnSpec& column : description.columns)
            positions.push_back(solutions_.column(Rdf::variable(column.locator.select)));
        if (std::find(positions.begin(), positions.end(), solutions_.variables.size()) != positions.end())
            return false;
        for (const sparql::Solution& solution : solutions_.rows) {
            rows.begin_row();
            for (size_t i = 0; i < positions.size(); ++i)
                set_cell(rows, i, description.schema[i], solution[positions[i]]);
        }
        return true;
    }

    void annotate(Page& page) const override {
        page.truncated = truncated_;
        if (is_count())
            page.total = solutions_.rows.empty() ? 0 : parse_integer(solutions_.rows.front().front().text());
    }

private:
    bool is_count() const { return solutions_.variables == std::vector{Rdf::variable(kCountVariable)}; }

    sparql::Solutions solutions_;
    bool truncated_;
};

class SparqlFormat final : public Format {
public:
    std::shared_ptr<const Path> compile(const std::string& /*select*/) const override {
        return std::make_shared<Path>();
    }
    void locate_by_name(const std::string& name, ColumnSpec& column) const override {
        column.locator.select = name;
    }
    bool needs_rows() const override { return false; }

    std::vector<Operator> operators_for(Type type) const override {
        using enum Operator;
        if (is_free_text(type)) return {Equal, In, Contains, Prefix};
        if (type == Type::Boolean) return {Equal};
        if (type == Type::Timestamp) return {LessEqual, GreaterEqual};
        if (is_discrete(type)) return {Equal, In, LessEqual, GreaterEqual};
        return {Equal, Less, LessEqual, Greater, GreaterEqual};
    }

    std::unique_ptr<Document> parse(HttpResponse& response) const override {
        return std::make_unique<SparqlDocument>(response);
    }
};

}  // namespace

const Format& sparql_format() {
    static const SparqlFormat format;
    return format;
}

}  // namespace formsql
