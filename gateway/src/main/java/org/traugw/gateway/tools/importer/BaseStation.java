package org.traugw.gateway.tools.importer;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.text.Names;

/** A {@code bts} of osmo-bsc, which is one cell, and where its signalling and channels are on the E1 lines. */
record BaseStation(int number, String type, @Nullable Link oml, List<Radio> radios, VtyNode node) {
    private static final Set<String> IP_TYPES = Set.of("osmo-bts", "sysmobts", "nanobts");
    private static final Pattern CHANNEL_TYPE = Pattern.compile("(none|unknown|ccch|sdcch|pdch|tch|dynamic).*");

    /**
     * What follows {@code e1 line}.
     *
     * @param subSlot 0 to 3; for traffic, osmo-bsc takes {@code full} for 0
     */
    record Slot(int line, int timeslot, int subSlot, boolean full, VtyCommand source) {
        static final int SUB_SLOTS = 4;
        static final int LAST_TIMESLOT = 31;

        static Slot read(VtyCommand command) {
            if (!command.is(1, "timeslot") || !command.is(3, "sub-slot")) {
                throw command.error("expected 'e1 line LINE timeslot TIMESLOT sub-slot SUB-SLOT'");
            }
            String subSlot = command.choice(4, "0", "1", "2", "3", "full");
            boolean full = subSlot.equals("full");
            return new Slot(
                    command.number(0, 0, 255),
                    command.number(2, 1, LAST_TIMESLOT),
                    full ? 0 : Integer.parseInt(subSlot),
                    full,
                    command);
        }
    }

    /** A LAPD link. Its protocol is {@code oml} or {@code rsl}, and its owner a BTS or a TRX as the VTY names it. */
    record Link(String protocol, String owner, Slot slot, int tei) {
        static @Nullable Link read(String protocol, String owner, VtyNode node) {
            int tei = node.setting(protocol + " e1 tei")
                    .map(command -> command.number(0, 0, 63))
                    .orElse(0);
            return node.setting(protocol + " e1 line")
                    .map(command -> new Link(protocol, owner, Slot.read(command), tei))
                    .orElse(null);
        }
    }

    /** A TRX. */
    record Radio(String name, String cell, @Nullable Link rsl, List<Carrier> carriers, VtyCommand source) {}

    /** A radio timeslot. Its type is {@code phys_chan_config} in lower case, which has several spellings. */
    record Carrier(
            String name, int number, String type, @Nullable Slot slot, VtyCommand source) {
        boolean hasFullRate() {
            return type.matches("tch.f.*|dynamic.*");
        }

        boolean hasHalfRate() {
            return type.matches(".*tch.h.*|dynamic.osmocom");
        }

        boolean hasTraffic() {
            return hasFullRate() || hasHalfRate();
        }

        boolean hasPacketData() {
            return type.matches(".*pdch|dynamic.*");
        }
    }

    static BaseStation read(VtyNode bts) {
        int number = bts.header().number(0, 0, 255);
        return new BaseStation(
                number,
                bts.setting("type").map(command -> command.keyword(0)).orElse(""),
                Link.read("oml", "bts " + number, bts),
                bts.children("trx").stream().map(trx -> radio(number, trx)).toList(),
                bts);
    }

    private static Radio radio(int bts, VtyNode trx) {
        String name = "bts " + bts + " trx " + trx.header().number(0, 0, 255);
        return new Radio(
                name,
                "bts-" + bts,
                Link.read("rsl", name, trx),
                trx.children("timeslot").stream()
                        .map(timeslot -> carrier(name, timeslot))
                        .toList(),
                trx.header());
    }

    private static Carrier carrier(String trx, VtyNode timeslot) {
        int number = timeslot.header().number(0, 0, 7);
        return new Carrier(
                trx + " timeslot " + number,
                number,
                timeslot.setting("phys_chan_config")
                        .map(BaseStation::channelType)
                        .orElse("none"),
                timeslot.setting("e1 line").map(Slot::read).orElse(null),
                timeslot.header());
    }

    private static String channelType(VtyCommand command) {
        String type = command.keyword(0);
        if (!CHANNEL_TYPE.matcher(type).matches()) {
            throw command.error(Names.quote(command.word(0)) + " is not a type of channel, such as TCH/F");
        }
        return type;
    }

    boolean isOnE1() {
        return !IP_TYPES.contains(type) && slots().findAny().isPresent();
    }

    Stream<Link> links() {
        return Stream.concat(Stream.ofNullable(oml), radios.stream().flatMap(radio -> Stream.ofNullable(radio.rsl)));
    }

    Stream<Carrier> carriers() {
        return radios.stream().flatMap(radio -> radio.carriers.stream());
    }

    /** Returns the slots of its signalling and traffic. That of a control channel is never used. */
    Stream<Slot> slots() {
        return Stream.concat(
                links().map(Link::slot),
                carriers().filter(Carrier::hasTraffic).flatMap(carrier -> Stream.ofNullable(carrier.slot)));
    }

    Optional<String> description() {
        return node.ownSetting("description").map(command -> command.freeText(1));
    }

    @Override
    public String toString() {
        return "bts " + number;
    }
}
