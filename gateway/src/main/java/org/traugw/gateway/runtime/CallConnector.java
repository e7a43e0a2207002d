package org.traugw.gateway.runtime;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.Map;
import org.traugw.gateway.media.Call;
import org.traugw.gateway.media.CallSpec;
import org.traugw.gateway.media.RtpOptions;
import org.traugw.gateway.media.rtp.EndedStream;
import org.traugw.gateway.media.transcode.Workers;
import org.traugw.gateway.net.Loops;
import org.traugw.gateway.runtime.CallTable.Entry;

/** Opens and closes calls on their lines' loops. The thread that holds the gateway's lock waits meanwhile. */
final class CallConnector {
    private final Workers workers;

    /** By our port. */
    private final Map<Integer, EndedStream> endedStreams = new HashMap<>();

    private RtpOptions options;

    CallConnector(RtpOptions options, Workers workers) {
        this.options = options;
        this.workers = workers;
    }

    /** Sets the options of the calls to come. */
    void configure(RtpOptions next) {
        options = next;
    }

    /** Opens a call with both its ports, or not at all. */
    Call open(Line line, CallSpec spec, InetSocketAddress local) throws IOException {
        return Loops.call(line.loop(), () -> {
            Call call = connect(line, spec, local);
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
        return Loops.call(line.loop(), () -> connect(line, spec, local));
    }

    void openRtcp(Entry entry) throws IOException {
        Loops.call(entry.line().loop(), () -> {
            entry.call().openRtcp();
            return true;
        });
    }

    private Call connect(Line line, CallSpec spec, InetSocketAddress local) throws IOException {
        Call call = line.connect(spec, local, options, workers);
        call.session().exclude(endedStreams.remove(local.getPort()));
        return call;
    }

    EndedCall close(Entry entry) {
        return Loops.get(entry.line().loop(), () -> {
            entry.line().disconnect(entry.call());
            endedStreams.compute(entry.info().address().getPort(), (port, older) -> entry.call().session().stream());
            return EndedCall.of(entry);
        });
    }
}
