package org.traugw.gateway.tools.importer;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.traugw.gateway.tools.importer.BaseStation.Carrier;
import org.traugw.gateway.tools.importer.BaseStation.Link;
import org.traugw.gateway.tools.importer.BaseStation.Radio;
import org.traugw.gateway.tools.importer.BaseStation.Slot;

/** What one E1 line carries: its {@code lapd} and {@code timeslots}. */
final class LinePlan {
    private final int number;
    private final BscSettings bsc;
    private final Draft draft;
    private final List<BaseStation> stations;
    private final SortedSet<Integer> lapd = new TreeSet<>();
    private final SortedSet<Integer> timeslots = new TreeSet<>();
    /** The TRXs whose TEI or sub-slots are not theirs alone. A call that was followed there could reach a stranger. */
    private final Set<String> doubtful = new HashSet<>();

    private LinePlan(int number, List<BaseStation> stations, BscSettings bsc, Draft draft) {
        this.number = number;
        this.stations = stations;
        this.bsc = bsc;
        this.draft = draft;
        checkDriver();
        placeSignalling();
        placeTraffic();
    }

    /** Returns the lines that have something for the gateway, in rising order, and warns of what is wrong on them. */
    static List<LinePlan> of(BscSettings bsc, Draft draft) {
        Map<Integer, List<BaseStation>> lines = new TreeMap<>();
        for (BaseStation bts : bsc.stations()) {
            bts.slots()
                    .map(Slot::line)
                    .distinct()
                    .forEach(line -> lines.computeIfAbsent(line, unused -> new ArrayList<>())
                            .add(bts));
        }
        return lines.entrySet().stream()
                .map(line -> new LinePlan(line.getKey(), line.getValue(), bsc, draft))
                .filter(line -> !line.lapd.isEmpty() || !line.timeslots.isEmpty())
                .toList();
    }

    int number() {
        return number;
    }

    List<BaseStation> stations() {
        return stations;
    }

    boolean hasSignalling() {
        return !lapd.isEmpty();
    }

    /** Returns the line's own name, or else the description of its only BTS. */
    Optional<String> name() {
        return bsc.lineSetting(number, "name")
                .map(name -> name.freeText(3))
                .or(() -> stations.size() == 1 ? stations.get(0).description() : Optional.empty())
                .filter(name -> !name.isEmpty());
    }

    /** Returns where osmo-bsc looks for {@code bsc-link}, or is to look once it has the driver for that. */
    String socket() {
        return bsc.lineSetting(number, "socket")
                .map(socket -> socket.word(0))
                .orElse(
                        hasDriver("unixsocket")
                                ? "/tmp/osmo_abis_line_" + number
                                : "/run/traugw/line" + number + ".sock");
    }

    /** Returns the line's place in osmo-e1d, as 16 times the interface plus the line, if osmo-bsc uses that. */
    Optional<Integer> e1dPort() {
        return hasDriver("e1d")
                ? bsc.lineSetting(number, "port")
                        .map(port -> port.number(0, 0, 255))
                        .or(() -> Optional.of(0))
                : Optional.empty();
    }

    private boolean hasDriver(String name) {
        return bsc.lineSetting(number, "driver")
                .filter(driver -> driver.is(0, name))
                .isPresent();
    }

    private List<Link> links() {
        return stations.stream()
                .flatMap(BaseStation::links)
                .filter(link -> link.slot().line() == number)
                .toList();
    }

    private void checkDriver() {
        List<Link> links = links();
        if (links.isEmpty()) {
            return;
        }
        VtyCommand first = links.get(0).slot().source();
        if (!hasDriver("unixsocket")) {
            draft.warn(
                    bsc.lineSetting(number, "driver").orElse(first),
                    "signalling reaches osmo-bsc through bsc-link only with 'e1_line " + number
                            + " driver unixsocket' and 'e1_line " + number + " socket " + socket() + "'");
        }
        if (links.stream().noneMatch(link -> link.protocol().equals("oml"))) {
            draft.warn(
                    first,
                    "no BTS has its OML on e1_line " + number + ", so osmo-bsc will not open that line's socket");
        }
    }

