package org.traugw.gateway.config;

import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Amr;
import org.traugw.codec.AmrWb;
import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.data.RateAdaptor;
import org.traugw.codec.frame.FrameEncoder;
import org.traugw.codec.frame.SubSlot;
import org.traugw.codec.payload.PayloadFormat;
import org.traugw.codec.procedure.ModeSet;
import org.traugw.codec.procedure.ServiceOptions;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.media.Announcement;
import org.traugw.gateway.media.MediaSpec;
import org.traugw.gateway.media.PayloadTypes;
import org.traugw.gateway.media.Redundancy;
import org.traugw.gateway.media.Subcircuits;
import org.traugw.gateway.media.transcode.CodecLibrary;

/** Reads what a call carries, and the speech options that it may set for itself. */
public final class MediaReader {
    private static final int TELEPHONE_EVENT = 101;

    private MediaReader() {}

    static String[] speechKeys() {
        return new String[] {
            "idle-frames", "amr-mode-set", "amr-max-mode", "amr-bad-frames", "amr-homing-frames", "amr-wb-mode-set"
        };
    }

    /** Returns the given keys, and those that {@link #media} and {@link #subcircuits} read. */
    public static String[] callKeys(String... others) {
        String[] media = {"codec", "payload", "payload-type", "telephone-event"};
        String[] data = {"subcircuits", "redundancy", "redundancy-payload-type"};
        return Stream.of(others, media, data, speechKeys()).flatMap(Stream::of).toArray(String[]::new);
    }

    /** Reads {@code endpoint}, which for HSCSD is a list. After an error in a file, the list is empty. */
    public static List<Endpoint> endpoints(Section call) {
        List<Endpoint> endpoints = call.list("endpoint", Endpoint::parse);
        if (endpoints.isEmpty()) {
            call.report("endpoint", "is required");
        }
        for (Endpoint endpoint : endpoints) {
            if (endpoints.size() > RateAdaptor.MAX_SUBSTREAMS
                    || endpoint.line() != endpoints.get(0).line()
                    || endpoints.stream().filter(endpoint::overlaps).count() > 1) {
                call.report("endpoint", "an HSCSD call has two to four different sub-slots of one line");
                return List.of();
            }
        }
        return endpoints;
    }

    /** Reads where the data of each endpoint lies in the 64 kbit/s stream, or else returns the usual places. */
    public static List<Integer> subcircuits(Section call, MediaSpec media, List<Integer> usual) {
        List<Integer> given = call.list("subcircuits", Values.integer(0, RateAdaptor.MAX_SUBSTREAMS - 1));
        boolean fits = Subcircuits.areFor(usual.size(), given);
        if (!fits && call.has("subcircuits") && call.isSound("endpoint", "subcircuits")) {
            call.report("subcircuits", "needs a different number from 0 to 3 for each endpoint");
        }
        List<Integer> subcircuits = fits ? given : usual;
        if (!Subcircuits.areLowest(subcircuits) && !media.hasSubstreams() && call.isSound("codec", "payload")) {
            call.report(
                    "subcircuits", "must be [0], unless the call has a data codec and a payload for several sub-slots");
        }
        return subcircuits;
    }

    public static MediaSpec media(Section call, List<Endpoint> endpoints, ServiceOptions defaults) {
        return changed(call, endpoints, new MediaSpec(null, PayloadFormat.STANDARD, null, defaults));
    }

    /** Keeps what the section leaves out, except that a new codec starts from its own format and payload type. */
    public static MediaSpec changed(Section call, List<Endpoint> endpoints, MediaSpec before) {
        Codec codec = call.mentions("codec")
                ? call.optional("codec", Values.choice(Codec.values())).orElse(null)
                : before.codec();
        boolean same = codec == before.codec();
        PayloadFormat format = call.optional("payload", Values.choice(PayloadFormat.values()))
                .orElse(same ? before.format() : PayloadFormat.STANDARD);
        if (call.isSound("codec", "payload")) {
            checkFormat(call, endpoints, codec, format);
        }
        // Each law of G.711 has a payload type of its own.
        boolean sameType = same && (format == before.format() || !(isPlainPcm(format) || isPlainPcm(before.format())));
        Integer payloadType =
                call.optional("payload-type", MediaReader::payloadType).orElse(sameType ? before.payloadType() : null);
        ServiceOptions options = speech(call, before.options());
        if (codec == Codec.AMR && !endpoints.isEmpty()) {
            SubSlot subSlot = endpoints.get(0).subSlot();
            if (options.modeSet().lowest() > Amr.highestMode(subSlot.rate())) {
                call.report("amr-mode-set", "has no mode that a sub-slot such as " + subSlot + " carries");
            }
        }
        int eventType = call.optional("telephone-event", MediaReader::payloadType)
                .orElse(Objects.requireNonNullElse(before.eventType(), TELEPHONE_EVENT));
        boolean events = isPlainPcm(format) && !Objects.equals(payloadType, eventType);
        // A payload type that is set here holds for both directions.
        Announcement announced = sameType && !call.mentions("payload-type") && !call.mentions("telephone-event")
                ? before.announced()
                : Announcement.SYMMETRIC;
        if (!call.isSound("codec", "payload")) {
            return before;
        }
        MediaSpec media =
                new MediaSpec(codec, format, payloadType, options, events ? eventType : null, announced, null);
        return media.withRedundancy(redundancy(call, media, before.redundancy()));
    }

