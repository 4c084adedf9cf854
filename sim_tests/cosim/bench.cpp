// Drives a Verilated core, and checks every output on every cycle against libfec and the stream rules.
// scripts/cosim builds it, and describes its arguments.
#include <deque>
#include <functional>
#include <iostream>
#include <map>
#include <set>

#include "ports.h"
#include "traffic.h"

#define REQUIRE(condition, what) \
    if (!(condition)) throw std::runtime_error(std::string(what) + " in cycle " + std::to_string(cycle))

class Bench {
    struct Expected {
        Frame frame;
        Outcome outcome;
        uint64_t entry = 0;  // the cycle from which its latency counts
    };

    const Manifest& core;
    Oracle& oracle;
    std::mt19937& random;
    std::vector<Port> ports;
    Port absent{"", true, 0, nullptr};
    Port &clk = port("clk"), &rst = port("rst"), &generator = port("generator");
    Port &parity = port("parity"), &bypass = port("bypass");
    Port &in_data = port("s_axis_tdata"), &in_keep = port("s_axis_tkeep"), &in_erased = port("s_axis_tuser");
    Port &in_id = port("s_axis_tid"), &in_last = port("s_axis_tlast"), &in_valid = port("s_axis_tvalid");
    Port &in_ready = port("s_axis_tready"), &out_ready = port("m_axis_tready"), &out_valid = port("m_axis_tvalid");
    Port &out_data = port("m_axis_tdata"), &out_keep = port("m_axis_tkeep"), &out_status = port("m_axis_tuser");
    Port &out_id = port("m_axis_tid"), &out_error = port("m_axis_error"), &out_last = port("m_axis_tlast");
    Port &out_words = port("m_axis_word_status"), &snapshot = port("counters_snapshot"), &clear = port("counters_clear");
    const int symbol_bits = in_data.bits / core.lanes, keep_bits = out_keep.bits / core.lanes;
    const bool streams = core.encodes || (!core.corrects && core.cut_through);

    std::deque<Expected> flight;  // the last one is being sent while `sending` is set
    bool sending = false, held = false, out_stalled = false;
    size_t sent = 0, received = 0;
    std::map<std::string, std::vector<uint64_t>> uncounted;  // events that no snapshot has shown yet
    std::set<std::string> saturated;                         // counters that have shown less than that

    bool takes_input() const { return !in_ready.bits || in_ready.get(0, 1); }

    void scramble(Port& port) {
        for (int low = 0; low < port.bits; low += 32) port.put(low, std::min(32, port.bits - low), random());
    }

    // Whatever the core must ignore is random.
    void present(bool offer) {
        for (Port* input : {&in_data, &in_keep, &in_erased, &in_id, &in_last, &generator, &parity, &bypass}) scramble(*input);
        in_valid.put(0, 1, offer);
        if (!offer) return;
        const Frame& frame = flight.back().frame;
        for (int lane = 0; lane < core.lanes; lane++) {
            const bool present = sent + lane < frame.symbols.size();
            if (present) in_data.put(lane * symbol_bits, symbol_bits, frame.symbols[sent + lane]);
            if (present && core.erasures) in_erased.put(lane, 1, frame.erased[sent + lane]);
            if (core.variable) in_keep.put(lane * keep_bits, keep_bits, -present);
        }
        in_last.put(0, 1, sent + core.lanes >= frame.symbols.size() && !frame.omit_last);
        if (sent > 0) return;
        for (int low = 0; low < in_id.bits; low += 32) in_id.put(low, std::min(32, in_id.bits - low), frame.id[low / 32]);
        parity.put(0, parity.bits, frame.parity);
        bypass.put(0, bypass.bits, frame.bypass);
        if (!core.programmable) return;
        const Symbols coefficients = oracle.generator(frame.first_root);
        for (int i = 0; i < core.r; i++) generator.put(i * core.m, core.m, coefficients[i]);
    }

