package org.traugw.gateway.media;

import org.traugw.codec.Amr;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.payload.PayloadMapping;
import org.traugw.gateway.media.rtp.JitterBuffer;
import org.traugw.gateway.media.rtp.PlayoutLimits;
import org.traugw.gateway.media.rtp.RtpSession;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/** Speech, mapped frame for frame between the traffic channel and RTP (TS 26.102 clause 10). */
final class SpeechMedia implements Media, PayloadMapping.FrameSink {
    private final PayloadMapping mapping;
    private final int payloadType;
    private final RtpSession session;

    private final JitterBuffer buffer;
    private final LatestRequest farRequest = new LatestRequest();
    private final TrafficFrame unpacked = new TrafficFrame();
    private RtpPacket packet = new RtpPacket();

    private long lastSeen = Long.MIN_VALUE;
    private long lastSent = Long.MIN_VALUE;
    private long lastOnset = Long.MIN_VALUE;
    private boolean inPause;
    private int lastRequest = Amr.UNKNOWN;

    SpeechMedia(PayloadMapping mapping, int payloadType, PlayoutLimits limits, RtpSession session, Tally tally) {
        this.mapping = mapping;
        this.payloadType = payloadType;
        this.session = session;

        buffer = new JitterBuffer(limits, tally);
    }

    void setTally(Tally tally) {
        buffer.setTally(tally);
    }

    @Override
    public void uplink(int index, TrafficFrame frame, long number) {
        boolean amr = frame.codec().isMultirate();
        FrameClass frameClass = frame.frameClass();
        boolean onset = frameClass == FrameClass.ONSET;
        // Lost and stolen frames come here too, so a gap in the numbers is a channel that was idle or on hold.
        inPause |= frameClass.isSid() || onset || number > lastSeen + 1;
        lastSeen = number;
        lastOnset = onset ? number : lastOnset;
        // No_Data is sent only to carry a new mode request (TS 26.102 10.2).
        boolean newRequest = frame.request() != lastRequest && frame.control().valid();
        if (amr && frameClass == FrameClass.NO_DATA && !newRequest && !mapping.sendsNoData()) {
            return;
        }
        int length = mapping.pack(frame, number, session.buffer(), RtpPacket.HEADER);
        if (length == 0) {
            return;
        }
        // The marker is for an ONSET and a talkspurt's start, not for speech after a loss (TS 48.103 5.4.2.1.5).
        // Bad speech ends no pause (TS 26.093 A.6.1.2), unless an ONSET has announced it.
        // Outside AMR a talkspurt follows a break in the packets (RFC 3551 4.1).
        boolean speech = frameClass.isSpeech() && (frameClass != FrameClass.SPEECH_BAD || number == lastOnset + 1);
        boolean talkspurt = speech && inPause && (amr || number != lastSent + 1);
        session.send(payloadType, onset || talkspurt, number * RtpPacket.FRAME, length);
        lastSent = number;
        inPause &= !speech;
        lastRequest = frame.request();
    }

    @Override
    public void receive(RtpPacket received) {
        packet = received;
        if (mapping.unpack(packet.data(), packet.offset(), packet.length(), unpacked, this)
                == PayloadMapping.MALFORMED) {
            session.refuse(packet, Event.RTP_BAD_PAYLOAD);
        }
    }

    @Override
    public void accept(TrafficFrame frame, int index, int count) {
        farRequest.take(packet, frame);
        buffer.put(packet, frame, index, count);
    }

    @Override
    public void pass(RtpPacket other) {
        buffer.pass(other);
    }

    @Override
    public void downlink(int index, TrafficFrame frame) {
        buffer.take(frame);
        frame.setRequest(farRequest.request());
    }

    @Override
    public void flush() {
        buffer.clear();
    }

    @Override
    public int bufferedMillis() {
        return 20 * buffer.depth();
    }
}
