#pragma once

#include "base/arguments/arguments.hpp"
#include "wrappers/description/description.hpp"

namespace formsql {

/// A column that test queries can have a condition on.
struct TestAttribute {
    size_t column;
    std::string name;
    bool mandatory;

    /// The conditions that make up its share of the query space: one for each value of its domain or,
    /// where the form takes only ranges, the lower and the upper three quarters of it.
    std::vector<ValueSet> choices;

    /// Where ranges are drawn from; nothing unless its values are numbers or dates.
    std::optional<Interval> extent;
};

/// The columns that the form takes and whose values are known, mandatory ones first. `given` adds values as
/// COLUMN=a,b,c or COLUMN=low..high. Throws a usage Error for a mandatory column with none.
std::vector<TestAttribute> attributes_of(const Description& description, const NamedValues& given);

/// For each number of attributes, how many different queries have that many.
std::vector<double> query_space(const std::vector<TestAttribute>& attributes);

/// The range from one share of the way through an extent to another.
ValueSet part_of(Type type, const Interval& extent, double from, double to);

}  // namespace formsql
