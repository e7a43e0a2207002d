package org.traugw.gateway.control.mgcp;

import java.net.InetSocketAddress;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The replies of the last 30 s, so that a retransmitted command is not carried out twice (RFC 3435 3.5.1). A restarted
 * osmo-bsc numbers its transactions from 1 again, so only the very same text counts as a retransmission.
 */
final class ReplyCache {
    private static final long LIFETIME = TimeUnit.SECONDS.toNanos(30);
    private static final int MAX_CHARACTERS = 4 << 20;

    private record Key(InetSocketAddress agent, String command) {}

    private record Entry(String reply, long time) {}

    private final Map<Key, Entry> replies = new LinkedHashMap<>();
    private int characters;

    @Nullable
    String get(InetSocketAddress agent, String command, long now) {
        for (Iterator<Map.Entry<Key, Entry>> oldest = replies.entrySet().iterator();
                oldest.hasNext();
                oldest.remove()) {
            Map.Entry<Key, Entry> entry = oldest.next();
            if (characters <= MAX_CHARACTERS && now - entry.getValue().time < LIFETIME) {
                break;
            }
            characters -= weight(entry.getKey().command, entry.getValue().reply);
        }
        Entry entry = replies.get(new Key(agent, command));
        return entry == null ? null : entry.reply;
    }

    void put(InetSocketAddress agent, String command, String reply, long now) {
        replies.put(new Key(agent, command), new Entry(reply, now));
        characters += weight(command, reply);
    }

    void clear() {
        replies.clear();
        characters = 0;
    }

    /** With an allowance for the objects around the two texts. */
    private static int weight(String command, String reply) {
        return command.length() + reply.length() + 256;
    }
}
