#include "web/formats/time_zone.hpp"

#include <unicode/basictz.h>
#include <unicode/tzrule.h>
#include <unicode/tztrans.h>

#include "base/error.hpp"
#include "base/text/strings.hpp"

namespace formsql {

struct TimeZone::Rules {
    std::unique_ptr<const icu::BasicTimeZone> zone;
};

namespace {

UDate icu_date(Nanoseconds time) {
    return static_cast<UDate>(whole_units(time, kOneMillisecond));
}

Nanoseconds offset_under(const icu::TimeZoneRule& rule) {
    return (rule.getRawOffset() + rule.getDSTSavings()) * kOneMillisecond;
}

Period period_around(const icu::TimeZoneTransition& change) {
    const UtcTime at = static_cast<int64_t>(change.getTime()) * kOneMillisecond;
    const Nanoseconds shift = offset_under(*change.getTo()) - offset_under(*change.getFrom());
    // The first instant of a repeated hour has a twin. The one an hour before a skipped hour has none.
    return shift > 0 ? Period{at - shift + 1, at + shift} : Period{at + shift, at - shift};
}

/// ICU knows some of these from Java, in senses that few expect: its BST is in Bangladesh.
bool is_ambiguous_abbreviation(const std::string& name) {
    return name.size() == 3 && has_letter(name) && !has_word("UTC GMT WET CET EET", name);
}

}  // namespace

TimeZone TimeZone::named(const std::string& name) {
    const bool is_offset = name.starts_with('+') || name.starts_with('-');
    std::unique_ptr<icu::TimeZone> found(
        icu::TimeZone::createTimeZone(icu::UnicodeString::fromUTF8(is_offset ? "GMT" + name : name)));
    if (!found || *found == icu::TimeZone::getUnknown() || is_ambiguous_abbreviation(name) ||
        dynamic_cast<const icu::BasicTimeZone*>(found.get()) == nullptr)
        throw usage_error(
            R"(unknown zone '{}'; give a name such as "Europe/Oslo", or an offset such as "+05:30")", name);
    TimeZone zone;
    zone.rules_ = std::make_shared<const Rules>(
        Rules{std::unique_ptr<const icu::BasicTimeZone>(dynamic_cast<icu::BasicTimeZone*>(found.release()))});
    return zone;
}

WallTime TimeZone::wall_time(UtcTime instant) const {
    int32_t standard = 0;
    int32_t saving = 0;
    UErrorCode status = U_ZERO_ERROR;
    if (rules_) rules_->zone->getOffset(icu_date(instant), 0, standard, saving, status);
    return instant + offset_ + (standard + saving) * kOneMillisecond;
}

UtcTime TimeZone::instant(WallTime wall) const {
    int32_t standard = 0;
    int32_t saving = 0;
    UErrorCode status = U_ZERO_ERROR;
    if (rules_)
        rules_->zone->getOffsetFromLocal(icu_date(wall), UCAL_TZ_LOCAL_FORMER, UCAL_TZ_LOCAL_FORMER, standard,
                                         saving, status);
    return wall - offset_ - (standard + saving) * kOneMillisecond;
}

std::optional<Period> TimeZone::doubtful_period(UtcTime instant) const {
    if (!rules_) return std::nullopt;
    for (const auto find :
         {&icu::BasicTimeZone::getPreviousTransition, &icu::BasicTimeZone::getNextTransition}) {
        icu::TimeZoneTransition change;
        if ((*rules_->zone.*find)(icu_date(instant), 1, change) == 0) continue;
        if (const Period period = period_around(change); period.from <= instant && instant < period.to)
            return period;
    }
    return std::nullopt;
}

}  // namespace formsql
