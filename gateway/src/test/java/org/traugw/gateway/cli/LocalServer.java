package org.traugw.gateway.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.control.Server;
import org.traugw.gateway.tools.sim.FreePorts;

/** The real server in the test's JVM, with a file that it reloads. The file ends with the list of tunnels. */
final class LocalServer implements AutoCloseable {
    final Path file;
    final Server server;
    private final int port = FreePorts.block(8);

    LocalServer(Path folder, String http) throws IOException {
        file = Files.writeString(
                folder.resolve("traugw.yaml"), """
                http: {%s listen: "127.0.0.1:%d"}
                threads: 1
                rtp: {ports: %d-%d}
                tunnels:
                  - &site {line: 1, type: octoi, account: harbour-7, timeslots: [2-4, 9], listen: "127.0.0.1:%d"}
                """.formatted(http, port, port + 4, port + 7, port + 1));
        server = Server.start(ConfigFile.load(file), () -> ConfigFile.load(file));
    }

    String address() {
        return "127.0.0.1:" + port;
    }

    Invocation command(Object... args) {
        return Invocation.traugw(Stream.concat(Stream.of(args), Stream.of("--address", address()))
                .toArray());
    }

    void append(String text) throws IOException {
        Files.writeString(file, Files.readString(file) + text);
    }

    void call(String endpoint) throws IOException {
        new ApiClient(address(), null).send("POST", "calls", Map.of("endpoint", endpoint));
    }

    @Override
    public void close() {
        server.close();
    }
}
