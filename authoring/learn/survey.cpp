#include "authoring/learn/survey.hpp"

#include <algorithm>

#include "authoring/check/probing.hpp"
#include "authoring/learn/markers.hpp"
#include "base/text/suggestion.hpp"
#include "web/http/url.hpp"

namespace formsql {
namespace {

using Role = Survey::Role;

constexpr size_t kMaxFirstSearches = 4;
constexpr size_t kMaxSearchesForPaging = 6;
constexpr size_t kMaxCommonWordsTried = 3;
constexpr size_t kMaxColumnsGuessed = 12;

// Fields with which a URL may choose its page of results. They must not be sent with every search.
constexpr std::string_view kPagingFields =
    "page p offset start skip cursor after pagenum page_token pagetoken";

constexpr std::string_view kRoundNumbers =
    "10 15 20 25 30 40 50 100 150 200 250 300 400 500 1000 2000 2500 5000 10000";

/// The words in the rows, ordered by how many rows have them, the commonest first.
std::vector<std::string> common_words(const std::vector<Row>& rows) {
    std::map<std::string, int> counts;
    for (const Row& row : rows) {
        std::string text;
        for (const Value& cell : row) text += " " + folded(cell.to_text());
        const std::vector<std::string_view> words = split(text, ' ');
        for (const std::string_view word : std::set(words.begin(), words.end())) {
            if (word.size() > 2 && std::all_of(word.begin(), word.end(), is_letter))
                ++counts[std::string(word)];
        }
    }
    std::vector<std::string> words;
    words.reserve(counts.size());
    for (const auto& [word, count] : counts) words.push_back(word);
    std::stable_sort(words.begin(), words.end(),
                     [&](const auto& a, const auto& b) { return counts.at(a) > counts.at(b); });
    return words;
}

class Surveyor {
public:
    Surveyor(Prober& prober, const LearnOptions& options) : prober_(prober), target_(prober.target()) {
        for (const auto& [name, value] : options.examples) add_example(name, value);
        for (const Control& control : target_.controls) {
            if (!target_.has_form && has_word(kPagingFields, folded(control.name)) &&
                parse_integer(value_of(target_.submission.fields, control.name)))
                continue;
            const std::string given = value_of(
                has_field(examples_, control.name) ? examples_ : target_.submission.fields, control.name);
            const bool is_set = !given.empty() && given != control.wild_card;
            result_.roles.push_back({control, is_set ? std::optional(given) : std::nullopt});
        }
    }

    Survey run(const std::string& background) && {
        const Sample* wide = &widest(first_list(background));
        find_paging(*wide);
        if (!result_.paging) search_common_words(*wide);
        FilterFinder finder(prober_, *wide);
        for (Role& role : result_.roles) {
            role.filter = finder.find(role.control, role.example);
            if (role.filter && role.filter->by_words) role.filter.reset();
        }
        if (!target_.has_form) guess_fields(finder);
        search_for_nothing(*wide);
        choose_total();
        for (Role& role : result_.roles) complete_role(role, *wide);
        find_shared_box(*wide);
        result_.empty = find_empty_marker(prober_, result_.total);
        for (size_t column = 0; column < prober_.layout().columns.size(); ++column)
            result_.spellings.push_back(finder.spelling(column));
        if (!result_.paging) find_cap();
        return std::move(result_);
    }

private:
    void add_example(const std::string& name, const std::string& value) {
        std::vector<Control>& controls = target_.controls;
        auto control = std::find_if(controls.begin(), controls.end(),
                                    [&](const Control& known) { return known.name == name; });
        if (control == controls.end() && target_.has_form) {
            std::vector<std::string> names;
            names.reserve(controls.size());
            for (const Control& known : controls) names.push_back(known.name);
            throw usage_error("the form has no field '{}'{}", name, suggestion(name, names));
        }
        if (control == controls.end()) control = controls.insert(control, {name});
        const auto labelled =
            std::find_if(control->options.begin(), control->options.end(),
                         [&](const Control::Option& option) { return option.label == value; });
        examples_.push_back({name, labelled != control->options.end() ? labelled->value : value});
    }

    std::optional<std::string> open_value(const Control& control) const {
        if (control.wild_card && !control.wild_card->empty()) return control.wild_card;
        return result_.sends_blanks && has_field(target_.submission.fields, control.name)
                   ? std::optional<std::string>("")
                   : std::nullopt;
    }

