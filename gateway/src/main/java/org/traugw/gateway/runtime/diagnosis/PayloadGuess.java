package org.traugw.gateway.runtime.diagnosis;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.traugw.codec.Codec;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.payload.IuUpSdus;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.gateway.media.rtp.RefusedPacket;
import org.traugw.gateway.wire.RedundantPayload;

/** A codec and a format in which a refused payload would have been sound. */
record PayloadGuess(Codec codec, PayloadFormat format) {
    private static final int COMFORT_NOISE = 13;
    private static final int TELEPHONE_EVENT_OCTETS = 4;

    /** RFC 3551 table 4. */
    private static final Map<Integer, String> STATIC_TYPES =
            Map.of(0, "PCMU", 3, "FR", 4, "G.723", 8, "PCMA", 9, "G.722", 18, "G.729");

    /** The plainest first, since the extended formats also read their payloads. */
    private static final List<PayloadGuess> CANDIDATES = Stream.of(PayloadFormat.values())
            .flatMap(format -> Stream.of(Codec.values())
                    .filter(codec -> codec.isSpeech() && format.mapping(codec).isPresent())
                    .map(codec -> new PayloadGuess(codec, format)))
            .toList();

    /** They go before speech, whose PDUs may be longer than their frames. */
    private static final List<PayloadGuess> RLP = List.of(
            new PayloadGuess(Codec.DATA_9600, PayloadFormat.IUUP),
            new PayloadGuess(Codec.DATA_14400, PayloadFormat.IUUP));

    /** Tries the likeliest first. */
    static Optional<PayloadGuess> of(RefusedPacket.Sample packet, Codec expected) {
        if (packet.length() == packet.payload().length && IuUpSdus.samplesIn(packet.payload()) > 0) {
            return Optional.of(new PayloadGuess(expected, PayloadFormat.NB_PCMA));
        }
        Stream<PayloadGuess> speech =
                CANDIDATES.stream().sorted(Comparator.comparingInt(guess -> guess.distance(expected)));
        return Stream.concat(RLP.stream(), speech)
                .filter(guess -> guess.reads(packet))
                .findFirst();
    }

    /** The expected codec's formats lead. But TW-TS-006 takes any octets after a frame, and would claim AMR-WB's. */
    private int distance(Codec expected) {
        if (codec == expected) {
            return format == PayloadFormat.TW_TS_006 ? 2 : 0;
        }
        return codec.isMultirate() && expected.isMultirate() && format != PayloadFormat.TW_TS_006 ? 1 : 3;
    }

    /** Names what a packet holds, by its type if that is a static one. */
    static Optional<String> content(RefusedPacket.Sample packet, Codec expected) {
        return Optional.ofNullable(STATIC_TYPES.get(packet.payloadType()))
                .or(() -> redundantData(packet))
                .or(() -> of(packet, expected).map(PayloadGuess::toString));
    }

    /** Names data with redundancy, whose headers are all in a sample. */
    static Optional<String> redundantData(RefusedPacket.Sample packet) {
        RedundantPayload blocks = new RedundantPayload();
        return blocks.wrap(packet.payload(), 0, packet.length()) && blocks.isDataStream()
                ? Optional.of(
                        "data of payload type " + blocks.payloadType(0) + " with redundancy " + (blocks.primary() + 1))
                : Optional.empty();
    }

    /** Tells whether a packet may be speech. Comfort noise, key presses and keep-alives come unasked in sound calls too. */
    static boolean mayBeSpeech(RefusedPacket.Sample packet) {
        return packet.payloadType() != COMFORT_NOISE && packet.length() > TELEPHONE_EVENT_OCTETS;
    }

    private boolean reads(RefusedPacket.Sample packet) {
        int length = packet.length();
        return length == packet.payload().length
                && format.mapping(codec)
                                .orElseThrow()
                                .unpack(packet.payload(), 0, length, new TrafficFrame(), (frame, index, count) -> {})
                        > 0;
    }

    static String name(Codec codec) {
        return codec.isSpeech() ? codec.toString().toUpperCase(Locale.ROOT) : codec.toString();
    }

    /** Returns the format's name, which for AMR's standard one is that of RFC 4867. */
    String formatName() {
        if (format.isPcm() && format.isIuUp()) {
            return "PCM in Nb framing"; // a PDU does not tell its law
        }
        return codec.isMultirate() && format == PayloadFormat.STANDARD ? "bandwidth-efficient" : format.toString();
    }

    @Override
    public String toString() {
        if (format.isPcm()) {
            return formatName();
        }
        boolean plain = !codec.isMultirate() && format == PayloadFormat.STANDARD;
        return plain ? name(codec) : formatName() + " " + name(codec);
    }
}