    void check_beat() {
        REQUIRE(!flight.empty(), "a beat from nowhere");
        const auto& [frame, outcome, entry] = flight.front();
        const bool last = received + core.lanes >= outcome.symbols.size();
        REQUIRE(out_last.get(0, 1) == last, "wrong tlast");
        for (int lane = 0; lane < core.lanes; lane++) {
            const size_t at = received + lane;
            const bool kept = at < outcome.symbols.size();
            REQUIRE(out_keep.get(lane * keep_bits, keep_bits) == kept * ((1u << keep_bits) - 1), "wrong tkeep");
            const int symbol = out_data.get(lane * symbol_bits, symbol_bits);
            const bool unspecified = kept && core.corrects && core.cut_through && !frame.bypass && outcome.words[at % core.depth] == 1;
            REQUIRE(unspecified || symbol == (kept ? outcome.symbols[at] : 0), "wrong tdata");
            if (!out_error.bits) continue;
            REQUIRE(int(out_error.get(lane * symbol_bits, symbol_bits)) == (kept ? symbol ^ frame.symbols[at] : 0), "wrong error value");
        }
        for (int low = 0; low < out_id.bits; low += 32) {
            const int bits = std::min(32, out_id.bits - low);
            REQUIRE(out_id.get(low, bits) == (frame.id[low / 32] & ((1ull << bits) - 1)), "wrong tid");
        }
        const bool shown = last || !core.cut_through || (core.free_running && !streams && outcome.status & 2);
        REQUIRE(out_status.get(0, out_status.bits) == outcome.status * shown, "wrong tuser");
        for (int index = 0, bits = out_words.bits / core.depth; index < core.depth && bits; index++)
            REQUIRE(out_words.get(index * bits, bits) == outcome.words[index] * shown, "wrong word status");
    }

    void take_beat(bool timed) {
        const Expected& head = flight.front();
        const bool misframed = head.outcome.status & 2;
        REQUIRE(!timed || misframed || received > 0 || cycle - head.entry == uint64_t(core.latency), "wrong latency");
        received += core.lanes;
        if (received < head.outcome.symbols.size()) return;
        for (uint32_t word : head.outcome.words) {
            failed += word & 1;
            corrected += word >> 2;
            if (!snapshot.bits) continue;
            count("words", 0, 1);
            count("failed_words", 0, word & 1);
            count("corrected_words", 0, word >= 4);
            count("corrected_symbols", 0, word >> 2);
            count("histogram", word >> 2, !(word & 1));
        }
        if (snapshot.bits) count("corrected_bits", 0, head.outcome.changed_bits);
        if (verdicts) *verdicts << (head.outcome.status & 1 ? "failed" : std::to_string(head.outcome.status >> 2)) << '\n';
        words += core.depth;
        misframed_words += misframed * core.depth;
        received = 0;
        flight.pop_front();
    }

    void count(const std::string& name, size_t bin, int64_t events) {
        std::vector<uint64_t>& bins = uncounted["counters_" + name];
        bins.resize(std::max(bins.size(), bin + 1));
        bins[bin] += events;
    }

    void edge() {
        clk.put(0, 1, 0);
        evaluate();
        if (trace) {
            for (const Port& port : ports)
                for (int bit = port.bits - 1; bit >= 0; bit--) *trace << char('0' + port.get(bit, 1));
            *trace << '\n';
        }
        clk.put(0, 1, 1);
        evaluate();
        cycle++;
    }

    // One cycle. The outputs are read before the inputs move, so one that follows an input shows as wrong.
    void step(bool offer, bool take, bool timed, bool read_counters) {
        const bool ready = takes_input(), valid = out_valid.get(0, 1);
        take |= core.free_running;
        REQUIRE(valid || !out_stalled, "an offered beat was withdrawn");
        if (valid) check_beat();
        offer = held || (offer && sending);
        if (!held) present(offer);
        out_ready.put(0, out_ready.bits, take);
        snapshot.put(0, snapshot.bits, read_counters);
        clear.put(0, clear.bits, read_counters);
        held = offer && !ready;
        out_stalled = valid && !take;
        if (offer && ready) {
            const bool last = sent + core.lanes >= flight.back().frame.symbols.size();
            if (streams ? sent == 0 : last) flight.back().entry = cycle;
            sent = last ? 0 : sent + core.lanes;
            sending = !last;
        }
        if (valid && take) take_beat(timed);
        edge();
        for (const Port& port : ports)
            if (read_counters && !port.is_input && port.name[0] == 'c') read_counter(port);
    }

