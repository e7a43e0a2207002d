package org.traugw.gateway.runtime;

import java.util.ArrayList;
import java.util.List;
import org.traugw.gateway.channel.Endpoint;
import org.traugw.gateway.media.CallCapture;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.net.Loops;
import org.traugw.gateway.runtime.CallTable.Entry;

/** Starts captures, at once or when their sub-slots next get a call. Guarded by the gateway's lock. */
final class Captures {
    private final List<CallCapture> armed = new ArrayList<>();

    CallCapture start(Entry entry, int seconds) {
        CallCapture capture = new CallCapture(entry.info().spec().endpoint(), seconds);
        start(capture, entry);
        return capture;
    }

    private static void start(CallCapture capture, Entry entry) {
        Loop loop = entry.line().loop();
        Loops.run(loop, () -> capture.start(entry.info().id(), entry.call(), loop.now()));
    }

    /** A call has one capture at a time, so this takes the place of any that waits for the same bits. */
    CallCapture arm(Endpoint endpoint, int seconds) {
        dropDisarmed();
        armed.stream().filter(other -> other.endpoint().overlaps(endpoint)).forEach(CallCapture::stop);
        CallCapture capture = new CallCapture(endpoint, seconds);
        armed.add(capture);
        return capture;
    }

    /** Takes a new call. It may use the sub-slot's bits at either rate, since the BSC chooses that for each call. */
    void callStarted(Entry entry) {
        dropDisarmed();
        armed.stream()
                .filter(capture -> entry.info().spec().endpoints().stream().anyMatch(capture.endpoint()::overlaps))
                .findFirst()
                .ifPresent(capture -> start(capture, entry));
    }

    private void dropDisarmed() {
        armed.removeIf(capture -> capture.state() != CallCapture.State.ARMED);
    }
}
