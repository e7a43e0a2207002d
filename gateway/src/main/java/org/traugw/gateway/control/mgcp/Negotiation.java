package org.traugw.gateway.control.mgcp;

import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.Codec;
import org.traugw.codec.Rate;
import org.traugw.codec.procedure.ServiceOptions;
import org.traugw.gateway.media.Announcement;
import org.traugw.gateway.media.MediaSpec;
import org.traugw.gateway.media.Redundancy;

/** Finds the media that a command's {@code L:} line, its SDP and the endpoint all allow (RFC 3435 2.6). */
final class Negotiation {
    /**
     * Our own choice where a command leaves it open. Each sub-slot can carry one of the first two, whatever is configured.
     * The others are for a channel that the BSC has activated with them.
     */
    private static final List<Offer> OURS = Stream.of("AMR", "GSM-HR-08", "GSM", "GSM-EFR", "AMR-WB", "CLEARMODE")
            .map(Offer::of)
            .toList();

    private static final int FIRST_DYNAMIC_TYPE = 96;

    /** An offer, and what we would make of it. */
    private record Choice(Offer offer, MediaSpec media) {}

    private final Rate rate;
    private final @Nullable Codec activated;
    private final ServiceOptions defaults;
    private final @Nullable MediaSpec before;

    /** Takes the radio channel's codec if RSL has told it, and the connection's media so far, or null for a new one. */
    Negotiation(Rate rate, @Nullable Codec activated, ServiceOptions defaults, @Nullable MediaSpec before) {
        this.rate = rate;
        this.activated = activated;
        this.defaults = defaults;
        this.before = before;
    }

    /** Returns at least one choice, the best first. A list is empty if the command does not give it. */
    List<MediaSpec> choices(List<Offer> local, List<Offer> remote) {
        if (local.isEmpty() && remote.isEmpty() && before != null) {
            return List.of(before);
        }
        Stream<Choice> choices;
        if (remote.isEmpty()) {
            choices = carried(local.isEmpty() ? OURS : local, defaults).map(this::withKnownFarEnd);
        } else if (local.isEmpty()) {
            choices = ranked(carried(remote, defaults));
        } else {
            choices = carried(local, defaults).flatMap(approved -> ranked(allowedBy(approved, remote)));
        }
        List<MediaSpec> media = choices.map(choice -> announce(choice.media))
                .sorted(Comparator.comparing(this::wouldBeSilent))
                .toList();
        if (media.isEmpty()) {
            throw new MgcpFailure(
                    MgcpFailure.NO_CODEC,
                    Stream.concat(local.stream(), remote.stream())
                            .flatMap(offer -> Encodings.refusedModes(offer).stream())
                            .findFirst()
                            .orElse("no codec or format suits L, the SDP and this endpoint"));
        }
        return media;
    }

    /** Such a choice comes last but is not refused, as a mode modify may be about to follow. */
    private boolean wouldBeSilent(MediaSpec media) {
        return activated != null && !media.accepts(activated);
    }

    private Stream<Choice> carried(List<Offer> offers, ServiceOptions options) {
        return offers.stream()
                .flatMap(offer -> Encodings.carry(offer, offers, rate, options).stream()
                        .map(media -> media.with(new Announcement(null, null, allowsPeriod(offer, media))))
                        .map(media -> new Choice(offer, media)));
    }

    /** An answer may ask for a mode change period only of an offerer that has shown itself capable (RFC 4867 8.3.1). */
    private static boolean allowsPeriod(Offer offer, MediaSpec media) {
        return media.isMultirate()
                && ("2".equals(offer.parameters().get("mode-change-capability"))
                        || "2".equals(offer.parameters().get("mode-change-period")));
    }

    private Stream<Choice> allowedBy(Choice approved, List<Offer> remote) {
        return carried(remote, approved.media.options())
                .filter(choice -> sameEncoding(choice.media, approved.media))
                .filter(choice -> Encodings.formatFlags(choice.media)
                        .filter(approved.offer.parameters()::containsKey)
                        .allMatch(flag -> approved.offer.has(flag) == choice.offer.has(flag)));
    }

    /** Keeps the SDP's order, except that a mode set that must be narrowed goes behind the rest, and transcoding last. */
    private Stream<Choice> ranked(Stream<Choice> choices) {
        return choices.sorted(
                Comparator.comparing((Choice choice) -> choice.media.format().isPcm())
                        .thenComparing(this::isNarrowed));
    }

    private boolean isNarrowed(Choice choice) {
        Codec codec = choice.media.codec();
        return codec != null
                && codec.isMultirate()
                && choice.offer.parameters().containsKey("mode-set")
                && !choice.offer
                        .modes()
                        .allMatch(choice.media.options().within(rate).modeSet(codec)::contains);
    }

    /** Naming the codec again does not undo what an earlier SDP has said of it, save for the parameters named with it. */
    private Choice withKnownFarEnd(Choice choice) {
        if (before == null || before.payloadType() == null || !sameEncoding(choice.media, before)) {
            return choice;
        }
        MediaSpec media = choice.offer.parameters().isEmpty()
                ? before
                : choice.media.withTypesOf(before).with(before.announced());
        return new Choice(
                choice.offer, media.eventType() == null ? media.withEventType(choice.media.eventType()) : media);
    }

    /** Keeps the payload types that we have announced, as the far end may never see another description of ours. */
    private MediaSpec announce(MediaSpec media) {
        int theirs = Encodings.payloadType(media);
        int type = before != null && keepsMeaning(before, media) ? Encodings.announcedType(before) : theirs;
        Integer theirEvents = media.eventType();
        Integer events = theirEvents == null
                ? null
                : secondType(before == null ? null : before.announcedEventType(), theirEvents, type);
        return media.withRedundancy(announce(media.redundancy(), type))
                .with(new Announcement(
                        type == theirs ? null : type,
                        Objects.equals(events, theirEvents) ? null : events,
                        media.announced().modeChangePeriod()));
    }

    private @Nullable Redundancy announce(@Nullable Redundancy theirs, int codecType) {
        if (theirs == null) {
            return null;
        }
        Redundancy old = before == null ? null : before.redundancy();
        int type = secondType(old == null ? null : old.announcedType(), theirs.payloadType(), codecType);
        return new Redundancy(theirs.level(), theirs.payloadType(), type);
    }

    /** A far end that moves from one of its formats to another, under another number, takes our number along. */
    private static boolean keepsMeaning(MediaSpec old, MediaSpec next) {
        return sameEncoding(old, next)
                && (old.format() == next.format()
                        || old.payloadType() == null
                        || old.payloadType().equals(next.payloadType()));
    }

    /** Returns our number for what goes beside the codec: the one announced before, or else the far end's, if it is free. */
    private static int secondType(@Nullable Integer announced, int theirs, int codecType) {
        if (announced != null && announced != codecType) {
            return announced;
        }
        if (theirs != codecType) {
            return theirs;
        }
        return codecType == FIRST_DYNAMIC_TYPE ? FIRST_DYNAMIC_TYPE + 1 : FIRST_DYNAMIC_TYPE;
    }

    private static boolean sameEncoding(MediaSpec one, MediaSpec other) {
        return Encodings.name(one).equals(Encodings.name(other));
    }
}
