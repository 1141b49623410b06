#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/text/regex.hpp"
#include "capabilities/forms/cdv.hpp"
#include "web/http/message.hpp"
#include "wrappers/config/setting.hpp"

namespace formsql {

struct ColumnSpec;
struct Description;
struct Element;
struct Page;
class RowBuilder;

/// A `select`, as its Format compiled it.
struct Path {
    virtual ~Path() = default;
};

/// Where a piece of text is in a response.
struct Locator {
    std::string select = {};
    std::shared_ptr<const Path> path = {};  ///< null for the whole row or document
    std::string attribute = {};
    std::optional<Regex> pattern = {};
    std::string header = {};  ///< it is in this header, and not in the body

    /// The part of `text` that the pattern takes; all of it with no pattern.
    std::optional<std::string> refine(std::string text) const {
        return pattern ? pattern->find(text) : std::move(text);
    }
};

/// The body of a response, parsed. Its failures are source Errors.
class Document {
public:
    virtual ~Document() = default;

    /// The text of the first match.
    virtual std::optional<std::string> first(const Locator& locator) const = 0;

    /// A reference to another page. A format with links of its own may resolve it.
    virtual std::optional<std::string> link(const Locator& locator) const { return first(locator); }

    /// Adds every row. Returns whether the document would be a list of results even with none.
    virtual bool read_rows(const Description& description, RowBuilder& rows) const = 0;

    /// Adds what the format itself says of a page.
    virtual void annotate(Page& /*page*/) const {}

    /// Null unless it is HTML.
    virtual const Element* html() const { return nullptr; }
};

/// A kind of result page. To add one, write it in a file of its own and list it in
/// wrappers/loader/registry.cpp.
class Format {
public:
    virtual ~Format() = default;

    /// Throws a usage Error.
    virtual std::shared_ptr<const Path> compile(const std::string& select) const = 0;

    /// Sets where a column is whose description gives only its name.
    virtual void place_by_name(const std::string& name, ColumnSpec& column) const = 0;

    /// What a column can be asked with no `op`.
    virtual std::vector<Operator> operators_for(Type /*type*/) const { return {}; }

    virtual bool needs_rows() const { return true; }
    virtual bool selects_cells() const { return true; }
    virtual bool has_headings() const { return false; }
    virtual bool is_html() const { return false; }

    /// Takes the response's body.
    virtual std::unique_ptr<Document> parse(HttpResponse& response) const = 0;
};

/// In the headers or in the document, as `locator` says.
std::optional<std::string> find_in_response(const Locator& locator, bool is_link, const Headers& headers,
                                            const Document& document);

/// A count, with any mark grouping its digits.
std::optional<int64_t> read_total(std::string_view text);

/// From a selector, or a table with `select`, `attribute` and `pattern`.
Locator read_locator(const Setting& setting, const Format& format);

/// From those three keys of a table that may have others.
Locator read_locator_keys(const Setting& table, const Format& format);

}  // namespace formsql
