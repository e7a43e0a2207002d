package org.traugw.gateway.media;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.payload.IuUp;
import org.traugw.codec.payload.IuUpSdus;
import org.traugw.codec.procedure.ModeSet;
import org.traugw.gateway.channel.ChannelMode;
import org.traugw.gateway.channel.TrafficChannel;
import org.traugw.gateway.media.rtp.RtpSession;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/** Runs the control procedures of Iu UP on an RTP session. They outlast a change of codec, and go on in every mode. */
public final class IuUpLeg {
    private static final int CLOCK_RATE = 16_000;

    // The PDU type and Ack/Nack, in a PDU's first octet (TS 25.415 6.6.2.3)
    private static final int KIND = 0xfc;
    private static final int CONTROL_REQUEST = 0xe0;
    private static final int CONTROL_ACK = 0xe4;

    private final IuUp entity;
    private final IuUpSdus sdus;
    private Tally tally;
    private int payloadType;
    private @Nullable String agreement;

    /** The mask of the mode set that the call began with, or that has last been compared with the agreement. */
    private int knownModes;

    public IuUpLeg(RtpSession session, int payloadType, Tally tally) {
        this.payloadType = payloadType;
        this.tally = tally;
        session.setClockRate(CLOCK_RATE);
        entity = new IuUp(pdu -> session.sendControl(this.payloadType, pdu), this::note);
        sdus = new IuUpSdus(entity);
    }

    private void note(IuUp.Event event) {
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

    void save(ByteBuffer out) {
        byte[] agreed = entity.agreement();
        out.put((byte) entity.peerRequest()).put(agreed);
    }

    void resume(ByteBuffer in) {
        int request = in.get();
        byte[] agreed = new byte[in.remaining()];
        in.get(agreed);
        entity.resume(agreed, request);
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

    void setTally(Tally tally) {
        this.tally = tally;
    }

    void setPayloadType(int payloadType) {
        this.payloadType = payloadType;
    }

    /** Tells whether an entity that knows nothing yet would acknowledge a packet. Nothing else earns a stranger an answer. */
    static boolean isSoundInitialisation(RtpPacket packet) {
        AtomicBoolean acknowledged = new AtomicBoolean();
        if (packet.length() > 0 && (packet.data()[packet.offset()] & KIND) == CONTROL_REQUEST) {
            new IuUp(pdu -> acknowledged.set((pdu[0] & KIND) == CONTROL_ACK), event -> {})
                    .control(packet.data(), packet.offset(), packet.length());
        }
        return acknowledged.get();
    }

    /** Takes a packet if it holds a control PDU. */
    boolean receive(RtpPacket packet) {
        return entity.control(packet.data(), packet.offset(), packet.length());
    }

    /**
     * Gives the agreement up for the next {@link #initialise} if the BSC has given the call a mode that has no RFCI, and
     * tells whether it did. For a mode that is taken away, rate control is enough.
     */
    boolean outgrow(TrafficChannel channel) {
        ChannelMode mode = channel.mode();
        Codec codec = Objects.requireNonNullElse(channel.codec(), Codec.AMR);
        ModeSet modes = channel.modeSet(codec);
        knownModes = knownModes == 0 ? modes.mask() : knownModes;
        if (modes.mask() == knownModes || mode == null || mode.modeSet() == 0 || !entity.isInitialised()) {
            return false;
        }
        knownModes = modes.mask();
        if (channel.codec() == null || !codec.isMultirate() || entity.carries(modes)) {
            return false;
        }
        entity.changePeer();
        return true;
    }

    /** Tells whether what is agreed is PCM. */
    boolean isPcm() {
        return sdus.pcmOctets() > 0;
    }

    void initialisePcm(int millis) {
        sdus.initialisePcm(millis);
    }

    /** Initialises for a codec, or with null for the channel's. While that is not known, AMR is the best guess. */
    void initialise(@Nullable Codec named, TrafficChannel channel) {
        Codec running = channel.expectedCodec();
        // One data service stands for all.
        boolean follows = named == null || (!named.isSpeech() && running != null && !running.isSpeech());
        Codec codec = follows ? running : named;
        if (codec != null && !codec.isSpeech()) {
            if (follows || !entity.isInitialised()) {
                sdus.initialiseRlp(codec);
            }
        } else if (codec != null || !entity.isInitialised()) {
            Codec offered = Objects.requireNonNullElse(codec, Codec.AMR);
            entity.initialise(offered, channel.modeSet(offered), channel.initialMode());
        }
    }
}
