package org.traugw.gateway.control.mgcp;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.net.Addresses;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Receiver;
import org.traugw.gateway.net.Socket;
import org.traugw.gateway.net.SocketProfile;
import org.traugw.gateway.net.Subnet;
import org.traugw.gateway.runtime.Gateway;
import org.traugw.gateway.runtime.Refusal;
import org.traugw.gateway.runtime.journal.Transactions;
import org.traugw.gateway.text.Names;
import org.traugw.gateway.text.RateLimitedLog;
import org.traugw.metrics.GatewayMetrics;

/** Answers MGCP commands, one at a time, on a loop that carries no media. */
public final class MgcpServer implements Receiver, AutoCloseable {

    private static final Logger LOG = LoggerFactory.getLogger(MgcpServer.class);
    private static final int MAX_DATAGRAM = 4096;
    private static final Pattern PIGGYBACK = Pattern.compile("(?m)^\\.\\r?\\n");

    private final Gateway gateway;
    private final Transactions transactions;
    private final GatewayMetrics metrics;
    private final Map<String, Function<MgcpCommand, MgcpReply>> verbs;
    private final ReplyCache cache = new ReplyCache();
    private final RateLimitedLog log = new RateLimitedLog(MgcpServer.class);
    private final Runnable notAllowed;
    private final Runnable malformed;
    private final Runnable retransmitted;
    private final Socket socket;

    /** Call it on the loop. */
    public MgcpServer(
            InetSocketAddress listen, Gateway gateway, Loop loop, Transactions transactions, GatewayMetrics metrics)
            throws IOException {
        this.transactions = transactions;
        this.gateway = gateway;
        this.metrics = metrics;
        Endpoints endpoints = new Endpoints(gateway);
        Connections connections = new Connections(gateway, endpoints);
        Audits audits = new Audits(gateway, endpoints);
        verbs = Map.of(
                "CRCX", connections::create,
                "MDCX", connections::modify,
                "DLCX", connections::delete,
                "AUEP", audits::endpoint,
                "AUCX", audits::connection);
        String help = "MGCP packets that were not carried out";
        notAllowed = metrics.counter("mgcp.ignored.packets", help, "reason", "not_allowed");
        malformed = metrics.counter("mgcp.ignored.packets", help, "reason", "malformed");
        retransmitted = metrics.counter("mgcp.ignored.packets", help, "reason", "retransmitted");
        socket = loop.bind(listen, new SocketProfile(MAX_DATAGRAM, true, SocketProfile.DSCP_SIGNALLING), this);
    }

    @Override
    public void receive(byte[] data, int length, InetSocketAddress from, long now) {
        Config.Mgcp config = gateway.config().mgcp();
        if (config == null || !Subnet.anyContains(config.allowed(), from.getAddress())) {
            notAllowed.run();
            log.warn(() -> "MGCP from " + Addresses.format(from) + " is ignored, as mgcp.allow does not list it");
            return;
        }
        gateway.follower().catchUp();
        // Some agents send the zero that ends their string.
        String text = new String(data, 0, length, StandardCharsets.ISO_8859_1).split("\0", 2)[0];
        for (String message : PIGGYBACK.split(text, -1)) {
            trace("from", from, message);
            String[] header = MgcpCommand.header(message);
            // Only what looks like a command is answered, so that two gateways cannot trade errors for ever.
            if (header[0].matches("[A-Za-z][A-Za-z0-9]{3}")) {
                reply(answer(message, header, from, now), from);
            } else {
                malformed.run();
            }
        }
    }

    private void reply(String text, InetSocketAddress to) {
        byte[] octets = text.getBytes(StandardCharsets.ISO_8859_1);
        socket.send(octets, octets.length, to);
        trace("to", to, text);
    }

    private static void trace(String direction, InetSocketAddress agent, String message) {
        if (LOG.isDebugEnabled()) {
            LOG.debug("MGCP {} {}: {}", direction, Addresses.format(agent), Names.escape(message));
        }
    }

    private String answer(String message, String[] header, InetSocketAddress from, long now) {
        String cached = cache.get(from, message, now);
        cached = cached == null ? transactions.earlierReply(from, message) : cached;
        if (cached != null) {
            retransmitted.run();
            return cached;
        }
        String verb = header[0].toUpperCase(Locale.ROOT);
        // osmo-bsc's reset is the same text at every start, and after it no transaction id means what it did.
        if (verb.equals("DLCX") && header.length > 2 && header[2].contains("*")) {
            cache.clear();
            transactions.forget();
            return carryOut(message, header, from);
        }
        String text = transactions.carryOut(from, message, () -> carryOut(message, header, from));
        cache.put(from, message, text, now);
        return text;
    }

    private String carryOut(String message, String[] header, InetSocketAddress from) {
        String verb = header[0].toUpperCase(Locale.ROOT);
        MgcpReply reply = execute(message);
        String label = verbs.containsKey(verb) ? verb : "other";
        metrics.counter(
                        "mgcp.commands",
                        "MGCP commands by return code",
                        "verb",
                        label,
                        "code",
                        Integer.toString(reply.code()))
                .run();
        if (reply.code() >= 400) {
            log.warn(() -> "MGCP " + Names.quote(String.join(" ", header)) + " from " + Addresses.format(from)
                    + " failed: " + reply.code() + " " + reply.comment());
        }

        return reply.format(MgcpCommand.transaction(header));
    }

    private MgcpReply execute(String message) {
        try {
            MgcpCommand command = MgcpCommand.parse(message);
            Function<MgcpCommand, MgcpReply> verb = verbs.get(command.verb());
            if (verb == null) {
                throw new MgcpFailure(MgcpFailure.UNKNOWN_COMMAND, "unsupported command");
            }
            command.checkParameters();
            return verb.apply(command);
        } catch (MgcpFailure e) {
            return new MgcpReply(e.code, String.valueOf(e.getMessage()), List.of());
        } catch (Refusal e) {
            return new MgcpReply(code(e.reason()), String.valueOf(e.getMessage()), List.of());
        }
    }

    private static int code(Refusal.Reason reason) {
        return switch (reason) {
            case UNKNOWN_ENDPOINT -> MgcpFailure.UNKNOWN_ENDPOINT;
            case UNKNOWN_CALL, FIXED_CALL -> MgcpFailure.WRONG_CONNECTION_ID;
            case BUSY -> MgcpFailure.CONNECTION_LIMIT;
            case OVERLAP, DRAINING -> MgcpFailure.NOT_READY;
            case UNREACHABLE -> MgcpFailure.UNSUPPORTED_SDP;
            case NO_CODEC -> MgcpFailure.NO_CODEC;
            case NO_RESOURCES -> MgcpFailure.NO_RESOURCES_NOW;
        };
    }

    @Override
    public void oversized() {
        malformed.run();
    }

    @Override
    public void close() {
        socket.close();
    }
}
