#include "authoring/learn/filters.hpp"

#include <algorithm>
#include <numeric>

#include "authoring/check/probing.hpp"

namespace formsql {
namespace {

constexpr size_t kMaxColumnsTried = 4;
constexpr size_t kMaxOptionsTried = 3;

bool share_a_word(const std::string& a, const std::string& b) {
    const std::vector<std::string_view> words = split(a, '_');
    return std::any_of(words.begin(), words.end(), [&](std::string_view word) {
        return word.size() > 2 && b.find(word.substr(0, 5)) != std::string::npos;
    });
}

bool suggests_a_range(const Control& control) {
    const std::string words = snake_case(control.name + " " + control.label);
    const std::vector<std::string_view> all = split(words, '_');
    return control.is_numeric || std::any_of(all.begin(), all.end(), [](std::string_view word) {
               return has_word(
                   "min max lo hi low high above below since until after before least most gte lte lowest "
                   "highest",
                   word);
           });
}

/// Replaces an inner letter by a dot, so that only a regular expression still matches. Returns an empty text
/// if there is no such letter.
std::string with_a_dot(std::string text) {
    for (size_t i = text.size() / 2; i > 0 && i + 1 < text.size(); ++i) {
        if (is_letter(text[i - 1]) && is_letter(text[i]) && is_letter(text[i + 1]))
            return text.replace(i, 1, ".");
    }
    return "";
}

}  // namespace

FilterFinder::FilterFinder(Prober& prober, const Sample& wide) : prober_(prober), wide_(wide) {
    for (size_t column = 0; column < prober.layout().columns.size(); ++column)
        spellings_.push_back(spelling(column));
}

Spelling FilterFinder::spelling(size_t column) const {
    std::set<std::string> texts;
    for (const Sample& sample : prober_.samples()) {
        for (const Row& row : sample.rows) texts.insert(row[column].to_text());
    }
    texts.erase("");
    return spelling_of({texts.begin(), texts.end()}, prober_.layout().format == "json");
}

std::vector<Value> FilterFinder::values_in(const Sample& sample, size_t column) const {
    std::vector<Value> values;
    values.reserve(sample.rows.size());
    for (const Row& row : sample.rows)
        values.push_back(row[column].is_null() ? Value() : spellings_[column].read(row[column].text()));
    return values;
}

std::vector<size_t> FilterFinder::likely_columns(const Control& control) const {
    const std::string words = snake_case(control.name + " " + control.label);
    const auto rank = [&](size_t column) {
        const std::string& name = prober_.layout().columns[column].name;
        const bool fits_type = is_free_text(spellings_[column].type) != suggests_a_range(control);
        const bool is_a_name = has_word("name title subject", name) &&
                               has_word("q query search text s keyword keywords term", folded(control.name));
        return std::tuple(name == snake_case(control.name) || name == snake_case(control.label),
                          is_a_name || share_a_word(name, words), fits_type, name != "link" && name != "id");
    };
    std::vector<size_t> columns(spellings_.size());
    std::iota(columns.begin(), columns.end(), 0);
    std::stable_sort(columns.begin(), columns.end(), [&](size_t a, size_t b) { return rank(a) > rank(b); });
    return columns;
}

/// The median of a column's distinct values, so that every operator excludes some rows and keeps some.
/// Returns nothing if all rows have the same value.
std::optional<Value> FilterFinder::median_value(size_t column) const {
    const std::vector<Value> all = values_in(wide_, column);
    const std::vector<Value> distinct = ValueSet::of(spellings_[column].type, all).values();
    return distinct.size() < 2 ? std::nullopt : std::optional(distinct[distinct.size() / 2]);
}

const Sample& FilterFinder::search(const Control& control, const std::string& text) {
    return prober_.search(with_field(wide_.sent, control.name, text));
}

/// Whether `result` has the first value of the wide search that is `wanted`. Later ones may be on later
/// pages.
bool FilterFinder::keeps_rows_with(const Sample& result, size_t column,
                                   const std::function<bool(const Value&)>& wanted) const {
    const std::vector<Value> known = values_in(wide_, column);
    const std::vector<Value> found = values_in(result, column);
    const auto first = std::find_if(known.begin(), known.end(), wanted);
    return first == known.end() || std::find(found.begin(), found.end(), *first) != found.end();
}

/// The operator that all rows of a result obey, and that some row of the wide search does not.
std::optional<Filter> FilterFinder::infer_filter(const Sample& result, size_t column,
                                                 const Value& value) const {
    using enum Operator;
    const std::vector<Value> found = values_in(result, column);
    const std::vector<Value> known = values_in(wide_, column);
    const bool is_text = is_free_text(spellings_[column].type);
    for (const Operator op : is_text ? std::vector{Equal, Contains}
                                     : std::vector{Equal, Greater, Less, GreaterEqual, LessEqual}) {
        const auto obeys = [&](const Value& cell) { return satisfies(cell, op, value, true); };
        if (found.empty() || value.is_null() || !std::all_of(found.begin(), found.end(), obeys)) continue;
        const bool is_conclusive = &result == &wide_ || !std::all_of(known.begin(), known.end(), obeys);
        if (is_conclusive && keeps_rows_with(result, column, obeys)) return Filter{column, op};
    }
    return std::nullopt;
}

std::optional<Filter> FilterFinder::infer_filter_on_any_column(const Control& control, const Sample& result,
                                                               const std::string& text) const {
    std::optional<Filter> best;
    for (const size_t column : likely_columns(control)) {
        const std::optional<Filter> filter = infer_filter(result, column, spellings_[column].read(text));
        if (filter && (!best || (filter->op == Operator::Equal && best->op != Operator::Equal &&
                                 !suggests_a_range(control))))
            best = filter;
    }
    return best;
}

bool FilterFinder::finds(const Control& control, size_t column, const std::string& typed,
                         const std::string& cell) {
    if (typed.empty() || !prober_.can_spend(3)) return false;
    const std::vector<Value> found = values_in(search(control, typed), column);
    // A site may ignore a text that is too short, and give the wide search's rows.
    const bool is_ignored = found == values_in(wide_, column) && !has_field(wide_.sent, control.name);
    return !is_ignored && std::find(found.begin(), found.end(), Value(cell)) != found.end();
}

/// Whether a search for `part` finds any row that contains it. Unlike finds(), this suits a part so short
/// that the row it came from may be on a later page.
bool FilterFinder::finds_part(const Control& control, size_t column, const std::string& part) {
    if (part.empty() || !prober_.can_spend(3)) return false;
    const std::vector<Value> found = values_in(search(control, part), column);
    return std::any_of(found.begin(), found.end(), [&](const Value& cell) {
        return satisfies(cell, Operator::Contains, Value(part), true);
    });
}

/// Refines a filter on text by testing whether a part of `text`, or another letter case, still finds its row.
/// `text` is a whole cell.
Filter FilterFinder::refine_text(const Control& control, Filter filter, const std::string& text) {
    const auto finds_row = [&](const std::string& typed) {
        return finds(control, filter.column, typed, text);
    };
    const std::string inside = inside_a_word(text);
    if (finds_row(inner_part(text))) {
        filter.op = Operator::Contains;
        filter.by_words = !inside.empty() && !finds_part(control, filter.column, inside);
        filter.reads_patterns = !filter.by_words && finds_row(with_a_dot(text));
    } else {
        const bool found_a_part = filter.op == Operator::Contains;
        filter.op = finds_row(first_part(text)) ? Operator::Prefix : Operator::Equal;
        // Stemming looks like a prefix search, so a later word of the text is tried to tell them apart.
        const bool finds_word = finds_row(longest_word(text.substr(std::min(text.find(' '), text.size()))));
        filter.by_words = finds_word || (found_a_part && filter.op == Operator::Equal);
    }
    filter.ignores_case = !filter.by_words && has_letter(text) && finds_row(with_case_swapped(text));
    return filter;
}

/// Changes the filter to In if a menu that allows several choices returns the rows of each.
Filter FilterFinder::refine_list(const Control& control, Filter filter) {
    if (!control.takes_many || filter.op != Operator::Equal || control.options.size() < 2 ||
        !prober_.can_spend(4))
        return filter;
    Fields both = with_field(wide_.sent, control.name, control.options[0].value);
    both.push_back({control.name, control.options[1].value});
    const Sample& forwards = prober_.search(both);
    const std::vector<Value> found = values_in(forwards, filter.column);
    if (found.empty()) return filter;
    // A site that takes only the first, or only the last, answers exactly as for that one alone.
    const auto is_same_as = [&](const Control::Option& option) {
        return search(control, option.value).response.body == forwards.response.body;
    };
    const bool shows_both = std::set(found.begin(), found.end()).size() > 1;
    if (shows_both || (prober_.layout().format != "html" && !is_same_as(control.options[0]) &&
                       !is_same_as(control.options[1])))
        filter.op = Operator::In;
    return filter;
}

std::optional<Filter> FilterFinder::find_for_menu(const Control& control,
                                                  const std::optional<std::string>& example) {
    const auto rank = [&](const Control::Option& option) {
        const auto shows_it = [&](const Row& row) {
            return std::find(row.begin(), row.end(), Value(option.label)) != row.end() ||
                   std::find(row.begin(), row.end(), Value(option.value)) != row.end();
        };
        const bool is_inner = &option != &control.options.front() && &option != &control.options.back();
        // An option from the middle of ordered values tells = from >= and <=. One that the wide search
        // already sends shows nothing new.
        return std::tuple(
            option.value != value_of(wide_.sent, control.name),
            std::any_of(wide_.rows.begin(), wide_.rows.end(), shows_it) || option.value == example, is_inner);
    };
    std::vector<const Control::Option*> options;
    for (const Control::Option& option : control.options) options.push_back(&option);
    std::stable_sort(options.begin(), options.end(),
                     [&](const auto* a, const auto* b) { return rank(*a) > rank(*b); });
    for (size_t i = 0; i < std::min(options.size(), kMaxOptionsTried) && prober_.can_spend(2); ++i) {
        const Sample& result = search(control, options[i]->value);
        for (const bool by_label : {false, true}) {
            std::optional<Filter> filter =
                infer_filter_on_any_column(control, result, by_label ? options[i]->label : options[i]->value);
            if (!filter || filter->op == Operator::Contains) continue;
            const std::vector<Value> found = values_in(result, filter->column);
            // An option's value may be just its label in another letter case, such as "peru" for "Peru".
            filter->by_label = by_label || (found.front() != Value(options[i]->value) &&
                                            found.front() == Value(options[i]->label));
            return refine_list(control, *filter);
        }
    }
    return std::nullopt;
}

std::optional<Filter> FilterFinder::try_column(const Control& control, size_t column) {
    const std::optional<Value> value = median_value(column);
    if (!value || !prober_.can_spend(2)) return std::nullopt;
    const std::string text = spellings_[column].write(*value);
    const Sample& result = search(control, text);
    std::optional<Filter> filter = infer_filter(result, column, *value);
    if (!filter && !control.is_guessed) filter = infer_filter_on_any_column(control, result, text);
    // A box that searches several columns gives other rows too, but it still finds those with the value.
    if (!filter && !control.is_guessed && value->is_text() && !result.rows.empty() &&
        result.rows.size() * 2 < wide_.rows.size() &&
        keeps_rows_with(result, column, [&](const Value& cell) { return cell == *value; })) {
        filter = Filter{column, Operator::Equal};
    }
    return filter && is_free_text(spellings_[filter->column].type) ? refine_text(control, *filter, text)
                                                                   : filter;
}

std::optional<Filter> FilterFinder::find(const Control& control, const std::optional<std::string>& example) {
    if (!control.options.empty()) return find_for_menu(control, example);
    std::vector<size_t> columns = likely_columns(control);
    const std::optional<Filter> by_example =
        example ? infer_filter_on_any_column(control, search(control, *example), *example) : std::nullopt;
    if (by_example && is_free_text(spellings_[by_example->column].type)) {
        return refine_text(control, *by_example,
                           values_in(search(control, *example), by_example->column).front().text());
    }
    if (by_example && by_example->op == Operator::Equal && !median_value(by_example->column))
        return by_example;
    std::erase_if(columns, [&](size_t column) { return !median_value(column); });
    std::stable_partition(columns.begin(), columns.end(),
                          [&](size_t column) { return by_example && column == by_example->column; });
    for (size_t i = 0; i < std::min(columns.size(), kMaxColumnsTried); ++i) {
        if (std::optional<Filter> filter = try_column(control, columns[i])) return filter;
    }
    return std::nullopt;
}

}  // namespace formsql
