// The attributes that the query generator can put conditions on, and the number of queries that they allow.
#pragma once

#include "base/arguments/arguments.hpp"
#include "wrappers/description/description.hpp"

namespace formsql {

/// A column that test queries can have a condition on.
struct TestAttribute {
    size_t column;
    std::string name;
    bool mandatory;

    /// The conditions that it adds to the query space: one for each value of its domain or, where the form
    /// takes only ranges, one each for the lower and the upper three quarters of the domain.
    std::vector<ValueSet> choices;

    /// The interval that ranges are drawn from; nothing unless the values are numbers, dates or timestamps.
    std::optional<Interval> extent;
};

/// The columns that the form takes and whose values are known, mandatory ones first. `given` adds values as
/// COLUMN=a,b,c or COLUMN=low..high. Throws a usage Error for a mandatory column with none.
std::vector<TestAttribute> attributes_of(const Description& description, const NamedValues& given);

/// For each number of attributes, how many different queries have that many.
std::vector<double> query_space(const std::vector<TestAttribute>& attributes);

/// The part of `extent` between the fractions `from` and `to` of its length.
ValueSet part_of(Type type, const Interval& extent, double from, double to);

}  // namespace formsql
