package org.traugw.gateway.media;

import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.payload.PayloadMapping;
import org.traugw.codec.procedure.ServiceOptions;
import org.traugw.gateway.media.transcode.CodecLibrary;

/**
 * What a call carries, and in which form.
 *
 * @param codec null to follow the uplink's frame type; a codec that lacks the format then gets its standard one
 * @param payloadType null for the codec's usual one
 * @param eventType the payload type of telephone events, or null for none
 */
public record MediaSpec(
        @Nullable Codec codec,
        PayloadFormat format,
        @Nullable Integer payloadType,
        ServiceOptions options,
        @Nullable Integer eventType) {

    public MediaSpec(
            @Nullable Codec codec, PayloadFormat format, @Nullable Integer payloadType, ServiceOptions options) {
        this(codec, format, payloadType, options, null);
    }

    public MediaSpec withEventType(@Nullable Integer type) {
        return new MediaSpec(codec, format, payloadType, options, type);
    }

    public MediaSpec withTypesOf(MediaSpec other) {
        return new MediaSpec(codec, format, other.payloadType, options, other.eventType);
    }

    /** Tells whether frames of this codec may pass. One data service stands for all, as the uplink tells which it is. */
    public boolean accepts(Codec running) {
        if (codec == null) {
            return format.isPcm() ? CodecLibrary.exists(running) : running.isSpeech() || format != PayloadFormat.IUUP;
        }
        return codec == running || (!codec.isSpeech() && !running.isSpeech());
    }

    PayloadMapping mapping(Codec running) {
        return format.mapping(running)
                .or(() -> PayloadFormat.STANDARD.mapping(running))
                .orElseThrow();
    }

    public int payloadType(Codec running) {
        return payloadType == null ? PayloadTypes.of(running, format) : payloadType;
    }
}
