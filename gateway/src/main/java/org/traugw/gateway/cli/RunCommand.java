package org.traugw.gateway.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.traugw.gateway.config.ConfigFile;
import org.traugw.gateway.server.Server;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "run", description = "Runs the gateway until it is sent SIGTERM or SIGINT.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields
final class RunCommand implements Callable<Integer> {
    @Parameters(paramLabel = "CONFIG", description = "A YAML or JSON file.")
    private Path file;

    @Override
    public Integer call() throws IOException, InterruptedException {
        CountDownLatch stop = new CountDownLatch(1);
        Signals.on("TERM", stop::countDown);
        Signals.on("INT", stop::countDown);
        try {
            Server server = Server.start(ConfigFile.load(file));
            stop.await();
            server.close();
        } finally {
            Logging.flush();
        }
        return 0;
    }
}
