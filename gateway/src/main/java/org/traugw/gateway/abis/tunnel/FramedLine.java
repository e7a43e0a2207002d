package org.traugw.gateway.abis.tunnel;

import static org.traugw.gateway.wire.e1.E1Frame.OCTETS;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.SortedMap;
import org.traugw.gateway.wire.e1.E1Deframer;
import org.traugw.gateway.wire.e1.E1Framer;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/**
 * Our end of a whole E1, between its bit stream and the ports of its timeslots. The ports hear of every frame's time, as
 * received or as lost, so the TRAU frames keep their phase across a gap, and the calls their clock while the line is unframed.
 */
final class FramedLine implements E1Deframer.Listener {
    private static final byte IDLE = (byte) 0xff;

    private final Tally tally;
    private final E1Deframer deframer = new E1Deframer(this);
    private final E1Framer framer = new E1Framer();
    private final Interleaver interleaver = new Interleaver();
    private int[] timeslots = {};
    private TimeslotPort[] ports = {};

    /** The number of the frame that the tunnel brings next. */
    private long expected;
    /** The number of the frame that the ports hear of next. It lags by what the deframer holds. */
    private long told;

    private boolean silent;

    FramedLine(SortedMap<Integer, TimeslotPort> ports, Tally tally) {
        this.tally = tally;
        setPorts(ports);
    }

    void setPorts(SortedMap<Integer, TimeslotPort> next) {
        timeslots = next.keySet().stream().mapToInt(Integer::intValue).toArray();
        ports = next.values().toArray(new TimeslotPort[0]);
    }

    /** Names the frame that comes next. A jump, at a new stream or a takeover, is time that the ports know of already. */
    void expect(long frame) {
        if (frame != expected) {
            deframer.flush();
            told += frame - expected;
            expected = frame;
        }
    }

    /** Takes octets that begin so many octets into the stream, and in which so many frames begin. */
    void receive(long first, byte[] data, int offset, int length, int frames) {
        silent = false;
        expected += frames;
        deframer.receive(first, data, offset, length);
        loseUpTo(deframer.nextFrame());
        switch (deframer.state()) {
            case UNFRAMED -> tally.count(Event.E1_UNFRAMED);
            case AMBIGUOUS -> tally.count(Event.E1_AMBIGUOUS);
            case AIS -> tally.count(Event.E1_AIS);
            case SEARCHING, ALIGNED -> {}
        }
        if (deframer.hasRemoteAlarm()) {
            tally.count(Event.E1_REMOTE_ALARM);
        }
    }

    /** Hears of frames that the network has lost. The last of them may yet begin in the next packet. */
    void lose(int frames) {
        deframer.flush();
        expected += frames;
        loseUpTo(expected - 1);
    }

    /** Hears of frames for which the far end's line was down. */
    void fail(int frames) {
        deframer.fail();
        lose(frames);
    }

    /** Hears that nothing comes any more, which to the far end's equipment is a loss of signal. */
    void silent() {
        silent = true;
    }

    private void loseUpTo(long frame) {
        if (frame > told) {
            for (TimeslotPort port : ports) {
                port.lose((int) (frame - told));
            }
            told = frame;
        }
    }

    @Override
    public void frames(long number, byte[] frames, int count) {
        loseUpTo(number);
        for (int i = 0; i < ports.length; i++) {
            interleaver.receive(frames, timeslots[i], OCTETS, count, ports[i]);
        }
        told = number + count;
    }

    @Override
    public void fault(E1Deframer.Fault fault) {
        tally.count(
                switch (fault) {
                    case ALIGNMENT_LOST -> Event.E1_ALIGNMENT_LOST;
                    case CRC -> Event.E1_CRC_ERROR;
                    case REMOTE_CRC -> Event.E1_REMOTE_CRC_ERROR;
                });
        if (fault == E1Deframer.Fault.CRC) {
            framer.reportCrcError();
        }
    }

    /** Writes the next frames. A timeslot that has no port is all ones. */
    void transmit(byte[] out, int offset, int frames) {
        Arrays.fill(out, offset, offset + frames * OCTETS, IDLE);
        for (int i = 0; i < ports.length; i++) {
            interleaver.transmit(ports[i], out, offset + timeslots[i], OCTETS, frames);
        }
        framer.complete(out, offset, frames, silent || deframer.state() != E1Deframer.State.ALIGNED);
    }

    /** Leaves out frames that would have been sent. */
    void skip(int frames) {
        framer.skip(frames);
    }

    void save(ByteBuffer out) {
        deframer.save(out.putLong(expected).putLong(told));
        framer.save(out);
    }

    void resume(ByteBuffer in) {
        expected = in.getLong();
        told = in.getLong();
        deframer.resume(in);
        framer.resume(in);
    }
}
