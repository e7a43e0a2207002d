package org.traugw.codec.payload;

import org.traugw.codec.Amr;
import org.traugw.codec.Codec;
import org.traugw.codec.FrameClass;
import org.traugw.codec.TrafficFrame;

/** The data PDUs of an {@link IuUp} entity, for one codec (TS 26.102 6.3). */
final class IuUpMapping implements PayloadMapping {
    // Frame quality classification
    private static final int GOOD = 0;
    private static final int BAD = 1;
    private static final int BAD_RADIO = 2;

    private final IuUp entity;
    private final Codec codec;
    private final SubFlows flows;
    private long next;

    IuUpMapping(IuUp entity, Codec codec) {
        this.entity = entity;
        this.codec = codec;
        flows = new SubFlows(codec);
    }

    @Override
    public int pack(TrafficFrame frame, byte[] out, int offset) {
        return pack(frame, next++, out, offset);
    }

    @Override
    public int pack(TrafficFrame frame, long number, byte[] out, int offset) {
        int size = flows.size(frame);
        RfciTable table = entity.table();
        int rfci = table == null || size == 0 ? RfciTable.NONE : table.rfci(size);
        if (table == null || rfci == RfciTable.NONE) {
            if (size > 0) {
                entity.report(IuUp.Event.NO_RFCI);
            }
            return 0;
        }
        int length = flows.write(frame, size, out, offset + IuUpPdu.head(table.pduType()));
        int quality = AmrFrameType.isGood(frame) ? GOOD : BAD; // table 6-4
        return IuUpPdu.finish(table.pduType(), ((int) (number & 15) << 8) | (quality << 6) | rfci, out, offset, length);
    }

    @Override
    public int unpack(byte[] in, int offset, int length, TrafficFrame frame, FrameSink sink) {
        int type = IuUpPdu.type(in, offset, length);
        if (type == IuUpPdu.CONTROL) {
            return entity.control(in, offset, length) ? 0 : MALFORMED;
        }
        RfciTable table = entity.table();
        int size = type == IuUpPdu.INVALID || table == null ? RfciTable.NONE : table.size(in[offset + 1] & 63);
        if (size == RfciTable.NONE || 8 * (length - IuUpPdu.head(type)) < size) {
            return MALFORMED;
        }
        boolean intact = type == IuUpPdu.WITHOUT_CRC || IuUpPdu.isPayloadIntact(in, offset, length);
        int quality = intact ? (in[offset + 1] >> 6) & 3 : BAD;
        if (!flows.read(size, quality == GOOD, in, offset + IuUpPdu.head(type), frame)) {
            return MALFORMED;
        }
        if (quality != GOOD && quality != BAD_RADIO) {
            frame.start(codec, FrameClass.NO_DATA); // table 6-5
        }
        frame.setRequest(codec.isMultirate() ? entity.peerRequest() : Amr.UNKNOWN);
        sink.accept(frame, 0, 1);
        return 1;
    }
}
