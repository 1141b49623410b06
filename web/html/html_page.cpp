#include "web/html/html_page.hpp"

#include <array>
#include <cstring>

#include "base/text/charset.hpp"
#include "base/text/regex.hpp"
#include "web/html/gumbo_tree.hpp"
#include "web/html/nesting.hpp"
#include "web/html/tag_scanner.hpp"
#include "web/http/url.hpp"

namespace formsql {
namespace {

// The standard looks at 1,024 bytes first, but a browser also obeys a <meta> that it meets later.
constexpr size_t kBytesSearchedForCharset = 65536;

std::optional<std::string> charset_in_meta(std::string_view html) {
    TagScanner scanner(html.substr(0, kBytesSearchedForCharset));
    for (ScannedTag tag; scanner.next(tag);) {
        if (tag.name != "meta" || tag.is_end) continue;
        std::optional<std::string> charset = charset_for(tag.attribute("charset").value_or(""));
        if (!charset && equal_folded(tag.attribute("http-equiv").value_or(""), "content-type")) {
            charset = charset_in_content_type(tag.attribute("content").value_or(""));
        }
        // A page that could be read this far as ASCII is not UTF-16, whatever it says.
        if (charset) return folded(*charset).starts_with("utf") ? std::string(kUtf8) : *charset;
    }
    static const Regex declaration(R"(^<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+))");
    const std::string label = declaration.find(html.substr(0, 200)).value_or("");
    return folded(label).starts_with("utf") ? std::nullopt : charset_for(label);
}

/// Whether an inline element is invisible. An example is a table cell's hidden sort key, which would
/// otherwise merge with the digits that are shown.
bool is_hidden_inline(const Element& element) {
    if (element.tag == "title") return element.parent->tag == "svg";
    if (element.tag != "span" || element.attributes.empty()) return false;
    return element.has("hidden") ||
           replace_all(element.attribute_or_empty("style"), " ", "").find("display:none") !=
               std::string::npos;
}

/// Whether a browser separates the text before a tag from the text after it.
bool breaks_text(GumboTag tag) {
    static const std::array<bool, GUMBO_TAG_LAST + 1> breaks = [] {
        std::array<bool, GUMBO_TAG_LAST + 1> all{};
        for (const std::string_view name :
             split("address article aside blockquote br caption dd div dl dt figcaption figure footer h1 h2 "
                   "h3 h4 h5 h6 header hr li ol option p pre section table td th tr ul",
                   ' ')) {
            all.at(gumbo_tagn_enum(name.data(), static_cast<unsigned>(name.size()))) = true;
        }
        return all;
    }();
    return breaks.at(tag);
}

const GumboVector* children_shown(const GumboNode& node) {
    if (node.type == GUMBO_NODE_DOCUMENT) return &node.v.document.children;
    const bool hides = node.type == GUMBO_NODE_TEMPLATE || node.v.element.tag == GUMBO_TAG_SCRIPT ||
                       node.v.element.tag == GUMBO_TAG_STYLE;
    return hides ? &kGumboEmptyVector : &node.v.element.children;
}

/// Calls `visitor` for every element and text below `document`, with no recursion.
template <class Visitor>
void walk(const GumboNode& document, Visitor& visitor) {
    std::vector<std::pair<const GumboNode*, unsigned>> path{{&document, 0}};
    while (true) {
        auto& [parent, next] = path.back();
        const GumboVector& children = *children_shown(*parent);
        if (next == children.length) {
            if (parent == &document) return;
            visitor.leave(parent->v.element);
            path.pop_back();
            continue;
        }
        const auto* node = static_cast<const GumboNode*>(children.data[next++]);
        if (node->type == GUMBO_NODE_ELEMENT || node->type == GUMBO_NODE_TEMPLATE) {
            visitor.enter(node->v.element);
            path.emplace_back(node, 0);
        } else if (node->type != GUMBO_NODE_COMMENT) {
            visitor.text(node->v.text.text);
        }
    }
}

struct Sizes {
    size_t elements = 1;
    size_t attributes = 0;
    size_t bytes = 0;