    /** Level 1 is none, as in TS 48.103 table 5.4.2.2.1. A call that changes to what cannot have it loses it. */
    private static @Nullable Redundancy redundancy(Section call, MediaSpec media, @Nullable Redundancy before) {
        boolean suits = media.isClearmode();
        int level = call.integer("redundancy", 1, Redundancy.MAX_LEVEL, before == null || !suits ? 1 : before.level());
        if (level == 1) {
            if (call.isSound("redundancy")) {
                call.forbid("needs 'redundancy' of 2 or 3", "redundancy-payload-type");
            }
            return null;
        } else if (!suits) {
            call.report("redundancy", "needs a data codec, and the standard payload");
            return null;
        }
        Redundancy types = call.optional("redundancy-payload-type", MediaReader::payloadType)
                .map(type -> new Redundancy(level, type))
                .orElse(Objects.requireNonNullElse(before, new Redundancy(level, PayloadTypes.REDUNDANT_DATA)));
        if (types.payloadType() == media.payloadType(Codec.DATA_9600)
                || types.announcedType() == media.announcedType(Codec.DATA_9600)) {
            call.report("redundancy", "needs a 'redundancy-payload-type' that is not the call's 'payload-type'");
        }
        return new Redundancy(level, types.payloadType(), types.announcedType());
    }

    private static boolean isPlainPcm(PayloadFormat format) {
        return format.isPcm() && !format.isIuUp();
    }

    private static void checkFormat(
            Section call, List<Endpoint> endpoints, @Nullable Codec codec, PayloadFormat format) {
        boolean hasSubstreams = format == PayloadFormat.STANDARD || format.isIuUp();
        if (endpoints.size() > 1 && (codec == null || codec.isSpeech() || !hasSubstreams)) {
            call.report(
                    "codec",
                    "a call on several sub-slots needs a data codec, and the standard payload, iuup or iu-transparent");
        }
        if (format.isPcm()) {
            CodecLibrary.obstacle(codec).ifPresent(why -> call.report("payload", why));
        }
        if (!isPlainPcm(format)) {
            call.forbid("applies only to pcma and pcmu", "telephone-event");
        }
        if (codec == null) {
            if (!format.isIuUp() && !format.isPcm() && call.isSound("codec")) {
                call.forbid("needs 'codec', as each codec has its own", "payload-type");
            }
            return;
        }
        if (!endpoints.isEmpty()) {
            SubSlot subSlot = endpoints.get(0).subSlot();
            if (!new FrameEncoder(subSlot.rate(), Direction.DOWNLINK).carries(codec)) {
                call.report("codec", codec + " has no frames for a sub-slot such as " + subSlot);
            }
        }
        if (call.isSound("codec") && !format.isPcm() && format.mapping(codec).isEmpty()) {
            call.report("payload", format + " is not a format for " + codec);
        }
    }

    static int payloadType(String text) {
        int type = Values.integer(0, 127).apply(text);
        if (type >= 64 && type <= 95) {
            throw new IllegalArgumentException("64 to 95 cannot be told from RTCP (RFC 5761)");
        }
        return type;
    }

    static ServiceOptions speech(Section section) {
        return speech(section, ServiceOptions.DEFAULT);
    }

    private static Optional<ModeSet> modeSet(Section section, String key, Function<String, List<Integer>> reader) {
        int[] modes = section.list(key, reader).stream()
                .flatMap(List::stream)
                .mapToInt(Integer::intValue)
                .toArray();
        if (modes.length == 0) {
            section.forbid("needs at least one mode", key);
            return Optional.empty();
        }
        return Optional.of(ModeSet.of(modes));
    }

    private static List<Integer> widebandModes(String text) {
        List<Integer> modes = Values.numbers(0, AmrWb.MODES - 1).apply(text);
        int highest = Collections.max(modes);
        if (highest > AmrWb.HIGHEST_CARRIED) {
            throw new IllegalArgumentException(
                    AmrWb.refusal(highest) + "; the modes " + ModeSet.WIDEBAND + " are carried");
        }
        return modes;
    }

    private static ServiceOptions speech(Section section, ServiceOptions defaults) {
        ModeSet modeSet = modeSet(section, "amr-mode-set", Values.numbers(0, Amr.HIGHEST_MODE))
                .orElse(defaults.modeSet());
        ModeSet wideband =
                modeSet(section, "amr-wb-mode-set", MediaReader::widebandModes).orElse(defaults.modeSet(Codec.AMR_WB));
        int lowest = section.isSound("amr-mode-set") ? modeSet.lowest() : 0;
        return defaults.withModeSet(modeSet)
                .withModeSet(Codec.AMR_WB, wideband)
                .withMaxMode(section.integer("amr-max-mode", lowest, Amr.HIGHEST_MODE, defaults.maxMode()))
                .withIdleSpeechFrames(section.flag("idle-frames", defaults.idleSpeechFrames()))
                .withBadFramesDownlink(section.flag("amr-bad-frames", defaults.badFramesDownlink()))
                .withHomingFrames(section.flag("amr-homing-frames", defaults.homingFrames()));
    }
}
