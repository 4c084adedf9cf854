// The frames that the bench sends.
#pragma once

#include <numeric>
#include <random>

#include "oracle.h"

class Traffic {
    const Manifest& core;
    Oracle& oracle;
    std::mt19937& random;

    int below(int limit) { return random() % limit; }
    int between(int low, int high) { return low + below(high - low + 1); }
    int symbol() { return below(1 << core.m); }

    Frame with_symbols(Symbols symbols, int parity) {
        Frame frame{symbols, std::vector<bool>(symbols.size()), oracle.first_root, parity};
        for (uint32_t& part : frame.id) part = random();
        frame.omit_last = int(symbols.size()) == core.full(parity) && below(2);
        return frame;
    }

    // From no damage to a little more than the code corrects, scattered or in a row.
    void damage(Frame& frame, int index, int length) {
        const int sent = core.roots(frame.parity) - core.punctured;
        const int erasures = core.erasures && below(3) ? below(sent + 2) : 0, limit = std::max(sent - erasures, 0) / 2;
        const int choices[] = {0, limit, limit, limit + 1, below(limit + 3), below(limit + 1)};
        const int count = std::min(length, erasures + choices[below(6)]);
        std::vector<int> places(length);
        std::iota(places.begin(), places.end(), 0);
        if (below(4)) {
            for (int i = 0; i < count; i++) std::swap(places[i], places[between(i, length - 1)]);
        } else {
            std::rotate(places.begin(), places.begin() + below(length), places.end());
        }
        for (int i = 0; i < count; i++) {
            const int at = places[i] * core.depth + index;
            frame.erased[at] = i < erasures;
            if (i >= erasures || below(4)) frame.symbols[at] ^= between(1, (1 << core.m) - 1);
        }
    }

  public:
    Traffic(const Manifest& core, Oracle& oracle, std::mt19937& random) : core(core), oracle(oracle), random(random) {}

    // Unless it is `ragged`, a frame that the core takes at full rate.
    Frame any(bool ragged) {
        int claimed = core.variable_parity ? between(core.punctured + 1, core.r) : core.r;
        if (core.variable_parity && ragged && !below(6)) claimed = below(2 << std::__lg(core.r));
        const int r = core.roots(claimed), parity = core.encodes ? 0 : r - core.punctured, longest = core.full(r) / core.depth;
        const int shortest = !core.variable ? longest : std::max(parity + 1, ragged ? 0 : core.shortest / core.depth);
        const int lengths[] = {shortest, longest, between(shortest, longest)}, length = lengths[below(3)];
        Symbols messages((length - parity) * core.depth);
        for (unsigned& value : messages) value = symbol();
        Frame frame = with_symbols(core.encodes ? messages : oracle.encode(messages, oracle.first_root, r), claimed);
        frame.bypass = core.has_bypass && !below(3);
        for (int index = 0; index < core.depth && !core.encodes; index++) damage(frame, index, length);
        if (core.programmable) frame.first_root = below(7);
        if (ragged && !below(6)) cut_short(frame);
        return frame;
    }

    // Ends a frame at a random place.
    void cut_short(Frame& frame) {
        const int size = frame.symbols.size(), cut = between(1, size);
        frame.symbols.resize(core.variable ? cut : std::min(size, (cut + core.lanes - 1) / core.lanes * core.lanes));
        frame.omit_last &= int(frame.symbols.size()) == core.full(frame.parity);
    }

    // Every syndrome, with every set of erasures.
    uint64_t pattern_count() const { return 1ull << ((core.r - core.punctured) * core.m + (core.erasures ? core.n - core.punctured : 0)); }

    Frame pattern(uint64_t index) {
        Symbols message(core.k);
        for (unsigned& value : message) value = symbol();
        Frame frame = with_symbols(oracle.encode(message, oracle.first_root, core.r), core.r);
        for (int at = core.k; at < core.full(); at++, index >>= core.m) frame.symbols[at] ^= index & ((1 << core.m) - 1);
        for (int at = 0; at < core.full(); at++) frame.erased[at] = index >> at & 1;
        return frame;
    }

    // One frame a line, as hexadecimal digits with or without spaces. `#` starts a comment.
    std::vector<Frame> read(std::istream& file) {
        std::vector<Frame> frames;
        const size_t digits = (core.m + 3) / 4;
        for (std::string line; std::getline(file, line);) {
            line = std::regex_replace(line.substr(0, line.find('#')), std::regex("\\s"), "");
            Symbols symbols;
            for (size_t at = 0; at < line.size(); at += digits) symbols.push_back(std::stoi(line.substr(at, digits), nullptr, 16));
            if (int(symbols.size()) > core.full()) throw std::runtime_error("a line is longer than a frame");
            if (!symbols.empty()) frames.push_back(with_symbols(symbols, core.r));
        }
        return frames;
    }
};
