// FilterFinder, which finds out which column a form field filters, and by which operator. It searches with
// values from known rows, and looks at which rows come back.
#pragma once

#include "authoring/learn/layout/types.hpp"
#include "authoring/learn/prober.hpp"

namespace formsql {

/// What a field was seen to do.
struct Filter {
    size_t column;
    Operator op;
    bool ignores_case = false;
    bool by_label = false;  ///< The column shows a menu's labels, and not its values.
    bool by_words = false;  ///< The field matches whole words, which no operator expresses.
    /// The site reads the text as a regular expression.
    bool reads_patterns = false;
};

class FilterFinder {
public:
    /// `wide` is a search that has rows, with as few fields as the form allows.
    FilterFinder(Prober& prober, const Sample& wide);

    /// Finds what `control` filters, if anything. `example` is a value that is known to find rows.
    std::optional<Filter> find(const Control& control, const std::optional<std::string>& example);

    /// Tests `control` with a value from `column`, as for an API field that is named after that column.
    std::optional<Filter> try_column(const Control& control, size_t column);

    /// The spelling of a column, inferred from all rows seen so far.
    Spelling spelling(size_t column) const;

private:
    std::vector<Value> values_in(const Sample& sample, size_t column) const;
    std::vector<size_t> likely_columns(const Control& control) const;
    std::optional<Value> median_value(size_t column) const;
    const Sample& search(const Control& control, const std::string& text);
    bool keeps_rows_with(const Sample& result, size_t column,
                         const std::function<bool(const Value&)>& wanted) const;
    std::optional<Filter> infer_filter(const Sample& result, size_t column, const Value& value) const;
    std::optional<Filter> infer_filter_on_any_column(const Control& control, const Sample& result,
                                                     const std::string& text) const;
    std::optional<Filter> find_for_menu(const Control& control, const std::optional<std::string>& example);
    bool finds(const Control& control, size_t column, const std::string& typed, const std::string& cell);
    bool finds_part(const Control& control, size_t column, const std::string& part);
    Filter refine_text(const Control& control, Filter filter, const std::string& text);
    Filter refine_list(const Control& control, Filter filter);

    Prober& prober_;
    const Sample& wide_;
    std::vector<Spelling> spellings_;
};

}  // namespace formsql
