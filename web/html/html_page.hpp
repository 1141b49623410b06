// HtmlPage, a decoded and parsed HTML page, as a browser that runs no scripts would see it.
#pragma once

#include <deque>
#include <map>
#include <memory>
#include <vector>

#include "web/html/element.hpp"
#include "web/http/message.hpp"

namespace formsql {

class GumboTree;

class HtmlPage {
public:
    /// Moves the body out of `response`. Throws a source Error if the page exceeds the limits on nesting or
    /// memory.
    explicit HtmlPage(HttpResponse& response);
    HtmlPage(const HtmlPage&) = delete;
    HtmlPage& operator=(const HtmlPage&) = delete;
    ~HtmlPage();

    const Element& document() const { return elements_.front(); }
    const std::string& source() const { return source_; }
    const std::string& charset() const { return charset_; }
    /// See DecodedText::doubt.
    const std::string& charset_doubt() const { return charset_doubt_; }
    const std::string& url() const { return url_; }

    /// Resolves a link or a form's action against the page's URL and any <base>. Returns nothing unless the
    /// result is an http or https URL.
    std::optional<std::string> resolve(std::string_view reference) const;

    /// The text of an element with its white space, and also that of a <script>.
    std::string content_of(const Element& element) const;

private:
    class Builder;

    std::string url_;
    std::string source_;
    std::string charset_;
    std::string charset_doubt_;
    std::unique_ptr<GumboTree> tree_;  // The tree owns the text of the attributes.
    std::deque<std::string> tag_names_;
    std::vector<Attribute> attributes_;
    std::vector<Element> elements_;
    std::string text_;
    std::map<const Element*, std::string_view> scripts_;
};

/// A piece of HTML in UTF-8 as a response from `url`. Rows and cells are put into a table, since a parser
/// drops their tags elsewhere.
HttpResponse html_fragment(std::string html, const std::string& url = {});

/// Whether a response begins like HTML, or has an HTML Content-Type and does not begin like JSON.
bool is_html(const HttpResponse& response);

}  // namespace formsql
