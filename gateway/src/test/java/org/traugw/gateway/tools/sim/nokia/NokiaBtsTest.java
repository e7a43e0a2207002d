package org.traugw.gateway.tools.sim.nokia;

import static org.assertj.core.api.Assertions.assertThat;
import static org.traugw.gateway.tools.sim.nokia.ScriptedBsc.OML;
import static org.traugw.gateway.tools.sim.nokia.ScriptedBsc.RSL;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.traugw.codec.Codec;
import org.traugw.codec.Control;
import org.traugw.codec.Direction;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.FrameDecoder;
import org.traugw.codec.frame.FrameEncoder;
import org.traugw.codec.frame.FrameSerializer;
import org.traugw.codec.frame.FrameSync;
import org.traugw.codec.frame.SubSlot;
import org.traugw.codec.frame.TrauFrame;
import org.traugw.gateway.tools.sim.BtsTimeslot;
import org.traugw.gateway.tools.sim.Samples;
import org.traugw.gateway.tools.sim.lapd.DChannel;

/** The BTS as it is seen on its E1 line, by a scripted BSC and a TRAU that obeys no order. */
class NokiaBtsTest {
    private static final HexFormat HEX = HexFormat.of();
    private static final String OML_SABME = "f8037f";
    private static final String RSL_SABME = "00037f";
    private static final String LOAD_INDICATION = "0c1201900f0020";
    private static final String ACTIVATE_FR = "082101090300060400010801";
    private static final String TRANSCODER_FAILURE = "082401091a0128";

    private long now;
    private final DChannel signalling = new DChannel(() -> now);
    private final BtsTimeslot traffic = new BtsTimeslot();
    private final NokiaBts bts = new NokiaBts(
            () -> now,
            signalling,
            1,
            List.of(new Transceiver.Wiring(10, signalling, 1, List.of(traffic, new BtsTimeslot()))));
    private final ScriptedBsc bsc = new ScriptedBsc();
    private final DeafTrau trau = new DeafTrau();
    private boolean lineUp = true;

    @Test
    void itAsksForItsConfigurationAndGoesOnTheAir() {
        bsc.establish(OML);
        assertThat(during(100)).containsExactly("8080000488000001");

        bsc.send(OML, "8040000480000007");
        assertThat(during(100)).isEmpty();
        bsc.send(OML, "8010010100");
        assertThat(during(100)).containsExactly("80800008810000075f230101", "808000048e000001");

        bsc.establish(RSL);
        assertThat(during(100)).isEmpty();
        assertThat(bts.isInService()).isFalse();
        bsc.send(RSL, "1041");
        assertThat(during(4500)).containsExactly(LOAD_INDICATION, LOAD_INDICATION, LOAD_INDICATION);
        assertThat(bts.isInService()).isTrue();
    }

    @Test
    void itSetsUpTheLinksThatTheBscDoesNot() {
        assertThat(during(14_990)).isEmpty();
        assertThat(during(5500)).hasSize(6).containsOnly(OML_SABME);

        configure();
        assertThat(during(2800)).isEmpty();
        assertThat(during(200)).containsExactly(RSL_SABME);
    }

    @Test
    void aQuietSiteRidesOutTenSecondsWithoutItsLine() {
        bringUp();
        lineUp = false;
        during(10_000);
        lineUp = true;

        assertThat(during(1500)).containsExactly(LOAD_INDICATION);
        assertThat(bts.isInService()).isTrue();
        assertThat(bts.links()).allMatch(link -> link.establishments() == 1 && link.isIdle());
    }

    @Test
    void whenRslFailsItStartsOverOnOmlAlone() {
        bringUp();
        bsc.answering = false;

        assertThat(during(30_000)).startsWith(LOAD_INDICATION, OML_SABME).containsOnly(LOAD_INDICATION, OML_SABME);
        assertThat(bts.isInService()).isFalse();
    }

    @Test
    void itStartsOverWhenItHasHadToRefuseAPollOnRsl() {
        configure();
        bsc.outgoing.add(HEX.parseHex("02030101"));

        assertThat(during(100)).containsExactly(OML_SABME);
    }

