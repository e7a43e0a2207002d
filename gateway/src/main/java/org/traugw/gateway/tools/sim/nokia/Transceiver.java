package org.traugw.gateway.tools.sim.nokia;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.traugw.gateway.tools.sim.BtsTimeslot;
import org.traugw.gateway.tools.sim.lapd.DChannel;
import org.traugw.gateway.tools.sim.lapd.DataLink;
import org.traugw.gateway.tools.sim.mobile.DedicatedChannel;
import org.traugw.gateway.tools.sim.mobile.Mobile;
import org.traugw.gateway.tools.sim.mobile.RadioDescription;

/** One TRX: its radio signalling link, and the dedicated channels that the BSC activates on it (TS 48.058 4). */
public final class Transceiver {
    /**
     * How a TRX is installed.
     *
     * @param traffic the E1 timeslots of radio timeslots 0 to 3, and 4 to 7
     */
    public record Wiring(int arfcn, DChannel signalling, int tei, List<BtsTimeslot> traffic) {}

    private static final int SAPI = 0;

    private static final int DATA_REQUEST = 0x01;
    private static final int CHANNEL_ACTIVATION = 0x21;
    private static final int RF_CHANNEL_RELEASE = 0x2e;
    /** Nokia's own message, which ends the system information. */
    private static final int SYSTEM_INFORMATION_END = 0x41;

    private static final int ACTIVATION_ACK = 0x0822;
    private static final int ACTIVATION_NACK = 0x0823;
    private static final int RELEASE_ACK = 0x0833;

    private static final String FRAME_NUMBER = "080000";
    private static final String NOT_IMPLEMENTED = "1a014f";
    private static final String ALREADY_ACTIVE = "1a0150";

    private final Wiring wiring;
    private final Consumer<RslMessage> common;
    private final Runnable onBrokenLink;
    private final DataLink rsl;
    private final Map<Integer, RadioChannel> channels = new HashMap<>();
    private boolean onAir;
    private int transcoderFailures;

    /** Messages that are not for a dedicated channel go to {@code common}. */
    Transceiver(Wiring wiring, Consumer<RslMessage> common, Runnable onBrokenLink) {
        this.wiring = wiring;
        this.common = common;
        this.onBrokenLink = onBrokenLink;
        rsl = wiring.signalling().open(SAPI, wiring.tei(), new Rsl());
    }

    DataLink rsl() {
        return rsl;
    }

    int arfcn() {
        return wiring.arfcn();
    }

    boolean isOnAir() {
        return onAir;
    }

    boolean hasDownlink() {
        return wiring.signalling().hasDownlink();
    }

    int activeChannels() {
        return channels.size();
    }

    int transcoderFailures() {
        return transcoderFailures;
    }

    Optional<DedicatedChannel> channel(RadioDescription description) {
        RadioChannel channel = channels.get(description.number());
        boolean found = channel != null
                && (description.hopping() ? channel.hopsAs(description) : description.frequency() == arfcn());
        return Optional.ofNullable(found ? channel : null);
    }

    Optional<SpeechPath> speechOf(Mobile mobile) {
        return channels.values().stream()
                .flatMap(channel -> channel.speechOf(mobile).stream())
                .findAny();
    }

    void tick() {
        for (RadioChannel channel : channels.values()) {
            transcoderFailures += channel.supervise() ? 1 : 0;
        }
    }

    private void activate(int number, RslMessage activation) {
        if (channels.containsKey(number)) {
            rsl.send(RslMessage.about(number, ACTIVATION_NACK, ALREADY_ACTIVE));
            return;
        }
        RadioChannel channel = new RadioChannel(activation, rsl::send);
        if (SpeechMode.isAskedBy(activation)) {
            Optional<SpeechMode> mode = SpeechMode.of(activation);
            if (mode.isEmpty()) {
                rsl.send(RslMessage.about(number, ACTIVATION_NACK, NOT_IMPLEMENTED));
                return;
            }
            channel.startSpeech(mode.get(), wiring.traffic().get(channel.radioTimeslot() / 4));
        }
        channels.put(number, channel);
        rsl.send(RslMessage.about(number, ACTIVATION_ACK, FRAME_NUMBER));
    }

    private void release(int number) {
        Optional.ofNullable(channels.remove(number)).ifPresent(RadioChannel::release);
        rsl.send(RslMessage.about(number, RELEASE_ACK, ""));
    }

    private final class Rsl implements DataLink.User {
        @Override
        public void established() {}

        @Override
        public void broken() {
            onBrokenLink.run();
        }

        @Override
        public void released() {
            onAir = false;
            channels.values().forEach(RadioChannel::release);
            channels.clear();
        }

        @Override
        public void receive(byte[] octets) {
            RslMessage message = new RslMessage(octets);
            int number = message.channel();
            if (message.type() == SYSTEM_INFORMATION_END) {
                onAir = true;
            } else if (number >= 0) {
                switch (message.type()) {
                    case CHANNEL_ACTIVATION -> activate(number, message);
                    case RF_CHANNEL_RELEASE -> release(number);
                    case DATA_REQUEST ->
                        Optional.ofNullable(channels.get(number))
                                .ifPresent(channel -> channel.deliver(message.element(RslMessage.LAYER_3)));
                    default -> common.accept(message);
                }
            }
        }
    }
}
