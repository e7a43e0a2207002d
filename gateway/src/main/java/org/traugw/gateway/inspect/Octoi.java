package org.traugw.gateway.inspect;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.capture.Datagram;

/** One direction of an OCTOI session, which carries a whole E1 line. */
final class Octoi implements Protocol {
    private static final int VERSION = 1;
    private static final int TDM_DATA = 2;
    private static final int REQUEST = 3;
    private static final int ACCEPTANCE = 4;
    private static final int REJECTION = 5;

    /** The shortest message of each type. */
    private static final int[] LENGTHS = {4, 4, 8, 90, 90, 70, 44, 36, 36, 70};

    /** In frames: a receiver drops what is further from the number that it expects. */
    private static final int WINDOW = 8000;

    /** A TDM data message. The mask's bit n stands for timeslot n. */
    private record Tdm(long micros, int number, int mask, int frames, ByteBuffer message) {
        private static final int HEADER = 8;
        private static final int DEFAULT_FRAMES = 32;

        static @Nullable Tdm parse(Datagram datagram) {
            ByteBuffer data = datagram.payload();
            if (type(data) != TDM_DATA) {
                return null;
            }
            int mask = data.getInt(4);
            int length = data.limit() - HEADER;
            int frames =
                    mask != 0 ? length / Integer.bitCount(mask) : length > 0 ? data.get(HEADER) & 0xff : DEFAULT_FRAMES;
            return frames == 0 ? null : new Tdm(datagram.micros(), data.getChar(2), mask, frames, data);
        }

        boolean isFollowedBy(Tdm other) {
            int step = (char) (other.number - number);
            return step == frames || step == frames + other.frames;
        }
    }

    private final Session session;
    private final Place place;
    private final Sequencer<Tdm> sequencer = new Sequencer<>(WINDOW, this::receive);
    private final Map<Integer, Timeslot> timeslots = new TreeMap<>();
    private final Map<String, Object> handshake = new LinkedHashMap<>();
    private final byte[] lastOctets = new byte[32];
    private long micros;

    Octoi(Session session, Place place) {
        this.session = session;
        this.place = place;
    }

    static boolean recognises(List<Datagram> sample) {
        return sample.stream().anyMatch(datagram -> isHandshake(datagram.payload()))
                || Protocol.mostlyInStep(sample.size(), Protocol.parse(sample, Tdm::parse), Tdm::isFollowedBy);
    }

    private static boolean isHandshake(ByteBuffer data) {
        int type = type(data);
        return type >= REQUEST && type <= REJECTION && data.limit() == LENGTHS[type] && data.getInt(2) == 1;
    }

    /** Returns -1 for what is not a message. */
    private static int type(ByteBuffer data) {
        int type = data.limit() >= 2 && (data.get(0) & 15) == VERSION ? data.get(1) : -1;
        return type >= 0 && type < LENGTHS.length && data.limit() >= LENGTHS[type] ? type : -1;
    }

    @Override
    public boolean accept(Datagram datagram) {
        ByteBuffer data = datagram.payload();
        int type = type(data);
        Tdm tdm = Tdm.parse(datagram);
        if (tdm != null) {
            sequencer.add(tdm, tdm.number(), tdm.frames());
        } else if (type == REQUEST || type == ACCEPTANCE) {
            // A new session numbers its frames from 0.
            sequencer.flush();
            handshake.put(type == REQUEST ? "account" : "server", text(data, 6, 32));
            handshake.put("software", (text(data, 38, 32) + " " + text(data, 70, 16)).strip());
        } else if (type == REJECTION) {
            handshake.put("rejected", text(data, 6, 64));
        }
        return type >= 0;
    }

    private static String text(ByteBuffer data, int at, int size) {
        String field = new String(Protocol.octets(data, at, at + size), StandardCharsets.US_ASCII);
        return field.split("\0", -1)[0].replaceAll("[^ -~]", "?");
    }

    private void receive(Tdm tdm, int lost) {
        if (lost == Sequencer.NEW_START) {
            micros = tdm.micros();
            Arrays.fill(lastOctets, (byte) 0xff);
            timeslots.values().forEach(timeslot -> timeslot.restart(micros));
        } else if (lost > 0) {
            micros += (long) lost * Patterns.OCTET_MICROS;
            timeslots.values().forEach(timeslot -> timeslot.skip(lost));
        }
        int sent = Integer.bitCount(tdm.mask());
        byte[] payload =
                Protocol.octets(tdm.message(), Tdm.HEADER, tdm.message().limit());
        int index = 0;
        for (int number = 0; number < lastOctets.length; number++) {
            Timeslot timeslot = timeslots.get(number);
            if (((tdm.mask() >>> number) & 1) != 0) {
                byte[] octets = Timeslot.deinterleave(payload, index++, sent);
                lastOctets[number] = octets[octets.length - 1];
                timeslots
                        .computeIfAbsent(number, key -> new Timeslot(session, place.timeslot(key), micros))
                        .push(octets);
            } else if (timeslot != null) {
                // A timeslot that is not sent repeats its last octet.
                byte[] octets = new byte[tdm.frames()];
                Arrays.fill(octets, lastOctets[number]);
                timeslot.push(octets);
            }
        }
        micros += (long) tdm.frames() * Patterns.OCTET_MICROS;
    }

    @Override
    public String finish(Findings findings) {
        sequencer.finish(findings, "lost_e1_frames");
        findings.transport.putAll(handshake);
        timeslots.values().forEach(timeslot -> timeslot.finish(findings));
        return "octoi";
    }
}
