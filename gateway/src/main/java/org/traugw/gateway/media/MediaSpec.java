package org.traugw.gateway.media;

import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.payload.PayloadMapping;
import org.traugw.codec.payload.RlpSdus;
import org.traugw.codec.procedure.ServiceOptions;
import org.traugw.gateway.channel.ChannelMode;
import org.traugw.gateway.media.transcode.CodecLibrary;

/**
 * What a call carries, and in which form.
 *
 * @param codec null to follow the uplink's frame type; a codec that lacks the format then gets its standard one
 * @param payloadType the one that we send, or null for the codec's usual one
 * @param eventType the far end's payload type of telephone events, or null for none
 * @param redundancy null for none
 */
public record MediaSpec(
        @Nullable Codec codec,
        PayloadFormat format,
        @Nullable Integer payloadType,
        ServiceOptions options,
        @Nullable Integer eventType,
        Announcement announced,
        @Nullable Redundancy redundancy) {

    public MediaSpec(
            @Nullable Codec codec, PayloadFormat format, @Nullable Integer payloadType, ServiceOptions options) {
        this(codec, format, payloadType, options, null, Announcement.SYMMETRIC, null);
    }

    public MediaSpec withFormat(PayloadFormat next) {
        return new MediaSpec(codec, next, payloadType, options, eventType, announced, redundancy);
    }

    public MediaSpec withEventType(@Nullable Integer type) {
        return new MediaSpec(codec, format, payloadType, options, type, announced, redundancy);
    }

    public MediaSpec withTypesOf(MediaSpec other) {
        return new MediaSpec(codec, format, other.payloadType, options, other.eventType, announced, other.redundancy);
    }

    public MediaSpec with(Announcement next) {
        return new MediaSpec(codec, format, payloadType, options, eventType, next, redundancy);
    }

    public MediaSpec withRedundancy(@Nullable Redundancy next) {
        return new MediaSpec(codec, format, payloadType, options, eventType, announced, next);
    }

    /** Tells whether it names AMR or AMR-WB. */
    public boolean isMultirate() {
        return codec != null && codec.isMultirate();
    }

    /** Tells whether frames of this codec may pass. One data service stands for all, as the uplink tells which it is. */
    public boolean accepts(Codec running) {
        if (format == PayloadFormat.IUUP && !running.isSpeech() && RlpSdus.octets(running) == 0) {
            return false;
        } else if (codec == null) {
            return format.isPcm()
                    ? CodecLibrary.exists(running)
                    : !running.isSpeech() || format != PayloadFormat.IU_TRANSPARENT;
        }
        return codec == running || (!codec.isSpeech() && !running.isSpeech());
    }

    /** Does the same on a channel in this mode. G.711 takes the codec that the BSC has ordered, even if it names another. */
    public boolean accepts(Codec running, @Nullable ChannelMode mode) {
        return accepts(running)
                || (format.isPcm() && mode != null && mode.codec() == running && CodecLibrary.isLoaded(running));
    }

    /** Tells whether it is data as a 64 kbit/s stream, which alone can have redundancy. */
    public boolean isClearmode() {
        return codec != null && !codec.isSpeech() && format == PayloadFormat.STANDARD;
    }

    /** Tells whether it is data in a format that can join several sub-slots. */
    public boolean hasSubstreams() {
        return codec != null && !codec.isSpeech() && (format == PayloadFormat.STANDARD || format.isIuUp());
    }

    /** Tells whether Osmux can carry it. Whichever form of RFC 4867 is named, the chunks are the same. */
    public boolean suitsOsmux() {
        return codec == Codec.AMR && (format == PayloadFormat.STANDARD || format == PayloadFormat.OCTET_ALIGNED);
    }

    PayloadMapping mapping(Codec running) {
        return format.mapping(running)
                .or(() -> PayloadFormat.STANDARD.mapping(running))
                .orElseThrow();
    }

    public int payloadType(Codec running) {
        return payloadType == null ? PayloadTypes.of(running, format) : payloadType;
    }

    /** Returns the payload type that the far end has been told to send. */
    public int announcedType(Codec running) {
        return announced.payloadType() == null ? payloadType(running) : announced.payloadType();
    }

    /** Returns the payload type that the far end has been told to give telephone events, or null for none. */
    public @Nullable Integer announcedEventType() {
        return eventType == null || announced.eventType() == null ? eventType : announced.eventType();
    }

    /** Tells whether a received payload type is the codec's. Some peers send with their own number, and not with ours. */
    boolean isCodecType(int type, Codec running) {
        return type == announcedType(running) || type == payloadType(running);
    }

    /** Tells whether a received payload type is that of data with redundancy. Where the two ends' numbers clash, ours decide. */
    boolean isRedundancyType(int type) {
        return redundancy != null
                && (type == redundancy.announcedType()
                        || (type == redundancy.payloadType() && type != announcedType(Codec.DATA_9600)));
    }

    /** Tells whether a received payload type is that of telephone events. Where the two ends' numbers clash, ours decide. */
    boolean isEventType(int type) {
        Integer ours = announcedEventType();
        return ours != null
                && (type == ours || (eventType != null && type == eventType && type != announcedType(Codec.AMR)));
    }
}
