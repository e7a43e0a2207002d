package org.traugw.gateway.cli;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.config.Config;
import org.traugw.gateway.config.Values;
import org.traugw.gateway.control.bsclink.BscLink;
import org.traugw.gateway.net.SeqPacketListener;
import org.traugw.gateway.text.InputException;
import org.traugw.gateway.text.LogLevel;
import org.traugw.gateway.text.Names;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "bsc-link",
        description =
                "Runs beside osmo-bsc: holds its Unix socket for each line, and carries the LAPD frames to a gateway and back.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class BscLinkCommand implements Callable<Integer> {
    private static final Logger LOG = LoggerFactory.getLogger(BscLinkCommand.class);

    @Option(names = "--gateway", paramLabel = "HOST:PORT", required = true, description = "Its signalling.listen.")
    private String gateway;

    @Option(
            names = "--http",
            paramLabel = "HOST:PORT",
            description = "Serves /readyz, /healthz and /metrics there, once osmo-bsc can connect.")
    private @Nullable String http;

    @Parameters(
            paramLabel = "LINE=SOCKET",
            arity = "1..*",
            description = "A line of the gateway, and the path in osmo-bsc's 'e1_line N socket'.")
    private List<String> lines;

    private boolean unresolved;

    @Override
    public Integer call() throws IOException, InterruptedException {
        Map<Integer, Path> sockets = sockets();
        InetSocketAddress named = argument("--gateway", gateway, Values::unresolvedPeer);
        InetSocketAddress listen = http == null ? null : argument("--http", http, Values::socketAddress);
        CountDownLatch stop = new CountDownLatch(1);
        List<String> warnings = Signals.onStop(stop::countDown);
        // osmo-bsc's sockets must outlive a closed terminal, and a reload that was meant for the gateway.
        Signals.on("HUP", () -> {});
        Logging.start(new Config.Log(false, LogLevel.INFO));
        warnings.forEach(LOG::warn);
        try (BscLink link = BscLink.start(sockets, listen)) {
            do {
                if (!link.isConnected()) {
                    resolve(named, link);
                }
            } while (!stop.await(1, TimeUnit.SECONDS));
        } finally {
            Logging.flush();
        }
        return ExitCode.OK;
    }

    /** A gateway's name may not exist yet, or may move, and neither is a reason to take osmo-bsc's sockets away. */
    private void resolve(InetSocketAddress named, BscLink link) throws IOException {
        InetSocketAddress address = new InetSocketAddress(named.getHostString(), named.getPort());
        if (!address.isUnresolved()) {
            link.connect(address);
        } else if (!unresolved) {
            LOG.warn("cannot resolve the host name {} yet", Names.quote(named.getHostString()));
        }
        unresolved = address.isUnresolved();
    }

    private Map<Integer, Path> sockets() {
        if (lines.size() > BscLink.MAX_LINES) {
            throw new InputException("one bsc-link serves at most " + BscLink.MAX_LINES + " lines");
        }
        Map<Integer, Path> sockets = new TreeMap<>();
        Set<Path> taken = new HashSet<>();
        for (String text : lines) {
            String[] parts = text.split("=", 2);
            if (parts.length < 2 || parts[1].isEmpty()) {
                throw new InputException(
                        Names.quote(text) + ": expected LINE=SOCKET, such as 0=/run/traugw/line0.sock");
            }
            int line = argument(Names.quote(text), parts[0], Values.integer(0, Endpoint.MAX_LINE));
            Path path = argument(Names.quote(text), parts[1], BscLinkCommand::socketPath);
            if (sockets.put(line, path) != null
                    || !taken.add(path.toAbsolutePath().normalize())) {
                throw new InputException(Names.quote(text) + ": the line or the socket is given twice");
            }
        }
        return sockets;
    }

    private static Path socketPath(String text) {
        if (text.getBytes(StandardCharsets.UTF_8).length > SeqPacketListener.MAX_PATH) {
            throw new IllegalArgumentException("a socket's path has at most " + SeqPacketListener.MAX_PATH + " octets");
        }
        Path path = Path.of(text);
        if (path.getParent() != null && !Files.isDirectory(path.getParent())) {
            throw new IllegalArgumentException("there is no directory " + path.getParent());
        }
        return path;
    }

    private static <T> T argument(String name, String text, Function<String, T> parser) {
        try {
            return parser.apply(text);
        } catch (IllegalArgumentException e) {
            throw new InputException(name + ": " + e.getMessage(), e);
        }
    }
}
