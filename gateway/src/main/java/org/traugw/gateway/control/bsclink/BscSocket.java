package org.traugw.gateway.control.bsclink;

import java.io.IOException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.traugw.codec.Direction;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.SeqPacketListener;
import org.traugw.gateway.net.SeqPacketSocket;
import org.traugw.gateway.wire.Hdlc;

/**
 * One line's socket for osmo-bsc's {@code unixsocket} driver. One packet is one message.
 *
 * <pre>
 * | version: 01 | 00 | a LAPD frame, without flags and FCS |
 * | version: 01 | 01 | a setting of the BSC's, which needs no action |
 * </pre>
 */
final class BscSocket implements SeqPacketSocket.Listener, AutoCloseable {
    /** Takes the BSC's frames. The array is only lent. */
    @FunctionalInterface
    interface Downlink {
        void frame(int line, byte[] data, int offset, int length);
    }

    private static final Logger LOG = LoggerFactory.getLogger(BscSocket.class);
    private static final int HEADER = 2;
    private static final byte VERSION = 1;
    private static final byte DATA = 0;
    private static final byte CONTROL = 1;

    private final int line;
    private final Downlink downlink;
    private final LinkCounters counters;
    private final byte[] outgoing = new byte[HEADER + Hdlc.MAX_FRAME];
    private @Nullable SeqPacketListener listener;
    private @Nullable SeqPacketSocket connection;

    BscSocket(int line, Downlink downlink, LinkCounters counters) {
        this.line = line;
        this.downlink = downlink;
        this.counters = counters;
        outgoing[0] = VERSION;
        outgoing[1] = DATA;
    }

    void listen(Loop loop, Path path) throws IOException {
        listener = SeqPacketListener.open(loop, path, this::accept);
    }

    /** osmo-bsc connects once for each BTS of the line, and uses only its last connection. */
    private void accept(SeqPacketSocket newest) {
        if (connection == null) {
            LOG.info("line {}: osmo-bsc has connected", line);
        } else {
            connection.close();
        }
        connection = newest;
        newest.start(this);
    }

    @Override
    public void receive(byte[] packet, int length) {
        if (length < HEADER || (packet[1] != DATA && packet[1] != CONTROL)) {
            counters.drop(LinkCounters.Drop.BSC_MALFORMED);
        } else if (packet[0] != VERSION) {
            counters.drop(LinkCounters.Drop.BSC_OTHER_VERSION);
        } else if (packet[1] == DATA) {
            if (length - HEADER < Hdlc.MIN_FRAME || length - HEADER > Hdlc.MAX_FRAME) {
                counters.drop(LinkCounters.Drop.BSC_BAD_LENGTH);
            } else {
                downlink.frame(line, packet, HEADER, length - HEADER);
            }
        }
    }

    @Override
    public void closed() {
        connection = null;
        LOG.warn("line {}: osmo-bsc has closed its connection", line);
    }

    boolean hasBsc() {
        return connection != null;
    }

    /** Reads what the BSC has sent so far, without waiting for the loop to come round. */
    void readWaiting() {
        if (connection != null) {
            connection.readWaiting();
        }
    }

    /** Takes a frame for the BSC. {@link LinkMessage} has checked its length: the BSC takes an empty one for the end. */
    void send(byte[] data, int offset, int length) {
        System.arraycopy(data, offset, outgoing, HEADER, length);
        if (connection == null) {
            counters.drop(LinkCounters.Drop.NO_BSC);
        } else if (connection.send(outgoing, HEADER + length)) {
            counters.passed(Direction.UPLINK);
        } else {
            counters.drop(LinkCounters.Drop.BSC_NOT_READING);
        }
    }

    @Override
    public void close() {
        if (listener != null) {
            listener.close();
        }
        if (connection != null) {
            connection.close();
        }
    }
}
