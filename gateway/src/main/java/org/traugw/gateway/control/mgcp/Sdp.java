package org.traugw.gateway.control.mgcp;

import io.netty.util.NetUtil;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.traugw.codec.Rate;
import org.traugw.gateway.media.Announcement;
import org.traugw.gateway.media.MediaSpec;
import org.traugw.gateway.media.Redundancy;

/**
 * A session description with one audio stream (RFC 4566).
 *
 * @param address with a wildcard for its host on hold, and port 0 if that is not known yet
 */
record Sdp(InetSocketAddress address, List<Offer> offers) {
    private static final Pattern CONNECTION = Pattern.compile("(?i)c=\\s*IN\\s+IP[46]\\s+(\\S+)");
    private static final Pattern MEDIA = Pattern.compile("(?i)m=\\s*audio\\s+(\\d{1,5})\\s+(\\S+)([\\s\\d]*)");
    private static final Pattern DISABLED = Pattern.compile("m=\\s*\\S+\\s+0+(?:[/\\s].*)?");
    private static final Pattern FORMAT = Pattern.compile("(?i)a=\\s*(rtpmap|fmtp)\\s*:\\s*(\\d{1,3})\\s*(.*)");
    private static final Pattern SHORT_PACKETS = Pattern.compile("(?i)a=\\s*maxptime\\s*:\\s*1?\\d");

    static Sdp parse(List<String> lines) {
        if (lines.stream().anyMatch(line -> line.length() < 2 || line.charAt(1) != '=')) {
            throw malformed("a line is not of the form x=...");
        }
        InetAddress host = null;
        Matcher media = null;
        Map<Integer, String> encodings = new HashMap<>();
        Map<Integer, String> parameters = new HashMap<>();
        for (String line : withoutDisabledStreams(lines)) {
            Matcher format = FORMAT.matcher(line);
            if (line.startsWith("c=")) {
                host = host(line);
            } else if (line.startsWith("m=")) {
                boolean first = media == null;
                media = MEDIA.matcher(line);
                if (!first || !media.matches() || !media.group(2).equalsIgnoreCase("RTP/AVP")) {
                    throw new MgcpFailure(MgcpFailure.UNSUPPORTED_SDP, "only one audio stream of RTP/AVP is supported");
                }
            } else if (format.matches()) {
                (format.group(1).equalsIgnoreCase("rtpmap") ? encodings : parameters)
                        .merge(Integer.parseInt(format.group(2)), format.group(3), (one, other) -> one + ";" + other);
            } else if (SHORT_PACKETS.matcher(line).matches()) {
                throw new MgcpFailure(MgcpFailure.BAD_PACKETIZATION, "only packets of 20 ms are sent");
            }
        }
        if (host == null || media == null || Integer.parseInt(media.group(1)) > 0xffff) {
            throw malformed("it needs a c= line, and an m= line with a port");
        }

        List<Offer> offers = new ArrayList<>();
        for (String number : media.group(3).strip().split("\\s+", -1)) {
            if (!number.matches("\\d{1,3}") || Integer.parseInt(number) > 127) {
                throw malformed("the m= line needs payload types from 0 to 127");
            }
            int type = Integer.parseInt(number);
            String encoding = encodings.getOrDefault(type, Encodings.usual(type));
            offers.add(new Offer(type, encoding, Offer.parameters(parameters.getOrDefault(type, ""))));
        }
        return new Sdp(new InetSocketAddress(host, Integer.parseInt(media.group(1))), offers);
    }

    /** Leaves out each stream with port 0, and its lines. If all have it, the first of audio stays: its port is yet to come. */
    private static List<String> withoutDisabledStreams(List<String> lines) {
        boolean found = lines.stream()
                .anyMatch(
                        line -> line.startsWith("m=") && !DISABLED.matcher(line).matches());
        List<String> kept = new ArrayList<>();
        boolean keep = true;
        for (String line : lines) {
            if (line.startsWith("m=")) {
                keep = !DISABLED.matcher(line).matches()
                        || (!found && MEDIA.matcher(line).matches());
                found |= keep;
            }
            if (keep) {
                kept.add(line);
            }
        }
        return kept;
    }

    /** Names are not resolved: a slow name server would hold up every call's set-up. */
    private static InetAddress host(String line) {
        Matcher connection = CONNECTION.matcher(line);
        InetAddress host =
                connection.matches() ? NetUtil.createInetAddressFromIpAddressString(connection.group(1)) : null;
        if (host == null) {
            throw malformed("the c= line needs a numeric IP address");
        }
        if (host.isMulticastAddress()) {
            throw new MgcpFailure(MgcpFailure.UNSUPPORTED_SDP, "multicast is not supported");
        }
        return host;
    }

    private static MgcpFailure malformed(String why) {
        return new MgcpFailure(MgcpFailure.PROTOCOL_ERROR, "bad SDP: " + why);
    }

    /** Describes our end of a call: the payload types that we receive, and the modes that its sub-slot carries. */
    static List<String> local(String id, InetSocketAddress address, MediaSpec media, Rate rate) {
        Redundancy redundancy = media.redundancy();
        MediaSpec ours = new MediaSpec(
                media.codec(),
                media.format(),
                Encodings.announcedType(media),
                media.options().within(rate),
                media.announcedEventType(),
                Announcement.SYMMETRIC,
                redundancy == null ? null : new Redundancy(redundancy.level(), redundancy.announcedType()));
        return describe(id, address, ours, media.isMultirate() ? modeChanges(media.announced()) : List.of());
    }

    /** A GSM channel changes its mode only at every second frame, and only to a neighbouring one (RFC 4867 8.3.1). */
    private static List<String> modeChanges(Announcement announced) {
        return announced.modeChangePeriod()
                ? List.of("mode-change-capability=2", "mode-change-period=2", "mode-change-neighbor=1")
                : List.of("mode-change-capability=2", "mode-change-neighbor=1");
    }

    /** Describes the far end of a call. */
    static List<String> remote(String id, InetSocketAddress address, MediaSpec media) {
        return describe(id, address, media, List.of());
    }

    private static List<String> describe(
            String id, InetSocketAddress address, MediaSpec media, List<String> parameters) {
        String host = (address.getAddress() instanceof Inet4Address ? "IN IP4 " : "IN IP6 ")
                + NetUtil.toAddressString(address.getAddress());
        List<String> lines = new ArrayList<>(List.of(
                "v=0",
                "o=- " + Long.parseLong(id, 16) + " " + System.currentTimeMillis() + " " + host,
                "s=-",
                "c=" + host,
                "t=0 0",
                "m=audio " + address.getPort() + " RTP/AVP "
                        + (media.redundancy() == null ? "" : media.redundancy().payloadType() + " ")
                        + Encodings.payloadType(media)
                        + (media.eventType() == null ? "" : " " + media.eventType())));
        lines.addAll(Encodings.attributes(media, parameters));
        lines.add("a=ptime:20");
        return lines;
    }
}
