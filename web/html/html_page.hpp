#pragma once

#include <deque>
#include <memory>
#include <vector>

#include "web/html/element.hpp"
#include "web/http/message.hpp"

namespace formsql {

class GumboTree;

/// A page as a browser with no scripts would see it.
class HtmlPage {
public:
    /// Takes the response's body. Throws a source Error for a page past the limits.
    explicit HtmlPage(HttpResponse& response);
    HtmlPage(const HtmlPage&) = delete;
    HtmlPage& operator=(const HtmlPage&) = delete;
    ~HtmlPage();

    const Element& document() const { return elements_.front(); }
    const std::string& source() const { return source_; }
    const std::string& charset() const { return charset_; }
    const std::string& url() const { return url_; }

    /// Where a link or an action leads, given any <base>. Nothing unless it is http or https.
    std::optional<std::string> resolve(std::string_view reference) const;

private:
    class Builder;

    std::string url_;
    std::string source_;
    std::string charset_;
    std::unique_ptr<GumboTree> tree_;  // owns the attributes' text
    std::deque<std::string> tag_names_;
    std::vector<Attribute> attributes_;
    std::vector<Element> elements_;
    std::string text_;
    std::string hidden_text_;  // no part of the text of the elements around it
};

/// Whether a response says that it is HTML or, saying nothing, begins like it.
bool is_html(const HttpResponse& response);

}  // namespace formsql
