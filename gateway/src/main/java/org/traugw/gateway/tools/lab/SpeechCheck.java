package org.traugw.gateway.tools.lab;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.gateway.tools.files.WavWriter;
import org.traugw.gateway.tools.sim.Party;
import org.traugw.gateway.tools.sim.SampleChecker;
import org.traugw.gateway.tools.sim.Samples;
import org.traugw.gateway.tools.sim.nokia.SpeechMode;

/**
 * One direction of a call. Noise is sent until the path is known to be through, since the network connects it only some
 * time after the answer. Then comes the speech, of which every frame must arrive. It lives on the site's thread.
 */
final class SpeechCheck {
    private static final int NOISE_FRAMES = 10;

    /** By then the jitter buffer has found its depth. */
    private static final int NOISE_TO_HEAR = 25;

    /** After so many more frames, which is 2 s, nothing is still on its way. */
    private static final int FRAMES_TO_DRAIN = 100;

    private final int length;
    private final SampleChecker noise;
    private final SampleChecker speech;
    private final Party noiseEnds;
    private final Party speechEnds;
    private final List<TrafficFrame> heard = new ArrayList<>();
    private int framesSinceSpeech;

    /** Each side of a call says its own half of the sample, so that an echo cannot pass for the other side. */
    SpeechCheck(SpeechMode mode, boolean firstHalf) {
        List<TrafficFrame> sample = Samples.continuous(mode.codec(), Rate.KBIT_16).stream()
                .filter(mode::carries)
                .toList();
        length = sample.size() / 2;
        speech = new SampleChecker(firstHalf ? sample.subList(0, length) : sample.subList(length, 2 * length));
        noise = new SampleChecker(Samples.random(mode.codec(), Rate.KBIT_16).stream()
                .filter(mode::carries)
                .limit(NOISE_FRAMES)
                .toList());
        noise.play(Integer.MAX_VALUE);
        noiseEnds = noise.facing(noise);
        speechEnds = speech.facing(speech);
    }

    /** Returns the party that says this, and listens to the other. */
    Party facing(SpeechCheck other) {
        return Party.of(this::say, other::check);
    }

    private void say(TrafficFrame frame) {
        framesSinceSpeech += speech.said() == length ? 1 : 0;
        (noise.isPlaying() ? noiseEnds : speechEnds).speak(frame);
    }

    private void check(TrafficFrame frame) {
        if (!isOver()) {
            noiseEnds.hear(frame);
            speechEnds.hear(frame);
            if (speech.intact() > 0) {
                TrafficFrame kept = new TrafficFrame();
                kept.copyFrom(frame);
                heard.add(kept);
            }
        }
    }

    boolean isThrough() {
        return noise.intact() >= NOISE_TO_HEAR;
    }

    void beginSpeech() {
        noise.play(0);
        speech.play(length);
    }

    boolean isOver() {
        return isIntact() || framesSinceSpeech > FRAMES_TO_DRAIN;
    }

    boolean isIntact() {
        return speech.intact() == length;
    }

    /** Writes what was heard of the speech. Any thread may, once it is over. */
    void save(Path file) throws IOException {
        try (WavWriter wav = new WavWriter(file)) {
            for (TrafficFrame frame : heard) {
                wav.write(frame);
            }
        }
    }

    /** A gateway that has run dry fills the gap, which delays the speech but loses none. */
    String result() {
        long filled = heard.size() - speech.intact();
        return speech.intact() + " of " + length + " frames bit for bit"
                + (filled > 0 ? ", and " + filled + " others between them" : "");
    }
}