    private void placeSignalling() {
        Map<Integer, List<Link>> byTei = new HashMap<>();
        for (Link link : links()) {
            Slot slot = link.slot();
            if (!slot.full()) {
                draft.warn(
                        slot.source(),
                        name(link)
                                + " is on a sub-slot of 16 kbit/s, which the gateway cannot carry; it needs 'sub-slot"
                                + " full', at the BTS too");
                continue;
            }
            lapd.add(slot.timeslot());
            if (slot.timeslot() != 1) {
                draft.warn(slot.source(), name(link) + " must say 'timeslot 1', or osmo-bsc crashes; " + remedy(link));
            }
            List<Link> sameTei = byTei.computeIfAbsent(link.tei(), unused -> new ArrayList<>());
            sameTei.stream().filter(other -> clash(link, other)).findFirst().ifPresent(other -> {
                draft.warn(
                        slot.source(),
                        name(link) + " has TEI " + link.tei() + ", as " + name(other) + " has; only the TEI tells the"
                                + " links of a line apart, so one of them needs another");
                doubtful.addAll(List.of(link.owner(), other.owner()));
            });
            sameTei.add(link);
        }
    }

    /** OML and RSL may share a TEI, as their SAPIs differ, but the TEI alone chooses a frame's timeslot. */
    private static boolean clash(Link one, Link other) {
        return one.protocol().equals(other.protocol())
                || one.slot().timeslot() != other.slot().timeslot();
    }

    private String remedy(Link link) {
        return stations.stream()
                        .anyMatch(
                                bts -> bts.type().equals("bs11") && bts.links().anyMatch(link::equals))
                ? "a BS-11 is told that number, so 'lapd' must then become [1] too"
                : "change it there, and leave the site's real timeslot "
                        + link.slot().timeslot() + " in 'lapd'";
    }

    private static String name(Link link) {
        return "the " + link.protocol().toUpperCase(Locale.ROOT) + " of " + link.owner();
    }

    private void placeTraffic() {
        record Use(Radio radio, Carrier carrier) {}
        Map<Integer, Use> uses = new HashMap<>();
        for (Radio radio : radios()) {
            for (Carrier carrier : radio.carriers()) {
                Slot slot = carrier.slot();
                if (!carrier.hasTraffic() || slot == null || slot.line() != number) {
                    continue;
                }
                if (lapd.contains(slot.timeslot())) {
                    draft.warn(
                            slot.source(),
                            carrier.name() + " is on E1 timeslot " + slot.timeslot()
                                    + ", as signalling is; if the site's"
                                    + " signalling is really elsewhere, say so in 'lapd', and add this one to 'timeslots'");
                    doubtful.add(radio.name());
                    continue;
                }
                timeslots.add(slot.timeslot());
                Use earlier =
                        uses.putIfAbsent(Slot.SUB_SLOTS * slot.timeslot() + slot.subSlot(), new Use(radio, carrier));
                if (earlier != null) {
                    draft.warn(slot.source(), carrier.name() + " has the same sub-slot as " + earlier.carrier.name());
                    doubtful.addAll(List.of(radio.name(), earlier.radio.name()));
                }
            }
        }
    }

    private List<Radio> radios() {
        return stations.stream().flatMap(bts -> bts.radios().stream()).toList();
    }

    /** Writes the keys of the line's tunnel that say what it carries. */
    void write() {
        if (hasSignalling()) {
            if (hasDriver("unixsocket") && lapd.equals(Set.of(1))) {
                draft.comment(
                        "osmo-bsc always says timeslot 1. If the site's signalling is on another, name that here.");
            }
            draft.line("    lapd: " + Draft.list(lapd));
        }
        if (!timeslots.isEmpty()) {
            draft.line("    timeslots: " + Draft.list(timeslots));
        }
        new TrxPlan(number, doubtful, draft).write(radios());
    }
}
