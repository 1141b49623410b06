#include "web/sparql/query.hpp"

#include <algorithm>

#include "base/error.hpp"

namespace formsql::sparql {
namespace {

constexpr size_t kMaxTriples = 16;

// These are all the functions of SPARQL 1.2 except RAND, NOW, UUID, STRUUID, BNODE and those of triple terms.
constexpr std::string_view kDeterministicFunctions =
    "contains strstarts strends regex lang langmatches str count sum min max avg sample group_concat "
    "datatype bound iri uri abs ceil floor round concat substr strlen replace ucase lcase encode_for_uri "
    "strbefore strafter year month day hours minutes seconds timezone tz md5 sha1 sha256 sha384 sha512 "
    "coalesce if strlang strdt sameterm isiri isuri isblank isliteral isnumeric langdir haslang haslangdir "
    "strlangdir";

std::optional<ForwardedText> lexed(std::string_view text) {
    try {
        return tokenise_forwarded(text);
    } catch (const Error&) {
        return std::nullopt;
    }
}

bool is_nondeterministic(const Node& node) {
    const Token& name = node.tokens.front();
    if (node.kind != Kind::Call) return node.kind == Kind::Service;
    if (name.term.is(Term::Kind::Unresolved)) return !name.text.starts_with("xsd:");
    return name.kind == Token::Kind::Iri ? !name.term.text().starts_with(kXsd)
                                         : !has_word(kDeterministicFunctions, folded(name.text));
}

size_t position_in(std::vector<Term>& known, const Term& term) {
    const auto found = static_cast<size_t>(std::find(known.begin(), known.end(), term) - known.begin());
    if (found == known.size()) known.push_back(term);
    return found;
}

Term piece_of(const Token& token) {
    // The prefix keeps the symbols "<" and "?" from being taken for the start of an IRI or a variable. A
    // signed number keeps its text, so that its sign stays visible.
    if (token.kind == Token::Kind::Word || token.kind == Token::Kind::Symbol ||
        token.kind == Token::Kind::SignedNumber)
        return Term("." + folded(token.text));
    return token.term;
}

void normalise(const Tokens& tokens, Query& query) {
    for (const Token& token : tokens) {
        const bool is_variable = token.kind == Token::Kind::Variable;
        query.normalised += is_variable ? "?" + std::to_string(position_in(query.variables, token.term))
                                        : piece_of(token).to_sparql();
        query.normalised += ' ';
    }
}

/// Stores differ on which wins when both the request and the query name graphs, so all of them count.
void read_dataset(const Node& root, const Dataset& dataset, Query& query) {
    bool has_default = !dataset.default_graphs.empty();
    bool is_overridden = false;
    query.graphs = dataset.default_graphs;
    for (const Node* from : root.children(Kind::From)) {
        query.from += (from->has("named") ? " FROM NAMED " : " FROM ") + term_of(*from->first).code();
        if (!from->has("named")) query.graphs.emplace_back(term_of(*from->first).text());
        has_default = has_default || !from->has("named");
        is_overridden = is_overridden || from->has("named") || !term_of(*from->first).is_constant();
    }
    if (!has_default || is_overridden || !dataset.named_graphs.empty()) query.graphs.clear();
}

bool add_triples(const Node& triples, Pattern& pattern) {
    const auto is_plain = [](const Node& node) {
        return node.kind == Kind::Term && !term_of(node).is(Term::Kind::Blank);
    };
    if (!is_plain(*triples.first)) return false;
    for (const Node* property : triples.children(Kind::Property)) {
        for (const Node* object = property->first->next; object != nullptr; object = object->next) {
            if (!is_plain(*property->first) || !is_plain(*object)) return false;
            pattern.triples.push_back({term_of(*triples.first), term_of(*property->first), term_of(*object)});
        }
    }
    return true;
}

void add_filter(const Node& expression, Pattern& pattern) {
    if (expression.bare().kind == Kind::And) {
        for (const Node* part : expression.bare().children()) add_filter(*part, pattern);
    } else if (std::optional<Condition> condition = read_condition(expression)) {
        pattern.conditions.push_back(std::move(*condition));
    } else {
        std::vector<Term>& pieces = pattern.opaque.emplace_back();
        for (const Token& token : expression.bare().tokens) pieces.push_back(piece_of(token));
    }
}

std::optional<Pattern> read_pattern(const Node& group) {
    Pattern pattern;
    for (const Node* element : group.children()) {
        const bool is_filter = element->kind == Kind::Filter && !element->has("exists");
        if (is_filter) add_filter(*element->first, pattern);
        if (!is_filter && (element->kind != Kind::Triples || !add_triples(*element, pattern)))
            return std::nullopt;
    }
    return pattern.triples.empty() || pattern.triples.size() > kMaxTriples
               ? std::nullopt
               : std::optional(std::move(pattern));
}

/// Adds a clause to `modifiers`. Returns false if Modifiers cannot express it.
bool add_modifier(const Node& clause, Modifiers& modifiers) {
    if (clause.kind == Kind::Projection) {
        modifiers.distinct = clause.has("distinct");
        if (!clause.has("*")) modifiers.projection.clear();
        for (const Node* variable : clause.children(Kind::Term))
            position_in(modifiers.projection, term_of(*variable));
        return !clause.has("reduced") && clause.child(Kind::Other) == nullptr &&
               (clause.has("*") || clause.children().size() == modifiers.projection.size());
    }
    if (clause.kind == Kind::OrderKey && clause.first->bare().kind == Kind::Term) {
        modifiers.order.push_back({term_of(clause.first->bare()), clause.has("desc")});
        return true;
    }
    if (clause.kind != Kind::Slice) return clause.kind == Kind::From || clause.kind == Kind::Group;
    int64_t& number = clause.has("limit") ? modifiers.limit : modifiers.offset;
    number = parse_integer(clause.tokens.back().text).value_or(-1);
    return number >= 0;
}

/// Sets the pattern and the modifiers of `query`. The pattern stays unset unless they express the whole
/// query, and a triple binds every variable.
void read_plain_parts(const Node& root, Query& query) {
    std::optional<Pattern> pattern = read_pattern(*root.child(Kind::Group));
    if (!pattern || pattern->variables().size() != query.variables.size()) return;
    query.modifiers.projection = pattern->variables();
    const std::vector<const Node*> clauses = root.children();
    if (std::all_of(clauses.begin(), clauses.end(),
                    [&](const Node* clause) { return add_modifier(*clause, query.modifiers); }))
        query.pattern = std::move(pattern);
}

}  // namespace

std::vector<Term> Pattern::variables() const {
    std::vector<Term> all;
    for (const Triple& triple : triples) {
        for (const Term& term : triple) {
            if (term.is(Term::Kind::Variable)) position_in(all, term);
        }
    }
    return all;
}

std::string Pattern::to_sparql() const {
    std::string text;
    for (const auto& [subject, predicate, object] : triples)
        text += fmt::format("{} {} {} . ", subject.to_sparql(), predicate.to_sparql(), object.to_sparql());
    for (const Condition& condition : conditions) text += "FILTER(" + condition.to_sparql() + ") ";
    return text;
}

std::optional<Query> read_query(std::string_view text, const Dataset& dataset) {
    const std::optional<ForwardedText> input = lexed(text);
    const std::optional<Tree> tree = input ? parse_query(input->tokens) : std::nullopt;
    if (!tree || tree->root->any(is_nondeterministic)) return std::nullopt;
    const Node& root = *tree->root;
    Query query{};
    query.form = Query::Form::Graph;
    if (root.tokens.front().is("select")) query.form = Query::Form::Select;
    if (root.tokens.front().is("ask")) query.form = Query::Form::Ask;
    normalise(input->tokens, query);
    const bool is_portable = input->store_specific.empty();
    if (!is_portable) query.normalised += "\n" + input->store_specific;
    read_dataset(root, dataset, query);
    query.footprint = footprint_of_query(root, query.graphs);
    if (query.form != Query::Form::Graph && is_portable) read_plain_parts(root, query);
    if (const Node* projection = root.child(Kind::Projection)) {
        query.selects_all = projection->first == nullptr;
        query.end_of_projection = static_cast<size_t>(projection->text().end() - text.begin());
    }
    return query;
}

std::optional<Footprint> read_update(std::string_view text) {
    const std::optional<ForwardedText> input = lexed(text);
    const std::optional<Tree> tree = input ? parse_update(input->tokens) : std::nullopt;
    return tree ? std::optional(footprint_of_update(*tree->root)) : std::nullopt;
}

}  // namespace formsql::sparql
