// A Verilated core, seen as ports by name. The bench is compiled once, and linked with each core.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

struct Port {
    std::string name;
    bool is_input;
    int bits;
    uint8_t* bytes;  // lowest first

    uint32_t get(int low, int count) const {
        uint64_t value = 0;
        for (int byte = (low + count - 1) / 8; count > 0 && byte >= low / 8; byte--) value = value << 8 | bytes[byte];
        return (value >> low % 8) & ((1ull << count) - 1);
    }

    void put(int low, int count, uint32_t value) {
        uint64_t mask = ((1ull << count) - 1) << low % 8, moved = (uint64_t{value} << low % 8) & mask;
        for (int byte = low / 8; mask != 0; byte++, mask >>= 8, moved >>= 8) bytes[byte] = (bytes[byte] & ~mask) | moved;
    }
};

// Builds the core with random values in every register and memory.
std::vector<Port> power_up(int seed);
void evaluate();
