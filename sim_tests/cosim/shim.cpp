// The only part of the bench that is compiled for each core.
#include "Vcore.h"
#include "ports.h"

static Vcore* core;

std::vector<Port> power_up(int seed) {
    Verilated::randReset(2);
    Verilated::randSeed(seed);
    core = new Vcore;
    std::vector<Port> ports;
#define ADD(name, is_input, msb) ports.push_back({#name, is_input, msb + 1, reinterpret_cast<uint8_t*>(&core->name)});
#define INPUT(name, msb) ADD(name, true, msb)
#define OUTPUT(name, msb) ADD(name, false, msb)
#include "port_list.h"
    return ports;
}

void evaluate() { core->eval(); }