    void enter(const GumboElement& element) {
        ++elements;
        attributes += element.attributes.length;
    }
    void leave(const GumboElement& /*element*/) { bytes += 2; }
    void text(const char* text) { bytes += std::strlen(text); }
};

}  // namespace

/// Converts Gumbo's tree to Elements. It reserves all storage first, so that pointers into it stay valid.
class HtmlPage::Builder {
public:
    explicit Builder(HtmlPage& page) : page_(page) {
        Sizes sizes;
        walk(page.tree_->document(), sizes);
        page.elements_.reserve(sizes.elements);
        page.attributes_.reserve(sizes.attributes);
        page.text_.reserve(sizes.bytes);
        page.hidden_text_.reserve(sizes.bytes);
        open_.emplace_back(&page.elements_.emplace_back(), 0);
        walk(page.tree_->document(), *this);
        close();
    }

    void enter(const GumboElement& source) {
        if (breaks_text(source.tag)) buffer() += ' ';
        Element& element = page_.elements_.emplace_back();
        element.tag = name_of(source);
        element.offset = source.start_pos.offset;
        element.attributes = {page_.attributes_.data() + page_.attributes_.size(), source.attributes.length};
        for (unsigned i = 0; i < source.attributes.length; ++i) {
            const auto* attribute = static_cast<const GumboAttribute*>(source.attributes.data[i]);
            page_.attributes_.push_back({attribute->name, attribute->value});
        }
        attach(element, *open_.back().first);
        if (hidden_ == nullptr && is_hidden_inline(element)) hidden_ = &element;
        open_.emplace_back(&element, buffer().size());
    }

    void leave(const GumboElement& source) {
        close();
        if (breaks_text(source.tag)) buffer() += ' ';
    }

    void text(const char* text) { buffer() += text; }

private:
    std::string& buffer() { return hidden_ != nullptr ? page_.hidden_text_ : page_.text_; }
    std::string_view name_of(const GumboElement& source) {
        if (source.tag != GUMBO_TAG_UNKNOWN) return gumbo_normalized_tagname(source.tag);
        ScannedTag tag;
        TagScanner(std::string_view(source.original_tag.data, source.original_tag.length)).next(tag);
        return page_.tag_names_.emplace_back(tag.name.empty() ? "unknown" : tag.name);
    }

    void attach(Element& element, Element& parent) {
        element.parent = &parent;
        element.previous = parent.last_child;
        parent.last_child = &element;
        if (element.previous == nullptr) return;
        page_.elements_[static_cast<size_t>(element.previous - page_.elements_.data())].next = &element;
        element.position = element.previous->position + 1;
        const Element* alike = element.previous;
        while (alike != nullptr && alike->tag != element.tag) alike = alike->previous;
        if (alike != nullptr) element.position_of_type = alike->position_of_type + 1;
    }

    void close() {
        const auto [element, text_start] = open_.back();
        element->descendant_count = static_cast<uint32_t>(&page_.elements_.back() - element);
        element->raw_text = std::string_view(buffer()).substr(text_start);
        if (element == hidden_) hidden_ = nullptr;
        open_.pop_back();
    }

    HtmlPage& page_;
    const Element* hidden_ = nullptr;  // This is the outermost hidden element that is open.
    std::vector<std::pair<Element*, size_t>> open_;
};

HtmlPage::HtmlPage(HttpResponse& response) : url_(response.url) {
    std::optional<std::string> declared = charset_in_content_type(response.content_type());
    if (!declared) declared = charset_in_meta(response.body);
    DecodedText decoded = decode_text(std::move(response.body), declared);
    source_ = std::move(decoded.text);
    charset_ = std::move(decoded.charset);
    check_nesting(source_);
    tree_ = std::make_unique<GumboTree>(source_);
    const Builder builder(*this);
}

HtmlPage::~HtmlPage() = default;

std::optional<std::string> HtmlPage::resolve(std::string_view reference) const {
    for (const Element& element : elements_) {
        if (element.tag == "base" && element.has("href")) {
            return resolve_url(resolve_url(url_, element.attribute_or_empty("href")).value_or(url_),
                               reference, charset_);
        }
    }
    return resolve_url(url_, reference, charset_);
}

bool is_html(const HttpResponse& response) {
    const std::string start = folded(trimmed(std::string_view(response.body).substr(0, 200)));
    if (start.starts_with("<!doctype html") || start.starts_with("<html")) return true;
    return folded(response.content_type()).find("html") != std::string::npos && !start.starts_with('{') &&
           !start.starts_with('[');
}

}  // namespace formsql
