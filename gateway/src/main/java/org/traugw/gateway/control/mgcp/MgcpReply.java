package org.traugw.gateway.control.mgcp;

import java.util.ArrayList;
import java.util.List;

/** A response, without its transaction id. */
record MgcpReply(int code, String comment, List<String> lines) {
    static MgcpReply ok(int code, List<String> parameters, List<String> sdp) {
        List<String> lines = new ArrayList<>(parameters);
        if (!sdp.isEmpty()) {
            lines.add("");
            lines.addAll(sdp);
        }
        return new MgcpReply(code, "OK", lines);
    }

    static MgcpReply ok(List<String> parameters) {
        return ok(200, parameters, List.of());
    }

    /** osmo-bsc wants a word after the id, and CRLF after every line. */
    String format(String transaction) {
        StringBuilder text = new StringBuilder(code + " " + transaction + " " + comment + "\r\n");
        lines.forEach(line -> text.append(line).append("\r\n"));
        return text.toString();
    }
}
