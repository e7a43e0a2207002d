package org.traugw.gateway.testing;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** MGCP commands as osmo-bsc words them, with LF for each line end. */
public final class Mgcp {
    public static final String AMR = "112\na=fmtp:112 octet-align=0\na=rtpmap:112 AMR/8000/1";

    private Mgcp() {}

    /** The media are the payload types of the {@code m=} line, and the lines that follow it. */
    public static String sdp(int port, String media) {
        return "\nv=0\no=- 1a 23 IN IP4 127.0.0.1\ns=-\nc=IN IP4 127.0.0.1\nt=0 0\nm=audio " + port + " RTP/AVP "
                + media + "\na=ptime:20\n";
    }

    public static String crcx(int transaction, Object endpoint, int port, String media) {
        return "CRCX " + transaction + " " + endpoint + "@mgw MGCP 1.0\nC: 1a\nM: sendrecv\n" + sdp(port, media);
    }

    public static String dlcx(int transaction, Object endpoint, String id) {
        return "DLCX " + transaction + " " + endpoint + "@mgw MGCP 1.0\nC: 1a\nI: " + id + "\n";
    }

    public static String id(String reply) {
        return find("I: (\\w+)", reply);
    }

    public static int port(String reply) {
        return Integer.parseInt(find("m=audio (\\d+)", reply));
    }

    public static int circuit(String reply) {
        return Integer.parseInt(find("X-Osmux: (\\d+)", reply));
    }

    private static String find(String regex, String reply) {
        Matcher matcher = Pattern.compile(regex).matcher(reply);
        if (!matcher.find()) {
            throw new AssertionError("no " + regex + " in " + reply);
        }
        return matcher.group(1);
    }
}