    /// The fields of a first search. Attempt 0 uses the examples. Later attempts choose other options in the
    /// menus that must be set, at a different position in each menu.
    Fields first_fields(size_t attempt) {
        Fields fields;
        size_t shift = attempt;
        for (Role& role : result_.roles) {
            const Control& control = role.control;
            const bool needs_choice = role.example ? !control.wild_card : control.lists_all && attempt > 1;
            if (attempt > 0 && !control.options.empty() && needs_choice &&
                !has_field(examples_, control.name)) {
                role.example = control.options[shift % control.options.size()].value;
                ++shift;
            }
            fields = with_field(std::move(fields), control.name,
                                role.example ? role.example : open_value(control));
        }
        return fields;
    }

    const Sample& first_list(const std::string& background) {
        std::vector<std::string> hints;
        for (const Field& example : examples_) hints.push_back(example.value);
        for (size_t attempt = 0; attempt < kMaxFirstSearches; ++attempt) {
            for (const bool blanks : {false, true}) {
                result_.sends_blanks = blanks;
                const Sample& sample = prober_.search(first_fields(attempt));
                // A form that leads to its own page may have shown the results already.
                const bool is_same_page =
                    without_query(target_.submission.action) == without_query(target_.submission.page);
                std::optional<ListLayout> layout =
                    find_layout(sample.response, hints, is_same_page ? "" : background);

                if (layout) prober_.set_layout(std::move(*layout));
                if (!sample.rows.empty()) return sample;
            }
        }
        throw no_list();
    }

    Error no_list() const {
        std::vector<std::string> names;
        for (const Role& role : result_.roles) names.push_back(role.control.name);
        const HttpResponse& response = prober_.samples().front().response;
        return error_at(
            response.url,
            fmt::format("the search gives {}. Give values that find several rows, as --example "
                        "FIELD=VALUE{}. If the page fills in its results with "
                        "JavaScript, find the request that it makes in your browser's network panel, and "
                        "give learn that URL.",
                        response.ok() ? "no list of rows" : fmt::format("status {}", response.status),
                        names.empty() ? "" : "; the fields are " + join(names, ", ")));
    }

    /// Finds the widest search, by leaving out each field that the site does not require.
    const Sample& widest(const Sample& first) {
        const Sample* wide = &first;
        for (Role& role : result_.roles) {
            if (!role.example) continue;
            Sample& without =
                prober_.search(with_field(wide->sent, role.control.name, open_value(role.control)));
            without.is_refusal = without.rows.empty();
            role.is_required = without.is_refusal;
            role.is_surely_required = without.is_refusal;
            // With a menu that a browser always submits, there is no knowing what leaving it out means.
            const bool is_always_sent =
                !role.control.options.empty() && !role.control.wild_card && !role.control.takes_many;
            if (!role.is_required && !is_always_sent && without.rows.size() >= wide->rows.size()) {
                wide = &without;
            } else {
                role.is_required = true;
            }
        }
        if (wide == &first) return first;
        // A longer list shows more of the parts that a row can have.
        std::optional<ListLayout> layout = find_layout(wide->response, {}, "");
        if (layout && layout->rows == prober_.layout().rows &&
            layout->columns.size() > prober_.layout().columns.size())
            prober_.set_layout(std::move(*layout));
        return *wide;
    }

    /// Finds the paging. The wide search may fit on one page, so other options of the required menus are
    /// tried too.
    void find_paging(const Sample& wide) {
        result_.paging = probe_paging(prober_, wide);
        for (size_t attempt = 0; attempt < kMaxSearchesForPaging && !result_.paging; ++attempt) {
            Fields fields = wide.sent;
            size_t shift = attempt;
            for (const Role& role : result_.roles) {
                const std::vector<Control::Option>& options = role.control.options;
                if (!role.is_required || options.empty()) continue;
                shift += 1 + attempt / options.size();
                fields =
                    with_field(std::move(fields), role.control.name, options[shift % options.size()].value);
            }
            const Sample& other = prober_.search(fields);
            if (other.rows.size() > wide.rows.size()) result_.paging = probe_paging(prober_, other);
        }
    }

