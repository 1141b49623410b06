// The result format for XML, in which a `select` is an XPath expression.

#include <pugixml.hpp>
#include <sstream>

#include "base/text/charset.hpp"
#include "base/text/strings.hpp"
#include "wrappers/extract/row_builder.hpp"
#include "wrappers/extract/signs/xml_envelope.hpp"

namespace formsql {
namespace {

constexpr int kMaxXmlDepth = 1024;

/// How many levels above the row a path begins, at least. It finds the same for all rows below that ancestor.
int levels_up_of(std::string_view path) {
    if (path.find('|') != std::string_view::npos) return 0;
    if (path.starts_with('/')) return kMaxXmlDepth;
    if (path.starts_with("ancestor::") || path.starts_with("parent::")) return 1;
    int levels = 0;
    for (; path.starts_with("../"); path.remove_prefix(3)) ++levels;
    return levels;
}

struct XPath final : Path {
    explicit XPath(const std::string& select)
        : query(select.c_str()),
          levels_up(query.return_type() == pugi::xpath_type_node_set ? levels_up_of(select) : 0) {}

    pugi::xpath_query query;
    int levels_up;
};

const pugi::xpath_query& query_of(const Locator& locator) {
    return static_cast<const XPath&>(*locator.path).query;
}

std::string source_of(const pugi::xml_node& node) {
    std::ostringstream text;
    node.print(text, "", pugi::format_raw);
    return std::move(text).str();
}

bool has_child_elements(const pugi::xml_node& node) {
    return !node.find_child([](const pugi::xml_node& child) { return child.type() == pugi::node_element; })
                .empty();
}

/// The content of an element whose markup is not escaped, as that of XHTML in Atom is not.
std::string inner_source_of(const pugi::xml_node& node) {
    std::string text;
    for (const pugi::xml_node& child : node.children())
        text += child.type() == pugi::node_cdata ? child.value() : source_of(child);
    return text;
}

std::optional<std::string> text_at(const pugi::xpath_node& from, const Locator& locator) {
    static const pugi::xpath_query string_value("string(.)");
    if (locator.path && query_of(locator).return_type() == pugi::xpath_type_boolean &&
        !query_of(locator).evaluate_boolean(from))
        return std::nullopt;
    if (locator.path && query_of(locator).return_type() != pugi::xpath_type_node_set)
        return query_of(locator).evaluate_string(from);
    const pugi::xpath_node node = locator.path ? query_of(locator).evaluate_node(from) : from;
    if (!node) return std::nullopt;
    if (locator.attribute.empty() && locator.is_markup && has_child_elements(node.node()))
        return inner_source_of(node.node());
    if (locator.attribute.empty()) return string_value.evaluate_string(node);
    const pugi::xml_attribute attribute = node.node().attribute(locator.attribute.c_str());
    return attribute.empty() ? std::nullopt : std::optional<std::string>(attribute.value());
}

bool is_within(const pugi::xpath_node& inner, const pugi::xml_node& outer) {
    pugi::xml_node node = inner.node().empty() ? inner.parent() : inner.node();
    while (!node.empty() && node != outer) node = node.parent();
    return !node.empty();
}

class XmlRows {
public:
    XmlRows(const Description& description, RowBuilder& rows)
        : description_(description), rows_(rows), cells_(description.columns.size()) {}

    void read(const pugi::xpath_node& row) {
        rows_.begin_row();
        bool found = false;
        for (size_t i = 0; i < cells_.size(); ++i) {
            if (!description_.schema[i].is_listed()) continue;
            const std::optional<std::string>& text = text_in(row, i);
            if (text) rows_.set_lines(i, *text, '\n');
            found = found || text;
        }
        if (!found) rows_.note_row_without_columns();
    }

    void read_nested(const std::vector<pugi::xpath_node>& items, const std::vector<pugi::xpath_node>& rows) {
        auto row = rows.begin();
        for (const pugi::xpath_node& item : items) {
            rows_.begin_item(description_.results.paging ? source_of(item.node()) : "");
            for (; row != rows.end() && is_within(*row, item.node()); ++row) read(*row);
        }
        if (row != rows.end()) throw source_error("a row is not inside anything that `items` matches");
        if (rows.empty() && !items.empty()) rows_.note_missing_rows({});
    }

private:
    /// What a column last found, and from which ancestor. Searching a large parent again for each of its rows
    /// would take quadratic time.
    struct Cell {
        pugi::xml_node ancestor;
        std::optional<std::string> text;
    };

    const std::optional<std::string>& text_in(const pugi::xpath_node& row, size_t column) {
        const Locator& locator = description_.columns[column].locator;
        const int levels = locator.path ? static_cast<const XPath&>(*locator.path).levels_up : 0;
        pugi::xml_node ancestor = levels > 0 ? row.parent() : pugi::xml_node();
        for (int level = 1; level < levels && !ancestor.parent().empty(); ++level)
            ancestor = ancestor.parent();
        Cell& cell = cells_[column];
        if (ancestor.empty() || ancestor != cell.ancestor) cell = {ancestor, text_at(row, locator)};
        return cell.text;
    }

