package org.traugw.gateway.control.mgcp;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.traugw.codec.procedure.ModeSet;

/**
 * One codec that a call agent offers, in SDP or in its local connection options.
 *
 * @param payloadType null for the codec's usual one
 * @param encoding as in {@code a=rtpmap}, such as {@code AMR/8000/1}
 */
record Offer(@Nullable Integer payloadType, String encoding, Map<String, String> parameters) {
    static Offer of(String encoding) {
        return new Offer(null, encoding, Map.of());
    }

    /** Reads format parameters in any order, letter case and spacing. */
    static Map<String, String> parameters(String text) {
        Map<String, String> parameters = new HashMap<>();
        for (String pair : text.toLowerCase(Locale.ROOT)
                .replaceAll("\\s*([=,/])\\s*", "$1")
                .split("[;\\s]+", -1)) {
            String[] parts = pair.split("=", 2);
            parameters.put(parts[0], parts.length == 2 ? parts[1] : "1");
        }
        parameters.remove("");
        return parameters;
    }

    /** Tells whether this offers an encoding. The clock rate and the one channel may be left out. */
    boolean names(String rtpmap) {
        String asked = encoding.replaceAll("\\s", "") + "/";
        return (rtpmap + "/1/").regionMatches(true, 0, asked, 0, asked.length());
    }

    /** Tells whether its packets could not be told from RTCP (RFC 5761 clause 4). */
    boolean clashesWithRtcp() {
        return payloadType != null && payloadType >= 64 && payloadType <= 95;
    }

    boolean has(String flag) {
        return !parameters.getOrDefault(flag, "0").equals("0");
    }

    /** Returns the modes of AMR or AMR-WB that it allows. */
    IntStream modes() {
        String modes = parameters.getOrDefault("mode-set", ModeSet.ALL.toString());
        return Arrays.stream(modes.split(",", -1))
                .filter(mode -> mode.matches("[0-8]"))
                .mapToInt(Integer::parseInt);
    }
}
