package org.traugw.gateway.tools.inspect;

import java.net.InetSocketAddress;
import java.util.ArrayDeque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.gateway.wire.pcap.Datagram;

/**
 * Holds back the flows whose datagrams have the form of those that many calls share, as some of any kind have by chance, until
 * their numbering proves it.
 *
 * @param <T> a call's part of a datagram
 */
final class Suspects<T> {
    private static final int MAX_SUSPECTS = 64;

    /** More than a flow has before a call's next turn: in 20 ms of multiplexing, or in a batch of 256 Osmux circuits. */
    private static final int MAX_HELD = 64;

    /** One direction between two ports. */
    record Path(InetSocketAddress from, InetSocketAddress to) {
        static Path of(Datagram datagram) {
            return new Path(datagram.from(), datagram.to());
        }
    }

    /** The numbers that one flow has shown so far. */
    interface Numbering<T> {
        /** Takes note of a datagram's parts, and tells whether one of them follows an earlier one. */
        boolean goesOn(byte[] data, List<T> parts);
    }

    private final class Suspect {
        final Queue<Datagram> held = new ArrayDeque<>();
        private final Numbering<T> numbering = numberings.get();
        private @Nullable RtpPacket lastAsPlain;

        boolean isProvedBy(Datagram datagram, List<T> parts) {
            held.add(datagram);
            boolean plain = continuesPlainRtp(datagram.payload());
            return numbering.goesOn(datagram.payload(), parts) && !plain && held.size() > 1;
        }

        /** A plain header also reads as an entry's, or with the padding bit as a chunk's, and a payload as the next ones. */
        private boolean continuesPlainRtp(byte[] data) {
            RtpPacket before = lastAsPlain;
            RtpPacket packet = new RtpPacket();
            lastAsPlain = packet.wrap(data, data.length) ? packet : null;
            return before != null
                    && lastAsPlain != null
                    && packet.ssrc() == before.ssrc()
                    && packet.sequence() != before.sequence();
        }
    }

    private final Supplier<Numbering<T>> numberings;
    private final Consumer<Datagram> acquitted;

    /** The longest silent is first. */
    private final Map<Path, Suspect> suspects = new LinkedHashMap<>(16, 0.75f, true);

    Suspects(Supplier<Numbering<T>> numberings, Consumer<Datagram> acquitted) {
        this.numberings = numberings;
        this.acquitted = acquitted;
    }

    /** Holds a datagram. If that proves its flow, it returns all that the flow has had held, and otherwise nothing. */
    List<Datagram> hold(Datagram datagram, List<T> parts) {
        Path path = Path.of(datagram);
        Suspect suspect = suspects.computeIfAbsent(path, unused -> new Suspect());
        if (suspect.isProvedBy(datagram, parts)) {
            suspects.remove(path);
            return List.copyOf(suspect.held);
        }
        if (suspect.held.size() > MAX_HELD) {
            acquitted.accept(suspect.held.remove());
        } else if (suspects.size() > MAX_SUSPECTS) {
            acquit(suspects.keySet().iterator().next());
        }
        return List.of();
    }

    /** Passes on a datagram that lacks the form, after whatever its flow has had held. */
    void pass(Datagram datagram) {
        acquit(Path.of(datagram));
        acquitted.accept(datagram);
    }

    void acquitAll() {
        List.copyOf(suspects.keySet()).forEach(this::acquit);
    }

    private void acquit(Path path) {
        Suspect suspect = suspects.remove(path);
        if (suspect != null) {
            suspect.held.forEach(acquitted);
        }
    }
}
