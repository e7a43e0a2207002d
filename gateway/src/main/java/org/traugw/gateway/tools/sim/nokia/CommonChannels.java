package org.traugw.gateway.tools.sim.nokia;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.traugw.gateway.tools.sim.mobile.Mobile;

/** A cell's random access, access grant and paging channels (TS 48.058 5). */
final class CommonChannels {
    private static final int LOAD_INDICATION = 0x0c12;
    private static final int CHANNEL_REQUIRED = 0x0c13;
    private static final int PAGING_COMMAND = 0x15;
    private static final int IMMEDIATE_ASSIGN_COMMAND = 0x16;
    private static final int IMMEDIATE_ASSIGNMENT = 0x3f;

    private static final int UPLINK = 0x88;
    private static final int DOWNLINK = 0x90;
    private static final String ROOM_FOR_32_PAGINGS = "0f0020";
    private static final int LOAD_PERIOD = 2000;

    private final LongSupplier clock;
    private final Consumer<byte[]> rsl;
    private final List<Mobile> camped = new ArrayList<>();
    private long nextLoad;

    CommonChannels(LongSupplier clock, Consumer<byte[]> rsl) {
        this.clock = clock;
        this.rsl = rsl;
        nextLoad = clock.getAsLong();
    }

    void camp(Mobile mobile) {
        camped.add(mobile);
    }

    void request(int reference) {
        rsl.accept(RslMessage.about(UPLINK, CHANNEL_REQUIRED, "13%02x00001100".formatted(reference)));
    }

    /** Sends the load indication if it is due. Without one, osmo-bsc 1.9 pages nobody. */
    void reportLoad() {
        if (clock.getAsLong() >= nextLoad) {
            nextLoad = clock.getAsLong() + LOAD_PERIOD;
            rsl.accept(RslMessage.about(DOWNLINK, LOAD_INDICATION, ROOM_FOR_32_PAGINGS));
        }
    }

    /** Tells whether the next load indication is at least half its period away. */
    boolean hasJustReported() {
        return nextLoad - clock.getAsLong() >= LOAD_PERIOD / 2;
    }

    void receive(RslMessage message) {
        if (message.type() == PAGING_COMMAND) {
            byte[] identity = message.element(RslMessage.MS_IDENTITY);
            camped.forEach(mobile -> mobile.paged(identity));
        } else if (message.type() == IMMEDIATE_ASSIGN_COMMAND) {
            // The block begins with its pseudo length.
            byte[] block = message.element(RslMessage.FULL_IMMEDIATE_ASSIGNMENT);
            if (block.length > 7 && block[2] == IMMEDIATE_ASSIGNMENT) {
                camped.forEach(mobile -> mobile.assigned(Arrays.copyOfRange(block, 1, block.length)));
            }
        }
    }
}