    /// Searches for common words, since an example may find too few rows to show that the site pages or caps
    /// its results.
    void search_common_words(const Sample& wide) {
        const auto box = std::find_if(result_.roles.begin(), result_.roles.end(), [&](const Role& role) {
            return role.is_required && role.control.options.empty() &&
                   has_field(examples_, role.control.name);
        });
        if (box == result_.roles.end()) return;
        std::vector<std::string> words = common_words(wide.rows);
        std::erase(words, folded(value_of(wide.sent, box->control.name)));
        for (size_t i = 0; i < std::min(words.size(), kMaxCommonWordsTried) && !result_.paging; ++i) {
            const Sample& other = prober_.search(with_field(wide.sent, box->control.name, words[i]));
            if (other.rows.size() > wide.rows.size()) result_.paging = probe_paging(prober_, other);
        }
    }

    bool guess_field(FilterFinder& finder, size_t column, const std::string& name) {
        const auto is_known = [&](const Role& role) { return role.control.name == name; };
        if (!prober_.can_spend(8) || std::any_of(result_.roles.begin(), result_.roles.end(), is_known))
            return false;
        const Control control{.name = name, .is_guessed = true};
        const std::optional<Filter> filter = finder.try_column(control, column);
        if (!filter || filter->by_words) return false;
        result_.roles.push_back({.control = control, .example = {}, .filter = filter});
        return true;
    }

    void guess_range(FilterFinder& finder, size_t column, const std::string& name) {
        const auto guess_both = [&](const std::string& lower, const std::string& upper) {
            const bool has_lower = guess_field(finder, column, lower);
            return guess_field(finder, column, upper) || has_lower;
        };
        if (!guess_both(name + "__gte", name + "__lte") && !guess_both(name + "__gt", name + "__lt"))
            guess_both("min_" + name, "max_" + name);
    }

    bool is_filtered(size_t column) const {
        return std::any_of(result_.roles.begin(), result_.roles.end(),
                           [&](const Role& role) { return role.filter && role.filter->column == column; });
    }

    /// Guesses fields that the site does not mention. APIs often take the names of their results' members,
    /// alone or with a suffix for the operator.
    void guess_fields(FilterFinder& finder) {
        const std::vector<DraftColumn>& columns = prober_.layout().columns;
        std::vector<size_t> named;
        for (size_t column = 0; column < std::min(columns.size(), kMaxColumnsGuessed); ++column) {
            if (!columns[column].name.empty()) named.push_back(column);
        }
        for (const size_t column : named) guess_field(finder, column, columns[column].name);
        for (const size_t column : named) {
            if (!is_free_text(finder.spelling(column).type))
                guess_range(finder, column, columns[column].name);
        }
        for (const size_t column : named) {
            if (is_free_text(finder.spelling(column).type) && !is_filtered(column))
                guess_field(finder, column, columns[column].name + "__icontains");
        }
    }

    /// Finds a text box that several columns share, where a menu says which to search: "author", "title".
    void find_shared_box(const Sample& wide) {
        const auto box = std::find_if(result_.roles.begin(), result_.roles.end(), [](const Role& role) {
            return role.filter && role.filter->op == Operator::Contains && !role.is_required;
        });
        if (box == result_.roles.end()) return;
        const Control text_box = box->control;
        for (const Control& menu : target_.controls) {
            if (!has_field(result_.constants, menu.name)) continue;
            for (const Control::Option& option : menu.options) try_scope(wide, text_box, menu.name, option);
        }
    }

    void try_scope(const Sample& wide, const Control& box, const std::string& menu,
                   const Control::Option& option) {
        const std::vector<DraftColumn>& columns = prober_.layout().columns;
        for (size_t column = 0; column < columns.size(); ++column) {
            const bool is_named = columns[column].name == snake_case(option.label) ||
                                  columns[column].name == snake_case(option.value);
            if (!is_named || is_filtered(column) || !prober_.can_spend(9)) continue;
            const Sample& scoped = prober_.search(with_field(wide.sent, menu, option.value));
            const std::optional<Filter> filter = FilterFinder(prober_, scoped).try_column(box, column);
            if (filter && filter->column == column && filter->op == Operator::Contains && !filter->by_words)
                result_.roles.push_back(
                    {.control = box, .example = {}, .filter = filter, .with = {{menu, option.value}}});
        }
    }

