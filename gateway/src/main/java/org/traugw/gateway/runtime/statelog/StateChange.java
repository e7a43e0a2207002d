package org.traugw.gateway.runtime.statelog;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.gateway.channel.Endpoint;

/**
 * A change on its way from a media loop to the log. It holds only what the loop had at hand, and is put into words later.
 *
 * @param subject a sub-slot's {@link Endpoint}, or the name of another part of the line
 * @param predicate the rest of the sentence
 * @param codec that of a sub-slot that has become active
 * @param outageNanos how long the outage lasted that this change ends, or else 0
 */
record StateChange(
        int line,
        Object subject,
        String predicate,
        @Nullable Codec codec,
        long outageNanos) {

    boolean isOfSubSlot() {
        return subject instanceof Endpoint;
    }

    String sentence() {
        return subject + " " + predicate + (codec == null ? "" : " with " + codec)
                + (outageNanos == 0 ? "" : String.format(Locale.ROOT, " again after %.1f s", outageNanos / 1e9));
    }
}
