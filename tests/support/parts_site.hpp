// Tables for the tests of SQL, with what the example sites lack: texts made of digits, a hidden column, and
// local columns that declare a collation.
//
//     parts(id, code, name, airport, weight)     a source whose form takes ranges of the text `code`
//     finds(id, code, name, airport, weight, word)   the same, with a keyword box that searches `name`
//     mine.codes(a NOCASE, b NOCASE, r RTRIM, n INTEGER, u)   a table in a SQLite file

#pragma once

#include "tests/support/program.hpp"

namespace formsql {

/// The oracle's `finds` has a row for each part and each of the words 'bolt', 'nut' and 'red' that finds it.
/// So it gives the answer only to a statement whose conditions ask for some of these words.
class WithParts : public Program {
protected:
    WithParts();

    /// Attaches `mine` to the session. A restart undoes that.
    void attach_mine() { session().attach("mine", mine_path); }

    const std::string mine_path = folder.path() / "codes.db";
};

}  // namespace formsql
