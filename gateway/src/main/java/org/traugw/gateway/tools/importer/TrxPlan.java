package org.traugw.gateway.tools.importer;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.traugw.gateway.tools.importer.BaseStation.Carrier;
import org.traugw.gateway.tools.importer.BaseStation.Link;
import org.traugw.gateway.tools.importer.BaseStation.Radio;
import org.traugw.gateway.tools.importer.BaseStation.Slot;

/** The key {@code trx} of one line. A wrong entry would send speech to a stranger, so a TRX in doubt gets none. */
final class TrxPlan {
    private final int line;
    private final Set<String> doubtful;
    private final Draft draft;
    private final Map<Integer, Radio> byTimeslot = new HashMap<>();
    private final List<String> entries = new ArrayList<>();

    /** Takes the names of the TRXs whose TEI or sub-slots are not theirs alone. */
    TrxPlan(int line, Set<String> doubtful, Draft draft) {
        this.line = line;
        this.doubtful = doubtful;
        this.draft = draft;
    }

    void write(List<Radio> radios) {
        for (Radio radio : radios) {
            Link rsl = radio.rsl();
            List<Carrier> traffic = radio.carriers().stream()
                    .filter(carrier -> carrier.hasTraffic() && carrier.slot() != null)
                    .toList();
            if (rsl != null && rsl.slot().line() == line && !traffic.isEmpty()) {
                place(radio, rsl, traffic);
            }
        }
        if (!entries.isEmpty()) {
            draft.line("    trx:");
            entries.forEach(draft::line);
        }
    }

    private void place(Radio radio, Link rsl, List<Carrier> traffic) {
        Carrier sample = traffic.get(0);
        int first = Objects.requireNonNull(sample.slot()).timeslot() - sample.number() / Slot.SUB_SLOTS;
        Optional<Carrier> astray =
                traffic.stream().filter(carrier -> !isInPlace(carrier, first)).findFirst();
        Radio neighbour = byTimeslot.getOrDefault(first, byTimeslot.get(first + 1));
        String lost = "calls will not be followed to or from " + radio.name();
        if (astray.isPresent()) {
            draft.warn(
                    astray.get().source(),
                    lost + ": 'trx' needs radio timeslots 0 to 7 in order on two E1 timeslots of the RSL's line,"
                            + " and timeslot " + astray.get().number() + " is elsewhere");
        } else if (!rsl.slot().full() || doubtful.contains(radio.name())) {
            draft.warn(radio.source(), lost + ", which has no 'trx' entry until its other warnings are mended");
        } else if (neighbour != null) {
            draft.warn(
                    radio.source(),
                    lost + ": 'trx' needs E1 timeslots " + first + " and " + (first + 1) + " for it alone, and "
                            + neighbour.name() + " has one of them");
        } else {
            byTimeslot.put(first, radio);
            byTimeslot.put(first + 1, radio);
            entries.add("      - {tei: " + rsl.tei() + ", timeslot: " + first + ", cell: " + radio.cell() + "}");
        }
    }

    private boolean isInPlace(Carrier carrier, int first) {
        Slot slot = carrier.slot();
        return slot != null
                && first >= 1
                && first < Slot.LAST_TIMESLOT
                && slot.line() == line
                && slot.timeslot() == first + carrier.number() / Slot.SUB_SLOTS
                && slot.subSlot() == carrier.number() % Slot.SUB_SLOTS;
    }
}
