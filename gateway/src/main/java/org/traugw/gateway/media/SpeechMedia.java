package org.traugw.gateway.media;

import org.traugw.codec.Amr;
import org.traugw.codec.Codec;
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
    private final Tally tally;
    private final JitterBuffer buffer;
    private final LatestRequest farRequest = new LatestRequest();
    private final TrafficFrame unpacked = new TrafficFrame();
    private RtpPacket packet = new RtpPacket();

    private long lastNumber = Long.MIN_VALUE;
    private boolean lastWasSpeech;
    private int lastRequest = Amr.UNKNOWN;

    SpeechMedia(PayloadMapping mapping, int payloadType, PlayoutLimits limits, RtpSession session, Tally tally) {
        this.mapping = mapping;
        this.payloadType = payloadType;
        this.session = session;
        this.tally = tally;
        buffer = new JitterBuffer(limits, tally);
    }

    @Override
    public void uplink(int index, TrafficFrame frame, long number) {
        boolean amr = frame.codec() == Codec.AMR;
        boolean speech = frame.frameClass().isSpeech();
        boolean empty = frame.frameClass() == FrameClass.NO_DATA || frame.frameClass() == FrameClass.ONSET;
        // No_Data is sent only to carry a new mode request (TS 26.102 10.2).
        if (amr && empty && frame.request() == lastRequest && !mapping.sendsNoData()) {
            return;
        }
        int length = mapping.pack(frame, number, session.buffer(), RtpPacket.HEADER);
        if (length == 0) {
            return;
        }
        // RFC 3551 4.1 marks the first packet after a break; RFC 4867 4.1 the first speech frame of a talkspurt.
        boolean afterBreak = number != lastNumber + 1;
        boolean marker = amr ? speech && (afterBreak || !lastWasSpeech) : afterBreak;
        session.send(payloadType, marker, number * RtpPacket.FRAME, length);
        lastNumber = number;
        lastWasSpeech = speech;
        lastRequest = frame.request();
    }

    @Override
    public void receive(RtpPacket received) {
        packet = received;
        if (mapping.unpack(packet.data(), packet.offset(), packet.length(), unpacked, this)
                == PayloadMapping.MALFORMED) {
            tally.count(Event.RTP_BAD_PAYLOAD);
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
