package org.traugw.gateway.runtime.journal;

import java.net.InetSocketAddress;
import java.util.HexFormat;
import org.traugw.gateway.net.Addresses;

/**
 * The reply to a command that has changed calls. It is stored with those changes, so that the process which takes over gives
 * it again to a retransmission, and does not carry that out a second time.
 *
 * @param command the sender's address, and a digest of the text
 */
record Answer(String command, String reply, long millis) {
    /** As long as a reply is kept in memory (RFC 3435 3.5.1). */
    private static final long LIFETIME_MILLIS = 30_000;

    static String digest(InetSocketAddress agent, String text) {
        return Addresses.format(agent) + " " + JournalLines.checksum(text)
                + HexFormat.of().toHexDigits(text.hashCode());
    }

    boolean isCurrent(long nowMillis) {
        return nowMillis - millis < LIFETIME_MILLIS;
    }
}
