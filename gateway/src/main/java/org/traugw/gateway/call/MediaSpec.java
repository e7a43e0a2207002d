package org.traugw.gateway.call;

import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.payload.PayloadMapping;
import org.traugw.codec.procedure.ServiceOptions;

/**
 * What a call carries, and in which form.
 *
 * @param codec null to follow the uplink's frame type; a codec that lacks the format then gets its standard one
 * @param payloadType null for the codec's usual one
 */
public record MediaSpec(
        @Nullable Codec codec,
        PayloadFormat format,
        @Nullable Integer payloadType,
        ServiceOptions options) {
    /** Tells whether frames of this codec may pass. One data service stands for all, as the uplink tells which it is. */
    public boolean accepts(Codec running) {
        if (codec == null) {
            return running.isSpeech() || format != PayloadFormat.IUUP;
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
