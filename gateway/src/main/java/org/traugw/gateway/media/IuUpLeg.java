package org.traugw.gateway.media;

import java.util.HexFormat;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.payload.IuUp;
import org.traugw.codec.procedure.ModeSet;
import org.traugw.gateway.media.rtp.RtpSession;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/** Runs the control procedures of Iu UP on an RTP session. They outlast a change of codec, and go on in every mode. */
public final class IuUpLeg {
    private static final int CLOCK_RATE = 16_000;

    private final IuUp entity;
    private int payloadType;
    private @Nullable String agreement;

    public IuUpLeg(RtpSession session, int payloadType, Tally tally) {
        this.payloadType = payloadType;
        session.setClockRate(CLOCK_RATE);
        entity = new IuUp(pdu -> session.sendControl(this.payloadType, pdu), event -> note(event, tally));
    }

    private void note(IuUp.Event event, Tally tally) {
        tally.count(counter(event));
        if (event == IuUp.Event.INITIALISED) {
            agreement = HexFormat.of().formatHex(entity.agreement());
        }
    }

    /** Returns what is agreed with the peer, in hex. */
    @Nullable
    String agreement() {
        return agreement;
    }

    private static Event counter(IuUp.Event event) {
        return switch (event) {
            case INITIALISED -> Event.IUUP_INITIALISED;
            case INITIALISATION_FAILED -> Event.IUUP_INITIALISATION_FAILED;
            case NO_RFCI -> Event.UPLINK_NO_RFCI;
            case PEER_ERROR -> Event.IUUP_PEER_ERROR;
        };
    }

    public IuUp entity() {
        return entity;
    }

    void setPayloadType(int payloadType) {
        this.payloadType = payloadType;
    }

    /** Takes a packet if it holds a control PDU. */
    boolean receive(RtpPacket packet) {
        return entity.control(packet.data(), packet.offset(), packet.length());
    }

    /** Initialises for a codec. While that is not known, AMR is the best guess. */
    void initialise(@Nullable Codec codec, ModeSet modes, int initialMode) {
        if (codec == null ? !entity.isInitialised() : codec.isSpeech()) {
            entity.initialise(codec == null ? Codec.AMR : codec, modes, initialMode);
        }
    }
}
