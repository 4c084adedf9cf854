// What a core must do with a frame, according to libfec.
#pragma once

#include <algorithm>
#include <fstream>
#include <map>
#include <regex>
#include <sstream>
#include <vector>

extern "C" {
#include <fec.h>
}

using Symbols = std::vector<unsigned>;

// The manifest that `rsfec gen` wrote.
struct Manifest {
    std::string text;
    bool encodes = is("kind", "\"encoder\""), corrects = is("kind", "\"decoder\"");
    int n = number("n"), k = number("k"), m = number("m"), r = n - k;
    int lanes = number("lanes"), depth = number("interleave"), latency = number("latency");
    int punctured = number("puncture"), shortest = number("min_full_rate_length"), counter_bits = number("counter_bits");
    bool free_running = is("free_running"), has_bypass = is("bypass"), variable_parity = is("variable_parity");
    int period = number("cycles_per_word");
    bool slow = period > (n * depth + lanes - 1) / lanes;  // whether the full rate is less than a beat a cycle
    bool dual = is("dual_basis"), variable = is("variable_length"), erasures = is("erasures");
    bool strips = is("strip_parity"), cut_through = is("cut_through"), programmable = is("programmable");

    bool in_range(int parity) const { return parity > punctured && parity <= r; }

    // The roots of a frame's code, and the symbols of its input if it is full.
    int roots(int parity) const { return in_range(parity) ? parity : r; }
    int full(int parity = 0) const { return (n - (encodes ? roots(parity) : punctured)) * depth; }

    bool is(const std::string& key, const std::string& value = "true") const {
        return text.find("\"" + key + "\": " + value) != std::string::npos;
    }

    int number(const std::string& key) const {
        std::smatch match;
        std::regex_search(text, match, std::regex("\"" + key + "\": (\\d+)"));
        return std::stoi(match[1]);
    }
};

struct Frame {
    Symbols symbols;
    std::vector<bool> erased;
    int first_root = 0;  // a programmable encoder gets a new code for each frame
    int parity = 0;
    uint32_t id[4] = {};
    bool omit_last = false, bypass = false;
};

struct Outcome {
    Symbols symbols, errors;
    std::vector<uint32_t> words;  // each word's status
    uint32_t status = 0, changed_bits = 0;
};

class Oracle {
    const Manifest& core;
    int field_size = (1 << core.m) - 1, poly = core.number("poly"), step = core.number("root_step");
    std::map<std::pair<int, int>, void*> codecs;

    void* codec(int root, int r) {
        void*& codec = codecs[{root, r}];
        if (!codec) codec = init_rs_int(core.m, poly, root, step % field_size, r, 0);
        return codec;
    }

    // A word of the frame, in the conventional basis, behind the zeros that make it full length.
    Symbols unshortened(const Symbols& frame, int index, int room) const {
        Symbols word(field_size - room - frame.size() / core.depth);
        for (size_t at = index; at < frame.size(); at += core.depth) word.push_back(core.dual ? Tal1tab[frame[at]] : frame[at]);
        word.resize(field_size);
        return word;
    }

    void put_back(Symbols& frame, int index, const Symbols& word) const {
        auto symbol = word.end() - core.punctured - frame.size() / core.depth;
        for (size_t at = index; at < frame.size(); at += core.depth, symbol++) frame[at] = core.dual ? Taltab[*symbol] : *symbol;
    }

    // The symbols changed, or -1. libfec accepts some words that are out of range, so its answer is checked.
    // Punctured symbols are erased, and do not count as changed.
    int decode(Symbols& word, int length, int r, std::vector<int> erased) {
        const Symbols arrived = word;
        const int end = field_size - core.punctured;
        for (int at = end; at < field_size; at++) erased.push_back(at);
        const std::vector<int> flagged = erased;
        if (int(erased.size()) > r) return -1;
        erased.resize(r);
        if (decode_rs_int(codec(first_root, r), word.data(), erased.data(), flagged.size()) < 0) return -1;
        encode_rs_int(codec(first_root, r), word.data(), &word[field_size - r]);
        int changed = 0, distance = flagged.size();
        for (int at = 0; at < end; at++) {
            if (word[at] == arrived[at]) continue;
            if (at < end - length) return -1;
            changed++;
            distance += 2 * !std::count(flagged.begin(), flagged.end(), at);
        }
        return distance <= r && (core.corrects || changed == 0) ? changed : -1;
    }

  public:
    int first_root = core.number("first_root") % field_size;

    explicit Oracle(const Manifest& core) : core(core) {}

    Symbols encode(const Symbols& messages, int root, int r) {
        Symbols frame(messages.size() + (r - core.punctured) * core.depth);
        for (int index = 0; index < core.depth; index++) {
            Symbols word = unshortened(messages, index, r);
            encode_rs_int(codec(root, r), word.data(), &word[field_size - r]);
            put_back(frame, index, word);
        }
        return frame;
    }

    // g_0 first. It is the parity of the message 1.
    Symbols generator(int root) {
        Symbols word(field_size), coefficients;
        word[field_size - core.r - 1] = 1;
        encode_rs_int(codec(root, core.r), word.data(), &word[field_size - core.r]);
        for (int i = 1; i <= core.r; i++) coefficients.push_back(core.dual ? Taltab[word[field_size - i]] : word[field_size - i]);
        return coefficients;
    }

    Outcome outcome(const Frame& frame) {
        Outcome outcome{frame.symbols};
        const int size = frame.symbols.size(), length = size / core.depth;
        const int r = core.roots(frame.parity), sent = r - core.punctured;
        if (core.encodes) {
            outcome.symbols.resize(core.variable ? (size + core.depth - 1) / core.depth * core.depth : core.full(r));
            outcome.symbols = encode(outcome.symbols, frame.first_root, r);
            return outcome;
        }
        const bool shortened = core.variable && size % core.depth == 0 && length > sent && (!core.free_running || size >= core.shortest);
        const bool whole = core.in_range(frame.parity) && (size == core.full() || shortened);
        for (int index = 0; index < core.depth; index++) {
            int changed = -1;
            if (whole) {
                Symbols word = unshortened(frame.symbols, index, core.punctured);
                std::vector<int> erased;
                for (int at = 0; at < length && core.erasures; at++)
                    if (frame.erased[at * core.depth + index]) erased.push_back(field_size - core.punctured - length + at);
                changed = decode(word, length, r, erased);
                if (changed > 0) put_back(outcome.symbols, index, word);
            }
            outcome.words.push_back(changed >= 0 ? changed << 2 : whole ? 1 : 3);
            outcome.status = (outcome.status + (outcome.words.back() & ~3)) | (outcome.words.back() & 3);
        }
        for (int at = 0; at < size; at++) {
            outcome.errors.push_back(outcome.symbols[at] ^ frame.symbols[at]);
            outcome.changed_bits += __builtin_popcount(outcome.errors.back());
        }
        if (frame.bypass) outcome.symbols = frame.symbols;
        if (whole && core.strips) outcome.symbols.resize(size - sent * core.depth);
        return outcome;
    }
};