    /// Chooses the total. Any large number on an HTML page can look like one, so an unconfirmed total is
    /// dropped where links or cursors reach the last page without it.
    void choose_total() {
        result_.total = find_total(prober_, result_.paging);
        result_.is_total_confirmed = result_.total && is_confirmed_total(prober_, *result_.total);
        const bool has_links = result_.paging && !result_.paging->next_locator.empty();
        if (!result_.is_total_confirmed && has_links && prober_.layout().format == "html")
            result_.total.reset();
    }

    void search_for_nothing(const Sample& wide) {
        for (const Role& role : result_.roles) {
            if (!role.control.options.empty()) continue;
            const bool is_number =
                role.filter && is_numeric(FilterFinder(prober_, wide).spelling(role.filter->column).type);
            const bool is_upper_bound =
                role.filter && (role.filter->op == Operator::Less || role.filter->op == Operator::LessEqual);
            Sample& sample = prober_.search(with_field(
                wide.sent, role.control.name,
                is_number ? std::string(is_upper_bound ? "-" : "") + "999999999" : std::string(kNonsense)));
            sample.is_meant_to_be_empty = sample.rows.empty();
            if (sample.rows.empty() && (sample.response.ok() || sample.response.status == 404) && role.filter)
                return;
        }
    }

    int64_t size_of(const Sample& sample) const {
        return (result_.total ? total_in(prober_, sample, *result_.total) : std::nullopt)
            .value_or(std::ssize(sample.rows));
    }

    /// Completes a role. For a field that filters a column, it decides whether the field is required. For any
    /// other, it decides whether the field narrows the search or is a constant.
    void complete_role(Role& role, const Sample& wide) {
        const std::string& name = role.control.name;
        if (role.filter) {
            // A site may choose a default for a field that is left out, and the other rows would then be
            // missed.
            const std::vector<Row>& rows = wide.rows;
            const bool varies = std::any_of(rows.begin(), rows.end(), [&](const Row& row) {
                return row[role.filter->column] != rows.front()[role.filter->column];
            });
            const bool is_equality = role.filter->op == Operator::Equal || role.filter->op == Operator::In;
            const Sample* with = role.example && !role.is_required
                                     ? &prober_.search(with_field(wide.sent, name, role.example))
                                     : nullptr;
            if (with != nullptr && is_equality && !varies && size_of(wide) <= size_of(*with))
                role.is_required = true;
            return;
        }
        role.narrows =
            std::any_of(prober_.samples().begin(), prober_.samples().end(), [&](const Sample& other) {
                const bool differs_only_in_it =
                    other.follows == nullptr && !other.is_refusal &&
                    (has_field(other.sent, name) || !role.is_required) &&
                    with_field(other.sent, name, {}) == with_field(wide.sent, name, {});
                const bool may_be_page_size =
                    !result_.total && parse_integer(value_of(other.sent, name)) == std::ssize(other.rows);
                return differs_only_in_it && other.response.ok() && !may_be_page_size &&
                       size_of(other) != size_of(wide) &&
                       (role.control.options.empty() || !other.rows.empty());
            });
        const bool is_setting = !role.control.options.empty() && !role.control.wild_card &&
                                !role.is_surely_required && !has_field(examples_, name);
        if (role.narrows && !is_setting && (role.control.options.empty() || role.control.lists_all)) return;
        role.narrows = false;
        if (!has_field(wide.sent, name)) return;
        result_.constants.push_back({name, value_of(wide.sent, name)});
        // A 404 for a nonsense value in this field means that the list does not exist, not that it is empty.
        if (role.control.options.empty())
            prober_.search(with_field(wide.sent, name, std::string(kNonsense))).is_meant_to_be_empty = false;
    }

    /// Finds the site's cap. The longest list is taken to be capped if its length is a round number, or less
    /// than its total.
    void find_cap() {
        size_t max_rows = 0;
        for (const Sample& sample : prober_.samples()) max_rows = std::max(max_rows, sample.rows.size());
        const auto truncated = [&](const Sample& sample) {
            return sample.rows.size() == max_rows && size_of(sample) > std::ssize(sample.rows);
        };
        if (has_word(kRoundNumbers, std::to_string(max_rows)) ||
            std::any_of(prober_.samples().begin(), prober_.samples().end(), truncated))
            result_.cap = max_rows;
    }

    Prober& prober_;
    SearchTarget& target_;
    Fields examples_;
    Survey result_;
};

}  // namespace

Survey survey(Prober& prober, const LearnOptions& options, const std::string& background) {
    return Surveyor(prober, options).run(background);
}

}  // namespace formsql
