package org.traugw.gateway.media;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.data.RateAdaptor;
import org.traugw.gateway.media.rtp.RtpSession;
import org.traugw.gateway.wire.RedundancyWriter;
import org.traugw.gateway.wire.RtpPacket;

/** Sends a 64 kbit/s stream in blocks of 20 ms, with or without redundancy (TS 48.103 5.6). */
public final class ClearmodeSender {
    private final RtpSession session;
    private final int payloadType;
    private final @Nullable RedundancyWriter writer;
    private long lastTime;

    public ClearmodeSender(RtpSession session, int blockType, @Nullable Redundancy redundancy) {
        this.session = session;
        payloadType = redundancy == null ? blockType : redundancy.payloadType();
        writer = redundancy == null ? null : new RedundancyWriter(redundancy.level(), blockType);
    }

    /** Returns the buffer with a block of ones from {@link RtpPacket#HEADER} on, to write the substreams into. */
    public byte[] newBlock() {
        byte[] out = session.buffer();
        Arrays.fill(out, RtpPacket.HEADER, RtpPacket.HEADER + RateAdaptor.PERIOD, (byte) 0xff);
        return out;
    }

    /** Sends that block as the 20 ms of this number. Where the numbers jump, call {@link #endStream} before making it. */
    public void send(long number) {
        lastTime = number * RtpPacket.FRAME;
        transmit(writer == null ? RateAdaptor.PERIOD : writer.wrap(session.buffer(), RtpPacket.HEADER));
    }

    /** Repeats the last blocks, which no further one will take along (5.6.2.3). */
    public void endStream() {
        for (int length; writer != null && (length = writer.unwind(session.buffer(), RtpPacket.HEADER)) > 0; ) {
            transmit(length);
        }
    }

    private void transmit(int length) {
        // The marker is always zero (RFC 4040 clause 3).
        session.send(payloadType, false, lastTime, length);
    }
}
