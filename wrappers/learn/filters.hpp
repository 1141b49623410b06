#pragma once

#include "wrappers/learn/layout/types.hpp"
#include "wrappers/learn/prober.hpp"

namespace formsql {

/// What a field was seen to do.
struct Filter {
    size_t column;
    Operator op;
    bool ignores_case = false;
    bool by_label = false;  ///< the column shows a menu's labels, and not its values
    bool by_words = false;  ///< it finds whole words, which no condition on the column means
    bool reads_patterns = false;
};

/// Finds out which column a field filters, and by which operator, by searching with values from known rows.
class FilterFinder {
public:
    /// `wide` is a search that has rows, with as few fields as the form allows.
    FilterFinder(Prober& prober, const Sample& wide);

    /// `example` is a value that is known to find rows.
    std::optional<Filter> find(const Control& control, const std::optional<std::string>& example);

    /// For a field of an API that is named after a column.
    std::optional<Filter> try_column(const Control& control, size_t column);

    /// Of all rows seen so far.
    Spelling spelling(size_t column) const;

private:
    std::vector<Value> values_in(const Sample& sample, size_t column) const;
    std::vector<size_t> likely_columns(const Control& control) const;
    std::optional<Value> telling_value(size_t column) const;
    const Sample& search(const Control& control, const std::string& text);
    bool keeps_rows_with(const Sample& result, size_t column,
                         const std::function<bool(const Value&)>& wanted) const;
    std::optional<Filter> explain(const Sample& result, size_t column, const Value& value) const;
    std::optional<Filter> explain_any(const Control& control, const Sample& result,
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
