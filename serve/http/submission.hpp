#pragma once

#include "serve/jobs/basics.hpp"

namespace evenroute::serve {

/// An option that a request may set. None names a file on the server, or an address.
struct Field {
    std::string name;
    std::string help;
    std::string placeholder;  ///< empty for true or false
    std::string group;        ///< "run", "solve" and "sweep" are for the method; all others for reading
    bool repeats = false;
};

const std::vector<Field>& all_fields();
/// The parts of a form that are files. Each but the first is the command's option of that name.
inline constexpr auto file_roles =
    std::to_array<std::string_view>({"problem", "roster", "locations", "matrix", "distances", "carry_from", "initial",
                                     "plan", "actuals", "add_orders", "corrections"});

/// The options and files of a request.
struct Submission {
    struct Upload {
        std::string name;  ///< fit to be a file's
        std::string content;
    };

    /// A blank is the same as none.
    void add_field(const std::string& name, const std::string& value);
    /// Returns where its content goes.
    std::string& add_file(const std::string& part, const std::string& name);

    /// Removes a field, and gives its value or "".
    std::string take(const std::string& name);
    /// The content of its only file. It refuses anything that is not JSON, or is nested more deeply than that.
    [[nodiscard]] Json json_body(int deepest) const;
    /// The command's options for the fields of these groups. With no groups, for those that are for reading.
    [[nodiscard]] std::vector<std::string> options(const std::vector<std::string>& groups = {}) const;
    /// Refuses any field or file that is not for reading, nor listed.
    void allow_only(const std::vector<std::string>& groups, const std::vector<std::string>& plans,
                    const Settings& settings) const;

    std::multimap<std::string, std::string> fields;
    std::map<std::string, Upload> files;  ///< by role
    bool may_use_map = true;              ///< not where it goes on from a job that had none
    std::string map;                      ///< the name of one in the server's folder, in place of its own
};

inline void append(std::vector<std::string>& words, const std::vector<std::string>& more) {
    words.insert(words.end(), more.begin(), more.end());
}

/// As the command writes it.
std::string option_for(std::string name, const std::string& value);

}  // namespace evenroute::serve
