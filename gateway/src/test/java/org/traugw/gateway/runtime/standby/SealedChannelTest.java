package org.traugw.gateway.runtime.standby;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ByteChannel;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import org.junit.jupiter.api.Test;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.runtime.standby.SealedChannel.End;
import org.traugw.gateway.runtime.standby.SealedChannel.Kind;

/** The test carries the octets between the two ends, and so can spoil them. */
class SealedChannelTest {
    private static final String SECRET = "0123456789abcdef";
    private static final byte[] BODY = "a record".getBytes(StandardCharsets.UTF_8);

    private final Side active = new Side(End.ACTIVE, SECRET);
    private final Side standby = new Side(End.STANDBY, SECRET);

    SealedChannelTest() throws IOException {}

    /** It reads an octet at a time, as TCP may. */
    private static final class Side implements ByteChannel {
        final Queue<Byte> inbox = new ArrayDeque<>();
        final ByteArrayOutputStream outbox = new ByteArrayOutputStream();
        final SealedChannel channel;
        boolean full;

        Side(End end, String secret) throws IOException {
            InetAddress address = InetAddress.getLoopbackAddress();
            channel = new SealedChannel(
                    this, end, new Config.Replication(address, new InetSocketAddress(address, 1), List.of(), secret));
        }

        byte[] take() {
            byte[] sent = outbox.toByteArray();
            outbox.reset();
            return sent;
        }

        SealedChannel given(byte[] octets) {
            for (byte octet : octets) {
                inbox.add(octet);
            }
            return channel;
        }

        byte[] message() throws IOException {
            channel.send(Kind.RECORDS, BODY);
            return take();
        }

        @Override
        public int read(ByteBuffer into) {
            if (inbox.isEmpty()) {
                return 0;
            }
            into.put(inbox.remove());
            return 1;
        }

        @Override
        public int write(ByteBuffer from) {
            byte[] octets = new byte[full ? 0 : from.remaining()];
            from.get(octets);
            outbox.writeBytes(octets);
            return octets.length;
        }

        @Override
        public boolean isOpen() {
            return true;
        }

        @Override
        public void close() {}
    }

    private static void shakeHands(Side active, Side standby) throws IOException {
        assertThat(standby.given(active.take()).authenticate()).isFalse();
        assertThat(active.given(standby.take()).authenticate()).isTrue();
        assertThat(standby.given(active.take()).authenticate()).isTrue();
    }

    @Test
    void aMessageComesWholeOrNotAtAll() throws IOException {
        shakeHands(active, standby);
        SealedChannel.Message received = null;
        for (byte octet : active.message()) {
            assertThat(received).isNull();
            received = standby.given(new byte[] {octet}).receive();
        }
        assertThat(received).isEqualTo(new SealedChannel.Message(Kind.RECORDS, ByteBuffer.wrap(BODY)));
    }

    @Test
    void bothEndsNameAWrongSecret() throws IOException {
        Side other = new Side(End.STANDBY, SECRET + "!");
        other.given(active.take()).authenticate();

        assertThatIOException()
                .isThrownBy(active.given(other.take())::authenticate)
                .withMessageContaining("another state.replication.secret");
        assertThatIOException()
                .isThrownBy(other.given(active.take())::authenticate)
                .withMessageContaining("another state.replication.secret");
    }

    @Test
    void aRecordedHandshakeDoesNotOpenAnotherConnection() throws IOException {
        active.given(standby.take()).authenticate();
        byte[] recording = active.take();

        assertThat(standby.given(recording).authenticate()).isTrue();
        assertThatIOException().isThrownBy(new Side(End.STANDBY, SECRET).given(recording)::authenticate);
    }

    @Test
    void anEchoIsNoProof() throws IOException {
        assertThat(active.given(active.take()).authenticate()).isFalse();
        assertThatIOException().isThrownBy(active.given(active.take())::authenticate);
    }

    @Test
    void aRepeatedMessageIsRefused() throws IOException {
        shakeHands(active, standby);
        byte[] message = active.message();
        assertThat(standby.given(message).receive()).isNotNull();

        assertThatIOException().isThrownBy(standby.given(message)::receive).withMessageContaining("altered");
    }

    @Test
    void aMissingMessageIsNoticed() throws IOException {
        shakeHands(active, standby);
        active.message();

        assertThatIOException().isThrownBy(standby.given(active.message())::receive);
    }

    @Test
    void noOctetCanBeAltered() throws IOException {
        for (int i = 0; i < Integer.BYTES + 1 + BODY.length + 32; i++) {
            Side from = new Side(End.ACTIVE, SECRET);
            Side to = new Side(End.STANDBY, SECRET);
            shakeHands(from, to);
            byte[] message = from.message();
            message[i] ^= 8;
            to.given(message);

            // A length that has grown is found out when so much has come.
            assertThatIOException().isThrownBy(to.given(new byte[i == 1 ? 1 << 20 : 1 << 12])::receive);
        }
    }

    @Test
    void anUnprovenPeerCannotClaimMemory() {
        standby.given(active.take());

        assertThatIOException()
                .isThrownBy(standby.given(new byte[] {0, 1, 0, 0})::authenticate)
                .withMessageContaining("impossible length");
    }

    @Test
    void aPeerThatDoesNotReadIsGivenUpWithoutWaiting() throws IOException {
        shakeHands(active, standby);
        active.full = true;
        for (int i = 0; i < 8; i++) {
            active.channel.send(Kind.JOURNAL, new byte[1 << 20]);
        }

        assertThatIOException().isThrownBy(active::message).withMessageContaining("too slow");
    }
}
