package org.traugw.gateway.control.mgcp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Amr;
import org.traugw.codec.AmrWb;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.FrameEncoder;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.procedure.ModeSet;
import org.traugw.codec.procedure.ServiceOptions;
import org.traugw.gateway.media.MediaSpec;

/** Codecs and payload formats by their names in SDP. */
public final class Encodings {
    /**
     * A name, spelt as osmo-bsc's client insists, with the format parameter that selects a format.
     *
     * @param codec null if the name does not tell, and the uplink does
     */
    private record Encoding(String rtpmap, @Nullable Codec codec, PayloadFormat format, String flag) {
        String name() {
            return rtpmap.split("/", 2)[0];
        }

        MediaSpec spec(@Nullable Integer payloadType, ServiceOptions options) {
            return new MediaSpec(codec, format, payloadType, options);
        }
    }

    private static final String AMR_WB = "AMR-WB/16000/1";

    /** Of those with one name, the first that fits is meant. One data service stands for all. */
    private static final List<Encoding> KNOWN = List.of(
            new Encoding("GSM/8000/1", Codec.FR, PayloadFormat.TW_TS_001, "tw-ts-001"),
            new Encoding("GSM/8000/1", Codec.FR, PayloadFormat.STANDARD, ""),
            new Encoding("GSM-EFR/8000/1", Codec.EFR, PayloadFormat.TW_TS_001, "tw-ts-001"),
            new Encoding("GSM-EFR/8000/1", Codec.EFR, PayloadFormat.STANDARD, ""),
            new Encoding("GSM-HR-08/8000/1", Codec.HR, PayloadFormat.TW_TS_002, "tw-ts-002"),
            new Encoding("GSM-HR-08/8000/1", Codec.HR, PayloadFormat.STANDARD, ""),
            new Encoding("AMR/8000/1", Codec.AMR, PayloadFormat.TW_TS_006, "tw-ts-006"),
            new Encoding("AMR/8000/1", Codec.AMR, PayloadFormat.OCTET_ALIGNED, "octet-align"),
            new Encoding("AMR/8000/1", Codec.AMR, PayloadFormat.STANDARD, ""),
            new Encoding(AMR_WB, Codec.AMR_WB, PayloadFormat.OCTET_ALIGNED, "octet-align"),
            new Encoding(AMR_WB, Codec.AMR_WB, PayloadFormat.STANDARD, ""),
            new Encoding("CLEARMODE/8000", Codec.DATA_9600, PayloadFormat.STANDARD, ""),
            new Encoding("CLEARMODE/8000", Codec.DATA_4800_HR, PayloadFormat.STANDARD, ""),
            new Encoding("VND.THEMWI.CCSD/8000", Codec.DATA_9600, PayloadFormat.TW_TS_007, ""),
            new Encoding("VND.THEMWI.CCSD/8000", Codec.DATA_4800_HR, PayloadFormat.TW_TS_007, ""),
            new Encoding("VND.3GPP.IUFP/16000", null, PayloadFormat.NB_PCMA, "pcma"),
            new Encoding("VND.3GPP.IUFP/16000", null, PayloadFormat.NB_PCMU, "pcmu"),
            new Encoding("VND.3GPP.IUFP/16000", null, PayloadFormat.IU_TRANSPARENT, "transparent"),
            new Encoding("VND.3GPP.IUFP/16000", null, PayloadFormat.IUUP, ""),
            new Encoding("PCMA/8000/1", null, PayloadFormat.PCMA, ""),
            new Encoding("PCMU/8000/1", null, PayloadFormat.PCMU, ""));

    private static final String TELEPHONE_EVENT = "telephone-event/8000";

    /** An {@code L:} line names no payload type. */
    private static final int USUAL_EVENT_TYPE = 101;

    /** Parameters that change the payload in ways that we do not follow (RFC 4867 8.1). */
    private static final List<String> UNSUPPORTED = List.of("crc", "robust-sorting", "interleaving");

    private Encodings() {}

    /** Returns the encoding of a payload type that comes without {@code a=rtpmap}, or an empty string. */
    static String usual(int payloadType) {
        return KNOWN.stream()
                .filter(known -> !known.format.isIuUp())
                .filter(known -> payloadType(known.spec(null, ServiceOptions.DEFAULT)) == payloadType)
                .map(Encoding::rtpmap)
                .findFirst()
                .orElse("");
    }

    static String names() {
        return String.join(";", KNOWN.stream().map(Encoding::name).distinct().toList());
    }

    /** Returns what a sub-slot of this rate would make of one offer of a list, if it can carry it. */
    static Optional<MediaSpec> carry(Offer offer, List<Offer> offers, Rate rate, ServiceOptions defaults) {
        return accept(offer, rate, defaults)
                .map(media -> withEvents(media, offers))
                .map(media -> media.isClearmode()
                        ? media.withRedundancy(RedundancyOffer.of(offer, offers).orElse(null))
                        : media);
    }

