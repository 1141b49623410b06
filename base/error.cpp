#include "base/error.hpp"

namespace formsql {

ErrorKind Error::kind() const {
    switch (code_) {
        case ErrorCode::System:
        case ErrorCode::Cache: return ErrorKind::Local;
        case ErrorCode::InvalidInput:
        case ErrorCode::InvalidSql:
        case ErrorCode::InvalidDescription:
        case ErrorCode::UnsupportedCondition:
        case ErrorCode::RequestLimit: return ErrorKind::Usage;
        case ErrorCode::Unreachable:
        case ErrorCode::HttpStatus:
        case ErrorCode::LoginRefused:
        case ErrorCode::Forbidden:
        case ErrorCode::BadResponse:
        case ErrorCode::Incomplete:
        case ErrorCode::NotCached: return ErrorKind::Source;
    }
    return ErrorKind::Local;
}

}  // namespace formsql