    const Description& description_;
    RowBuilder& rows_;
    std::vector<Cell> cells_;
};

std::optional<std::string> declared_charset(const HttpResponse& response) {
    static const Regex declaration(R"(^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+))");
    if (std::optional<std::string> charset = charset_in_content_type(response.content_type())) return charset;
    const std::optional<std::string> label = declaration.find(std::string_view(response.body).substr(0, 200));
    return label && !folded(*label).starts_with("utf-16") ? charset_for(*label) : std::nullopt;
}

struct DepthCheck final : pugi::xml_tree_walker {
    bool for_each(pugi::xml_node& /*node*/) override { return depth() < kMaxXmlDepth; }
};

class XmlDocument final : public Document {
public:
    /// pugixml reads no DTD, so only the five predefined entities and character references are expanded.
    explicit XmlDocument(HttpResponse& response) {
        const std::optional<std::string> charset = declared_charset(response);
        const DecodedText decoded = decode_text(std::move(response.body), charset, response.charset);
        const std::string& text = decoded.text;
        doubt_ = decoded.doubt;
        declares_entities_ = text.find("<!ENTITY") != std::string::npos;
        const pugi::xml_parse_result result = xml_.load_buffer(
            text.data(), text.size(), pugi::parse_default | pugi::parse_ws_pcdata, pugi::encoding_utf8);
        if (!result)
            throw source_error("it is not XML ({} at byte {}); it begins: {}", result.description(),
                               result.offset, abridged(squeezed(text.substr(0, 200))));
        if (DepthCheck check; !xml_.traverse(check))
            throw source_error("the XML nests more than {} deep", kMaxXmlDepth);
    }

    std::optional<std::string> first(const Locator& locator) const override {
        const std::optional<std::string> text = text_at(xml_, locator);
        return text ? locator.refine(squeezed(*text)) : std::nullopt;
    }

    std::optional<std::string> link(const Locator& locator) const override {
        Locator by_href = locator;
        by_href.attribute = "href";
        const std::optional<std::string> text = first(locator);
        return text == "" && locator.attribute.empty() ? first(by_href) : text;
    }

    bool read_rows(const Description& description, RowBuilder& rows) const override {
        const Locator& locator = *description.results.rows;
        if (locator.path && query_of(locator).return_type() != pugi::xpath_type_node_set)
            throw source_error("`rows` must select elements");
        rows.doubt_characters(doubt_);
        if (declares_entities_)
            rows.warn("the XML declares entities of its own, which are left as they are written");
        XmlRows reader(description, rows);
        const std::optional<Locator>& items = description.results.items;
        if (items) {
            reader.read_nested(nodes_at(*items), nodes_at(locator));
        } else {
            for (const pugi::xpath_node& node : nodes_at(locator)) reader.read(node);
        }
        return !description.results.empty && is_an_empty_list((items ? *items : locator).select);
    }

    std::vector<EnvelopeMember> envelope(const Locator& rows) const override {
        if (rows.path && query_of(rows).return_type() != pugi::xpath_type_node_set) return {};
        return envelope_of(xml_.document_element(), first_node_at(rows));
    }

    std::vector<EnvelopeMember> members_of_row(const Locator& row) const override {
        if (row.path && query_of(row).return_type() != pugi::xpath_type_node_set) return {};
        return envelope_of(first_node_at(row), {});
    }

private:
    /// The nodes in document order. With no path, the locator names the document element.
    std::vector<pugi::xpath_node> nodes_at(const Locator& locator) const {
        if (!locator.path) return {xml_.document_element()};
        pugi::xpath_node_set nodes = query_of(locator).evaluate_node_set(xml_);
        nodes.sort();
        return {nodes.begin(), nodes.end()};
    }

    pugi::xml_node first_node_at(const Locator& locator) const {
        return locator.path ? query_of(locator).evaluate_node(xml_).node() : xml_.document_element();
    }

    /// Whether a document with no rows is an empty list and not an error page, which XML does not mark. It
    /// must have the element that would hold the rows, no element whose name suggests a failure, and no rows
    /// under a namespace prefix that `rows` lacks.
    bool is_an_empty_list(const std::string& rows) const {
        static const Regex parent(R"(^((?:/[\w:.-]+)+)/[\w:.-]+(?:\[.*\])?$)");
        static const Regex last(R"(([\w.-]+)$)");
        const std::optional<std::string> holder = parent.find(rows);
        const std::string prefixed = ":" + last.find(rows).value_or("?");
        const auto is_a_bad_sign = [&](const pugi::xml_node& node) {
            const std::string name = folded(node.name());
            return has_word("html err error fault", name) || name.find("exception") != std::string::npos ||
                   std::string_view(node.name()).ends_with(prefixed);
        };
        return (!holder || !xml_.first_element_by_path(holder->c_str()).empty()) &&
               xml_.find_node(is_a_bad_sign).empty();
    }

    pugi::xml_document xml_;
    std::string doubt_;
    bool declares_entities_ = false;
};

class XmlFormat final : public Format {
public:
    std::shared_ptr<const Path> compile(const std::string& select) const override {
        try {
            return std::make_shared<XPath>(select);
        } catch (const pugi::xpath_exception& error) {
            throw usage_error("bad XPath '{}': {}", abridged(select), error.what());
        }
    }

    void check_items(const Locator& items, const Locator& /*rows*/) const override {
        if (query_of(items).return_type() != pugi::xpath_type_node_set)
            throw usage_error("'items' must select elements");
    }

    void locate_by_name(const std::string& name, ColumnSpec& column) const override {
        column.locator.path = compile(name);
    }
    bool is_tree() const override { return true; }
    std::unique_ptr<Document> parse(HttpResponse& response) const override {
        return std::make_unique<XmlDocument>(response);
    }
};

}  // namespace

const Format& xml_format() {
    static const XmlFormat format;
    return format;
}

}  // namespace formsql
