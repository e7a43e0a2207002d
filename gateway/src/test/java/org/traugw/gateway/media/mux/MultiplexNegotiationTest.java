package org.traugw.gateway.media.mux;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.traugw.gateway.media.mux.ScriptedMgw.frame;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.traugw.codec.Codec;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.procedure.ServiceOptions;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.media.MediaSpec;
import org.traugw.gateway.media.Redundancy;
import org.traugw.gateway.media.mux.ScriptedMgw.Leg;
import org.traugw.gateway.runtime.LineSnapshot;
import org.traugw.gateway.runtime.Status;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.tools.sim.FreePorts;

/** TS 48.103 5.5.3, and what becomes of an agreement in a call's life. Port 15998 is 1f3f in an announcement. */
class MultiplexNegotiationTest {
    private ScriptedMgw mgw = new ScriptedMgw();

    @AfterEach
    void close() {
        mgw.close();
    }

    private void configure(String rtp) {
        mgw.close();
        mgw = new ScriptedMgw(rtp);
    }

    @Test
    void thePortIsAnnouncedSoonAndThenInEveryPacketAndAPeerThatSaysNothingGetsPlainRtp() {
        Leg leg = mgw.call();
        mgw.network.run(200);
        assertThat(leg.announcements()).containsExactly("c0001f3f");
        mgw.network.run(1000);
        assertThat(leg.announcements()).hasSize(4);

        IntStream.range(0, 1000).forEach(number -> leg.sendPlain(frame(number)));
        mgw.rig.gateway.calls().release(leg.call.id());
        mgw.network.run(1);

        assertThat(leg.announcements())
                .hasSameSizeAs(leg.rtcp)
                .hasSizeBetween(9, 16)
                .containsOnly("c0001f3f");
        assertThat(leg.plain).hasSize(1000);
        assertThat(mgw.datagrams).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "0xc0, true,  e0001f3f, 0, 2, 3",
        "0x80, true,  d0001f3f, 0, 5, 0",
        "0x40, true,  e0001f3f, 2, 0, 3",
        "0x00, true,  c0001f3f, 5, 0, 0",
        "0xc0, false, 90001f3f, 0, 5, 0",
        "0x40, false, 80001f3f, 5, 0, 0"
    })
    void whatIsSentIsWhatThePeerCanReceive(
            int flags, boolean compression, String answer, int plain, int full, int shortened) {
        configure("multiplex: {port: 15998, compression: " + compression + "}");
        Leg leg = mgw.call().announce(flags);
        IntStream.range(0, 5).forEach(number -> leg.sendPlain(frame(number)));
        mgw.network.run(200);

        assertThat(leg.announcements()).last().isEqualTo(answer);
        // One header in 256 is a full one, wherever the numbering starts. For a peer that takes none, that packet is
        // plain.
        assertThat(leg.plain).hasSizeBetween(plain, flags == 0x40 ? plain + 1 : plain);
        assertThat(leg.entries()).filteredOn(Entry::isShort).hasSizeBetween(shortened - 1, shortened);
        assertThat(leg.entries().size() + leg.plain.size()).isEqualTo(5);
        assertThat(leg.entries().subList(0, full)).noneMatch(Entry::isShort);
    }

    @Test
    void withoutTheKeyNothingIsOfferedOrTakenUp() {
        configure("");
        Leg leg = mgw.call().announce(0xc0);
        IntStream.range(0, 400).forEach(number -> leg.sendPlain(frame(number)));

        assertThat(leg.rtcp).isNotEmpty();
        assertThat(leg.announcements()).isEmpty();
        assertThat(leg.plain).hasSize(400);
        assertThat(leg.state().multiplex()).isNull();
    }

    @Test
    void aCallWithRedundancyNeitherNegotiatesNorMultiplexes() {
        MediaSpec data = new MediaSpec(Codec.DATA_9600, PayloadFormat.STANDARD, 120, ServiceOptions.DEFAULT);
        Leg leg = mgw.call(data.withRedundancy(new Redundancy(2, 121))).announce(0xc0);
        IntStream.range(0, 20).forEach(number -> leg.sendPlain(frame(number)));

        assertThat(leg.announcements()).isEmpty();
        assertThat(leg.plain).hasSize(20);
    }

    @Test
    void anotherPeerStartsWithPlainRtpAndIsToldAnew() {
        Leg leg = mgw.call().announce(0xc0);
        mgw.network.run(10_000);
        List<byte[]> rtp = mgw.network.listen(7000);
        List<byte[]> rtcp = mgw.network.listen(7001);

        mgw.rig.gateway.calls().modify(leg.call.id(), leg.call.spec().toward(FreePorts.at(7000), null));
        mgw.network.inject(frame(0).bytes(), 7000, leg.gatewayPort);
        mgw.network.run(200);

        assertThat(rtp).hasSize(1);
        assertThat(rtcp).isNotEmpty();
        assertThat(leg.state().multiplex()).isEqualTo(new Status.Multiplexing(15998, null, "plain", "plain"));
    }

    @Test
    void aPeerOnAnOddPortIsOfferedNothing() {
        Leg leg = mgw.call();
        mgw.rig.gateway.calls().modify(leg.call.id(), leg.call.spec().toward(FreePorts.at(7001), null));
        List<byte[]> rtcp = mgw.network.listen(7002);
        mgw.network.run(1000);

        assertThat(rtcp).isEmpty();
    }

    @Test
    void eachLoopAnnouncesAPortOfItsOwnWhichNoCallGets() {
        Leg first = mgw.call();
        Leg second = mgw.callOnSecondLoop();
        mgw.network.run(200);
        mgw.network.inject(Entry.datagram(second.full(0)), 30001, 16000);
        mgw.network.run(1);

        assertThat(first.gatewayPort).isEqualTo(16002);
        assertThat(second.announcements()).containsOnly("c0001f40");
        assertThat(second.plain).hasSize(1);
        assertThat(mgw.rig.metric("multiplex_forwarded_entries_total")).isZero();
    }

    @Test
    void aCallKeepsItsPortAndItsStreamThroughAHandoverAndATakeover(@TempDir Path state) throws Exception {
        mgw.rig.resume(state);
        Leg leg = mgw.call().announce(0xe0);
        mgw.send(leg.full(1000));
        mgw.rig.gateway.calls().move(leg.call.id(), Endpoint.parse("ds/e1-2/s-1/su16-0"));
        mgw.send(leg.shortened(1001));
        assertThat(mgw.rig.metric("multiplex_forwarded_entries_total")).isOne();

        List<Future<LineSnapshot>> asked = new ArrayList<>();
        mgw.rig.gateway.snapshots().forEach(line -> asked.add(line.get()));
        mgw.network.run(1);
        List<LineSnapshot> snapshots = new ArrayList<>();
        for (Future<LineSnapshot> answer : asked) {
            snapshots.add(new LineSnapshot(answer.get().line(), 0, answer.get().parts()));
        }
        mgw.rig.close();
        mgw.network.run(40);
        mgw.start();
        mgw.rig.resume(state);
        mgw.rig.gateway.resume(snapshots, 40);
        leg.rtcp.clear();
        mgw.send(leg.shortened(1004));
        mgw.send(leg.full(1005));
        mgw.network.run(200);

        assertThat(leg.plain).isEmpty();
        List<Rtp> echoes = leg.entries().stream().map(Entry::packet).toList();
        assertThat(echoes).map(Rtp::ssrc).hasSize(4).containsOnly(echoes.get(0).ssrc());
        assertThat(echoes)
                .map(echo -> echo.timestamp() - echoes.get(0).timestamp())
                .containsExactly(0, 160, 640, 800);
        assertThat(leg.announcements()).containsOnly("e0001f3f");
        assertThat(leg.state().multiplex())
                .isEqualTo(new Status.Multiplexing(15998, 20000, "short_headers", "short_headers"));
    }

    @Test
    void afterARestartWithOnlyTheJournalEntriesAreStillTaken(@TempDir Path state) throws Exception {
        mgw.rig.resume(state);
        Leg leg = mgw.call().announce(0xe0);
        mgw.rig.close();
        mgw.start();
        mgw.rig.resume(state);

        mgw.send(leg.shortened(7));

        assertThat(leg.plain).map(Rtp::parse).map(Rtp::payload).containsExactly(frame(7).payload());
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "multiplex: {}                        | rtp.multiplex.port: is required",
                "multiplex: {port: 15999}             | rtp.multiplex.port: must be even",
                "multiplex: {port: 65534}             | leaves no room for the next even ports",
                "multiplex: {port: 3998}              | 127.0.0.1:4000 is already used",
                "multiplex: {port: 2000}, rtcp: false | rtp.multiplex: needs 'rtcp'"
            })
    void aConfigurationThatCannotWorkIsRefused(String keys, String message) {
        assertThatThrownBy(() -> ConfigFile.parse("threads: 2\nrtp: {" + keys + "}\n" + Rig.CLEARMODE))
                .hasMessageContaining(message);
    }
}