    void read_counter(const Port& port) {
        for (int bin = 0, bits = core.counter_bits; bin < port.bits / bits; bin++) {
            const int64_t value = port.get(bits * bin, bits);
            count(port.name.substr(9), bin, -value);
            if (value == (1ll << bits) - 1) saturated.insert(port.name);
        }
    }

  public:
    uint64_t cycle = 0, words = 0, failed = 0, corrected = 0, misframed_words = 0;
    int gearbox = 0;  // if set, beats come as they fill from so many bits a cycle
    std::ostream *trace = nullptr, *verdicts = nullptr;

    Bench(const Manifest& core, Oracle& oracle, std::mt19937& random, int seed)
        : core(core), oracle(oracle), random(random), ports(power_up(seed)) {}

    Port& port(const std::string& name) {
        for (Port& port : ports)
            if (port.name == name) return port;
        return absent;
    }

    void reset() {
        present(false);
        for (Port* input : {&in_valid, &out_ready, &snapshot, &clear}) scramble(*input);
        rst.put(0, 1, 1);
        edge();
        REQUIRE(!in_ready.get(0, in_ready.bits) && !out_valid.get(0, 1), "a handshake during reset");
        rst.put(0, 1, 0);
        evaluate();
        saturated.clear();
        flight.clear();
        uncounted.clear();
        sending = held = out_stalled = false;
        sent = received = 0;
    }

    // Sends `count` frames, and stops early after `cycles`. Without `stalls` it checks rate and latency too.
    void run(uint64_t count, const std::function<Frame()>& next, bool stalls, uint64_t cycles = -1) {
        const int paces[][2] = {{16, 1}, {16, 8}, {4, 16}, {11, 11}, {16, 15}, {16, 16}};
        const int span = core.latency + 2 * (core.slow ? core.period : core.n * core.depth / core.lanes) + 2;
        const uint64_t deadline = cycle + (count + 1) * core.period + core.latency;
        const int* pace = paces[stalls ? 0 : 5];
        bool flowing = false;
        int gathered = 0;
        for (uint64_t quiet = 0; (count > 0 || !flight.empty()) && cycles-- > 0;) {
            if (!sending && count > 0) {
                Frame frame = next();
                flight.push_back({frame, oracle.outcome(frame)});
                sending = true;
                count--;
            }
            if (stalls && random() % (2 * span) == 0) pace = paces[random() % 6];
            const bool valid = out_valid.get(0, 1);
            REQUIRE(stalls || !core.slow || cycle <= deadline, "less than the manifest's rate");
            REQUIRE(stalls || core.encodes || core.slow || takes_input() || !sending, "the input stalled at full rate");
            REQUIRE(stalls || !core.encodes || valid || !flowing, "a gap in the output");
            flowing |= valid;
            quiet = valid ? 0 : quiet + 1;
            REQUIRE(quiet < 100u * span, "the core hangs");
            gathered += gearbox;
            const bool offer = gearbox ? gathered >= core.lanes * core.m : int(random() % 16) < pace[0];
            gathered %= core.lanes * core.m;
            step(offer, int(random() % 16) < pace[1], !stalls && (core.encodes || !core.variable),
                 snapshot.bits && random() % 50 == 0);
        }
    }

    // With nothing in flight: nothing more comes out, and the snapshots have shown every event once.
    void check_idle() {
        for (int i = core.latency + 8; i >= 0; i--) step(false, true, false, snapshot.bits && i == 0);
        for (const auto& [name, bins] : uncounted)
            for (uint64_t events : bins)
                REQUIRE(events == 0 || !port(name).bits || (saturated.count(name) && int64_t(events) > 0), name + " is wrong");
    }
};

