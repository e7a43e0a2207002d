package org.traugw.gateway.wire.pcap;

import java.nio.ByteBuffer;

/** What is left of a packet once a header has been taken off. */
sealed interface Content {
    /** Octets that start with another header. */
    record Layer(Header header, ByteBuffer data) implements Content {}

    /**
     * Something that is not read.
     *
     * @param opaque whether a tunnel may be inside, so that the user has to be warned
     */
    record Unread(String name, boolean opaque) implements Content {
        static final Unread TRUNCATED = opaque("truncated");
        static final Unread MALFORMED = opaque("malformed IP");

        static Unread opaque(String name) {
            return new Unread(name, true);
        }

        static Unread unrelated(String name) {
            return new Unread(name, false);
        }
    }
}
