// Format, the interface to a kind of result page such as HTML, JSON or CSV, and Document, a response that a
// format has parsed. A Locator says where in a response a piece of text is.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/text/regex.hpp"
#include "capabilities/forms/cdv.hpp"
#include "web/http/message.hpp"
#include "wrappers/config/setting.hpp"
#include "wrappers/description/envelope_member.hpp"

namespace formsql {

struct ColumnSpec;
struct Description;
struct Element;
class Json;
struct Page;
class RowBuilder;

/// A `select`, as its Format compiled it.
struct Path {
    virtual ~Path() = default;
};

/// Where a piece of text is in a response.
struct Locator {
    std::string select = {};
    std::shared_ptr<const Path> path = {};  ///< Null means the whole row or document.
    std::string attribute = {};
    std::optional<Regex> pattern = {};
    std::string header = {};  ///< If set, the text is in this header and not in the body.
    /// The parts of an element that are not its text; may be null.
    std::shared_ptr<const Path> without = {};
    /// The headings of groups of rows. If it is set, the locator applies to the one that a row stands under.
    std::shared_ptr<const Path> above = {};
    bool is_markup = false;   ///< Whether the text is HTML, of which only the text is wanted.
    bool reads_null = false;  ///< Whether the pattern is tried on a JSON null, which is otherwise no match.

    /// The part of `text` that the pattern extracts, or all of it if there is no pattern.
    std::optional<std::string> refine(std::string text) const {
        return pattern ? pattern->find(text) : std::move(text);
    }
};

/// The parsed body of a response. Its methods report failures as source Errors.
class Document {
public:
    virtual ~Document() = default;

    /// The text of the first match.
    virtual std::optional<std::string> first(const Locator& locator) const = 0;

    /// The text of each match as it is written, before any pattern.
    virtual std::vector<std::string> contents(const Locator& locator) const;

    /// If `cursor` reads the last item of a list on the way to `rows`, what it would read from each item.
    virtual std::vector<std::string> cursors(const Locator& /*cursor*/, const Locator& /*rows*/) const {
        return {};
    }

    /// Whether a match is an element of a page, and so counts as present even with no text.
    virtual bool finds_elements(const Locator& /*locator*/) const { return html() != nullptr; }

    /// Whether it should have held another document, and does not.
    virtual bool lacks_embedded() const { return false; }

    /// The first match as a link to another page. A format that has links may resolve it to a full URL.
    virtual std::optional<std::string> link(const Locator& locator) const { return first(locator); }

    /// The request that a click on the first match sends, if that submits a form.
    virtual std::optional<HttpRequest> submission(const Locator& /*locator*/) const { return std::nullopt; }

    /// Adds every row to `rows`. Returns whether the structure alone shows that the document is a list of
    /// results, so that having no rows is not an error.
    virtual bool read_rows(const Description& description, RowBuilder& rows) const = 0;

    /// Sets the members of `page` that the format itself reports, such as whether the rows were truncated.
    virtual void annotate(Page& /*page*/) const {}

    /// The named values around the `rows`, in which an API says whether it failed and whether more pages
    /// follow.
    virtual std::vector<EnvelopeMember> envelope(const Locator& /*rows*/) const { return {}; }

    /// The named values in the only row, among which an API may report a failure.
    virtual std::vector<EnvelopeMember> members_of_row(const Locator& /*row*/) const { return {}; }

    /// The root element of the HTML, if the response is or holds any.
    virtual const Element* html() const { return nullptr; }

    /// The root value of the JSON, if the response is or holds any.
    virtual const Json* json() const { return nullptr; }
};

/// A kind of result page. To add one, write it in a file of its own and list it in
/// wrappers/loader/registry.cpp.
class Format {
public:
    virtual ~Format() = default;

    /// Compiles a `select`. Throws a usage Error if it is not valid in this format.
    virtual std::shared_ptr<const Path> compile(const std::string& select) const = 0;

    /// The format of the rows. It is another one if they are embedded in a page or in JSON.
    virtual const Format& of_rows() const { return *this; }

    /// Compiles the `select` of a column, which starts from a row and not from the document.
    virtual std::shared_ptr<const Path> compile_cell(const std::string& select) const {
        return compile(select);
    }

    /// Throws a usage Error unless what `items` finds can hold what `rows` finds.
    virtual void check_items(const Locator& /*items*/, const Locator& /*rows*/) const {}

    /// Sets where to find a column for which the description gives only a name.
    virtual void locate_by_name(const std::string& name, ColumnSpec& column) const = 0;

    /// The operators that a column of this type supports if its description has no `op`.
    virtual std::vector<Operator> operators_for(Type /*type*/) const { return {}; }

    virtual bool needs_rows() const { return true; }
    /// Whether a document is a tree, so that a part of it can be named as its only row or as a parent of
    /// rows.
    virtual bool is_tree() const { return false; }
    virtual bool selects_cells() const { return true; }
    virtual bool has_headings() const { return false; }
    virtual bool is_html() const { return false; }

    /// Parses the body of `response`, and may move from it.
    virtual std::unique_ptr<Document> parse(HttpResponse& response) const = 0;
};

/// Finds the text that `locator` points to, in the headers or in the document.
std::optional<std::string> find_in_response(const Locator& locator, bool is_link, const Headers& headers,
                                            const Document& document);

/// Parses a count of rows, whose digits may be grouped as in "1,234" or "1.234".
std::optional<int64_t> read_total(std::string_view text);

/// Reads a Locator from a selector, or from a table with `select`, `attribute` and `pattern`.
Locator read_locator(const Setting& setting, const Format& format);

/// Reads a Locator from the keys `select`, `attribute` and `pattern` of a table that may have other keys.
Locator read_locator_keys(const Setting& table, const Format& format, bool is_cell = false);

}  // namespace formsql
