#include "authoring/learn/markers.hpp"

#include <algorithm>
#include <pugixml.hpp>

#include "authoring/learn/layout/selectors.hpp"
#include "base/text/charset.hpp"
#include "web/formats/json.hpp"
#include "web/html/selector.hpp"

namespace formsql {
namespace {

using Scalars = std::vector<std::pair<std::string, std::string>>;

constexpr size_t kLongestMessage = 400;
constexpr size_t kMaxTotalCandidates = 120;
constexpr std::string_view kNumber = R"((\d[\d,.]*\d|\d))";

void add_json_scalars(const Json& value, const std::string& path, Scalars& scalars) {
    if (value.kind() == Json::Kind::Number || value.kind() == Json::Kind::String)
        scalars.emplace_back(path, value.text());
    for (const auto& [name, member] : value.members())
        add_json_scalars(member, path + json_pointer_step(name), scalars);
}

void add_xml_scalars(const pugi::xml_node& node, const std::string& rows, int depth, Scalars& scalars) {
    if (node.type() != pugi::node_element || depth > 3 || node.path() == rows) return;
    scalars.emplace_back(node.path(), trimmed(node.text().get()));
    for (const pugi::xml_attribute& attribute : node.attributes())
        scalars.emplace_back(node.path() + "/@" + attribute.name(), attribute.value());
    for (const pugi::xml_node& child : node.children()) add_xml_scalars(child, rows, depth + 1, scalars);
}

/// Short elements outside the rows and the forms' controls, the innermost first.
std::vector<const Element*> messages_in(const HtmlPage& page, const std::string& rows) {
    std::vector<const Element*> found =
        Selector(fmt::format("body :not({0}, {0} *, select, select *, label, button, a, a *), body", rows))
            .all(page.document());
    std::erase_if(found, [](const Element* element) {
        return element->text().empty() || element->text().size() > kLongestMessage;
    });
    std::stable_sort(found.begin(), found.end(), [](const Element* a, const Element* b) {
        return a->descendant_count < b->descendant_count;
    });
    return found;
}

/// For each number in a text, patterns that find it by the word after it and by the word before it.
std::vector<std::string> patterns_for_numbers(const std::string& text) {
    const std::vector<std::string_view> words = split(text, ' ');
    const auto is_wording = [](std::string_view word) {
        return !word.empty() && std::none_of(word.begin(), word.end(), is_digit);
    };
    std::vector<std::string> patterns;
    for (size_t i = 0; i < words.size(); ++i) {
        if (is_wording(words[i])) continue;
        std::string_view after =
            i + 1 < words.size() ? words[i + 1].substr(0, words[i + 1].find_first_of(".,:;)")) : "";
        for (const std::string_view plural : {"ies", "es", "s"}) {
            if (after.size() > 4 && after.ends_with(plural)) after.remove_suffix(plural.size());
        }
        if (i > 0 && is_wording(words[i - 1]))
            patterns.push_back(quote_regex(words[i - 1]) + " " + std::string(kNumber));
        if (is_wording(after)) patterns.push_back(fmt::format("{} {}", kNumber, quote_regex(after)));
        if (words.size() == 1) patterns.emplace_back(kNumber);
    }
    return patterns;
}

std::vector<std::string> total_candidates(const Prober& prober, const Sample& sample) {
    std::vector<std::string> locators;
    for (const auto& [name, value] : sample.response.headers) {
        if (folded(name).find("total") != std::string::npos && folded(name).find("page") == std::string::npos)
            locators.push_back(toml_text("header:" + name));
    }
    for (const auto& [path, text] : scalars_beside_rows(sample, prober.layout())) {
        if (parse_integer(text)) locators.push_back(toml_text(path));
    }
    if (HttpResponse copy = sample.response; prober.layout().format == "html") {
        const HtmlPage page(copy);
        for (const Element* element : messages_in(page, prober.layout().rows)) {
            for (const std::string& pattern : patterns_for_numbers(element->text())) {
                locators.push_back(toml_table(
                    {{"select", toml_text(simple_selector(*element))}, {"pattern", toml_text(pattern)}}));
            }
        }
    }
    locators.resize(std::min(locators.size(), kMaxTotalCandidates));
    return locators;
}

/// Whether a total is an estimate, such as "About 60" or "1,000+". Paging would stop early at one that is too
/// low.
bool is_estimate(const Prober& prober, const Sample& sample, const std::string& locator) {
    if (prober.layout().format != "html") return false;
    const std::string pattern = fmt::format(
        R"((?i)(?:\b(?:about|approx\w*\.?|around|roughly|least|over|than|etwa|ungef\S+|environ) |~ ?){0}\b|\b{0}\+)",
        quote_regex(prober.find(sample, locator).value_or("")));
    return prober.find(sample, toml_table({{"select", toml_text("body")}, {"pattern", toml_text(pattern)}}))
        .has_value();
}

/// The number of different totals that `locator` finds in the samples; 0 if it disagrees with any of them.
size_t evidence_for_total(const Prober& prober, const std::string& locator,
                          const std::optional<FoundPaging>& paging) {
    std::set<int64_t> totals;
    for (const Sample& sample : prober.samples()) {
        if (sample.rows.empty()) continue;
        const std::optional<int64_t> total = total_in(prober, sample, locator);
        const auto rows = std::ssize(sample.rows);
        if (!total || *total < rows || is_estimate(prober, sample, locator)) return 0;
        if (sample.follows != nullptr && (total != total_in(prober, *sample.follows, locator) ||
                                          *total < rows + std::ssize(sample.follows->rows)))
            return 0;
        if (sample.follows == nullptr && paging && !paging->may_have_next(prober, sample) && *total != rows)
            return 0;
        totals.insert(*total);
    }
    // With no paging, a number that never equals the rows is something else.
    const auto is_whole = [&](const Sample& sample) {
        return !sample.rows.empty() && total_in(prober, sample, locator) == std::ssize(sample.rows);
    };
    return paging || (totals.size() > 1 &&
                      std::any_of(prober.samples().begin(), prober.samples().end(), is_whole))
               ? totals.size()
               : 0;
}

bool says_any(const std::string& text, std::string_view words) {
    const std::string spaced = replace_all(snake_case(text), "_", " ");
    const std::vector<std::string_view> all = split(words, ' ');
    return std::any_of(all.begin(), all.end(), [&](std::string_view word) { return has_word(spaced, word); });
}

/// The fixed wording of a message, which is the part before it repeats any value of the search.
std::string wording_of(const Element& message, const Sample& sample) {
    std::string text = message.text();
    // The message may share its element with the labels of a form.
    if (const size_t start = text.find(" No "); start != std::string::npos) text.erase(0, start);
    for (const Field& field : sample.sent) {
        if (field.value.size() > 2) text = text.substr(0, text.find(field.value));
    }
    return std::string(trimmed(text.size() > 60 ? text.substr(0, text.rfind(' ', 60)) : text));
}

std::optional<DraftLine> empty_message_in(const Prober& prober, const Sample& empty) {
    HttpResponse copy = empty.response;
    const HtmlPage page(copy);
    std::optional<DraftLine> fallback;
    for (const Element* message : messages_in(page, prober.layout().rows + ":not(:only-child)")) {
        const std::string wording = wording_of(*message, empty);
        if (wording.empty() || says_any(message->text(), "invalid error required must")) continue;
        const std::string locator =
            toml_text(simple_selector(*message) + ":contains(" + css_string(wording) + ")");
        const auto has_it_too = [&](const Sample& other) {
            return (!other.rows.empty() || other.is_refusal) && prober.find(other, locator);
        };
        if (std::any_of(prober.samples().begin(), prober.samples().end(), has_it_too)) continue;
        if (says_any(wording, "no none nothing not 0 sorry empty keine kein aucun aucune ning\u00FAn geen"))
            return DraftLine{"empty", locator};
        if (!fallback) fallback = DraftLine{"empty", locator, unconfirmed("seen on a page with no rows")};
    }
    return fallback;
}

/// An `empty` line for a site that shows no message, but just the table with only its headings.
std::optional<DraftLine> bare_headings_in(const Prober& prober, const Sample& empty) {
    const std::string& rows = prober.layout().rows;
    const size_t end = rows.find(" > tbody > tr:has(");
    if (end == std::string::npos) return std::nullopt;
    const std::string locator = toml_text(rows.substr(0, end) + ":has(th):not(:has(td))");
    const auto refuses_alike = [&](const Sample& other) {
        return other.is_refusal && prober.find(other, locator);
    };
    if (!prober.find(empty, locator) ||
        std::any_of(prober.samples().begin(), prober.samples().end(), refuses_alike))
        return std::nullopt;
    return DraftLine{"empty", locator, "the headings, with no rows"};
}

}  // namespace

Scalars scalars_beside_rows(const Sample& sample, const ListLayout& layout) {
    Scalars scalars;
    const std::string text =
        layout.format == "json" || layout.format == "xml" ? decode_text(sample.response.body).text : "";
    if (layout.format == "json") add_json_scalars(JsonText(text).root(), "", scalars);
    if (pugi::xml_document xml;
        layout.format == "xml" &&
        xml.load_buffer(text.data(), text.size(), pugi::parse_default, pugi::encoding_utf8)) {
        add_xml_scalars(xml.document_element(), layout.rows, 0, scalars);
    }
    return scalars;
}

std::optional<int64_t> total_in(const Prober& prober, const Sample& sample, const std::string& locator) {
    const std::optional<std::string> text = prober.find(sample, locator);
    return text ? read_total(*text) : std::nullopt;
}

std::optional<std::string> find_total(const Prober& prober, const std::optional<FoundPaging>& paging) {
    const Sample& longest =
        *std::max_element(prober.samples().begin(), prober.samples().end(),
                          [](const Sample& a, const Sample& b) { return a.rows.size() < b.rows.size(); });
    std::optional<std::string> best;
    std::pair<size_t, int64_t> best_rank{0, 0};
    for (const std::string& locator : total_candidates(prober, longest)) {
        if (total_in(prober, longest, locator) < std::ssize(longest.rows)) continue;
        const std::pair rank(evidence_for_total(prober, locator, paging),
                             total_in(prober, longest, locator).value_or(0));
        if (rank.first > 0 && rank > best_rank) {
            best = locator;
            best_rank = rank;
        }
    }
    return best;
}

bool is_confirmed_total(const Prober& prober, const std::string& total) {
    std::set<int64_t> totals;
    for (const Sample& sample : prober.samples()) {
        const std::optional<int64_t> found = total_in(prober, sample, total);
        if (found == std::ssize(sample.rows)) return true;
        if (found && !sample.rows.empty()) totals.insert(*found);
    }
    return totals.size() > 1;
}

std::optional<DraftLines> find_empty_marker(const Prober& prober, const std::optional<std::string>& total) {
    for (const bool meant : {true, false}) {
        for (const Sample& sample : prober.samples()) {
            if (!sample.rows.empty() || sample.is_refusal || sample.follows != nullptr ||
                sample.is_meant_to_be_empty != meant)
                continue;
            if (meant && sample.response.status == 404) return DraftLines{{"empty_status", "[404]"}};
            if (!sample.response.ok()) continue;
            if (prober.layout().format != "html" || (total && total_in(prober, sample, *total) == 0))
                return DraftLines();
            const std::optional<DraftLine> message = empty_message_in(prober, sample);
            if (message && message->comment.empty()) return DraftLines{*message};
            if (const std::optional<DraftLine> line = bare_headings_in(prober, sample))
                return DraftLines{*line};
            if (message) return DraftLines{*message};
        }
    }
    return std::nullopt;
}

}  // namespace formsql
