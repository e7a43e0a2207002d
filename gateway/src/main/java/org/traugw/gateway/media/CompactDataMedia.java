package org.traugw.gateway.media;

import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.data.RateAdaptor;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.payload.PayloadMapping;
import org.traugw.gateway.media.rtp.RtpSession;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.metrics.Event;

/**
 * Data as in TW-TS-007. The downlink is put back into the 64 kbit/s stream that it stands for, and so gets the same fixed
 * delay and the same alignment of RLP frames.
 */
final class CompactDataMedia implements Media {
    private static final Codec[] FORMS = {Codec.DATA_9600, Codec.DATA_4800, Codec.DATA_14400, Codec.DATA_4800_HR};

    private final Map<Codec, PayloadMapping> mappings = new EnumMap<>(Codec.class);
    private final DataMedia stream;
    private final int payloadType;
    private final RtpSession session;

    private final TrafficFrame unpacked = new TrafficFrame();
    private final byte[] octets = new byte[RateAdaptor.PERIOD];
    private @Nullable RateAdaptor adaptor;

    CompactDataMedia(DataMedia stream, int payloadType, RtpSession session) {
        this.stream = stream;
        this.payloadType = payloadType;
        this.session = session;

        for (Codec codec : FORMS) {
            mappings.put(codec, PayloadFormat.TW_TS_007.mapping(codec).orElseThrow());
        }
    }

    @Override
    public void uplink(int index, TrafficFrame frame, long number) {
        int length = mapping(frame.codec()).pack(frame, session.buffer(), RtpPacket.HEADER);
        session.send(payloadType, false, number * RtpPacket.FRAME, length);
    }

    /** The length tells the form. */
    @Override
    public void receive(RtpPacket packet) {
        for (Codec codec : FORMS) {
            if (mapping(codec).unpack(packet.data(), packet.offset(), packet.length(), unpacked, (frame, i, n) -> {})
                    > 0) {
                if (adaptor == null || adaptor.codec() != codec) {
                    adaptor = new RateAdaptor(codec, 0, Direction.DOWNLINK);
                }
                Arrays.fill(octets, (byte) 0xff);
                adaptor.write(unpacked, octets, 0);
                stream.receive(packet, octets, 0, octets.length);
                return;
            }
        }
        session.refuse(packet, Event.RTP_BAD_PAYLOAD);
    }

    private PayloadMapping mapping(Codec codec) {
        return Objects.requireNonNull(mappings.get(codec));
    }

    @Override
    public void pass(RtpPacket packet) {
        stream.pass(packet);
    }

    @Override
    public void downlink(int index, TrafficFrame frame) {
        stream.downlink(index, frame);
    }

    @Override
    public void flush() {
        stream.flush();
    }

    @Override
    public int bufferedMillis() {
        return stream.bufferedMillis();
    }
}
