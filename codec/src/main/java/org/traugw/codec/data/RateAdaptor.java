package org.traugw.codec.data;

import org.traugw.codec.Codec;
import org.traugw.codec.Direction;
import org.traugw.codec.FrameClass;
import org.traugw.codec.Rate;
import org.traugw.codec.TrafficFrame;
import org.traugw.codec.frame.SubSlot;
import org.traugw.codec.internal.Bits;

/**
 * One data channel in a 64 kbit/s stream, both ways: RAA or RAA', and then RA2 (TS 48.020 clause 13) or, with several
 * channels, the multiplexing function (clause 14). RA2 is the same as being the first of several.
 */
public final class RateAdaptor {
    /** The octets of 20 ms. */
    public static final int PERIOD = 160;

    public static final int MAX_SUBSTREAMS = 4;

    private final Codec codec;
    private final Direction sending;
    private final SubSlot subcircuit;
    private final int width;
    private final Assembler assembler;
    private final FrameFinder finder;
    private final long[] bits = new long[5];

    /**
     * Makes an adaptor.
     *
     * @param substream from 0 to 3
     * @param sending the direction of what it writes into the stream: uplink at a TRAU, downlink at an IWF
     */
    public RateAdaptor(Codec codec, int substream, Direction sending) {
        if (codec.isSpeech()) {
            throw new IllegalArgumentException(codec + " is not a data service");
        }
        this.codec = codec;
        this.sending = sending;
        boolean slow = codec != Codec.DATA_9600 && codec != Codec.DATA_14400;
        subcircuit = new SubSlot(slow ? Rate.KBIT_8 : Rate.KBIT_16, 2 * substream);
        width = subcircuit.rate().width();
        if (codec == Codec.DATA_14400) {
            assembler = new ATrauAssembler(sending == Direction.UPLINK ? Direction.DOWNLINK : Direction.UPLINK);
            finder = FrameFinder.aTrau(assembler);
        } else {
            assembler = new V110Assembler(codec, 2 * width);
            finder = FrameFinder.v110(assembler);
        }
    }

    public Codec codec() {
        return codec;
    }

    /** Writes a frame into its bits of 160 octets, whose unused bits should be ones. A missing frame is sent as idle. */
    public void write(TrafficFrame frame, byte[] octets, int offset) {
        if (codec == Codec.DATA_14400) {
            ATrauFrame.write(frame, sending, bits);
        } else {
            for (int i = 0; i < 2 * width; i++) {
                long content = frame.frameClass() == FrameClass.DATA ? frame.bits()[i] : V110Frame.IDLE;
                V110Frame.write(content, bits, i * V110Frame.BITS);
            }
        }
        for (int done = 0; done < PERIOD; done += SubSlot.MAX_OCTETS) {
            long some = Bits.get(bits, done * width, SubSlot.MAX_OCTETS * width);
            subcircuit.merge(some, octets, offset + done, SubSlot.MAX_OCTETS);
        }
    }

    /** Takes the next octets of the other direction. No more than 60 ms should go by between calls to {@link #take}. */
    public void receive(byte[] octets, int offset, int count) {
        for (int done = 0; done < count; done += SubSlot.MAX_OCTETS) {
            int step = Math.min(count - done, SubSlot.MAX_OCTETS);
            finder.push(subcircuit.split(octets, offset + done, step), step * width);
        }
    }

    /** Takes note of octets that will never come. */
    public void lose(int count) {
        for (int done = 0; done < count; done += SubSlot.MAX_OCTETS) {
            finder.skip(Math.min(count - done, SubSlot.MAX_OCTETS) * width);
        }
    }

    /** Gives the next 20 ms that have been received, or {@code NO_DATA}. */
    public void take(TrafficFrame frame) {
        if (!assembler.take(frame)) {
            frame.start(codec, FrameClass.NO_DATA);
        }
    }

    /** Tells whether the first frames of a stream are being kept back, to see if they are non-transparent data. */
    public boolean isUndecided() {
        return assembler.isUndecided();
    }
}
