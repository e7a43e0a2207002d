package org.traugw.gateway.runtime.handover;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.abis.tunnel.TimeslotPort;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.config.TunnelConfig;
import org.traugw.gateway.testing.HdlcText;
import org.traugw.gateway.testing.HdlcTimeslot;
import org.traugw.gateway.testing.LinkPacket;
import org.traugw.gateway.testing.Mgcp;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.RslText;
import org.traugw.gateway.testing.RslText.Channel;
import org.traugw.gateway.testing.RslText.Message;
import org.traugw.gateway.testing.SimulatedCall;
import org.traugw.gateway.testing.SimulatedNetwork;
import org.traugw.gateway.testing.SimulatedSite;
import org.traugw.gateway.tools.sim.BtsTimeslot;
import org.traugw.gateway.tools.sim.Samples;

/** RSL goes its real way here: through the tunnels as HDLC, and to and from a {@code bsc-link}. */
class FollowedCallTest {
    private static final String WITH_TRX = ScriptedBsc.SITES.replace("CELL", "b");
    private static final String WITHOUT_TRX = WITH_TRX.replaceAll(",\\s*trx: .*]", "");
    private static final Channel OLD = new Channel(1, 1, 0x09, 0x4014);
    private static final Channel NEW = new Channel(2, 1, 0x09, 0x4016);
    private static final int LINK = 7000;
    private static final int SIGNALLING = 2429;

    private record Site(HdlcTimeslot signalling, BtsTimeslot traffic) {
        Site() {
            this(new HdlcTimeslot(), new BtsTimeslot());
        }
    }

    private final Map<Integer, Site> sites = Map.of(1, new Site(), 2, new Site());
    private final List<String> sentUp = new ArrayList<>();
    private final List<String> sentDown = new ArrayList<>();
    private final List<String> atTheBsc = new ArrayList<>();
    private ScriptedBsc bsc;
    private Rig rig;
    private int echo;

    private void start(String yaml) throws IOException {
        rig = new Rig(yaml);
        bsc = new ScriptedBsc(rig);
        bsc.path = this::carry;
        for (TunnelConfig tunnel : rig.gateway.config().tunnels()) {
            SortedMap<Integer, TimeslotPort> ports = new TreeMap<>();
            tunnel.bts().timeslots().forEach(timeslot -> ports.put(timeslot, new BtsTimeslot()));
            Site site = sites.get(tunnel.line());
            ports.putAll(Map.of(1, site.signalling, 2, site.traffic));
            new SimulatedSite(rig, tunnel.bts(), ports);
        }
        rig.network.listen(LINK, (data, length, from, now) -> {
            LinkPacket packet = LinkPacket.parse(data);
            if (packet.type() == LinkPacket.WELCOME) {
                echo = packet.clock();
            } else {
                atTheBsc.addAll(packet.records());
            }
        });
        rig.network.every(50 * SimulatedNetwork.MILLI, () -> toGateway(LinkPacket.HELLO, List.of("1:01", "2:01")));
        rig.network.run(200);
    }

    private void toGateway(int type, List<String> records) {
        rig.network.inject(new LinkPacket(type, LINK, echo, records).bytes(), LINK, SIGNALLING);
    }

    /** Sends each frame twice, as LAPD does when an acknowledgement is late. */
    private void carry(int line, Message message, String frame) {
        for (int i = 0; i < 2; i++) {
            if (message.direction() == Direction.UPLINK) {
                sentUp.add(line + ":" + frame);
                sites.get(line).signalling.send(HdlcText.framed(frame));
            } else {
                sentDown.add(line + ":" + frame);
                toGateway(LinkPacket.FRAMES, List.of(line + ":" + frame));
            }
        }
        rig.network.run(40);
    }

    @AfterEach
    void close() {
        bsc.close();
    }

