package org.traugw.gateway.tools.inspect;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.wire.OctoiMessage;
import org.traugw.gateway.wire.OctoiTdmPacket;
import org.traugw.gateway.wire.pcap.Datagram;

/** One direction of an OCTOI session, which carries a whole E1 line. */
final class OctoiFlow implements FlowProtocol {
    /** In frames: a receiver drops what is further from the number that it expects. */
    private static final int WINDOW = 8000;

    private static final int FEW_FRAMES = 5;

    private record Tdm(long micros, OctoiTdmPacket view) {
        static @Nullable Tdm parse(Datagram datagram) {
            OctoiTdmPacket view = new OctoiTdmPacket();
            return view.wrap(datagram.payload(), datagram.payload().length) ? new Tdm(datagram.micros(), view) : null;
        }

        boolean isFollowedBy(Tdm other) {
            int step = (char) (other.view.frameNumber() - view.frameNumber());
            // Any counter steps by a frame or two, but hardly at the pace of an E1.
            boolean plausible =
                    step >= FEW_FRAMES || Math.abs(other.micros - micros) < FEW_FRAMES * FramePatterns.OCTET_MICROS;
            return plausible && (step == view.frames() || step == view.frames() + other.view.frames());
        }
    }

    private final InspectionContext context;
    private final FrameOrigin place;
    private final ReorderBuffer<Tdm> reordering = new ReorderBuffer<>(WINDOW, this::receive);
    private final Map<Integer, TimeslotSearch> timeslots = new TreeMap<>();
    private final Map<String, Object> handshake = new LinkedHashMap<>();
    private final byte[] lastOctets = new byte[32];
    private long micros;

    OctoiFlow(InspectionContext context, FrameOrigin place) {
        this.context = context;
        this.place = place;
    }

    static boolean recognises(List<Datagram> sample) {
        List<Tdm> packets = FlowProtocol.parse(sample, Tdm::parse);
        return 2 * FlowProtocol.inStep(packets, tdm -> tdm.view.frameNumber(), Tdm::isFollowedBy) >= sample.size()
                || sample.stream()
                        .anyMatch(datagram -> OctoiMessage.isHandshake(datagram.payload(), datagram.payload().length));
    }

    @Override
    public boolean accept(Datagram datagram) {
        byte[] data = datagram.payload();
        int type = OctoiMessage.type(data, data.length);
        Tdm tdm = Tdm.parse(datagram);
        if (tdm != null) {
            reordering.add(tdm, tdm.view.frameNumber(), tdm.view.frames());
        } else if (type == OctoiMessage.SERVICE_REQUEST || type == OctoiMessage.ACCEPTANCE) {
            // A new session numbers its frames from 0.
            reordering.flush();
            note(type == OctoiMessage.ACCEPTANCE ? "server" : "account", OctoiMessage.name(data));
            note("software", OctoiMessage.software(data));
        } else if (type == OctoiMessage.REJECTION) {
            note("rejected", OctoiMessage.reason(data));
        }
        return type != OctoiMessage.INVALID;
    }

    private void note(String key, String text) {
        handshake.put(key, text.replaceAll("[^ -~]", "?"));
    }

    private void receive(Tdm tdm, int lost) {
        if (lost == ReorderBuffer.NEW_START) {
            micros = tdm.micros();
            Arrays.fill(lastOctets, (byte) 0xff);
            timeslots.values().forEach(timeslot -> timeslot.restart(micros));
        } else if (lost > 0) {
            micros += (long) lost * FramePatterns.OCTET_MICROS;
            timeslots.values().forEach(timeslot -> timeslot.skip(lost));
        }
        OctoiTdmPacket packet = tdm.view;
        for (int number = 0; number < lastOctets.length; number++) {
            if (packet.has(number)) {
                timeslots.computeIfAbsent(number, key -> new TimeslotSearch(context, place.timeslot(key), micros));
            }
            TimeslotSearch timeslot = timeslots.get(number);
            if (timeslot != null) {
                timeslot.push(octets(packet, number));
            }
        }
        micros += (long) packet.frames() * FramePatterns.OCTET_MICROS;
    }

    /** A timeslot that is not sent repeats its last octet. */
    private byte[] octets(OctoiTdmPacket packet, int timeslot) {
        byte[] octets = new byte[packet.frames()];
        for (int frame = 0; frame < octets.length; frame++) {
            octets[frame] = packet.has(timeslot) ? packet.octet(timeslot, frame) : lastOctets[timeslot];
        }
        lastOctets[timeslot] = octets[octets.length - 1];
        return octets;
    }

    @Override
    public String finish(Findings findings) {
        reordering.finish(findings, "lost_e1_frames");
        findings.transport.putAll(handshake);
        timeslots.values().forEach(timeslot -> timeslot.finish(findings));
        return "octoi";
    }
}
