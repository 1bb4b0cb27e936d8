// The store's tables for the desk: what is published, the drivers' links, and documents such as the fleet.

#include "serve/jobs/store.hpp"

namespace evenroute::serve {

void Store::publish(const Publication& publication, const std::vector<DriverLink>& links,
                    const std::vector<StoredEvent>& events) {
    in_transaction([&] {
        query("INSERT INTO publications VALUES (?1, ?2, ?3) ON CONFLICT (thread) DO UPDATE SET job = ?2, content = ?3",
              {publication.thread, publication.job, text_of(publication.content)});
        for (const DriverLink& link : links)
            query("INSERT INTO links VALUES (?1, ?2, ?3, ?4) ON CONFLICT (token) DO UPDATE SET content = ?4",
                  {link.token, link.thread, link.driver, text_of(link.content)});
        insert_events(publication.thread, events);
    });
}

std::optional<Publication> Store::publication_of(const std::string& thread) {
    const std::vector<Row> found = query("SELECT job, content FROM publications WHERE thread = ?", {thread});
    if (found.empty()) return std::nullopt;
    return Publication{thread, found[0][0], Json::parse(found[0][1])};
}

std::vector<DriverLink> Store::links_where(const std::string& condition, std::string_view value) {
    std::vector<DriverLink> links;
    for (const Row& row : query("SELECT token, thread, driver, content FROM links WHERE " + condition, {value}))
        links.push_back({row[0], row[1], row[2], Json::parse(row[3])});
    return links;
}

std::vector<DriverLink> Store::links_of(const std::string& thread) {
    return links_where("thread = ? ORDER BY rowid", thread);
}

std::optional<DriverLink> Store::link(const std::string& token) {
    std::vector<DriverLink> found = links_where("token = ?", token);
    return found.empty() ? std::nullopt : std::optional(std::move(found.front()));
}

void Store::withdraw_link(const std::string& token) { query("DELETE FROM links WHERE token = ?", {token}); }

std::vector<Job> Store::periods(int count) {
    return jobs_where(
        fmt::format("WHERE id IN (SELECT job FROM publications) OR rowid IN (SELECT max(rowid) FROM jobs WHERE kind = "
                    "'solve' AND state = 'done' AND thread NOT IN (SELECT thread FROM publications) GROUP BY thread) "
                    "ORDER BY rowid DESC LIMIT {}",
                    count));
}

std::optional<std::string> Store::document(const std::string& name) {
    std::vector<Row> found = query("SELECT content FROM documents WHERE name = ?", {name});
    return found.empty() ? std::nullopt : std::optional(std::move(found[0][0]));
}

void Store::keep_document(const std::string& name, const std::string& content) {
    query("REPLACE INTO documents VALUES (?, ?)", {name, content});
}

}  // namespace evenroute::serve
