package org.traugw.gateway.media;

import java.util.List;
import org.traugw.codec.Codec;
import org.traugw.codec.TrafficFrame;
import org.traugw.gateway.media.rtp.OctetBuffer;
import org.traugw.gateway.media.rtp.RtpSession;
import org.traugw.gateway.wire.RedundantPayload;
import org.traugw.gateway.wire.RtpPacket;
import org.traugw.metrics.Event;
import org.traugw.metrics.Tally;

/** Data from one to four sub-slots, as one 64 kbit/s stream in RTP (RFC 4040; TS 48.020 clauses 13 and 14). */
final class DataMedia implements Media, OctetBuffer.Reader {
    /** For so many periods a loss may show as idle frames. They keep their place, as a synchronous user counts bits. */
    private static final int LOSS_PERIODS = 3;

    /** All the data services have the same payload type. */
    private static final Codec ANY_DATA = Codec.DATA_9600;

    private final MediaSpec spec;
    private final RtpSession session;
    private final ClearmodeSender sender;
    private final OctetBuffer buffer;
    private final RedundantPayload blocks = new RedundantPayload();
    private Substream[] substreams;

    /** In periods of 20 ms: the next packet's time, and how much of the downlink stream has been handed on. */
    private long time = -1;

    private long played;
    private long playedAtLoss;
    private long packets;

    DataMedia(List<Integer> subcircuits, MediaSpec spec, int delay, RtpSession session, Tally tally) {
        substreams = subcircuits.stream().map(Substream::new).toArray(Substream[]::new);
        this.spec = spec;
        this.session = session;
        Redundancy redundancy = spec.redundancy();
        sender = new ClearmodeSender(session, spec.payloadType(ANY_DATA), redundancy);
        // A block's last copy comes later than the block, and may have as much jitter.
        buffer = new OctetBuffer(delay + (redundancy == null ? 0 : redundancy.level() - 1), tally);
    }

    /** Goes on in these subcircuits. Those that are unchanged lose nothing, and the others start anew. */
    void regroup(List<Integer> subcircuits, List<Integer> unchanged, Tally tally) {
        substreams = subcircuits.stream()
                .map(subcircuit -> unchanged.contains(subcircuit) ? substream(subcircuit) : new Substream(subcircuit))
                .toArray(Substream[]::new);
        buffer.setTally(tally);
        // A packet may have been waiting for one that has gone.
        sendDue();
    }

    private Substream substream(int subcircuit) {
        int i = 0;
        while (substreams[i].subcircuit != subcircuit) {
            i++;
        }
        return substreams[i];
    }

    @Override
    public void uplink(int index, TrafficFrame frame, long number) {
        Substream substream = substream(index);
        if (time < 0) {
            time = number;
            buffer.catchUp();
        } else if (substream.lastNumber >= 0
                && number > substream.lastNumber + 1
                && packets - substream.packetsBefore <= 1) {
            // All the sub-slots have been idle, and the timestamp runs on.
            sender.endStream();
            time += number - substream.lastNumber - 1;
            buffer.catchUp();
        }
        substream.lastNumber = number;
        substream.packetsBefore = packets;
        substream.queue(frame);
        sendDue();
    }

    private void sendDue() {
        while (isPacketDue()) {
            send();
        }
    }

    private boolean isPacketDue() {
        boolean any = false;
        boolean all = true;
        for (Substream substream : substreams) {
            if (substream.queued() == Substream.MAX_SKEW) {
                return true;
            }
            any |= substream.queued() > 0;
            all &= substream.queued() > 0 || !substream.active;
        }
        return any && all;
    }

    private void send() {
        byte[] out = sender.newBlock();
        for (Substream substream : substreams) {
            substream.write(out, RtpPacket.HEADER);
        }
        sender.send(time++);
        packets++;
    }

    @Override
    public void endUplink() {
        sender.endStream();
    }

    @Override
    public void receive(RtpPacket packet) {
        if (!spec.isRedundancyType(packet.payloadType())) {
            receive(packet, packet.data(), packet.offset(), packet.length());
        } else if (!blocks.wrap(packet.data(), packet.offset(), packet.length())) {
            session.refuse(packet, Event.RTP_BAD_REDUNDANCY);
        } else if (!spec.isCodecType(blocks.payloadType(blocks.primary()), ANY_DATA)
                || blocks.length(blocks.primary()) == 0) {
            session.refuse(packet, Event.RTP_BAD_PAYLOAD);
        } else {
            session.reception().addRecovered(buffer.put(packet, blocks));
        }
    }

    /** Takes octets of the stream that start at a packet's timestamp. */
    void receive(RtpPacket packet, byte[] octets, int offset, int count) {
        buffer.put(packet, octets, offset, count);
    }

    @Override
    public void pass(RtpPacket packet) {
        buffer.pass(packet);
    }

    /** Whichever sub-slot first wants a period of the stream has it handed to all. */
    @Override
    public void downlink(int index, TrafficFrame frame) {
        Substream substream = substream(index);
        // One that joins has no period in hand. If it counted as behind, it would miss one when the others left.
        substream.taken = Math.max(substream.taken + 1, substream.adaptor() == null ? played : played - 1);
        substream.adaptor(frame.codec());
        if (substream.taken > played) {
            played++;
            buffer.take(this);
        }
        DataFill.Kind kind = substream.take(frame);
        if (played - playedAtLoss > LOSS_PERIODS) {
            leaveOut(kind, substream, frame);
        }
    }

    /** Gives back excess delay, by putting the next frame in the place of one that holds no user data. */
    private void leaveOut(DataFill.Kind kind, Substream substream, TrafficFrame frame) {
        // Several substreams may get only one frame out of step, and transparent data on them none.
        boolean alone = substreams.length == 1;
        if (kind == DataFill.Kind.FILL || (kind == DataFill.Kind.STOP_BITS && alone)) {
            if (substream.ahead || (buffer.excess() > 0 && isInStep())) {
                skip(substream, frame);
            }
        } else if (kind == DataFill.Kind.FIRST_HALF && alone && buffer.excess() > 1) {
            if (skip(substream, frame) == DataFill.Kind.SECOND_HALF) {
                skip(substream, frame);
            }
        }
    }

    private boolean isInStep() {
        for (Substream substream : substreams) {
            if (substream.ahead && substream.active) {
                return false;
            }
        }
        return true;
    }

    private DataFill.Kind skip(Substream substream, TrafficFrame frame) {
        if (!substream.ahead) {
            buffer.shrink(this);
            for (Substream each : substreams) {
                each.ahead = each.adaptor() != null;
            }
        }
        substream.ahead = false;
        return substream.take(frame);
    }

    @Override
    public void receive(byte[] octets, int offset, int count) {
        for (Substream substream : substreams) {
            if (substream.adaptor() != null) {
                substream.adaptor().receive(octets, offset, count);
            }
        }
    }

    @Override
    public void lose(int count) {
        playedAtLoss = played;
        for (Substream substream : substreams) {
            if (substream.adaptor() != null) {
                substream.adaptor().lose(count);
            }
        }
    }

    @Override
    public void flush() {
        buffer.clear();
    }

    @Override
    public void close() {
        sender.endStream();
    }

    @Override
    public int bufferedMillis() {
        return 20 * buffer.depth();
    }
}
