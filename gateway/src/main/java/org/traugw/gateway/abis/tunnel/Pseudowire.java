package org.traugw.gateway.abis.tunnel;

import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.net.SocketProfile;
import org.traugw.gateway.wire.PseudowirePacket;
import org.traugw.gateway.wire.RtpNumbering;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/** What SAToP and CESoPSN share: the control word, the RTP header if one is agreed, and the packet loss state. */
abstract class Pseudowire implements Encapsulation {
    // Packets in a row that enter and leave the packet loss state (RFC 4553 and RFC 5086, 6.2.2).
    private static final int LOST_FOR_LOSS_STATE = 3;
    private static final int RECEIVED_FOR_NORMAL_STATE = 2;

    private static final int DEFAULT_PAYLOAD_TYPE = 96;

    final PseudowirePacket packet = new PseudowirePacket();
    final Tally tally;

    /** Where the control word is: behind the RTP header, if there is one. */
    private final int controlWord;

    private final RtpNumbering numbering = new RtpNumbering();
    private boolean learnPayloadType;
    private int payloadType = DEFAULT_PAYLOAD_TYPE;
    private long sent;

    private int lostFrames;
    /** How many packets must still come to end the packet loss state. */
    private int awaited;

    Pseudowire(boolean rtp, @Nullable Integer payloadType, Tally tally) {
        this.tally = tally;
        controlWord = rtp ? RtpPacket.HEADER : 0;
        setPayloadType(payloadType);
    }

    @Override
    public final void setPayloadType(@Nullable Integer type) {
        learnPayloadType = type == null;
        payloadType = type == null ? payloadType : type;
    }

    /** Points {@link #packet} at a datagram, and tells whether that has the agreed headers. */
    final boolean wrap(byte[] data, int length) {
        return (controlWord == 0 || RtpPacket.hasPlainHeader(data, length)) && packet.wrap(data, length, controlWord);
    }

    /** Takes note of the datagram last wrapped, whose turn has come. */
    final void noteArrival(byte[] data) {
        lostFrames = 0;
        awaited = Math.max(0, awaited - 1);
        if (learnPayloadType && controlWord > 0) {
            payloadType = RtpPacket.payloadType(data);
        }
        if (packet.hasRemoteLoss()) {
            tally.count(Event.TUNNEL_REMOTE_LOSS);
        }
        if (packet.hasCircuitFault()) {
            tally.count(Event.TUNNEL_CIRCUIT_FAULT);
        }
    }

    final void noteLoss(int frames, int framesInPacket) {
        lostFrames = Math.min(lostFrames + frames, LOST_FOR_LOSS_STATE * framesInPacket);
        if (lostFrames == LOST_FOR_LOSS_STATE * framesInPacket) {
            awaited = RECEIVED_FOR_NORMAL_STATE;
        }
    }

    @Override
    public void silent() {
        awaited = RECEIVED_FOR_NORMAL_STATE;
    }

    final int payloadOffset() {
        return controlWord + PseudowirePacket.CONTROL_WORD;
    }

    final int maxPayload() {
        return SocketProfile.MAX_DATAGRAM - payloadOffset();
    }

    /** Writes the next packet's headers, and returns its length. Call it before the payload is written. */
    final int writeHeaders(byte[] out, int payload, int frames) {
        int length = payloadOffset() + payload;
        // The control word has the RTP header's sequence number. Where no header is agreed, it is written over.
        numbering.writeHeader(out, false, payloadType, sent);
        PseudowirePacket.writeControlWord(out, controlWord, awaited > 0, length, numbering.lastSequence());
        sent += frames;
        return length;
    }

    final void skipNumbers(int datagrams, int frames) {
        numbering.skip(datagrams);
        sent += frames;
    }

    @Override
    public void save(ByteBuffer out) {
        numbering.save(out);
        out.putLong(sent);
    }

    @Override
    public void resume(ByteBuffer in) {
        numbering.resume(in);
        sent = in.getLong();
    }

    @Override
    public final boolean isSynchronous() {
        return true;
    }
}
