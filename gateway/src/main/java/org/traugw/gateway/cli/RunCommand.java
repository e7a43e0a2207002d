package org.traugw.gateway.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Callable;
import java.util.concurrent.LinkedBlockingQueue;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.server.Server;
import org.traugw.gateway.text.InputException;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "run", description = "Runs the gateway. SIGHUP reloads the configuration; SIGTERM and SIGINT stop it.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class RunCommand implements Callable<Integer> {
    @Parameters(paramLabel = "CONFIG", description = "A YAML or JSON file.")
    private Path file;

    @Override
    public Integer call() throws IOException, InterruptedException {
        BlockingQueue<String> signals = new LinkedBlockingQueue<>(16);
        for (String name : new String[] {"HUP", "TERM", "INT"}) {
            Signals.on(name, () -> signals.offer(name));
        }
        try (Server server = Server.start(() -> ConfigFile.load(file))) {
            while (signals.take().equals("HUP")) {
                reload(server);
            }
        } finally {
            Logging.flush();
        }
        return 0;
    }

    private static void reload(Server server) {
        try {
            server.reload();
        } catch (IOException | InputException e) {
            // The server has logged why, and runs on as it was.
        }
    }
}