    @Test
    void speechFollowsAHandoverToAnotherLineAndEveryFramePassesUntouched() throws IOException {
        start(WITH_TRX);
        bsc.assign(OLD);
        String reply = bsc.crcx(OLD, Rig.MGW);
        SimulatedCall call = new SimulatedCall(
                rig,
                ScriptedBsc.endpoint(OLD).subSlot(),
                Samples.usual(Codec.AMR),
                PayloadFormat.STANDARD,
                Rig.MGW,
                Mgcp.port(reply));
        sites.get(1).traffic.activate(call.ccu);
        bsc.say(OLD, OLD.dedicated(Direction.UPLINK, 0x7f, "ee"), OLD.dedicated(Direction.DOWNLINK, 0x29, "0604"));

        bsc.command(OLD, NEW, true);
        sites.get(1).traffic.release(call.ccu);
        sites.get(2).traffic.activate(call.ccu);
        bsc.say(NEW, NEW.complete(true));
        assertThat(bsc.place(Mgcp.id(reply))).isEqualTo("ds/e1-2/s-2/su16-2");
        bsc.release(OLD);
        rig.network.run(500);
        call.speak(50);
        rig.network.run(1500);

        assertThat(call.uplink.intact()).isEqualTo(call.uplink.sent()).isPositive();
        assertThat(call.downlink.intact()).isEqualTo(call.downlink.sent()).isPositive();
        assertThat(atTheBsc).isEqualTo(sentUp);
        assertThat(Stream.of(1, 2).flatMap(this::atTheBts)).containsExactlyInAnyOrderElementsOf(sentDown);
        assertThat(rig.metric("rsl_messages_total", "repeated")).isEqualTo((sentUp.size() + sentDown.size()) / 2);
        assertThat(rig.metric("rsl_messages_total", "unknown")).isOne();
        assertThat(rig.metric("rsl_messages_total", "cut")).isOne();
    }

    private Stream<String> atTheBts(int line) {
        return sites.get(line).signalling.frames().stream().map(frame -> line + ":" + frame);
    }

    @Test
    void aReloadStartsAndStopsTheListening() throws IOException {
        start(WITHOUT_TRX);
        String call = bsc.call(OLD);
        bsc.move(OLD, NEW, true);
        assertThat(bsc.place(call)).isEqualTo("ds/e1-1/s-2/su16-2");
        assertThat(rig.metric("rsl_messages_total")).isZero();

        rig.gateway.apply(ConfigFile.parse(WITH_TRX));
        bsc.move(OLD, NEW, true);
        assertThat(bsc.place(call)).isEqualTo("ds/e1-2/s-2/su16-2");

        long read = rig.metric("rsl_messages_total");
        rig.gateway.apply(ConfigFile.parse(WITHOUT_TRX));
        bsc.move(NEW, OLD, true);
        assertThat(bsc.place(call)).isEqualTo("ds/e1-2/s-2/su16-2");
        assertThat(rig.metric("rsl_messages_total")).isEqualTo(read);
    }

    @Test
    void neitherKeyNorIdentityGetsIntoTheLogTheMetricsOrTheState(@TempDir Path state) throws IOException {
        String identity = "2926240123456789";
        Logger logger = (Logger) LoggerFactory.getLogger("org.traugw");
        Level level = logger.getLevel();
        ListAppender<ILoggingEvent> log = new ListAppender<>();
        log.start();
        logger.addAppender(log);
        logger.setAdditive(false);
        logger.setLevel(Level.TRACE);
        try {
            start(WITH_TRX);
            rig.resume(state);
            bsc.call(OLD);
            bsc.say(OLD, OLD.data(Direction.UPLINK, "051908" + identity));
            bsc.say(OLD, OLD.dedicated(Direction.DOWNLINK, 0x29, "071002" + RslText.KEY));
            bsc.move(OLD, NEW, true);
            rig.keepHouse();
        } finally {
            logger.setLevel(level);
            logger.setAdditive(true);
            logger.detachAppender(log);
        }

        StringBuilder kept =
                new StringBuilder(rig.metrics.scrape() + rig.gateway.calls().status());
        log.list.forEach(event -> kept.append(event.getFormattedMessage()).append(event.getKeyValuePairs()));
        byte[] journal = Files.readAllBytes(state.resolve("calls.journal"));
        kept.append(HexFormat.of().formatHex(journal)).append(new String(journal, StandardCharsets.ISO_8859_1));
        assertThat(kept.toString())
                .contains("is followed to")
                .doesNotContainIgnoringCase(RslText.KEY, identity, "262421032547698");
    }
}
