package org.traugw.gateway.runtime;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.traugw.gateway.media.Call;
import org.traugw.gateway.media.CallSpec;
import org.traugw.gateway.media.RtpOptions;
import org.traugw.gateway.media.rtp.EndedStream;
import org.traugw.gateway.media.transcode.Workers;
import org.traugw.gateway.net.Loops;
import org.traugw.gateway.runtime.CallTable.Entry;

/** Opens, moves and closes calls on their lines' loops. The thread that holds the gateway's lock waits meanwhile. */
final class CallConnector {
    /** Without epoll, a closed socket keeps its port until the end of its loop's turn. */
    private static final int REBIND_ATTEMPTS = 50;

    private static final long BETWEEN_ATTEMPTS = TimeUnit.MILLISECONDS.toNanos(1);

    private final Workers workers;
    private final Carriers carriers;

    /** By our port. */
    private final Map<Integer, EndedStream> endedStreams = new HashMap<>();

    private RtpOptions options;

    CallConnector(RtpOptions options, Workers workers, Carriers carriers) {
        this.options = options;
        this.workers = workers;
        this.carriers = carriers;
    }

    /** Sets the options of the calls to come. */
    void configure(RtpOptions next) {
        options = next;
    }

    /** Opens a call with both its ports, or not at all. */
    Call open(Line line, CallSpec spec, boolean stranded, InetSocketAddress local) throws IOException {
        return Loops.call(line.loop(), () -> {
            Call call = connect(line, spec, stranded, local);
            try {
                call.openRtcp();
                return call;
            } catch (IOException e) {
                line.disconnect(call);
                throw e;
            }
        });
    }

    Call openWithoutRtcp(Line line, CallSpec spec, InetSocketAddress local) throws IOException {
        return Loops.call(line.loop(), () -> connect(line, spec, false, local));
    }

    void openRtcp(Entry entry) throws IOException {
        Loops.call(entry.line().loop(), () -> {
            entry.call().openRtcp();
            return true;
        });
    }

    private Call connect(Line line, CallSpec spec, boolean stranded, InetSocketAddress local) throws IOException {
        Call call = line.connect(spec, stranded, local, options, workers);
        call.session().exclude(endedStreams.remove(local.getPort()));
        carriers.attach(call);
        return call;
    }

    /** Takes a call to where it is to be, on this line or another. If that fails, the call can only be closed. */
    void move(Entry entry, Line to, CallInfo next) throws IOException {
        Line from = entry.line();
        Call call = entry.call();
        if (from.loop().equals(to.loop())) {
            Loops.run(to.loop(), () -> {
                from.detach(call);
                to.attach(call, next.spec(), next.isStranded());
            });
            return;
        }
        Loops.run(from.loop(), () -> {
            from.detach(call);
            call.session().closePorts();
        });
        for (int attempt = 1; ; attempt++) {
            try {
                Loops.call(to.loop(), () -> {
                    call.session().reopenPorts(to.loop());
                    to.attach(call, next.spec(), next.isStranded());
                    return true;
                });
                return;
            } catch (IOException e) {
                if (attempt == REBIND_ATTEMPTS) {
                    throw e;
                }
                LockSupport.parkNanos(BETWEEN_ATTEMPTS);
            }
        }
    }

    EndedCall close(Entry entry) {
        return Loops.get(entry.line().loop(), () -> {
            entry.line().disconnect(entry.call());
            endedStreams.compute(entry.info().address().getPort(), (port, older) -> entry.call().session().stream());
            return EndedCall.of(entry);
        });
    }
}