    private static MediaSpec withEvents(MediaSpec media, List<Offer> offers) {
        return offers.stream()
                .filter(offer -> media.format().isPcm() && !media.format().isIuUp() && offer.names(TELEPHONE_EVENT))
                .findFirst()
                .map(offer -> media.withEventType(Objects.requireNonNullElse(offer.payloadType(), USUAL_EVENT_TYPE)))
                .orElse(media);
    }

    private static Optional<MediaSpec> accept(Offer offer, Rate rate, ServiceOptions defaults) {
        if (offer.clashesWithRtcp() || UNSUPPORTED.stream().anyMatch(offer::has)) {
            return Optional.empty();
        }
        FrameEncoder frames = new FrameEncoder(rate, Direction.DOWNLINK);
        return KNOWN.stream()
                .filter(known -> offer.names(known.rtpmap))
                .filter(known -> known.flag.isEmpty() || offer.has(known.flag))
                .filter(known -> known.codec == null || frames.carries(known.codec))
                .findFirst()
                .flatMap(known -> options(known.codec, offer, rate, defaults)
                        .map(options -> known.spec(offer.payloadType(), options)));
    }

    /** Narrows the configured mode set to the offered one. */
    private static Optional<ServiceOptions> options(
            @Nullable Codec codec, Offer offer, Rate rate, ServiceOptions defaults) {
        if (codec == null || !codec.isMultirate()) {
            return Optional.of(defaults);
        }
        int[] common = offer.modes().filter(defaults.modeSet(codec)::contains).toArray();
        return Arrays.stream(common).noneMatch(mode -> mode <= Amr.highestMode(rate))
                ? Optional.empty()
                : Optional.of(defaults.withModeSet(codec, ModeSet.of(common)));
    }

    /** Says why an offer is refused, if it is of AMR-WB with only modes that are not carried. */
    static Optional<String> refusedModes(Offer offer) {
        int lowest = offer.modes().min().orElse(0);
        return offer.names(AMR_WB) && lowest > AmrWb.HIGHEST_CARRIED
                ? Optional.of(AmrWb.refusal(lowest))
                : Optional.empty();
    }

    public static int payloadType(MediaSpec media) {
        return media.payloadType(Objects.requireNonNullElse(media.codec(), Codec.AMR));
    }

    static int announcedType(MediaSpec media) {
        return media.announcedType(Objects.requireNonNullElse(media.codec(), Codec.AMR));
    }

    /** Returns the parameters that select among the formats of a call's encoding. */
    static Stream<String> formatFlags(MediaSpec media) {
        String rtpmap = of(media).rtpmap;
        return KNOWN.stream()
                .filter(known -> known.rtpmap.equals(rtpmap) && !known.flag.isEmpty())
                .map(Encoding::flag);
    }

    static String name(MediaSpec media) {
        return of(media).name();
    }

    /** Returns the {@code a=} lines that describe a call's media at the far end. */
    public static List<String> attributes(MediaSpec media) {
        return attributes(media, List.of());
    }

    /** Returns the {@code a=} lines, with further format parameters. */
    static List<String> attributes(MediaSpec media, List<String> more) {
        Encoding encoding = of(media);
        List<String> parameters = new ArrayList<>();
        boolean multirate = encoding.codec != null && encoding.codec.isMultirate();
        if (multirate) {
            parameters.add("octet-align=" + (media.format() == PayloadFormat.STANDARD ? 0 : 1));
        }
        if (!encoding.flag.isEmpty() && encoding.format != PayloadFormat.OCTET_ALIGNED) {
            parameters.add(encoding.flag + "=1");
        }
        ModeSet modes = media.options().modeSet(Objects.requireNonNullElse(encoding.codec, Codec.AMR));
        if (multirate && !modes.equals(ModeSet.ALL)) {
            parameters.add("mode-set=" + modes);
        }
        parameters.addAll(more);
        List<String> lines = new ArrayList<>(List.of("a=rtpmap:" + payloadType(media) + " " + encoding.rtpmap));
        if (!parameters.isEmpty()) {
            lines.add("a=fmtp:" + payloadType(media) + " " + String.join("; ", parameters));
        }
        if (media.redundancy() != null) {
            lines.addAll(0, RedundancyOffer.attributes(media.redundancy(), payloadType(media)));
        }
        if (media.eventType() != null) {
            lines.add("a=rtpmap:" + media.eventType() + " " + TELEPHONE_EVENT);
            lines.add("a=fmtp:" + media.eventType() + " 0-15");
        }
        return lines;
    }

    private static Encoding of(MediaSpec media) {
        return KNOWN.stream()
                .filter(known -> known.format == media.format() && (known.codec == null || media.accepts(known.codec)))
                .findFirst()
                .orElseThrow();
    }
}
