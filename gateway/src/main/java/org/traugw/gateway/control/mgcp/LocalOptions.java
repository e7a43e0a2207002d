package org.traugw.gateway.control.mgcp;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The {@code L:} line (RFC 3435 3.2.2.10). */
final class LocalOptions {
    private static final Pattern OPTION =
            Pattern.compile("\\s*([^:,\\s]+)\\s*(?::\\s*((?:\"[^\"]*+\"|[^,\"])*+))?(?:,|$)");
    private static final Pattern PERIOD = Pattern.compile("(\\d{1,4})(?:-(\\d{1,4}))?");

    private LocalOptions() {}

    /** Checks the options, and returns the codecs that they list. */
    static List<Offer> parse(String line) {
        Map<String, String> options = new HashMap<>();
        Matcher option = OPTION.matcher(line);
        for (int at = 0; at < line.length(); at = option.end()) {
            if (!option.region(at, line.length()).lookingAt()) {
                throw malformed();
            }
            String name = option.group(1).toLowerCase(Locale.ROOT);
            if (name.startsWith("x+")) {
                throw new MgcpFailure(MgcpFailure.UNKNOWN_OPTION_EXTENSION, "unsupported extension in L");
            }
            String value = option.group(2) == null ? "" : option.group(2).strip();
            if ((value.isEmpty() && !name.startsWith("x-")) || options.put(name, value) != null) {
                throw malformed();
            }
        }
        if (options.containsKey("k") || !options.getOrDefault("nt", "IN").equalsIgnoreCase("IN")) {
            throw new MgcpFailure(MgcpFailure.UNSUPPORTED_OPTION, "only unencrypted RTP over IP is supported");
        }
        checkPeriod(options.getOrDefault("p", "20"));

        Map<String, String> parameters =
                Offer.parameters(options.getOrDefault("fmtp", "").replace('"', ' '));
        return Arrays.stream(options.getOrDefault("a", "").split(";", -1))
                .map(name -> name.strip().replaceFirst("(?i)^audio/", ""))
                .filter(name -> !name.isEmpty())
                .map(name -> new Offer(null, name, parameters))
                .toList();
    }

    private static void checkPeriod(String text) {
        Matcher period = PERIOD.matcher(text);
        if (!period.matches()) {
            throw malformed();
        }
        int least = Integer.parseInt(period.group(1));
        int most = period.group(2) == null ? least : Integer.parseInt(period.group(2));
        if (least > 20 || most < 20) {
            throw new MgcpFailure(MgcpFailure.BAD_PACKETIZATION, "only packets of 20 ms are sent");
        }
    }

    private static MgcpFailure malformed() {
        return new MgcpFailure(MgcpFailure.INCONSISTENT_OPTIONS, "malformed or repeated option in L");
    }
}
