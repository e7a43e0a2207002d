package org.traugw.gateway.wire.pcap;

import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Puts IP fragments together, in any order (RFC 791 3.2, RFC 8200 4.5). A packet that was captured twice, as on a mirror
 * port, comes out twice. Fragments that contradict each other are never mixed: the older ones are given up.
 */
final class Reassembly {
    /** Far longer than a stream can wait, and short enough for a sender's identifiers not to come round again. */
    private static final long TIMEOUT_MICROS = 2_000_000;

    private static final int MAX_PACKET = 0xffff;
    private static final int MAX_HELD_OCTETS = 4 << 20;

    /** About what holding a fragment takes beside its octets, so that tiny ones are bounded too. */
    private static final int OVERHEAD = 400;

    private record Key(InetAddress source, InetAddress target, int protocol, int id) {}

    private static final class Piece {
        final byte[] octets;
        final boolean last;
        long copies = 1;

        Piece(byte[] octets, boolean last) {
            this.octets = octets;
            this.last = last;
        }
    }

    /** The fragments of one packet, by offset. None overlaps another, or lies beyond the last one. */
    private final class Partial {
        final long since;
        final TreeMap<Integer, Piece> pieces = new TreeMap<>();
        int octets;

        Partial(long since) {
            this.since = since;
        }

        /** Returns false if the piece contradicts the others. */
        boolean add(int offset, Piece piece) {
            Piece same = pieces.get(offset);
            if (same != null && same.last == piece.last && Arrays.equals(same.octets, piece.octets)) {
                same.copies++;
                return true;
            }
            Map.Entry<Integer, Piece> before = pieces.floorEntry(offset);
            Integer after = pieces.higherKey(offset);
            if ((before != null
                            && (before.getValue().last || before.getKey() + before.getValue().octets.length > offset))
                    || (after != null && (piece.last || offset + piece.octets.length > after))) {
                return false;
            }
            pieces.put(offset, piece);
            count(piece, 1);
            return true;
        }

        boolean isWhole() {
            Map.Entry<Integer, Piece> end = pieces.lastEntry();
            return end.getValue().last && octets == end.getKey() + end.getValue().octets.length;
        }

        /** Takes one copy of each piece out. */
        ByteBuffer take() {
            ByteBuffer whole = ByteBuffer.allocate(octets);
            for (Piece piece : pieces.values()) {
                whole.put(piece.octets);
                if (--piece.copies == 0) {
                    count(piece, -1);
                }
            }
            pieces.values().removeIf(piece -> piece.copies == 0);
            return whole.flip();
        }

        void count(Piece piece, int sign) {
            octets += sign * piece.octets.length;
            held += sign * (piece.octets.length + OVERHEAD);
        }

        long fragments() {
            return pieces.values().stream().mapToLong(piece -> piece.copies).sum();
        }
    }

    /** The oldest first. */
    private final Map<Key, Partial> partials = new LinkedHashMap<>();

    private int held;
    private long givenUp;

    /** Takes a fragment, and returns the packet if that completes it. */
    @Nullable
    IpPacket add(IpPacket packet, IpPacket.Fragment fragment, long micros) {
        byte[] octets = new byte[packet.payload().limit()];
        packet.payload().get(0, octets);
        if (octets.length == 0 || fragment.offset() + octets.length > MAX_PACKET) {
            givenUp++;
            return null;
        }
        makeRoom();
        Key key = new Key(packet.source(), packet.target(), packet.protocol(), fragment.id());
        Piece piece = new Piece(octets, fragment.last());
        Partial partial = partials.get(key);
        if (partial == null
                || Math.abs(micros - partial.since) > TIMEOUT_MICROS
                || !partial.add(fragment.offset(), piece)) {
            giveUp(key);
            partial = new Partial(micros);
            partial.add(fragment.offset(), piece);
            partials.put(key, partial);
        }
        if (!partial.isWhole()) {
            return null;
        }
        ByteBuffer whole = partial.take();
        if (partial.pieces.isEmpty()) {
            partials.remove(key);
        }
        return packet.reassembled(whole);
    }

    private void makeRoom() {
        while (held > MAX_HELD_OCTETS) {
            giveUp(partials.keySet().iterator().next());
        }
    }

    private void giveUp(Key key) {
        Partial partial = partials.remove(key);
        if (partial != null) {
            givenUp += partial.fragments();
            held -= partial.octets + OVERHEAD * partial.pieces.size();
        }
    }

    /** Returns how many fragments have not become part of a packet. */
    long unused() {
        return givenUp
                + partials.values().stream().mapToLong(Partial::fragments).sum();
    }
}
