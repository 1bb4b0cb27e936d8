#include "read/source.hpp"

#include <iconv.h>
#include <uchardet/uchardet.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <memory>
#include <set>

#include "model/limits.hpp"
#include "read/text.hpp"

namespace evenroute::read {
namespace {

using namespace std::string_view_literals;

bool is_high(char c) { return static_cast<unsigned char>(c) >= 0x80; }

/// Nothing if the bytes are not in that encoding.
std::optional<std::string> to_utf8(std::string_view bytes, const std::string& encoding) {
    iconv_t opened = iconv_open("UTF-8", encoding.c_str());
    if (reinterpret_cast<std::intptr_t>(opened) == -1)
        refuse("--encoding: {} is not a known encoding", quote(encoding));
    const std::unique_ptr<void, decltype(&iconv_close)> converter(opened, iconv_close);
    std::string text;
    std::array<char, 1U << 14U> buffer{};
    char* in = const_cast<char*>(bytes.data());
    for (std::size_t left = bytes.size(); left > 0;) {
        char* out = buffer.data();
        std::size_t room = buffer.size();
        if (iconv(opened, &in, &left, &out, &room) == static_cast<std::size_t>(-1) && errno != E2BIG)
            return std::nullopt;
        text.append(buffer.data(), out);
    }
    return text;
}

void refuse_other_files(std::string_view bytes, const std::string& name) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 5> kinds{{
        {"\xD0\xCF\x11\xE0",
         "an old .xls workbook, or one with a password; save it as .xlsx with no password, or as CSV"},
        {"%PDF", "a PDF; export the table from its source as CSV or .xlsx"},
        {"\x1F\x8B", "a gzip archive; unpack it first"},
        {"\x89PNG", "a picture; give a table as CSV or .xlsx"},
        {"\xFF\xD8\xFF", "a picture; give a table as CSV or .xlsx"},
    }};
    for (const auto& [mark, what] : kinds) {
        if (bytes.starts_with(mark)) refuse("{}: this is {}", name, what);
    }
}

std::string wide_encoding(std::string_view bytes) {
    if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32";
    if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) return "UTF-16";
    std::array<std::size_t, 2> zeros{};
    const std::size_t sample = std::min<std::size_t>(bytes.size(), 400);
    for (std::size_t i = 0; i < sample; ++i) zeros[i % 2] += static_cast<std::size_t>(bytes[i] == 0);
    if (zeros[1] > sample / 4 && zeros[0] < sample / 16 + 1) return "UTF-16LE";
    return zeros[0] > sample / 4 && zeros[1] < sample / 16 + 1 ? "UTF-16BE" : "";
}

/// Statistical detectors need prose. A table has a few accented names, whose letters must fit one alphabet.
std::string code_page_by_alphabet(const std::set<char>& high_bytes) {
    constexpr std::string_view signs = "€°–—‘’“”„…«»´·\u00a0";
    constexpr std::array<std::pair<const char*, std::string_view>, 14> alphabets{{
        {"windows-1252", "äöüßéÄÖÜÉ³²"},
        {"windows-1252", "àâçéèêëîïôùûüœÀÂÇÉÈÊÎÔŒ"},
        {"windows-1252", "áéíóúüñºªÁÉÍÓÚÑ"},
        {"windows-1252", "áàâãçéêíóôõúÁÀÂÃÇÉÊÍÓÔÕÚ"},
        {"windows-1252", "àèéìòùÀÈÉ"},
        {"windows-1252", "åäöæøéüÅÄÖÆØ"},
        {"windows-1250", "čćđšžČĆĐŠŽ"},
        {"windows-1250", "ąćęłńóśźżĄĆĘŁŃÓŚŹŻ"},
        {"windows-1250", "áäčďéěíĺľňóôŕřšťúůýžÁČĎÉĚÍĽŇÓŘŠŤÚÝŽ"},
        {"windows-1250", "áéíóöőúüűÁÉÍÓÖŐÚÜŰ"},
        {"windows-1250", "ăâîşţĂÂÎŞŢ"},
        {"windows-1254", "çğıöşüâÇĞİÖŞÜ"},
        {"windows-1257", "āąčēęėģīįķļņšūųžĀĄČĒĘĖĢĪĮĶĻŅŠŪŲŽ"},
        {"windows-1252", "àáâãäåæçèéêëìíîïñòóôõöøùúûüßœÀÁÂÃÄÅÆÇÈÉÊËÍÎÑÓÔÕÖØÚÜ"},
    }};
    for (const auto& alphabet : alphabets) {
        const auto fits = [&](char byte) {
            const std::string letter = to_utf8({&byte, 1}, alphabet.first).value_or("?");
            return alphabet.second.find(letter) != std::string_view::npos ||
                   signs.find(letter) != std::string_view::npos;
        };
        if (std::ranges::all_of(high_bytes, fits)) return alphabet.first;
    }
    return "";
}

