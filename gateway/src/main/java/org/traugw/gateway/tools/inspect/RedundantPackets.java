package org.traugw.gateway.tools.inspect;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.wire.RedundantPayload;

/**
 * Turns a source's data with redundancy (TS 48.103 5.6.2) into the packets that it would have sent without, lost ones
 * included as far as they can be recovered. Other packets pass as they are.
 */
final class RedundantPackets {
    private final ReorderBuffer.Receiver<CapturedRtp> receiver;
    private final RedundantPayload payload = new RedundantPayload();
    private final Set<Integer> redundantTypes = new HashSet<>();

    /** A stream's first packet has only its primary block, so the next must tell what it is. */
    private @Nullable CapturedRtp waiting;

    private int lostBeforeWaiting;

    /** The last block handed on, and the packets that have been lost or unusable since. */
    private @Nullable CapturedRtp last;

    private int missing;
    private int level;
    private long recovered;
    private long malformed;

    RedundantPackets(ReorderBuffer.Receiver<CapturedRtp> receiver) {
        this.receiver = receiver;
    }

    /** Takes the next packet, as a {@link ReorderBuffer.Receiver} does. */
    void add(CapturedRtp packet, int lost) {
        boolean readable = packet.hasDynamicType() && payload.wrap(packet.octets(), 0, packet.length());
        if (readable && payload.isDataStream()) {
            redundantTypes.add(packet.payloadType());
        }
        boolean mayBeFirst = readable && payload.primary() == 0 && !redundantTypes.contains(packet.payloadType());
        release();
        if (mayBeFirst) {
            waiting = packet;
            lostBeforeWaiting = lost;
        } else {
            handOn(packet, lost);
        }
    }

    private void release() {
        if (waiting != null) {
            handOn(waiting, lostBeforeWaiting);
            waiting = null;
        }
    }

    private void handOn(CapturedRtp packet, int lost) {
        if (lost == ReorderBuffer.NEW_START) {
            last = null;
        }
        if (!redundantTypes.contains(packet.payloadType())) {
            receiver.receive(packet, lost);
            return;
        }
        missing += Math.max(0, lost);
        if (!payload.wrap(packet.octets(), 0, packet.length())) {
            malformed++;
            missing++;
            return;
        }
        level = Math.max(level, payload.primary() + 1);
        for (int block = 0; block < payload.primary(); block++) {
            int timestamp = packet.timestamp() - payload.age(block);
            if (payload.isEarlierData(block) && (last == null || timestamp - last.timestamp() >= last.length())) {
                recovered += last == null ? 0 : 1;
                handOnBlock(packet, block);
            }
        }
        // The packets that end a stream repeat its last timestamp.
        if (last == null || packet.timestamp() != last.timestamp()) {
            handOnBlock(packet, payload.primary());
        }
        missing = 0;
    }

    private void handOnBlock(CapturedRtp packet, int block) {
        int later = payload.primary() - block;
        int lost = last == null ? ReorderBuffer.NEW_START : Math.max(0, missing - later);
        last = new CapturedRtp(
                packet.micros() - (long) payload.age(block) * FramePatterns.OCTET_MICROS,
                payload.payloadType(block),
                (char) (packet.sequence() - later),
                packet.timestamp() - payload.age(block),
                packet.ssrc(),
                Arrays.copyOfRange(
                        packet.octets(), payload.offset(block), payload.offset(block) + payload.length(block)));
        missing = 0;
        receiver.receive(last, lost);
    }

    void finish(Findings findings) {
        release();
        findings.putIfAny("redundancy", level);
        findings.putIfAny("recovered", recovered);
        findings.putIfAny("bad_redundancy", malformed);
    }
}