// Full rate, stalls with short frames, an idle spell, and a reset in mid-flight, over and over.
void run_at_random(const Manifest& core, Traffic& traffic, Bench& bench, std::mt19937& random, uint64_t words) {
    const uint64_t batch = std::clamp<uint64_t>(words / core.depth / 16, 4, 2000);
    const uint64_t busy = core.latency + 3 * (core.slow ? core.period : core.full() / core.lanes) + 1;
    while (bench.words < words) {
        // Long runs spend most of their words at full rate. It comes before or after the stalls, so that
        // each meets both a core that was just reset and one that has drained.
        const bool stalls_first = random() % 2;
        for (bool stalls : {stalls_first, !stalls_first}) {
            bench.run(stalls ? std::min<uint64_t>(batch, 100) : batch, [&] { return traffic.any(stalls); }, stalls);
            bench.check_idle();
        }
        bench.run(busy, [&] { return traffic.any(true); }, true, 1 + random() % (2 * busy));
        bench.reset();
    }
}

// A line that cannot be stalled, on which one frame in eight is aborted.
void run_through_gearbox(const Manifest& core, Traffic& traffic, Bench& bench, std::mt19937& random, uint64_t words) {
    const auto next = [&] {
        Frame frame = traffic.any(false);
        if (random() % 8 == 0) traffic.cut_short(frame);
        return frame;
    };
    while (bench.words - bench.misframed_words < words) bench.run(std::min<uint64_t>(words, 10000) / core.depth + 1, next, false);
    std::cout << bench.words - bench.misframed_words << " whole words, " << bench.misframed_words << " aborted\n";
}

// For scripts/mutate: what goes wrong first when the core's extra input `mutant` has this value.
std::string try_mutant(const Manifest& core, int mutant, uint64_t words) try {
    const int power_ups = 16;
    Oracle oracle(core);
    for (int seed = 1; seed <= power_ups; seed++) {
        std::mt19937 random(seed);
        Traffic traffic(core, oracle, random);
        Bench bench(core, oracle, random, seed);
        Port& selector = bench.port("mutant");
        selector.put(0, selector.bits, mutant);
        bench.reset();
        run_at_random(core, traffic, bench, random, words / power_ups);
    }
    return "survived";
} catch (const std::runtime_error& error) {
    return error.what();
}

int main(int count, char** arguments) try {
    std::map<std::string, std::string> flags = {{"--words", "1000"}, {"--seed", "1"}};
    for (int i = 2; i + 1 < count; i += 2) flags[arguments[i]] = arguments[i + 1];
    std::stringstream manifest;
    manifest << std::ifstream(arguments[1]).rdbuf();
    const Manifest core{manifest.str()};
    if (flags.count("--mutants")) {
        for (int mutant = 0; mutant <= std::stoi(flags["--mutants"]); mutant++)
            std::cout << try_mutant(core, mutant, std::stoull(flags["--words"])) << '\n';
        return 0;
    }
    const int seed = std::stoi(flags["--seed"]);
    std::mt19937 random(seed);
    Oracle oracle(core);
    Traffic traffic(core, oracle, random);
    Bench bench(core, oracle, random, seed);
    std::ofstream trace;
    if (flags.count("--trace")) trace.open(flags["--trace"]), bench.trace = &trace;
    bench.reset();

    uint64_t index = 0;
    if (flags.count("--frames")) {
        std::ifstream file(flags["--frames"]);
        const std::vector<Frame> frames = traffic.read(file);
        if (frames.empty()) throw std::runtime_error("no frames in " + flags["--frames"]);
        bench.verdicts = &std::cout;
        bench.run(frames.size(), [&] { return frames[index++]; }, true);
    } else if (flags.count("--gearbox")) {
        bench.gearbox = std::stoi(flags["--gearbox"]);
        if (core.encodes || bench.gearbox < 1 || bench.gearbox > core.lanes * core.m)
            throw std::runtime_error("--gearbox feeds a decoder or checker from 1 bit to a beat a cycle");
        run_through_gearbox(core, traffic, bench, random, std::stoull(flags["--words"]));
    } else if (flags["--words"] == "all") {
        bench.run(traffic.pattern_count(), [&] { return traffic.pattern(index++); }, false);
    } else {
        run_at_random(core, traffic, bench, random, std::stoull(flags["--words"]));
    }
    bench.check_idle();
    std::cout << "agrees with libfec: " << bench.words << " words, " << bench.failed << " failed, " << bench.corrected
              << " symbols corrected, " << bench.cycle << " cycles\n";
} catch (const std::exception& error) {
    std::cout << "MISMATCH: " << error.what() << '\n';
    return 1;
}
