package org.traugw.gateway.tools.inspect;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.frame.TrauFrame;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.text.Names;
import org.traugw.gateway.wire.pcap.CaptureReader;
import org.traugw.gateway.wire.pcap.Datagram;

/**
 * The TRAU frames and RTP payloads of a capture, for other tools. They are found, numbered and named as {@code inspect} does it.
 *
 * @param warnings what could not be read
 */
public record CaptureContents(List<Track> tracks, List<String> warnings) {
    /**
     * A sub-slot of a stream, or without one the stream's RTP payloads.
     *
     * @param subSlot such as {@code su16-2}; or {@code su16} if the frames came whole, which does not tell their offset
     */
    public record Place(
            int stream,
            @Nullable Integer timeslot,
            @Nullable String subSlot) {}

    /** What a payload type carries. G.711 has no codec. */
    public record Encoding(int payloadType, @Nullable Codec codec, PayloadFormat format) {}

    /**
     * One direction of one sub-slot or call.
     *
     * @param direction null unless the frames show it
     * @param count of its frames or packets
     * @param encodings of its RTP payloads, at least one; empty for a sub-slot
     */
    public record Track(
            Place place, String from, String to, @Nullable Direction direction, long count, List<Encoding> encodings) {}

    /** Takes the content of each place in its order, without duplicates, and before it is known which places are tracks. */
    public interface Listener {
        /** Takes 20 ms of a sub-slot, with null for a frame that the capture lacks. */
        void frame(Place place, long micros, @Nullable TrauFrame frame);

        void payload(Place place, long micros, int payloadType, int timestamp, byte[] payload);
    }

    public static CaptureContents read(CaptureReader reader, Listener listener) throws IOException {
        Set<Place> trau = new HashSet<>();
        InspectionContext context = InspectionContext.listening(new Listener() {
            @Override
            public void frame(Place place, long micros, @Nullable TrauFrame frame) {
                trau.add(place);
                listener.frame(place, micros, frame);
            }

            @Override
            public void payload(Place place, long micros, int payloadType, int timestamp, byte[] payload) {
                listener.payload(place, micros, payloadType, timestamp, payload);
            }
        });
        Flows flows = new Flows(context);
        for (Datagram datagram; (datagram = reader.next()) != null; ) {
            flows.accept(datagram);
        }
        Map<Place, Track> tracks = new LinkedHashMap<>();
        for (Summary.Stream stream : flows.finish()) {
            for (Summary.Traffic traffic : stream.subSlots()) {
                Place place = new Place(number(stream), traffic.timeslot(), traffic.subSlot());
                // The A interface's data has sub-slots too, but no TRAU frames.
                if (trau.contains(place) && traffic.frames() > 0) {
                    tracks.putIfAbsent(place, track(stream, place, direction(traffic), traffic.frames(), List.of()));
                }
            }
            payloads(stream).ifPresent(track -> tracks.put(track.place(), track));
        }
        reader.warnings().forEach(context::warn);
        return new CaptureContents(List.copyOf(tracks.values()), context.warnings());
    }

    private static Optional<Track> payloads(Summary.Stream stream) {
        List<Encoding> encodings = new ArrayList<>();
        long packets = 0;
        for (Summary.Format format : stream.formats()) {
            Encoding encoding = encoding(format);
            if (encoding != null) {
                encodings.add(encoding);
                packets += format.packets();
            }
        }
        return encodings.isEmpty()
                ? Optional.empty()
                : Optional.of(track(stream, new Place(number(stream), null, null), null, packets, encodings));
    }

    private static @Nullable Encoding encoding(Summary.Format format) {
        String codec = format.names().get("codec");
        String payload = format.names().getOrDefault(codec == null ? "encoding" : "payload", "");
        for (PayloadFormat known : PayloadFormat.values()) {
            if (known.toString().equals(payload)) {
                return new Encoding(
                        format.payloadType(), codec == null ? null : Names.choose(codec, Codec.values()), known);
            }
        }
        return null;
    }

    private static @Nullable Direction direction(Summary.Traffic traffic) {
        for (Direction direction : Direction.values()) {
            if (Names.label(direction).equals(traffic.direction())) {
                return direction;
            }
        }
        return null;
    }

    private static int number(Summary.Stream stream) {
        return Objects.requireNonNull(stream.stream());
    }

    private static Track track(
            Summary.Stream stream, Place place, @Nullable Direction direction, long count, List<Encoding> encodings) {
        return new Track(
                place, String.valueOf(stream.from()), String.valueOf(stream.to()), direction, count, encodings);
    }
}
