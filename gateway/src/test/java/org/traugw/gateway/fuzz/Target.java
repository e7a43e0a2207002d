package org.traugw.gateway.fuzz;

import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;

/** What is fuzzed. A refusal with a message is no finding; any other exception is. */
enum Target {
    TRAU(Seeds::trau, input -> Live.GATEWAY.trau(input)),
    RTP(Seeds::rtp, input -> Live.GATEWAY.rtp(input)),
    REDUNDANCY(Redundant::seeds, Redundant::accept),
    MULTIPLEX(Multiplexed::seeds, Multiplexed::datagrams),
    PAYLOADS(Seeds::payloads, Offline::payloads),
    IUUP(Seeds::iuUp, Offline::iuUp),
    SDUS(IuCalls::seeds, IuCalls::accept),
    MGCP(Seeds::mgcp, input -> Live.GATEWAY.mgcp(input)),
    OSMUX(Seeds::osmux, input -> Live.GATEWAY.osmux(input)),
    OCTOI(Seeds::octoi, input -> Live.GATEWAY.octoi(input)),
    CESOPSN(Seeds::cesopsn, input -> Live.GATEWAY.cesopsn(input)),
    SATOP(Seeds::satop, input -> Live.GATEWAY.satop(input)),
    HDLC(Seeds::hdlc, input -> Live.GATEWAY.hdlc(input)),
    LINK(Seeds::link, input -> Live.GATEWAY.link(input)),
    RSL(Rsl::seeds, Rsl::frames),
    API(Seeds::api, input -> Live.GATEWAY.api(input)),
    FILES(Seeds::files, Offline::file),
    CONFIG(Seeds::config, Offline::config),
    JOURNAL(Seeds::journal, Offline::journal);

    interface Parser {
        void accept(byte[] input) throws IOException;
    }

    @SuppressWarnings("ImmutableEnumChecker") // functions without state
    private final Supplier<List<byte[]>> seeds;

    @SuppressWarnings("ImmutableEnumChecker")
    private final Parser parser;

    Target(Supplier<List<byte[]>> seeds, Parser parser) {
        this.seeds = seeds;
        this.parser = parser;
    }

    List<byte[]> seeds() {
        return seeds.get();
    }

    void accept(byte[] input) throws IOException {
        parser.accept(input);
    }
}
