package org.traugw.gateway.tools.sim.nokia;

import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.traugw.gateway.tools.sim.BtsTimeslot;
import org.traugw.gateway.tools.sim.mobile.DedicatedChannel;
import org.traugw.gateway.tools.sim.mobile.Mobile;
import org.traugw.gateway.tools.sim.mobile.RadioDescription;

/** A dedicated channel from its activation to its release. It relays its mobile's messages (TS 48.058 3). */
final class RadioChannel implements DedicatedChannel {
    private static final int DATA_INDICATION = 0x0202;
    private static final int ESTABLISH_INDICATION = 0x0206;
    private static final int RELEASE_INDICATION = 0x0209;
    private static final int CONNECTION_FAILURE = 0x0824;
    private static final int HANDOVER_DETECTION = 0x0827;

    private static final String MAIN_LINK = "0200";
    private static final String NO_ACCESS_DELAY = "1100";
    private static final String REMOTE_TRANSCODER_FAILURE = "1a0128";

    private final int number;
    private final RslMessage activation;
    private final Consumer<byte[]> rsl;
    private @Nullable Mobile mobile;
    private @Nullable SpeechPath speech;
    private boolean released;

    RadioChannel(RslMessage activation, Consumer<byte[]> rsl) {
        number = activation.channel();
        this.activation = activation;
        this.rsl = rsl;
    }

    int radioTimeslot() {
        return number & 7;
    }

    /** A real BTS is told its hopping by O&amp;M. This one takes it from the activation, after the element's tag. */
    boolean hopsAs(RadioDescription description) {
        byte[] identification = activation.element(RslMessage.CHANNEL_IDENTIFICATION);
        return identification.length >= 4
                && RadioDescription.read(identification, 1).equals(description);
    }

    void startSpeech(SpeechMode mode, BtsTimeslot timeslot) {
        speech = new SpeechPath(mode, timeslot, radioTimeslot(), () -> mobile == null ? null : mobile.user());
    }

    Optional<SpeechPath> speechOf(Mobile wanted) {
        return wanted.equals(mobile) ? Optional.ofNullable(speech) : Optional.empty();
    }

    /** Gives up on a TRAU that has failed the channel, and tells whether it did so now (GSM 08.60 4.8.3). */
    boolean supervise() {
        if (speech == null || !speech.ccu().hasFailed()) {
            return false;
        }
        stopSpeech();
        rsl.accept(RslMessage.about(number, CONNECTION_FAILURE, REMOTE_TRANSCODER_FAILURE));
        return true;
    }

    void deliver(byte[] message) {
        if (mobile != null && message.length >= 2) {
            mobile.receive(message);
        }
    }

    void release() {
        released = true;
        stopSpeech();
        if (mobile != null) {
            mobile.loseChannel();
            mobile = null;
        }
    }

    private void stopSpeech() {
        if (speech != null) {
            speech.stop();
            speech = null;
        }
    }

    @Override
    public boolean access(int reference) {
        byte[] expected = activation.element(RslMessage.HANDOVER_REFERENCE);
        if (released || expected.length != 1 || (expected[0] & 0xff) != reference) {
            return false;
        }
        rsl.accept(RslMessage.about(number, HANDOVER_DETECTION, NO_ACCESS_DELAY));
        return true;
    }

    @Override
    public boolean establish(Mobile arrived, byte[] firstMessage) {
        if (released) {
            return false;
        }
        mobile = arrived;
        String content = firstMessage.length == 0 ? "" : RslMessage.layer3(firstMessage);
        rsl.accept(RslMessage.about(number, ESTABLISH_INDICATION, MAIN_LINK + content));
        return true;
    }

    @Override
    public void send(byte[] message) {
        rsl.accept(RslMessage.about(number, DATA_INDICATION, MAIN_LINK + RslMessage.layer3(message)));
    }

    @Override
    public void disconnect() {
        leave();
        rsl.accept(RslMessage.about(number, RELEASE_INDICATION, MAIN_LINK));
    }

    @Override
    public void leave() {
        mobile = null;
    }
}
