package org.traugw.gateway.channel;

import java.util.Comparator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.traugw.codec.Rate;
import org.traugw.codec.frame.SubSlot;
import org.traugw.gateway.text.Names;

/** A sub-slot of an E1 line, named as osmo-bsc names it: {@code ds/e1-1/s-2/su16-4}. */
public record Endpoint(int line, int timeslot, SubSlot subSlot) implements Comparable<Endpoint> {
    public static final int MAX_LINE = 9999;

    private static final Pattern NAME =
            Pattern.compile("ds/e1-(\\d{1,4})/s-(\\d{1,2})/([^@]*)(@.*)?", Pattern.CASE_INSENSITIVE);
    private static final Pattern SUB_SLOT = Pattern.compile("su(16|8)-(\\d)", Pattern.CASE_INSENSITIVE);
    private static final Comparator<Endpoint> ORDER = Comparator.comparingInt(Endpoint::line)
            .thenComparingInt(Endpoint::timeslot)
            .thenComparingInt(endpoint -> endpoint.subSlot.offset())
            .thenComparing(endpoint -> endpoint.subSlot.rate());

    /**
     * Reads a name, in any letter case and with any domain.
     *
     * @throws IllegalArgumentException with a message for the user
     */
    public static Endpoint parse(String name) {
        Matcher parts = NAME.matcher(name);
        if (!parts.matches()) {
            throw new IllegalArgumentException(Names.quote(name) + " is not an endpoint such as ds/e1-1/s-2/su16-0");
        }
        return new Endpoint(
                Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)), parseSubSlot(parts.group(3)));
    }

    public static SubSlot parseSubSlot(String name) {
        Matcher parts = SUB_SLOT.matcher(name);
        if (!parts.matches()) {
            throw new IllegalArgumentException(Names.quote(name) + " is not a sub-slot such as su16-0");
        }
        return new SubSlot(parts.group(1).equals("16") ? Rate.KBIT_16 : Rate.KBIT_8, Integer.parseInt(parts.group(2)));
    }

    /** Returns the endpoint that sorts before all others of this timeslot. */
    public Endpoint firstOfTimeslot() {
        return new Endpoint(line, timeslot, new SubSlot(Rate.KBIT_16, 0));
    }

    public Endpoint firstOfNextTimeslot() {
        return new Endpoint(line, timeslot + 1, subSlot).firstOfTimeslot();
    }

    public boolean overlaps(Endpoint other) {
        return line == other.line && timeslot == other.timeslot && subSlot.overlaps(other.subSlot);
    }

    @Override
    public int compareTo(Endpoint other) {
        return ORDER.compare(this, other);
    }

    @Override
    public String toString() {
        return "ds/e1-" + line + "/s-" + timeslot + "/" + subSlot;
    }
}
