package org.traugw.gateway.tools.inspect;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.AmrWb;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.payload.PayloadMapping;
import org.traugw.gateway.text.Names;

/**
 * Finds the codec and the format of a payload type, by trying them all, and counts its frames. There may be several, as a
 * call can change its codec and keep the number.
 */
final class PayloadSearch {
    /** If no reading fits even one in ten of so many packets, the type is given up. */
    private static final int TRIAL = 500;

    /** Fewer payloads of a second format may be damaged ones of the first. */
    private static final int LEAST_FOR_A_CHANGE = 10;

    private static final int MAX_GROUPS = 64;

    /** Which readers accept a payload, and which of those would also have written it. */
    private record Verdict(List<Reader> accepting, List<Reader> fitting) {}

    /** The payloads with one verdict, and their frame classes as each reader has them. */
    private static final class Group {
        final Map<Reader, Map<String, Long>> classes = new HashMap<>();
        long packets;
    }

    private final List<Reader> readers = new ArrayList<>();
    private final Map<Verdict, Group> groups = new HashMap<>();
    private final TrafficFrame frame = new TrafficFrame();
    private final byte[] again = new byte[PayloadMapping.MAX_OCTETS];
    private long packets;

    /**
     * The first reader wins a tie: Iu UP, whose CRCs do not fit by chance, and then the plain formats. In Iu UP data goes
     * first, as a PDU of speech may be longer than its frame.
     */
    PayloadSearch() {
        for (PayloadFormat format : PayloadFormat.values()) {
            if (format != PayloadFormat.IU_TRANSPARENT) {
                addReaders(format);
            }
        }
        readers.sort(Comparator.comparingInt(
                reader -> reader.format != PayloadFormat.IUUP ? 2 : reader.codec.isSpeech() ? 1 : 0));
    }

    /** Also tries the format that takes any payload of the right length. */
    void tryTransparentMode() {
        addReaders(PayloadFormat.IU_TRANSPARENT);
    }

    private void addReaders(PayloadFormat format) {
        for (Codec codec : Codec.values()) {
            if (codec.isSpeech() || format != PayloadFormat.STANDARD) {
                format.mapping(codec, Direction.DOWNLINK)
                        .ifPresent(mapping -> readers.add(new Reader(codec, format, mapping)));
            }
        }
    }

    void accept(byte[] payload) {
        Verdict verdict = new Verdict(new ArrayList<>(), new ArrayList<>());
        readers.forEach(reader -> reader.read(payload, verdict));
        if (groups.size() < MAX_GROUPS || groups.containsKey(verdict)) {
            Group group = groups.computeIfAbsent(verdict, key -> new Group());
            group.packets++;
            for (Reader reader : verdict.accepting()) {
                Map<String, Long> counts = group.classes.computeIfAbsent(reader, key -> new HashMap<>());
                reader.classes.forEach(name -> counts.merge(name, 1L, Long::sum));
            }
        }
        if (++packets == TRIAL && readers.stream().allMatch(reader -> 10 * fitting(reader) < packets)) {
            readers.clear();
        }
    }

    /** Adds the formats, if they account for most payloads, and tells whether they do. */
    boolean finish(int type, Findings findings) {
        List<Summary.Format> formats = new ArrayList<>();
        long unread = packets;
        for (Reader best; (best = best()) != null; ) {
            long fitting = fitting(best);
            if (fitting == 0 || (!formats.isEmpty() && (fitting < LEAST_FOR_A_CHANGE || 2 * fitting <= unread))) {
                break;
            }
            Summary.Format format = take(best, type);
            formats.add(format);
            unread -= format.packets();
        }
        if (2 * unread >= packets) {
            return false;
        }
        formats.set(0, formats.get(0).withBadPayloads(unread));
        findings.formats.addAll(formats);
        return true;
    }

    private @Nullable Reader best() {
        return readers.stream().max(Comparator.comparingLong(this::fitting)).orElse(null);
    }

    private long fitting(Reader reader) {
        return groups.entrySet().stream()
                .filter(group -> group.getKey().fitting().contains(reader))
                .mapToLong(group -> group.getValue().packets)
                .sum();
    }

    /** Takes away the payloads that a reader accepts, and describes them. */
    private Summary.Format take(Reader reader, int type) {
        Map<String, Long> classes = new TreeMap<>();
        long taken = 0;
        for (Group group : groups.values()) {
            Map<String, Long> counts = group.classes.get(reader);
            if (counts != null) {
                counts.forEach((name, count) -> classes.merge(name, count, Long::sum));
                taken += group.packets;
            }
        }
        groups.values().removeIf(group -> group.classes.containsKey(reader));
        return new Summary.Format(type, taken, reader.names(), classes);
    }

    private final class Reader {
        final Codec codec;
        final PayloadFormat format;
        final PayloadMapping mapping;

        /** The classes of the last payload's frames. */
        final List<String> classes = new ArrayList<>();

        Reader(Codec codec, PayloadFormat format, PayloadMapping mapping) {
            this.codec = codec;
            this.format = format;
            this.mapping = mapping;
        }

        void read(byte[] payload, Verdict verdict) {
            classes.clear();
            int count = mapping.unpack(
                    payload, 0, payload.length, frame, (read, i, n) -> classes.add(Names.label(read.frameClass())));
            if (count != PayloadMapping.MALFORMED && payload.length > 0) {
                verdict.accepting().add(this);
                if (count != 1 || !isExtended(payload)) {
                    verdict.fitting().add(this);
                }
            }
        }

        /** A plain format's reader accepts the extended one too, but would not have written its first octet. */
        private boolean isExtended(byte[] payload) {
            boolean plain = format == PayloadFormat.STANDARD || format == PayloadFormat.OCTET_ALIGNED;
            if (!plain || AmrWb.isRefused(frame)) {
                return false;
            }
            int length = mapping.pack(frame, again, 0);
            return length == 0 || (length <= payload.length && again[0] != payload[0]);
        }

        Map<String, String> names() {
            Map<String, String> names = new LinkedHashMap<>();
            names.put("codec", codec.toString());
            names.put("payload", format.toString());
            if (codec.isMultirate() && format == PayloadFormat.STANDARD) {
                names.put("packing", "bandwidth-efficient");
            }
            return names;
        }
    }
}
