package org.traugw.gateway.tools.sim.lapd;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The frames are those of an OML with TEI 1: the BSC's commands and our responses begin with fa03. */
class DataLinkTest {
    private static final HexFormat HEX = HexFormat.of();

    private final List<String> sent = new ArrayList<>();
    private final List<String> events = new ArrayList<>();
    private long now;

    private final DataLink link =
            new DataLink(62, 1, () -> now, frame -> sent.add(HEX.formatHex(frame)), new DataLink.User() {
                @Override
                public void established() {
                    events.add("established");
                }

                @Override
                public void released() {
                    events.add("released");
                }

                @Override
                public void receive(byte[] message) {
                    events.add(HEX.formatHex(message));
                }
            });

    @BeforeEach
    void establish() {
        assertThat(answerTo("fa037f")).containsExactly("fa0373");
        assertThat(events).containsExactly("established");
        events.clear();
    }

    @Test
    void aQuietLinkIsPolledAfterT203() {
        assertThat(during(9999)).isEmpty();
        assertThat(during(1)).containsExactly("f8030101");
        assertThat(link.isIdle()).isFalse();

        assertThat(answerTo("f8030101")).isEmpty();
        assertThat(link.isIdle()).isTrue();
        assertThat(during(9999)).isEmpty();
    }

    @Test
    void aPollIsAnswered() {
        assertThat(answerTo("fa030101")).containsExactly("fa030101");
    }

    @Test
    void anUnansweredFrameCostsTheLinkAfterN200Polls() {
        assertThat(send("aa")).containsExactly("f8030000aa");
        assertThat(during(999)).isEmpty();
        assertThat(during(3000)).containsExactly("f8030101", "f8030101", "f8030101");
        assertThat(link.isUp()).isTrue();

        assertThat(during(1)).containsExactly("f8037f");
        assertThat(events).containsExactly("released");
        assertThat(during(60_000)).containsExactly("f8037f", "f8037f", "f8037f");
        assertThat(link.isReleased()).isTrue();
    }

    @Test
    void aLostFrameIsRepeatedAndTheNextWaitsForIt() {
        send("aa");
        assertThat(send("bb")).isEmpty();
        during(1000);

        assertThat(answerTo("f8030101")).containsExactly("f8030000aa");
        assertThat(answerTo("f8030102")).containsExactly("f8030200bb");
        assertThat(answerTo("f8030902")).as("after REJ").containsExactly("f8030200bb");
    }

    @Test
    void aFrameWhoseAcknowledgementWasLostIsNotRepeated() {
        send("aa");
        during(1000);

        assertThat(answerTo("f8030103")).isEmpty();
        assertThat(link.isIdle()).isTrue();
    }

    @Test
    void aBusyPeerIsPolledAndSentNothingElse() {
        answerTo("f8030500");

        assertThat(send("aa")).isEmpty();
        assertThat(during(1000)).containsExactly("f8030101");
        assertThat(answerTo("f8030101")).containsExactly("f8030000aa");
    }

    @Test
    void framesOutOfSequenceAreRejectedOnceAndNotDelivered() {
        assertThat(answerTo("fa030000aa")).containsExactly("fa030102");
        assertThat(answerTo("fa030400cc")).containsExactly("fa030902");
        assertThat(answerTo("fa030600dd")).isEmpty();
        assertThat(answerTo("fa030200bb")).containsExactly("fa030104");
        assertThat(answerTo("fa030201bb")).containsExactly("fa030905");

        assertThat(events).containsExactly("aa", "bb");
    }

    @Test
    void anAcknowledgementOfWhatWasNeverSentSetsTheLinkUpAnew() {
        send("aa");
        answerTo("f8030102");

        assertThat(answerTo("f8030104")).containsExactly("f8037f");
        answerTo("f80373");
        assertThat(events).containsExactly("released", "established");
        assertThat(link.establishments()).isEqualTo(2);
        assertThat(send("bb")).containsExactly("f8030000bb");
    }

    @Test
    void theNumbersWrapAt128() {
        for (int i = 0; i < 300; i++) {
            int number = 2 * i % 256;
            int next = (number + 2) % 256;
            assertThat(send("aa")).containsExactly("f803%02x%02xaa".formatted(number, number));
            assertThat(answerTo("fa03%02x%02xbb".formatted(number, next)))
                    .containsExactly("fa0301%02x".formatted(next));
        }
    }

    @Test
    void aReleasedLinkRefusesPolls() {
        assertThat(answerTo("fa0353")).containsExactly("fa0373");

        assertThat(send("aa")).isEmpty();
        assertThat(answerTo("fa030101")).containsExactly("fa031f");
    }

    private List<String> answerTo(String frame) {
        link.receive(HEX.parseHex(frame));
        return during(0);
    }

    private List<String> send(String message) {
        link.send(HEX.parseHex(message));
        return during(0);
    }

    private List<String> during(int millis) {
        for (int i = 0; i < millis; i++) {
            now++;
            link.tick();
        }
        List<String> frames = List.copyOf(sent);
        sent.clear();
        return frames;
    }
}
