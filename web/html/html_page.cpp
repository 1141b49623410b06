#include "web/html/html_page.hpp"

#include <algorithm>
#include <array>
#include <cstring>

#include "base/text/charset.hpp"
#include "base/text/regex.hpp"
#include "web/html/gumbo_tree.hpp"
#include "web/html/nesting.hpp"
#include "web/html/tag_scanner.hpp"
#include "web/html/visibility.hpp"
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

/// Whether a browser separates the text before a tag from the text after it.
bool breaks_text(GumboTag tag) {
    static const std::array<bool, GUMBO_TAG_LAST + 1> breaks = [] {
        std::array<bool, GUMBO_TAG_LAST + 1> all{};
        for (const std::string_view name :
             split("address article aside blockquote br caption center dd details dir div dl dt fieldset "
                   "figcaption figure footer form h1 h2 h3 h4 h5 h6 header hgroup hr legend li main menu nav "
                   "ol option "
                   "p pre section summary table td th tr ul",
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

/// What must be known of a whole page before its elements are built.
struct PageSurvey {
    Visibility& visibility;
    size_t elements = 1;
    size_t attributes = 0;
    size_t bytes = 0;

    void enter(const GumboElement& element) {
        ++elements;
        attributes += element.attributes.length;
        if (element.tag != GUMBO_TAG_STYLE || element.children.length == 0) return;
        const GumboAttribute* media = gumbo_get_attribute(&element.attributes, "media");
        const auto* content = static_cast<const GumboNode*>(element.children.data[0]);
        if (content->type == GUMBO_NODE_TEXT && (media == nullptr || has_word("all screen", media->value)))
            visibility.add_style_sheet(content->v.text.text);
    }
    void leave(const GumboElement& /*element*/) { bytes += 2; }
    void text(const char* text) { bytes += std::strlen(text); }
};

}  // namespace

/// Converts Gumbo's tree to Elements. It reserves all storage first, so that pointers into it stay valid.
class HtmlPage::Builder {
public:
    explicit Builder(HtmlPage& page) : page_(page) {
        PageSurvey survey{visibility_};
        walk(page.tree_->document(), survey);
        page.elements_.reserve(survey.elements);
        page.attributes_.reserve(survey.attributes);
        page.text_.reserve(survey.bytes);
        open_.emplace_back(&page.elements_.emplace_back(), 0);
        walk(page.tree_->document(), *this);
        close();
    }

    void enter(const GumboElement& source) {
        Element& element = page_.elements_.emplace_back();
        element.tag = name_of(source);
        element.offset = source.start_pos.offset;
        element.attributes = {page_.attributes_.data() + page_.attributes_.size(), source.attributes.length};
        for (unsigned i = 0; i < source.attributes.length; ++i) {
            const auto* attribute = static_cast<const GumboAttribute*>(source.attributes.data[i]);
            page_.attributes_.push_back({attribute->name, attribute->value});
        }
        attach(element, *open_.back().first);
        element.is_hidden = visibility_.hides(element);
        if (breaks_text(source.tag) && !element.is_hidden) page_.text_ += kLineBreak;
        if (source.tag == GUMBO_TAG_PRE) ++open_pres_;
        if (source.tag == GUMBO_TAG_SCRIPT && source.children.length > 0) {
            const auto* content = static_cast<const GumboNode*>(source.children.data[0]);
            if (content->type == GUMBO_NODE_TEXT) page_.scripts_[&element] = content->v.text.text;
        }
        open_.emplace_back(&element, page_.text_.size());
    }

    void leave(const GumboElement& source) {
        const Element& element = close();
        if (!element.has_plain_text || element.is_hidden || element.is_set_off())
            open_.back().first->has_plain_text = false;
        if (breaks_text(source.tag) && !element.is_hidden) page_.text_ += kLineBreak;
        if (source.tag == GUMBO_TAG_PRE) --open_pres_;
    }

    void text(const char* text) {
        const auto start = std::ssize(page_.text_);
        page_.text_ += text;
        if (open_pres_ > 0 && open_.back().first->tag != "textarea")
            std::replace(page_.text_.begin() + start, page_.text_.end(), '\n', kLineBreak);
    }

private:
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

    const Element& close() {
        const auto [element, text_start] = open_.back();
        element->descendant_count = static_cast<uint32_t>(&page_.elements_.back() - element);
        element->raw_text = std::string_view(page_.text_).substr(text_start);
        open_.pop_back();
        return *element;
    }

    HtmlPage& page_;
    Visibility visibility_;
    int open_pres_ = 0;
    std::vector<std::pair<Element*, size_t>> open_;
};

HtmlPage::HtmlPage(HttpResponse& response) : url_(response.url) {
    std::optional<std::string> declared = charset_in_content_type(response.content_type());
    if (!declared) declared = charset_in_meta(response.body);
    DecodedText decoded = decode_text(std::move(response.body), declared, response.charset);
    charset_doubt_ = std::move(decoded.doubt);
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

std::string HtmlPage::content_of(const Element& element) const {
    if (const auto script = scripts_.find(&element); script != scripts_.end())
        return std::string(script->second);
    std::string text(element.raw_text);
    std::replace(text.begin(), text.end(), kLineBreak, '\n');
    return text;
}

HttpResponse html_fragment(std::string html, const std::string& url) {
    ScannedTag first;
    if (TagScanner(html).next(first) && has_word("caption colgroup thead tbody tfoot tr th td", first.name))
        html.insert(0, "<table>");
    return {.url = url, .status = 200, .body = std::move(html), .charset = std::string(kUtf8)};
}

bool is_html(const HttpResponse& response) {
    const std::string start = folded(trimmed(std::string_view(response.body).substr(0, 200)));
    if (start.starts_with("<!doctype html") || start.starts_with("<html")) return true;
    return folded(response.content_type()).find("html") != std::string::npos && !start.starts_with('{') &&
           !start.starts_with('[');
}

}  // namespace formsql
