package org.traugw.gateway.tools.inspect;

import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The report for people. A frame takes one line of {@code key=value} pairs, so that grep and awk can pick from it. */
final class TextReport implements Report {
    private static final int WIDTH = 100;

    private final OutputStream out;
    private boolean listed;

    TextReport(OutputStream out) {
        this.out = out;
    }

    @Override
    public void frame(Frame frame) {
        StringBuilder text = new StringBuilder(String.format(Locale.ROOT, "%11.6f ", frame.time()));
        if (frame.stream() != null) {
            text.append('#').append(frame.stream()).append(' ');
        }
        text.append(name(frame.timeslot(), frame.subSlot()));
        frame.fields()
                .forEach(
                        (key, value) -> text.append(' ').append(key).append('=').append(value));
        line(text.toString());
        listed = true;
    }

    @Override
    public void summary(Summary summary) {
        String head =
                (listed ? "\n" : "") + summary.file() + ": " + summary.format() + ", " + time(summary.seconds()) + " s";
        Summary.Packets packets = summary.packets();
        if (packets != null) {
            head += ", " + count(packets.total(), "packet") + ", "
                    + count(summary.streams().size(), "stream");
            if (packets.otherUdp() + packets.notUdp() > 0) {
                head += " (in none: " + packets.otherUdp() + " UDP, " + packets.notUdp() + " other)";
            }
        }
        line(head);
        if (packets != null) {
            wrap("  unwrapped: ", counted(packets.unwrapped()));
            wrap("  UDP in no stream: ", counted(packets.otherUdpByKind()));
            wrap("  skipped: ", counted(packets.notUdpByKind()));
        }
        summary.streams().forEach(this::stream);
    }

    private void stream(Summary.Stream stream) {
        if (stream.stream() != null) {
            line("\n#" + stream.stream() + " " + stream.kind() + " " + stream.from() + " > " + stream.to());
        }
        wrap("  ", facts(stream.transport()));
        if (stream.formats().size() > 1) {
            stream.formats().forEach(this::format);
        }
        stream.subSlots().forEach(this::traffic);
        if (!stream.subSlots().isEmpty() && !stream.unused().isEmpty()) {
            line("");
        }
        for (Summary.Unused unused : stream.unused()) {
            String name = name(unused.timeslot(), unused.subSlot());
            line("  " + (name.isEmpty() ? "" : name + ": ") + unused.content());
        }
        if (stream.kind().equals("octoi")
                && stream.subSlots().isEmpty()
                && stream.unused().isEmpty()) {
            line("  no timeslot in use");
        }
    }

    private void format(Summary.Format format) {
        List<String> items = new ArrayList<>(List.of(count(format.packets(), "packet")));
        items.addAll(facts(format.names()));
        items.addAll(facts(format.counts()));
        wrap(label("type " + format.payloadType()), items);
    }

    private static List<String> facts(Map<String, ?> values) {
        List<String> facts = new ArrayList<>();
        values.forEach((key, value) -> {
            if (key.endsWith("_ms")) {
                facts.add(words(key.substring(0, key.lastIndexOf('_'))) + " " + value + " ms");
            } else if (key.equals("payload")) {
                // AMR's standard format is better known by the name of its packing.
                facts.add("payload " + (values.containsKey("packing") ? values.get("packing") : value));
            } else if (!key.equals("packing")) {
                facts.add(words(key) + " " + value(value));
            }
        });
        return facts;
    }

    private void traffic(Summary.Traffic traffic) {
        String direction =
                traffic.direction().equals("unknown") ? "direction unknown (see --direction)" : traffic.direction();
        line("\n  " + name(traffic.timeslot(), traffic.subSlot()) + ": " + count(traffic.frames(), "frame") + ", "
                + direction);
        for (Summary.Run run : traffic.runs()) {
            line(label("in sync") + time(run.start()) + " to " + time(run.end()) + " s, " + count(run.frames(), "frame")
                    + ", then " + words(run.endedBy().label()));
        }
        if (traffic.runCount() > traffic.runs().size()) {
            line(label("in sync") + count(traffic.runCount() - traffic.runs().size(), "more time"));
        }
        traffic.counts().forEach((field, values) -> wrap(label(words(field)), counted(values)));
        Summary.Text text = traffic.text();
        if (text != null) {
            line(label("characters") + text.characters() + ", parity " + text.parity() + ", "
                    + count(text.missingStopBits(), "missing stop bit") + ", " + count(text.breaks(), "break"));
            line(label("text") + '"' + text.sample() + '"');
        }
        if (!traffic.counts().containsKey("error")) {
            line(label("error") + "none");
        }
        line(label("sync losses") + traffic.syncLosses());
    }

    private static List<String> counted(Map<String, Long> counts) {
        List<String> items = new ArrayList<>();
        counts.forEach((value, count) -> items.add(value + " (" + count + ")"));
        return items;
    }

    private void wrap(String head, List<String> items) {
        String text = head;
        for (int i = 0; i < items.size(); i++) {
            if (i > 0 && text.length() + items.get(i).length() + 3 > WIDTH) {
                line(text + ",");
                text = " ".repeat(head.length());
            } else if (i > 0) {
                text += ", ";
            }
            text += items.get(i);
        }
        if (!items.isEmpty()) {
            line(text);
        }
    }

    /** Names a sub-slot as the end of its endpoint name does. */
    private static String name(@Nullable Integer timeslot, @Nullable String subSlot) {
        if (timeslot == null) {
            return Objects.requireNonNullElse(subSlot, "");
        }
        return "s-" + timeslot + (subSlot == null ? "" : "/" + subSlot);
    }

    private static String value(Object value) {
        if (value instanceof Double seconds) {
            return time(seconds) + " s";
        } else if (value instanceof Boolean yes) {
            return yes ? "yes" : "no";
        } else if (value instanceof List<?> list) {
            return list.stream().map(String::valueOf).collect(Collectors.joining(" "));
        }
        return value.toString();
    }

    private static String label(String text) {
        return String.format("    %-16s", text);
    }

    private static String words(String key) {
        return key.replace('_', ' ');
    }

    private static String count(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : "s");
    }

    private static String time(double seconds) {
        return String.format(Locale.ROOT, "%.3f", seconds);
    }

    private void line(String text) {
        Report.write(out, text + "\n");
    }
}
