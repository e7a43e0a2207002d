package org.traugw.gateway.mgcp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.FrameEncoder;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.procedure.ModeSet;
import org.traugw.codec.procedure.ServiceOptions;
import org.traugw.gateway.call.MediaSpec;
import org.traugw.gateway.call.PayloadTypes;

/** Codecs and payload formats by their names in SDP. */
final class Encodings {
    /** The spellings are those that osmo-bsc's client insists on. */
    private record Encoding(String rtpmap, Codec codec) {
        String name() {
            return rtpmap.split("/", 2)[0];
        }
    }

    private static final List<Encoding> KNOWN = List.of(
            new Encoding("GSM/8000/1", Codec.FR),
            new Encoding("GSM-EFR/8000/1", Codec.EFR),
            new Encoding("AMR/8000/1", Codec.AMR),
            // It stands for every data service: the uplink tells which.
            new Encoding("CLEARMODE/8000", Codec.DATA_9600));

    /** Parameters that change the payload in ways that we do not follow (RFC 4867 8.1, and Themyscira's). */
    private static final List<String> UNSUPPORTED =
            List.of("crc", "robust-sorting", "interleaving", "tw-ts-001", "tw-ts-002", "tw-ts-006");

    private Encodings() {}

    /** Returns the encoding of a payload type that comes without {@code a=rtpmap}, or an empty string. */
    static String usual(int payloadType) {
        return KNOWN.stream()
                .filter(known -> PayloadTypes.of(known.codec) == payloadType)
                .map(Encoding::rtpmap)
                .findFirst()
                .orElse("");
    }

    static String names() {
        return String.join(";", KNOWN.stream().map(Encoding::name).toList());
    }

    /** Takes the first offer that a sub-slot of this rate can carry. */
    static MediaSpec choose(List<Offer> offers, Rate rate, ServiceOptions defaults) {
        return offers.stream()
                .flatMap(offer -> accept(offer, rate, defaults).stream())
                .findFirst()
                .orElseThrow(() -> new Failure(Failure.NO_CODEC, "no codec or format offered suits this endpoint"));
    }

    private static Optional<MediaSpec> accept(Offer offer, Rate rate, ServiceOptions defaults) {
        String asked = offer.encoding().toUpperCase(Locale.ROOT).replaceAll("\\s", "");
        boolean clashesWithRtcp = offer.payloadType() != null && offer.payloadType() >= 64 && offer.payloadType() <= 95;
        if (clashesWithRtcp || UNSUPPORTED.stream().anyMatch(offer::has)) {
            return Optional.empty();
        }
        // The clock rate and the one channel may be left out.
        return KNOWN.stream()
                .filter(known -> (known.rtpmap + "/1/").startsWith(asked + "/"))
                .map(Encoding::codec)
                .filter(new FrameEncoder(rate, Direction.DOWNLINK)::carries)
                .findFirst()
                .flatMap(codec -> options(offer, codec, defaults)
                        .map(options -> new MediaSpec(codec, format(offer, codec), offer.payloadType(), options)));
    }

    private static PayloadFormat format(Offer offer, Codec codec) {
        return codec == Codec.AMR && offer.has("octet-align") ? PayloadFormat.OCTET_ALIGNED : PayloadFormat.STANDARD;
    }

    /** Narrows the configured mode set to the offered one. */
    private static Optional<ServiceOptions> options(Offer offer, Codec codec, ServiceOptions defaults) {
        String modes = offer.parameters().get("mode-set");
        if (codec != Codec.AMR || modes == null) {
            return Optional.of(defaults);
        }
        int[] common = Arrays.stream(modes.split(",", -1))
                .filter(mode -> mode.matches("[0-7]"))
                .mapToInt(Integer::parseInt)
                .filter(defaults.modeSet()::contains)
                .toArray();
        return common.length == 0 ? Optional.empty() : Optional.of(defaults.withModeSet(ModeSet.of(common)));
    }

    static int payloadType(MediaSpec media) {
        return media.payloadType(Objects.requireNonNull(media.codec()));
    }

    static String name(MediaSpec media) {
        return of(media).name();
    }

    /** Returns the {@code a=} lines that describe a call's media. */
    static List<String> attributes(MediaSpec media) {
        List<String> lines = new ArrayList<>(List.of("a=rtpmap:" + payloadType(media) + " " + of(media).rtpmap));
        if (media.codec() == Codec.AMR) {
            ModeSet modes = media.options().modeSet();
            lines.add("a=fmtp:" + payloadType(media) + " octet-align="
                    + (media.format() == PayloadFormat.STANDARD ? 0 : 1)
                    + (modes.equals(ModeSet.ALL) ? "" : "; mode-set=" + modes));
        }
        return lines;
    }

    private static Encoding of(MediaSpec media) {
        return KNOWN.stream()
                .filter(known -> media.accepts(known.codec))
                .findFirst()
                .orElseThrow();
    }
}
