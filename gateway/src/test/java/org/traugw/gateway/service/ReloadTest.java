package org.traugw.gateway.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.read.ListAppender;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.slf4j.LoggerFactory;
import org.traugw.codec.Codec;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.testing.Frames;
import org.traugw.gateway.testing.Rig;
import org.traugw.gateway.testing.Rtp;
import org.traugw.gateway.testing.ScriptedBts;

class ReloadTest {
    private static final String OCTOI =
            "  - {line: %d, type: octoi, account: a%<d, timeslots: [1], listen: 127.0.0.1:10013}\n";
    private static final String BASE = Rig.call("") + Rig.CLEARMODE;

    private final Rig rig = new Rig(BASE);
    private final ScriptedBts bts = new ScriptedBts(rig.network);
    private final List<byte[]> mgw = rig.network.listen(Rig.MGW);

    @AfterEach
    void close() {
        rig.close();
    }

    private void reload(String yaml) throws IOException {
        bts.send(Frames.speech(Codec.FR, 0, 5));
        rig.gateway.apply(ConfigFile.parse(yaml));
    }

    private void assertTheCallWasNotDisturbed() {
        bts.send(Frames.speech(Codec.FR, 0, 5));
        assertThat(mgw).hasSameSizeAs(bts.downlink()).hasSameSizeAs(bts.packets());
        assertThat(mgw.stream().map(packet -> Rtp.parse(packet).ssrc()).distinct())
                .hasSize(1);
    }

    @Test
    void linesComeAndGoBesideOneThatStays() throws IOException {
        int ports = rig.network.boundPorts();

        reload(BASE + OCTOI.formatted(2) + OCTOI.formatted(3));
        assertThat(rig.gateway.lines()).map(Status.LineState::line).containsExactly(1, 2, 3);
        reload(BASE + OCTOI.formatted(3));
        assertThat(rig.network.boundPorts()).isEqualTo(ports + 1);
        reload(BASE);

        assertThat(rig.network.boundPorts()).isEqualTo(ports);
        assertThat(rig.metrics.scrape()).doesNotContain("line=\"2\"", "line=\"3\"");
        assertTheCallWasNotDisturbed();
    }

    @Test
    void aPortInUseLeavesEverythingAsItWas() {
        rig.network.listen(4100);

        assertThatThrownBy(() -> reload(BASE.replace("4000", "4100"))).hasMessageContaining("127.0.0.1:4100");

        assertTheCallWasNotDisturbed();
    }

    @Test
    void aChangedCallIsSetUpAnewAndTheOldOneLeavesARecord() throws IOException {
        Logger log = (Logger) LoggerFactory.getLogger(CallRecords.class);
        ListAppender<ILoggingEvent> records = new ListAppender<>();
        records.start();
        log.addAppender(records);
        log.setLevel(Level.INFO);
        List<byte[]> moved = rig.network.listen(5004);
        try {
            reload(BASE.replace("5002", "5004"));
        } finally {
            log.setLevel(null);
            log.detachAppender(records);
        }
        bts.send(Frames.speech(Codec.FR, 0, 3));

        assertThat(List.of(mgw.size(), moved.size())).containsExactly(5, 3);
        assertThat(records.list)
                .singleElement()
                .satisfies(record -> assertThat(record.getKeyValuePairs())
                        .map(pair -> pair.key + "=" + pair.value)
                        .contains(
                                "reason=reconfigured",
                                "endpoint=ds/e1-1/s-2/su16-0",
                                "packets_sent=5",
                                "radio_good=5"));
    }
}
