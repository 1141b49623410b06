#include "web/sparql/footprint.hpp"

#include <algorithm>

namespace formsql::sparql {
namespace {

using Graphs = std::vector<std::string>;

/// The graph that a Term node names; empty, which means all graphs, for a variable or an unresolved name.
Graphs named_by(const Node& node) {
    return term_of(node).is(Term::Kind::Iri) ? Graphs{std::string(term_of(node).text())} : Graphs();
}

class Collector {
public:
    Footprint quads;

    /// Adds the quads under `node`. Queries pass false for `with_templates`, since a CONSTRUCT template reads
    /// nothing.
    void walk(const Node& node, const Graphs& graphs, bool with_templates) {
        if (node.kind == Kind::Template && !with_templates) return;
        if (node.kind == Kind::Triples)
            return add_properties(vertex(*node.first, graphs), node.first->next, graphs);
        const Graphs inner = node.kind == Kind::Graph ? named_by(*node.first) : graphs;
        // Whether a graph exists depends on all of its triples.
        if (node.kind == Kind::Graph && !with_templates && node.first->next->child(Kind::Triples) == nullptr)
            quads.push_back({{}, inner});
        for (const Node* child = node.first; child != nullptr; child = child->next)
            walk(*child, inner, with_templates);
    }

private:
    /// Returns the constant that `node` is, or an unbound term. Adds the triples inside a [...] or a
    /// collection.
    Term vertex(const Node& node, const Graphs& graphs) {
        if (node.kind == Kind::Anonymous) add_properties({}, node.first, graphs);
        if (node.kind == Kind::Collection) {
            for (const Node* item : node.children())
                quads.push_back({{Term(), Term::rdf("first"), vertex(*item, graphs)}, graphs});
            quads.push_back({{Term(), Term::rdf("rest"), Term()}, graphs});
        }
        return node.kind == Kind::Term && term_of(node).is_constant() ? term_of(node) : Term();
    }

    void add_properties(const Term& subject, const Node* property, const Graphs& graphs) {
        for (; property != nullptr; property = property->next) {
            const Node& verb = *property->first;
            for (const Node* object = verb.next; object != nullptr; object = object->next) {
                Term end = vertex(*object, graphs);
                if (verb.kind != Kind::Path)
                    quads.push_back({{subject, vertex(verb, graphs), std::move(end)}, graphs});
            }
            if (verb.kind == Kind::Path) add_path(verb, graphs);
            // A store's own property may be a function, such as a text search, that reads any triple.
            if (term_of(verb).is(Term::Kind::Unresolved)) quads.push_back({{}, graphs});
        }
    }

    /// A path of length zero reaches every node of the graph, and a negated one uses any property.
    void add_path(const Node& path, const Graphs& graphs) {
        if (path.has("*") || path.has("?") || path.has("!")) return quads.push_back({{}, graphs});
        for (const Token& token : path.tokens) {
            if (token.kind == Token::Kind::Iri || token.is("a"))
                quads.push_back({{Term(), term_of({Kind::Term, {&token, 1}}), Term()}, graphs});
        }
    }
};

bool may_overlap(const Quad& a, const Quad& b) {
    const auto may_be_same = [](const Term& x, const Term& y) {
        return !x.is_constant() || !y.is_constant() || same(x, y) != Verdict::No;
    };
    return std::equal(a.triple.begin(), a.triple.end(), b.triple.begin(), may_be_same) &&
           (a.graphs.empty() || b.graphs.empty() ||
            std::find_first_of(a.graphs.begin(), a.graphs.end(), b.graphs.begin(), b.graphs.end()) !=
                a.graphs.end());
}

}  // namespace

Footprint footprint_of_query(const Node& query, const std::vector<std::string>& default_graphs) {
    if (query.tokens.front().is("describe")) return {Quad()};  // The store decides what DESCRIBE reads.
    Collector collector;
    collector.walk(query, default_graphs, false);
    return std::move(collector.quads);
}

Footprint footprint_of_update(const Node& update) {
    Collector collector;
    for (const Node* operation : update.children()) {
        const Node* with = operation->child(Kind::With);
        for (const Node* written : operation->children(Kind::Template))
            collector.walk(*written, with != nullptr ? named_by(*with->first) : Graphs(), true);
        if (operation->child(Kind::Template) != nullptr) continue;
        const bool names_its_graphs = !operation->has("default") && !operation->has("named") &&
                                      !operation->has("all") &&
                                      (!operation->has("load") || operation->has("into"));
        if (!names_its_graphs) return {Quad()};
        for (const Node* graph : operation->children()) collector.quads.push_back({{}, named_by(*graph)});
    }
    return std::move(collector.quads);
}

Footprint with_inverses(Footprint footprint, const Inverses& inverses) {
    for (size_t i = 0, count = footprint.size(); i < count && !inverses.empty(); ++i) {
        const auto [subject, predicate, object] = footprint[i].triple;
        if (inverses.contains(predicate))
            footprint.push_back({{object, inverses.at(predicate), subject}, footprint[i].graphs});
        if (!predicate.is_constant())
            footprint.push_back({{object, predicate, subject}, footprint[i].graphs});
    }
    std::sort(footprint.begin(), footprint.end());
    footprint.erase(std::unique(footprint.begin(), footprint.end()), footprint.end());
    return footprint;
}

bool may_overlap(const Footprint& a, const Footprint& b) {
    return std::find_first_of(a.begin(), a.end(), b.begin(), b.end(),
                              [](const Quad& x, const Quad& y) { return may_overlap(x, y); }) != a.end();
}

}  // namespace formsql::sparql
