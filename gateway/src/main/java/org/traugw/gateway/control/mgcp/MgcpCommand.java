package org.traugw.gateway.control.mgcp;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * An MGCP command (RFC 3435 3.2). Verbs and parameter names are in upper case.
 *
 * @param sdp the lines of the session description, if there is one
 */
record MgcpCommand(String verb, String endpoint, Map<String, String> parameters, List<String> sdp) {
    /** Stands for the id of a command that has none, as in osmo-mgw. */
    static final String NO_TRANSACTION = "000000";

    /** Call and connection ids, mode, options, requested info; and three that need no action of a gateway without events. */
    private static final Set<String> KNOWN = Set.of("C", "I", "M", "L", "F", "K", "N", "X");

    /** Requests for events, signals and digits. An empty one asks for nothing. */
    private static final Set<String> EVENT_REQUESTS = Set.of("R", "S", "D", "T");

    /** Returns the words of a message's first line. */
    static String[] header(String message) {
        return message.lines().findFirst().orElse("").strip().split("[ \t]+", -1);
    }

    static String transaction(String[] header) {
        return header.length > 1 && header[1].matches("\\d{1,9}") ? header[1] : NO_TRANSACTION;
    }

    static MgcpCommand parse(String message) {
        String[] header = header(message);
        if (header.length < 5 || transaction(header).equals(NO_TRANSACTION) || !header[3].equalsIgnoreCase("MGCP")) {
            throw new MgcpFailure(MgcpFailure.PROTOCOL_ERROR, "bad first line");
        }
        if (!header[4].equals("1.0")) {
            throw new MgcpFailure(MgcpFailure.WRONG_VERSION, "only MGCP 1.0 is supported");
        }
        List<String> lines = message.lines().map(String::strip).toList();
        Map<String, String> parameters = new HashMap<>();
        int at = 1;
        for (; at < lines.size() && !lines.get(at).isEmpty(); at++) {
            String[] parts = lines.get(at).split(":", 2);
            if (parts.length < 2
                    || parameters.put(parts[0].strip().toUpperCase(Locale.ROOT), parts[1].strip()) != null) {
                throw new MgcpFailure(MgcpFailure.PROTOCOL_ERROR, "malformed or repeated parameter line");
            }
        }
        List<String> sdp =
                lines.stream().skip(at).filter(line -> !line.isEmpty()).toList();
        return new MgcpCommand(header[0].toUpperCase(Locale.ROOT), header[2], parameters, sdp);
    }

    /** Refuses what would be ignored to the sender's harm. */
    void checkParameters() {
        parameters.forEach((name, value) -> {
            if (name.startsWith("X+")) {
                throw new MgcpFailure(MgcpFailure.UNKNOWN_EXTENSION, "unsupported extension");
            }
            if (!KNOWN.contains(name)
                    && !name.startsWith("X-")
                    && !(EVENT_REQUESTS.contains(name) && value.isEmpty())) {
                throw new MgcpFailure(MgcpFailure.BAD_PARAMETER, "unsupported parameter");
            }
        });
    }

    @Nullable
    String get(String name) {
        return parameters.get(name);
    }

    /** Returns a call id or connection id, or null if the command has none. */
    @Nullable
    String id(String name) {
        String id = get(name);
        if (id != null && !id.matches("[0-9A-Za-z]{1,32}")) {
            throw new MgcpFailure(MgcpFailure.PROTOCOL_ERROR, name + " must have 1 to 32 letters or digits");
        }
        return id;
    }

    boolean isWildcard() {
        return endpoint.contains("*") || endpoint.contains("$");
    }

    /** Returns the endpoint's name in lower case, without its domain. Any domain is ours. */
    String localName() {
        return endpoint.toLowerCase(Locale.ROOT).split("@", 2)[0];
    }
}
