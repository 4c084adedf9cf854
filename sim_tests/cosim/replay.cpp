// Replays a trace into each mutant of a core, and prints a line for each: "survived", or where it first differs.
//
//   replay NAME.json --replay TRACE --mutants N
//
// The trace's first line names the ports. Each other line has their bits in one cycle, the highest first.
#include <algorithm>
#include <fstream>
#include <iostream>
#include <sstream>

#include "ports.h"

constexpr int POWER_UPS = 2;

// The first difference that a user would see, or nothing.
static std::string replay(const std::vector<std::string>& lines, int mutant, int seed) {
    std::vector<Port> ports = power_up(seed);
    auto named = [&](const std::string& name) {
        return &ports.at(std::find_if(ports.begin(), ports.end(), [&](auto& port) { return port.name == name; }) - ports.begin());
    };
    std::vector<Port*> traced;
    std::istringstream names(lines.at(0));
    for (std::string name; names >> name;) traced.push_back(named(name));
    Port *clk = named("clk"), *rst = named("rst"), *valid = named("m_axis_tvalid"), *selector = named("mutant");
    selector->put(0, selector->bits, mutant);

    for (size_t cycle = 1; cycle < lines.size(); cycle++) {
        const char* digit = lines[cycle].data();
        for (Port* port : traced)
            for (int bit = port->bits - 1; bit >= 0; bit--, digit++)
                if (port->is_input) port->put(bit, 1, *digit == '1');
        clk->put(0, 1, 0);
        evaluate();
        digit = lines[cycle].data();
        for (Port* port : traced) {
            bool is_beat = port != valid && port->name.rfind("m_axis", 0) == 0;
            bool matters = !port->is_input && !rst->get(0, 1) && (!is_beat || valid->get(0, 1));
            for (int bit = port->bits - 1; bit >= 0; bit--, digit++)
                if (matters && port->get(bit, 1) != (*digit == '1')) return port->name + " in cycle " + std::to_string(cycle);
        }
        clk->put(0, 1, 1);
        evaluate();
    }
    return "";
}

int main(int count, char** arguments) {
    if (count != 6) {
        std::cerr << "give --replay TRACE --mutants N\n";
        return 2;
    }
    std::vector<std::string> lines;
    std::ifstream trace(arguments[3]);
    for (std::string line; std::getline(trace, line);) lines.push_back(line);
    for (int mutant = 0; mutant <= std::stoi(arguments[5]); mutant++) {
        std::string difference;
        for (int seed = 1; seed <= POWER_UPS && difference.empty(); seed++) difference = replay(lines, mutant, seed);
        std::cout << (difference.empty() ? "survived" : difference) << "\n";
    }
}
