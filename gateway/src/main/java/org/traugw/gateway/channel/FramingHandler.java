package org.traugw.gateway.channel;

import java.util.function.BooleanSupplier;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.FrameClass;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.FrameDecoder;
import org.traugw.codec.frame.FrameEncoder;
import org.traugw.codec.frame.FrameSync;
import org.traugw.codec.frame.FrameType;
import org.traugw.codec.frame.Integrity;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/** Decodes and encodes TRAU frames. */
final class FramingHandler extends FrameHandler {
    private final FrameDecoder decoder;
    private final FrameEncoder encoder;
    private final BooleanSupplier expectsEfr;
    private final Tally tally;

    /** Whether the running service has shown nothing but idle speech frames. */
    private boolean onlyIdleSpeech;

    FramingHandler(Rate rate, BooleanSupplier expectsEfr, Tally tally) {
        this.expectsEfr = expectsEfr;
        this.tally = tally;
        decoder = new FrameDecoder(rate, Direction.UPLINK);
        encoder = new FrameEncoder(rate, Direction.DOWNLINK);
    }

    @Override
    boolean uplink(Uplink uplink) {
        if (uplink.event == FrameSync.Event.FRAME) {
            decode(uplink);
        } else if (decoder.codec() == null) {
            return false; // an idle sub-slot stays idle
        } else {
            decoder.miss(uplink.traffic);
            uplink.integrity = Integrity.BAD_SYNC;
            uplink.type = FrameType.UNDEFINED;
        }
        uplink.codec = decoder.codec();
        return true;
    }

    private void decode(Uplink uplink) {
        Codec before = decoder.codec();
        uplink.integrity = decoder.decode(uplink.frame, uplink.traffic);
        uplink.type = decoder.type();
        if (uplink.integrity == Integrity.INTACT && uplink.type.carriesTraffic()) {
            onlyIdleSpeech = uplink.type == FrameType.IDLE_SPEECH && (onlyIdleSpeech || decoder.codec() != before);
            if (onlyIdleSpeech) {
                guessCodec(uplink);
            }
        }
    }

    /** FR and EFR may both open with idle speech frames (GSM 08.60 4.6.1.3), but each needs its own answer. */
    private void guessCodec(Uplink uplink) {
        Codec expected = expectsEfr.getAsBoolean() ? Codec.EFR : Codec.FR;
        if (decoder.codec() != expected) {
            decoder.reset(expected);
            uplink.integrity = decoder.decode(uplink.frame, uplink.traffic);
        }
    }

    @Override
    void downlink(Downlink downlink) {
        if (downlink.hasTraffic) {
            if (downlink.invertPhase) {
                encoder.invertPhase();
            }
            FrameClass offered = downlink.traffic.frameClass();
            encoder.encode(downlink.traffic, downlink.frame);
            if (downlink.traffic.frameClass() != offered) {
                tally.count(Event.DOWNLINK_SIGNALLING);
            }
        }
    }

    boolean nextRif() {
        return encoder.nextRif();
    }

    /** Lets one AMR frame go by unsent, and with it its RIF. */
    void skipAmrFrame(Codec codec, Downlink scratch) {
        scratch.traffic.start(codec, FrameClass.NO_DATA);
        scratch.traffic.control().clear();
        encoder.encode(scratch.traffic, scratch.frame);
    }

    void release() {
        decoder.reset();
    }
}