std::string guess_code_page(std::string_view bytes) {
    std::set<char> high_bytes;
    std::string foreign_words;
    std::size_t high = 0;
    std::size_t letters = 0;
    for (std::size_t begin = 0, end = 0; begin < bytes.size() && foreign_words.size() < 1U << 16U; begin = end + 1) {
        for (end = begin; end < bytes.size() && (is_letter(bytes[end]) || is_high(bytes[end]));) ++end;
        const std::string_view word = bytes.substr(begin, end - begin);
        if (std::ranges::none_of(word, is_high)) continue;
        std::ranges::copy_if(word, std::inserter(high_bytes, high_bytes.end()), is_high);
        foreign_words.append(word).push_back(' ');
        high += std::ranges::count_if(word, is_high);
        letters += word.size();
    }
    const bool latin = 4 * high < 3 * letters || letters < 3;
    if (std::string page = latin ? code_page_by_alphabet(high_bytes) : ""; !page.empty()) return page;
    const std::unique_ptr<uchardet, decltype(&uchardet_delete)> detector(uchardet_new(), uchardet_delete);
    uchardet_handle_data(detector.get(), foreign_words.data(), foreign_words.size());
    uchardet_data_end(detector.get());
    const std::string found = lower(uchardet_get_charset(detector.get()));
    if (latin)
        return found.starts_with("windows-125") ? found : found == "iso-8859-2" ? "windows-1250" : "windows-1252";
    if (found == "iso-8859-7") return "windows-1253";
    constexpr std::array usable{"shift_jis"sv, "gb18030"sv, "big5"sv, "uhc"sv, "euc-jp"sv, "euc-kr"sv};
    return found.starts_with("windows-125") || contains(usable, found) ? found : "windows-1251";
}

std::string decode_legacy(std::string_view bytes, const std::string& name, const ReadOptions& options) {
    const std::string page = guess_code_page(bytes);
    const std::optional<std::string> text = to_utf8(bytes, page);
    if (!text) refuse("{}: the text is not UTF-8, and its encoding is unclear; name it with --encoding", name);
    const auto first = static_cast<std::size_t>(std::ranges::find_if(*text, is_high) - text->begin());
    const std::size_t begin = text->find_last_of(",;\t\r\n\"", first) + 1;
    warn(options, "{} is not UTF-8, and was read as {}, which gives {}; if that looks wrong, use --encoding", name,
         page, quote(std::string_view(*text).substr(begin, text->find_first_of(",;\t\r\n\"", first) - begin)));
    return *text;
}

}  // namespace

std::string load_bytes(const std::filesystem::path& file) {
    std::error_code error;
    if (std::filesystem::is_directory(file, error)) refuse("{}: this is a folder; name a file in it", file.string());
    std::ifstream stream(file, std::ios::binary);
    if (!stream) refuse("{}: can't be read: {}", file.string(), std::strerror(errno));
    const std::uintmax_t size = std::filesystem::file_size(file, error);
    std::string bytes;
    std::array<char, 1U << 16U> buffer{};
    do {
        if (std::max<std::uintmax_t>(bytes.size(), error ? 0 : size) > limits::file_bytes) {
            refuse("{}: the file is larger than the limit of {} MB", file.string(),
                   limits::file_bytes / limits::megabyte);
        }
        stream.read(buffer.data(), buffer.size());
        bytes.append(buffer.data(), stream.gcount());
    } while (stream.gcount() > 0);
    if (stream.bad()) refuse("{}: reading failed", file.string());
    return bytes;
}

std::string decode_text(std::string_view bytes, const std::string& name, const ReadOptions& options) {
    refuse_other_files(bytes, name);
    const bool marked = bytes.starts_with("\xEF\xBB\xBF");
    const std::string wide = wide_encoding(bytes);
    if (wide.empty() && bytes.substr(0, bytes.find_last_not_of('\0') + 1).find('\0') != std::string_view::npos) {
        refuse("{}: this is a binary file; give a table as CSV or .xlsx, a benchmark file or a problem's JSON", name);
    }
    // One --encoding serves all files, so it yields to those that show their own.
    std::optional<std::string> decoded = to_utf8(bytes, wide.empty() ? "UTF-8" : wide);
    if (!decoded && (marked || !wide.empty()))
        refuse("{}: the text is damaged: it is not valid {}", name, marked ? "UTF-8" : wide);
    if (!decoded)
        decoded = options.encoding.empty() ? decode_legacy(bytes, name, options) : to_utf8(bytes, options.encoding);
    if (!decoded) refuse("{}: the text is not in the encoding {}", name, options.encoding);

    std::string& text = *decoded;
    while (text.starts_with("\ufeff")) text.erase(0, 3);
    while (text.ends_with('\x1a') || text.ends_with('\0')) text.pop_back();
    if (text.find('\r') != std::string::npos) {
        text = replace_all(replace_all(text, "\r\r\n", "\n"), "\r\n", "\n");
        std::ranges::replace(text, '\r', '\n');
    }
    // Text pasted from a chat or a wiki keeps its code fence. Blanking it keeps the line numbers.
    if (text.starts_with("```") && trim(text).ends_with("\n```")) {
        text.resize(text.rfind("```"));
        text.erase(0, text.find('\n'));
    }
    if (trim(text).empty()) refuse("{}: the file is empty; export it again", name);
    if (const std::string start = lower(trim(text).substr(0, 9));
        start.starts_with("<?xml") || start.starts_with("<html") || start == "<!doctype") {
        refuse("{}: this is a web page or XML; save the table as CSV or .xlsx", name);
    }
    return std::move(text);
}

}  // namespace evenroute::read