    @Test
    void aNewOmlClearsTheChannels() {
        activateFr();
        assertThat(bts.activeChannels()).isOne();

        configure();
        assertThat(bts.activeChannels()).isZero();
    }

    @Test
    void itAsksForTimeAlignment() {
        activateFr();
        during(500);

        assertThat(trau.order).isNotEqualTo(Control.NO_CHANGE);
    }

    @Test
    void itGivesACallUpAfterASecondWithoutDownlinkFrames() {
        activateFr();
        assertThat(during(3000)).doesNotContain(TRANSCODER_FAILURE);

        trau.sending = false;
        assertThat(during(950)).doesNotContain(TRANSCODER_FAILURE);
        assertThat(during(150)).containsOnlyOnce(TRANSCODER_FAILURE);
        assertThat(bts.transcoderFailures()).isOne();

        bsc.send(RSL, "082e0109");
        assertThat(during(100)).contains("08330109").doesNotContain(TRANSCODER_FAILURE);
        assertThat(bts.activeChannels()).isZero();
    }

    @Test
    void itRefusesAmrWithoutAModeSet() {
        bringUp();
        bsc.send(RSL, "082101090300060400010821");

        assertThat(during(100)).containsExactly("082301091a014f");
    }

    private void configure() {
        bsc.establish(OML);
        during(50);
        bsc.send(OML, "8080000480000001");
        during(100);
    }

    private void bringUp() {
        configure();
        bsc.establish(RSL);
        bsc.send(RSL, "1041");
        during(100);
    }

    private void activateFr() {
        bringUp();
        bsc.send(RSL, ACTIVATE_FR);
        assertThat(during(100)).containsExactly("08220109080000");
    }

    /** Runs the line, and returns the BTS's messages and SABMEs. */
    private List<String> during(int millis) {
        byte[] octets = new byte[8];
        for (int i = 0; i < millis; i++) {
            now++;
            if (lineUp) {
                bsc.exchange(signalling);
                traffic.transmit(octets, 0, octets.length);
                trau.exchange(octets);
                traffic.receive(octets, 0, octets.length);
            }
            signalling.tick();
            bts.tick();
        }
        return bsc.takeHeard();
    }

    /** It sends FR frames to radio timeslot 1, and notes the last order for time alignment. */
    private static final class DeafTrau {
        boolean sending = true;
        int order = Control.NO_CHANGE;

        private final SubSlot subSlot = new SubSlot(Rate.KBIT_16, 2);
        private final TrauFrame downlink = new TrauFrame(Rate.KBIT_16);
        private final TrauFrame uplink = new TrauFrame(Rate.KBIT_16);
        private final FrameSerializer serializer = new FrameSerializer();
        private final FrameSync sync = new FrameSync(Rate.KBIT_16);
        private final FrameDecoder decoder = new FrameDecoder(Rate.KBIT_16, Direction.UPLINK);

        DeafTrau() {
            TrafficFrame speech = Samples.continuous(Codec.FR, Rate.KBIT_16).get(0);
            new FrameEncoder(Rate.KBIT_16, Direction.DOWNLINK).encode(speech, downlink);
        }

        /** Takes a millisecond of the uplink, and puts the downlink in its place. */
        void exchange(byte[] octets) {
            sync.push(subSlot.split(octets, 0, octets.length), 2 * octets.length);
            for (FrameSync.Event event; (event = sync.poll(uplink)) != FrameSync.Event.NONE; ) {
                if (event == FrameSync.Event.FRAME) {
                    TrafficFrame frame = new TrafficFrame();
                    decoder.decode(uplink, frame);
                    order = frame.control().timeAlignment();
                }
            }
            Arrays.fill(octets, (byte) 0xff);
            if (sending) {
                if (serializer.remaining() == 0) {
                    serializer.load(downlink, 0);
                }
                subSlot.merge(serializer.take(2 * octets.length), octets, 0, octets.length);
            }
        }
    }
}
